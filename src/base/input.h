/* Text input: a file, a pipe or a string, unpacked, turned into UTF-8 and cut into blocks of
 * whole lines. This is the one place that knows how people save files. */
#ifndef FURCA_BASE_INPUT_H
#define FURCA_BASE_INPUT_H

#include "base/buffer.h"
#include "base/diag.h"
#include "base/notices.h"

typedef struct Input Input;

/* A zeroed Block is empty. It owns its text, and is reused from one read to the next. */
typedef struct Block {
    Buffer text;
    Source source; /* a view of `text` */
    size_t lines;  /* how many it had when it was read */
    bool last;     /* nothing follows */
    bool strict;   /* the encoding was given, so Latin-1 is no fallback */
} Block;

/* "-" is standard input. Gzip, a byte-order mark and UTF-16 are told from the content.
 * `encoding` is a name that iconv knows, or NULL. The first read refuses, by name, a file of a kind
 * that base/foreign.h knows. */
Input *input_open(const char *path, const char *encoding, Diag *diag);

/* Before the first read: takes XML and other markup for plain lines. */
void input_allow_markup(Input *input);

/* Reads a copy of `text`. */
Input *input_from_text(const char *name, Text text);

/* A second reading of the same file from its start. `input` must be able to reopen. */
Input *input_reopen(const Input *input, Diag *diag);
bool input_can_reopen(const Input *input);

/* The name for messages, valid until the input is closed. */
const char *input_name(const Input *input);

/* The share of a file that has been read, from 0 to 1; negative for a pipe. */
double input_progress(const Input *input);

/* Looks at what comes next: `size` bytes or more, unless `*all` says that it is all there is. */
bool input_peek(Input *input, size_t size, Text *ahead, bool *all, Diag *diag);

/* Takes about `size` bytes of whole lines. Pass the block to `block_mend` before parsing it. */
bool input_read(Input *input, size_t size, Block *block, Diag *diag);

/* Puts back the end of the latest block, from `at` on. */
bool input_unread(Input *input, const Block *block, const char *at);

void input_close(Input *input);

/* Makes a block valid UTF-8, reading each line that is not as Latin-1. Fails on binary data.
 * It is apart from `input_read` so that threads can share the work. */
bool block_mend(Block *block, Notices *notices, Diag *diag);

#endif

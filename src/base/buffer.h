/* Buffers: text under construction. Running out of memory sets `failed`, which stays set, so a
 * caller appends freely and checks once. */
#ifndef FURCA_BASE_BUFFER_H
#define FURCA_BASE_BUFFER_H

#include "base/arena.h"

/* A zeroed Buffer is empty and ready for use. */
typedef struct Buffer {
    char *bytes;
    size_t length, capacity;
    bool failed;
} Buffer;

bool buffer_grow(Buffer *buffer, size_t extra);

/* Makes room for `extra` bytes at `bytes + length`. */
static inline bool buffer_reserve(Buffer *buffer, size_t extra) {
    return buffer->capacity - buffer->length > extra || buffer_grow(buffer, extra);
}

static inline void buffer_add(Buffer *buffer, Text text) {
    if (text.length && buffer_reserve(buffer, text.length)) {
        memcpy(buffer->bytes + buffer->length, text.bytes, text.length);
        buffer->length += text.length;
    }
}

static inline void buffer_add_char(Buffer *buffer, char c) {
    if (buffer_reserve(buffer, 1))
        buffer->bytes[buffer->length++] = c;
}

void buffer_add_index(Buffer *buffer, uint64_t value);

/* `text` between two `quote`s, with each `quote` inside it doubled. */
void buffer_add_quoted(Buffer *buffer, Text text, char quote);

/* What was added since the length was `from`. Valid until the next change. */
static inline Text buffer_since(const Buffer *buffer, size_t from) {
    return text_cut((Text){buffer->bytes, buffer->length}, from, 0);
}

static inline Text buffer_text(const Buffer *buffer) {
    return buffer_since(buffer, 0);
}

/* A copy of the text in `arena`. `bytes` is NULL if memory has run out, now or before. */
Text buffer_keep(const Buffer *buffer, Arena *arena);

/* The same, and it frees the buffer. */
Text buffer_finish(Buffer *buffer, Arena *arena);

void buffer_free(Buffer *buffer);

#endif

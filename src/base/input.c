#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/foreign.h"
#include "base/gunzip.h"
#include "base/limits.h"
#include "base/utf8.h"

enum { READ_SIZE = 128 << 10, SNIFF_SIZE = 512 };

struct Input {
    char *name;
    char *encoding; /* as the user gave it, or NULL */
    Gunzip *file;   /* NULL for a string */
    int64_t size;   /* of a regular file that was opened by name; else -1 */

    const char *recoding; /* the encoding that `converter` reads, or NULL for UTF-8 */
    iconv_t converter;
    Buffer raw; /* read, but not yet recoded */

    Buffer pending; /* UTF-8; the part from `offset` on has not been handed out */
    size_t offset;
    uint64_t line; /* the line at `offset` */
    bool started, ended;
    bool allows_markup;
    bool returns_end_lines; /* a file of classic Mac OS */
};

static Text pending_text(const Input *input) {
    return buffer_since(&input->pending, input->offset);
}

static void drop_front(Buffer *buffer, size_t count) {
    if (count)
        memmove(buffer->bytes, buffer->bytes + count, buffer->length - count);
    buffer->length -= count;
}

static bool read_more(Input *input, Buffer *into, Diag *diag) {
    if (diag_interrupted(diag))
        return false;
    if (!buffer_reserve(into, READ_SIZE))
        return diag_out_of_memory(diag);
    size_t count;
    if (!gunzip_read(input->file, into->bytes + into->length, READ_SIZE, &count, diag))
        return false;
    into->length += count;
    input->ended = count < READ_SIZE;
    return true;
}

static bool recode(Input *input, Diag *diag) {
    char *in = input->raw.bytes;
    size_t in_left = input->raw.length;
    while (in_left) {
        size_t room = 4 * in_left + 16, out_left = room;
        if (!buffer_reserve(&input->pending, room))
            return diag_out_of_memory(diag);
        char *out = input->pending.bytes + input->pending.length;
        bool failed = iconv(input->converter, &in, &in_left, &out, &out_left) == (size_t)-1;
        input->pending.length += room - out_left;
        if (failed && errno == EINVAL && !input->ended)
            break; /* the rest of the character comes with the next read */
        if (failed && errno != E2BIG) {
            diag_fail(diag, DIAG_INPUT, "this line is not valid %s", input->recoding);
            return diag_place_line(diag, input->name,
                                   input->line + text_count_lines(pending_text(input)));
        }
    }
    drop_front(&input->raw, input->raw.length - in_left);
    return true;
}

/* UTF-16 without a mark shows by its zero bytes: grammars are mostly ASCII. */
static const char *sniff_encoding(Text head) {
    if (text_starts_with(head, TEXT("\xFF\xFE\0\0")))
        return "UTF-32LE";
    if (text_starts_with(head, TEXT("\0\0\xFE\xFF")))
        return "UTF-32BE";
    size_t units = (head.length < SNIFF_SIZE ? head.length : SNIFF_SIZE) / 2;
    size_t little = 0, big = 0;
    for (size_t i = 0; i < units; i++) {
        little += head.bytes[2 * i] && !head.bytes[2 * i + 1];
        big += !head.bytes[2 * i] && head.bytes[2 * i + 1];
    }
    if (text_starts_with(head, TEXT("\xFF\xFE")) || 2 * little > units)
        return "UTF-16LE";
    if (text_starts_with(head, TEXT("\xFE\xFF")) || 2 * big > units)
        return "UTF-16BE";
    return NULL;
}

static bool names_utf8(const char *encoding) {
    return strcasecmp(encoding, "utf-8") == 0 || strcasecmp(encoding, "utf8") == 0;
}

static bool choose_encoding(Input *input, Diag *diag) {
    const char *encoding =
        input->encoding ? input->encoding : sniff_encoding(buffer_text(&input->pending));
    if (!encoding || names_utf8(encoding))
        return true;
    input->converter = iconv_open("UTF-8", strcasecmp(encoding, "latin-1") ? encoding : "latin1");
    if ((intptr_t)input->converter == -1)
        return diag_fail(diag, DIAG_INPUT, "unknown encoding %s; `iconv -l` lists the known ones",
                         encoding);
    input->recoding = encoding;
    input->raw = input->pending;
    input->pending = (Buffer){0};
    return recode(input, diag);
}

/* Looks at the first bytes that were read. */
static bool start(Input *input, Diag *diag) {
    input->started = true;
    const Foreign *foreign = foreign_binary(pending_text(input));
    if (foreign)
        return foreign_refuse(foreign, input->name, diag);
    if (!choose_encoding(input, diag))
        return false;
    if (text_starts_with(pending_text(input), TEXT("\xEF\xBB\xBF")))
        input->offset = 3;
    Text head = pending_text(input);
    input->returns_end_lines = !text_has_any(head, "\n") && text_has_any(head, "\r");
    foreign = input->allows_markup ? NULL : foreign_markup(head);
    return !foreign || foreign_refuse(foreign, input->name, diag);
}

/* Joining files with cat leaves the byte-order mark of each at the start of a line. The text from
 * `from` on is new, and a mark may have begun just before it. */
static void drop_inner_marks(Buffer *text, size_t from) {
    const Text mark = TEXT("\xEF\xBB\xBF");
    size_t kept = from > mark.length ? from - mark.length : 1;
    if (kept >= text->length || !text_find(buffer_since(text, kept), mark))
        return;
    for (size_t at = kept; at < text->length;) {
        if (text->bytes[kept - 1] == '\n' && text_starts_with(buffer_since(text, at), mark))
            at += mark.length;
        else
            text->bytes[kept++] = text->bytes[at++];
    }
    text->length = kept;
}

static bool fill_once(Input *input, Diag *diag) {
    drop_front(&input->pending, input->offset);
    input->offset = 0;
    size_t from = input->pending.length;
    if (input->recoding ? !read_more(input, &input->raw, diag) || !recode(input, diag)
                        : !read_more(input, &input->pending, diag))
        return false;
    if (!input->started && !start(input, diag))
        return false;
    if (input->returns_end_lines)
        for (size_t i = from; i < input->pending.length; i++)
            if (input->pending.bytes[i] == '\r')
                input->pending.bytes[i] = '\n';
    drop_inner_marks(&input->pending, from);
    return true;
}

static bool fill(Input *input, size_t size, Diag *diag) {
    while (!input->ended && pending_text(input).length < size)
        if (!fill_once(input, diag))
            return false;
    return true;
}

static Input *new_input(const char *name, const char *encoding) {
    Input *input = calloc(1, sizeof *input);
    if (!input)
        return NULL;
    *input = (Input){.name = strdup(name), .size = -1, .line = 1};
    if (input->name && (!encoding || (input->encoding = strdup(encoding))))
        return input;
    input_close(input);
    return NULL;
}

Input *input_open(const char *path, const char *encoding, Diag *diag) {
    bool standard = strcmp(path, "-") == 0;
    Input *input = new_input(standard ? "<stdin>" : path, encoding);
    if (!input)
        return diag_out_of_memory_null(diag);
    int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        diag_fail_system(diag, "read", input->name);
    } else {
        if (!standard && S_ISREG(status.st_mode))
            input->size = status.st_size;
        input->file = gunzip_open(descriptor, input->name);
        if (!input->file)
            diag_out_of_memory(diag);
    }
    if (input->file)
        return input;
    if (descriptor >= 0)
        close(descriptor);
    input_close(input);
    return NULL;
}

Input *input_from_text(const char *name, Text text) {
    Input *input = new_input(name, NULL);
    if (!input)
        return NULL;
    input->started = input->ended = true;
    buffer_add(&input->pending, text);
    if (!input->pending.failed)
        return input;
    input_close(input);
    return NULL;
}

void input_allow_markup(Input *input) {
    input->allows_markup = true;
}

bool input_can_reopen(const Input *input) {
    return input->size >= 0;
}

Input *input_reopen(const Input *input, Diag *diag) {
    return input_open(input->name, input->encoding, diag);
}

const char *input_name(const Input *input) {
    return input->name;
}

double input_progress(const Input *input) {
    return input->size > 0 ? (double)gunzip_offset(input->file) / (double)input->size : -1;
}

bool input_peek(Input *input, size_t size, Text *ahead, bool *all, Diag *diag) {
    if (!fill(input, size, diag))
        return false;
    *ahead = pending_text(input);
    *all = input->ended;
    return true;
}

/* The length of the whole lines that cover the first `size` bytes. */
static bool measure_lines(Input *input, size_t size, size_t *length, Diag *diag) {
    if (!fill(input, size, diag))
        return false;
    for (size_t searched = size - 1;;) {
        Text ahead = pending_text(input);
        const char *feed =
            searched < ahead.length ? text_find(text_cut(ahead, searched, 0), TEXT("\n")) : NULL;
        *length = feed ? (size_t)(feed + 1 - ahead.bytes) : ahead.length;
        if (*length > size && *length - size > LIMIT_LINE_BYTES) {
            diag_fail(diag, DIAG_LIMIT, "this line is longer than the limit of %d MiB",
                      LIMIT_LINE_BYTES >> 20);
            return diag_place_line(diag, input->name,
                                   input->line + text_count_lines((Text){ahead.bytes, size}));
        }
        if (feed || input->ended)
            return true;
        searched = ahead.length;
        if (!fill_once(input, diag))
            return false;
    }
}

bool input_read(Input *input, size_t size, Block *block, Diag *diag) {
    size_t length;
    if (!measure_lines(input, size, &length, diag))
        return false;
    Text lines = {pending_text(input).bytes, length};
    block->text.length = 0;
    if (!buffer_reserve(&block->text, length))
        return diag_out_of_memory(diag);
    buffer_add(&block->text, lines);
    block->source = (Source){input->name, buffer_text(&block->text), input->line};
    block->strict = input->encoding != NULL;
    block->lines = text_count_lines(lines);
    input->line += block->lines;
    input->offset += length;
    block->last = input->ended && !pending_text(input).length;
    return true;
}

bool input_unread(Input *input, const Block *block, const char *at) {
    Text tail = text_between(at, text_end(block->source.text));
    input->line -= text_count_lines(tail);
    if (tail.length <= input->offset) {
        input->offset -= tail.length;
        if (tail.length)
            memcpy(input->pending.bytes + input->offset, tail.bytes, tail.length);
        return true;
    }
    Buffer joined = {0};
    buffer_add(&joined, tail);
    buffer_add(&joined, pending_text(input));
    buffer_free(&input->pending);
    input->pending = joined;
    input->offset = 0;
    return !joined.failed;
}

void input_close(Input *input) {
    if (!input)
        return;
    gunzip_close(input->file);
    if (input->recoding)
        iconv_close(input->converter);
    buffer_free(&input->raw);
    buffer_free(&input->pending);
    free(input->encoding);
    free(input->name);
    free(input);
}

static bool mend_lines(Block *block, Notices *notices) {
    Buffer mended = {0};
    Text rest = block->source.text, line;
    for (uint64_t number = block->source.first_line; text_next_line(&rest, &line); number++) {
        if (!utf8_first_invalid(line)) {
            buffer_add(&mended, line);
        } else {
            utf8_add_latin1(&mended, line);
            notices_add(notices, NOTICE_LATIN1, number, TEXT(""));
        }
        if (text_end(line) != rest.bytes)
            buffer_add_char(&mended, '\n');
    }
    buffer_free(&block->text);
    block->text = mended;
    block->source.text = buffer_text(&mended);
    return !mended.failed;
}

bool block_mend(Block *block, Notices *notices, Diag *diag) {
    const Source *source = &block->source;
    const char *zero = text_find(source->text, TEXT("\0"));
    const char *invalid = zero ? zero : utf8_first_invalid(source->text);
    if (!invalid)
        return true;
    if (!zero && !block->strict)
        return mend_lines(block, notices) || diag_out_of_memory(diag);
    diag_fail(diag, DIAG_INPUT,
              zero ? "this line holds a zero byte, so the file is not text"
                   : "this line is not valid UTF-8");
    size_t lines_before = text_count_lines(text_between(source->text.bytes, invalid));
    return diag_place_line(diag, source->name, source->first_line + lines_before);
}

#include "base/buffer.h"

#include <stdlib.h>

bool buffer_grow(Buffer *buffer, size_t extra) {
    size_t wanted = buffer->length + (extra > buffer->length ? extra : buffer->length) + 256;
    char *bytes = buffer->failed ? NULL : realloc(buffer->bytes, wanted);
    if (!bytes) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = wanted;
    return true;
}

void buffer_add_index(Buffer *buffer, uint64_t value) {
    if (value < 10) {
        buffer_add_char(buffer, (char)('0' + value));
        return;
    }
    char digits[20];
    char *first = digits + sizeof digits;
    for (; value; value /= 10)
        *--first = (char)('0' + value % 10);
    buffer_add(buffer, text_between(first, digits + sizeof digits));
}

void buffer_add_quoted(Buffer *buffer, Text text, char quote) {
    if (!buffer_reserve(buffer, 2 * text.length + 2))
        return;
    char *out = buffer->bytes + buffer->length;
    *out++ = quote;
    for (size_t i = 0; i < text.length; i++)
        if ((*out++ = text.bytes[i]) == quote)
            *out++ = quote;
    *out++ = quote;
    buffer->length = (size_t)(out - buffer->bytes);
}

Text buffer_keep(const Buffer *buffer, Arena *arena) {
    return buffer->failed ? (Text){0} : ARENA_JOIN(arena, buffer_text(buffer));
}

Text buffer_finish(Buffer *buffer, Arena *arena) {
    Text text = buffer_keep(buffer, arena);
    buffer_free(buffer);
    return text;
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}

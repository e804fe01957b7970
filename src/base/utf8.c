#include "base/utf8.h"

#include <locale.h>
#include <stdio.h>
#include <wctype.h>
#ifdef HAVE_XLOCALE_H
#include <xlocale.h> /* where macOS declares towlower_l; it must follow wctype.h */
#endif

typedef struct Range {
    uint32_t first, last;
} Range;

/* The East Asian wide and full-width blocks, and the emoji. */
static const Range WIDE[] = {
    {0x1100, 0x115F},   {0x2329, 0x232A},   {0x2E80, 0x303E},   {0x3041, 0xA4CF},
    {0xA960, 0xA97F},   {0xAC00, 0xD7A3},   {0xF900, 0xFAFF},   {0xFE10, 0xFE19},
    {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},   {0x1F300, 0x1F64F},
    {0x1F680, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD},
};

/* The common combining marks, and characters that only steer their neighbours. */
static const Range INVISIBLE[] = {
    {0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x0610, 0x061A}, {0x064B, 0x065F},
    {0x0900, 0x0902}, {0x093C, 0x093C}, {0x0941, 0x0948}, {0x094D, 0x094D}, {0x0981, 0x0981},
    {0x09BC, 0x09BC}, {0x09C1, 0x09C4}, {0x09CD, 0x09CD}, {0x0E31, 0x0E31}, {0x0E34, 0x0E3A},
    {0x0E47, 0x0E4E}, {0x1160, 0x11FF}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0x200B, 0x200F},
    {0x202A, 0x202E}, {0x2060, 0x2069}, {0x20D0, 0x20FF}, {0x3099, 0x309A}, {0xFE00, 0xFE0F},
    {0xFE20, 0xFE2F}, {0xFEFF, 0xFEFF},
};

/* Unicode's White_Space, beyond ASCII. */
static const Range WIDE_BLANKS[] = {
    {0x0085, 0x0085}, {0x00A0, 0x00A0}, {0x1680, 0x1680}, {0x2000, 0x200A},
    {0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000},
};

/* The controls, the separators of lines, and the bidirectional embeddings, overrides and isolates.
 */
static const Range ESCAPED[] = {
    {0x0000, 0x0008}, {0x000B, 0x001F}, {0x007F, 0x009F}, {0x2028, 0x202E}, {0x2066, 0x2069},
};

/* What Windows-1252 puts where Latin-1 has control codes. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178,
};

uint32_t utf8_next(Text *rest) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const char *at = rest->bytes;
    uint32_t code = (unsigned char)*at;
    size_t length = code >= 0xF0 ? 4 : code >= 0xE0 ? 3 : 2;
    size_t available = rest->length;
    *rest = text_cut(*rest, 1, 0);
    if (code < 0x80)
        return code;
    if (code < 0xC0 || code > 0xF4 || length > available)
        return UTF8_INVALID;
    code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(at[i]))
            return UTF8_INVALID;
        code = code << 6 | ((unsigned char)at[i] & 0x3FU);
    }
    if (code < LEAST[length] || code >= UTF8_INVALID || (code >= 0xD800 && code <= 0xDFFF))
        return UTF8_INVALID;
    *rest = text_cut(*rest, length - 1, 0);
    return code;
}

/* How many bytes are ASCII at the start of `text`. */
static size_t ascii_length(Text text) {
    static const uint64_t HIGH_BITS = UINT64_C(0x8080808080808080);
    size_t length = 0;
    uint64_t words[4];
    for (; text.length - length >= sizeof words; length += sizeof words) {
        memcpy(words, text.bytes + length, sizeof words);
        if ((words[0] | words[1] | words[2] | words[3]) & HIGH_BITS)
            break;
    }
    for (; text.length - length >= sizeof words[0]; length += sizeof words[0]) {
        memcpy(words, text.bytes + length, sizeof words[0]);
        if (words[0] & HIGH_BITS)
            break;
    }
    while (length < text.length && (unsigned char)text.bytes[length] < 0x80)
        length++;
    return length;
}

enum { BLOCK_BYTES = 256 };

/* Has the block only characters of one or two bytes? This reads one byte past it, where its last
 * character may end. Compilers turn the loop into vector code. */
static bool has_only_short_characters(const char *block) {
    const unsigned char *bytes = (const unsigned char *)block;
    unsigned char faults = (bytes[0] & 0xC0) == 0x80;
    for (size_t i = 0; i < BLOCK_BYTES; i++) {
        unsigned char leads = bytes[i] >= 0xC0, may_lead = (bytes[i] >= 0xC2) & (bytes[i] < 0xE0);
        unsigned char is_continued = (bytes[i + 1] & 0xC0) == 0x80;
        faults |= (leads ^ may_lead) | (leads ^ is_continued);
    }
    return !faults;
}

const char *utf8_first_invalid(Text text) {
    while (text.length) {
        if (text.length > BLOCK_BYTES && has_only_short_characters(text.bytes)) {
            bool is_split = utf8_is_continuation(text.bytes[BLOCK_BYTES]);
            text = text_cut(text, BLOCK_BYTES - is_split, 0);
            continue;
        }
        size_t after_block = text.length > BLOCK_BYTES ? text.length - BLOCK_BYTES : 0;
        while (text.length > after_block) {
            text = text_cut(text, ascii_length(text), 0);
            const char *at = text.bytes;
            if (text.length && utf8_next(&text) == UTF8_INVALID)
                return at;
        }
    }
    return NULL;
}

size_t utf8_length(Text text) {
    size_t length = 0;
    for (; text.length; length++)
        utf8_next(&text);
    return length;
}

static bool in_ranges(uint32_t code, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count && ranges[i].first <= code; i++)
        if (code <= ranges[i].last)
            return true;
    return false;
}

size_t utf8_width(Text text) {
    size_t width = 0;
    while (text.length) {
        uint32_t code = utf8_next(&text);
        if (!in_ranges(code, INVISIBLE, COUNT_OF(INVISIBLE)))
            width += in_ranges(code, WIDE, COUNT_OF(WIDE)) ? 2 : 1;
    }
    return width;
}

bool utf8_is_wide_blank(uint32_t code) {
    return in_ranges(code, WIDE_BLANKS, COUNT_OF(WIDE_BLANKS));
}

/* Takes a character off `rest`, and says whether it needs an escape. A stray byte counts as the
 * character of its number, as it does on a terminal for Latin-1. */
static bool next_needs_escape(Text *rest, uint32_t *code) {
    unsigned char first = (unsigned char)rest->bytes[0];
    *code = utf8_next(rest);
    if (*code == UTF8_INVALID)
        *code = first;
    return (*code < ' ' || *code > '~') && in_ranges(*code, ESCAPED, COUNT_OF(ESCAPED));
}

bool utf8_needs_escapes(Text text) {
    for (uint32_t code; text.length;)
        if (next_needs_escape(&text, &code))
            return true;
    return false;
}

Text utf8_take_escaped(Text *rest, char *room, size_t size) {
    size_t length = 0;
    while (rest->length) {
        Text after = *rest;
        uint32_t code;
        char escape[16];
        bool is_escaped = next_needs_escape(&after, &code);
        Text shown = text_between(rest->bytes, after.bytes);
        if (is_escaped)
            shown = (Text){escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", code)};
        if (shown.length > size - length)
            break;
        memcpy(room + length, shown.bytes, shown.length);
        length += shown.length;
        *rest = after;
    }
    return (Text){room, length};
}

void utf8_add_character(Buffer *out, uint32_t code) {
    unsigned more = code >= 0x10000 ? 3 : code >= 0x800 ? 2 : code >= 0x80;
    buffer_add_char(out, (char)(more ? (0xFF80U >> more & 0xFF) | code >> 6 * more : code));
    while (more--)
        buffer_add_char(out, (char)(0x80 | (code >> 6 * more & 0x3F)));
}

void utf8_add_latin1(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        uint32_t code = (unsigned char)text.bytes[i];
        utf8_add_character(out, code >= 0x80 && code < 0xA0 ? WINDOWS_1252[code - 0x80] : code);
    }
}

void utf8_add_lower(Buffer *out, Text text) {
    locale_t unicode = (locale_t)0;
    while (text.length) {
        char first = text.bytes[0];
        uint32_t code = utf8_next(&text);
        if (code >= 0x80 && !unicode)
            unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
        if (code < 0x80 || code == UTF8_INVALID)
            buffer_add_char(out, (char)(is_letter(first) ? first | 0x20 : first));
        else
            utf8_add_character(out, unicode ? towlower_l(code, unicode) : code);
    }
    if (unicode)
        freelocale(unicode);
}

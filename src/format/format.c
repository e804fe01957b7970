#include "format/format.h"

#include <strings.h>

/* In the order in which they are tried on a file: the most distinctive first. */
// clang-format off
#define FORMATS(X) \
    X(FURCA) X(IRTG) X(AUTO) \
    X(RPARSE) X(RPARSE_BIN) X(DISCODOP) X(RPARSE_LEX) X(DISCODOP_LEX) \
    X(MOSES) X(CDEC_CFG) X(HIERO) X(CDEC) X(JOSHUA) X(TRAVATAR) X(CDEC_T2S) \
    X(TIBURON_XRS) X(TIBURON_RTG) X(TIBURON_CFG) X(XRS) X(NLTK)
// clang-format on

#define DECLARE(name) extern const Format FORMAT_##name;
#define ADDRESS(name) &FORMAT_##name,
FORMATS(DECLARE)

const Format *format_at(size_t index) {
    static const Format *const ALL[] = { FORMATS(ADDRESS) NULL };
    return ALL[index];
}

const Format *format_named(const char *name) {
    size_t i = 0;
    while (format_at(i) && strcasecmp(format_at(i)->name, name) != 0)
        i++;
    return format_at(i);
}

static bool take_extension(Text *path, Text extension) {
    if (path->length <= extension.length)
        return false;
    const char *dot = text_end(*path) - extension.length - 1;
    if (*dot != '.' || strncasecmp(dot + 1, extension.bytes, extension.length) != 0)
        return false;
    *path = text_between(path->bytes, dot);
    return true;
}

const Format *format_of_path(const char *path) {
    Text name = text_from(path), extension;
    take_extension(&name, TEXT("gz"));
    for (size_t i = 0; format_at(i); i++)
        for (Text rest = text_from(format_at(i)->extensions); text_next_token(&rest, &extension);)
            if (take_extension(&name, extension))
                return format_at(i);
    return NULL;
}

const Format *format_of_content(Text sample) {
    size_t i = 0;
    while (format_at(i) && !(format_at(i)->detect && format_at(i)->detect(sample)))
        i++;
    return format_at(i);
}

#include "base/diag.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/utf8.h"

/* How many bytes of a long line are shown on each side of the caret. */
enum { EXCERPT_BEFORE = 70, EXCERPT_AFTER = 50 };

void diag_clear(Diag *diag) {
    diag->kind = DIAG_UNSTATED;
    diag->line = diag->column = 0;
    diag->caret = 0;
    diag->file[0] = diag->excerpt[0] = diag->cause[0] = '\0';
}

bool diag_forgive_input(Diag *diag) {
    if (!diag_blames_input(diag))
        return false;
    diag_clear(diag);
    return true;
}

static PRINTF_LIKE(3, 0) void fail(Diag *diag, DiagKind kind, const char *format, va_list values) {
    char cause[sizeof diag->cause]; /* one of the values may be the old cause */
    (void)vsnprintf(cause, sizeof cause, format, values);
    diag_clear(diag);
    diag->kind = kind;
    memcpy(diag->cause, cause, strlen(cause) + 1);
}

bool diag_fail(Diag *diag, DiagKind kind, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fail(diag, kind, format, values);
    va_end(values);
    return false;
}

bool diag_fail_at(Diag *diag, const Source *source, const char *at, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fail(diag, DIAG_INPUT, format, values);
    va_end(values);
    return diag_place(diag, source, at);
}

bool diag_fail_system(Diag *diag, const char *action, const char *name) {
    int error = errno;
    if (diag_interrupted(diag))
        return false;
    if (error == ENOMEM)
        return diag_out_of_memory(diag);
    return diag_fail(diag, error == EPIPE ? DIAG_CLOSED_PIPE : DIAG_SYSTEM, "cannot %s %s: %s",
                     action, name, strerror(error));
}

static bool wants_place(const Diag *diag) {
    return diag_blames_input(diag) && !diag->line && !diag->column;
}

bool diag_place_line(Diag *diag, const char *file, uint64_t line) {
    if (wants_place(diag)) {
        (void)snprintf(diag->file, sizeof diag->file, "%s", file ? file : "");
        diag->line = line;
    }
    return false;
}

static void set_excerpt(Diag *diag, Text line, const char *at) {
    const char *begin = line.bytes, *end = text_end(line);
    if (at - begin > EXCERPT_BEFORE)
        for (begin = at - EXCERPT_BEFORE; begin < at && utf8_is_continuation(*begin);)
            begin++;
    if (end - at > EXCERPT_AFTER)
        for (end = at + EXCERPT_AFTER; end > at && utf8_is_continuation(*end);)
            end--;
    const char *lead = begin > line.bytes ? "..." : "";
    (void)snprintf(diag->excerpt, sizeof diag->excerpt, "%s%.*s%s", lead, (int)(end - begin), begin,
                   end < text_end(line) ? "..." : "");
    diag->caret = strlen(lead) + (size_t)(at - begin);
    for (char *c = diag->excerpt; *c; c++)
        if (*c == '\t') /* which would move the caret */
            *c = ' ';
}

bool diag_place(Diag *diag, const Source *source, const char *at) {
    if (!wants_place(diag))
        return false;
    const char *begin = at, *end = at;
    while (begin != source->text.bytes && begin[-1] != '\n')
        begin--;
    while (end != text_end(source->text) && *end != '\n' && *end != '\r')
        end++;
    size_t lines_before = text_count_lines(text_between(source->text.bytes, begin));
    diag_place_line(diag, source->name, source->first_line ? source->first_line + lines_before : 0);
    diag->column = utf8_length(text_between(begin, at)) + 1;
    if (begin != end)
        set_excerpt(diag, text_between(begin, end), at);
    return false;
}

void diag_format(const Diag *diag, char text[DIAG_TEXT_MAX]) {
    char place[sizeof diag->file + 64] = "";
    const char *file = diag->file[0] ? diag->file : "line";
    if (diag->line && diag->column)
        (void)snprintf(place, sizeof place, "%s:%" PRIu64 ":%" PRIu64 ": ", file, diag->line,
                       diag->column);
    else if (diag->line)
        (void)snprintf(place, sizeof place, "%s:%" PRIu64 ": ", file, diag->line);
    else if (diag->column)
        (void)snprintf(place, sizeof place, "column %" PRIu64 ": ", diag->column);
    else if (diag->file[0])
        (void)snprintf(place, sizeof place, "%s: ", file);

    const char *cause = diag->cause;
    if (diag->kind == DIAG_UNSTATED)
        cause = "internal error: something failed without saying why; this is a bug in furca";
    if (!diag->excerpt[0]) {
        (void)snprintf(text, DIAG_TEXT_MAX, "%s%s", place, cause);
        return;
    }
    /* The excerpt has its escapes wherever it goes, so that the caret stands under its place. */
    char room[UTF8_ESCAPE_MAX * sizeof diag->excerpt];
    Text before = {diag->excerpt, diag->caret}, whole = text_from(diag->excerpt);
    int indent = (int)utf8_width(utf8_take_escaped(&before, room, sizeof room));
    Text shown = utf8_take_escaped(&whole, room, sizeof room);
    (void)snprintf(text, DIAG_TEXT_MAX, "%s%s\n  %.*s\n  %*s^", place, cause, (int)shown.length,
                   shown.bytes, indent, "");
}

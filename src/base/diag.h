/* Diagnostics: why a call failed, and where.
 *
 * A function that takes a Diag, or a struct that holds one, fills it whenever it fails. A function
 * without a Diag fails only for lack of memory, and the first caller that has a Diag says so. */
#ifndef FURCA_BASE_DIAG_H
#define FURCA_BASE_DIAG_H

#include <stdatomic.h>

#include "base/text.h"
#include "base/watcher.h"

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef enum DiagKind {
    DIAG_UNSTATED,    /* a zeroed or cleared Diag; after a failure, that is a bug in furca */
    DIAG_MEMORY,      /* memory ran out */
    DIAG_INPUT,       /* the user's text or Lua is at fault */
    DIAG_LIMIT,       /* a limit of base/limits.h was passed */
    DIAG_SYSTEM,      /* a file could not be read or written */
    DIAG_CLOSED_PIPE, /* nobody reads the output any more */
    DIAG_INTERRUPTED,
} DiagKind;

enum { DIAG_TEXT_MAX = 4096 };

typedef struct Diag {
    const atomic_int *stop; /* if set and not 0, long loops give up */
    const Watcher *watcher; /* or NULL */
    DiagKind kind;
    uint64_t line, column; /* from 1; 0 if unknown */
    size_t caret;          /* an offset into `excerpt` */
    char file[512];
    char excerpt[256];
    char cause[2048];
} Diag;

/* Text with its origin, so that a pointer into it tells a line and a column. */
typedef struct Source {
    const char *name;
    Text text;
    uint64_t first_line; /* 0 for text that is not from a file, such as a typed rule */
} Source;

/* Each of these returns false, for `return diag_fail(...)`. */
bool diag_fail(Diag *diag, DiagKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
bool diag_fail_at(Diag *diag, const Source *source, const char *at, const char *format, ...)
    PRINTF_LIKE(4, 5);

static inline bool diag_out_of_memory(Diag *diag) {
    diag_fail(diag, DIAG_MEMORY, "out of memory");
    return false;
}

/* The same for a function that returns a pointer. */
static inline void *diag_out_of_memory_null(Diag *diag) {
    diag_out_of_memory(diag);
    return NULL;
}

/* Fails with errno's cause, as in "cannot read NAME: No such file or directory". */
bool diag_fail_system(Diag *diag, const char *action, const char *name);

/* Is the failure due to the input, which is wrong or past a limit? Work on another input can go on
 * after such a failure, and after no other. */
static inline bool diag_blames_input(const Diag *diag) {
    return diag->kind == DIAG_INPUT || diag->kind == DIAG_LIMIT;
}

/* These add a place to a failure that blames the input and has no place yet. */
bool diag_place(Diag *diag, const Source *source, const char *at);
bool diag_place_line(Diag *diag, const char *file, uint64_t line);

/* True, with the Diag filled, once the user has asked to stop. */
static inline bool diag_interrupted(Diag *diag) {
    if (!diag->stop || !atomic_load_explicit(diag->stop, memory_order_relaxed))
        return false;
    diag_fail(diag, DIAG_INTERRUPTED, "interrupted");
    return true;
}

/* Tells the watcher how much is done, and the share of the whole unless that is negative. */
static inline void diag_advance(const Diag *diag, uint64_t done, double share) {
    if (diag->watcher)
        diag->watcher->advance(done, share);
}

/* Forgets a failure that has been dealt with. */
void diag_clear(Diag *diag);

/* Forgets a failure that blames the input. False for any other failure, which stays. */
bool diag_forgive_input(Diag *diag);

/* "file:line:column: cause", then the line with a caret under it. Allocates nothing. */
void diag_format(const Diag *diag, char text[DIAG_TEXT_MAX]);

#endif

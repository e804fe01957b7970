/* Notices: what a run has to tell the user without stopping, counted by kind. */
#ifndef FURCA_BASE_NOTICES_H
#define FURCA_BASE_NOTICES_H

#include "base/text.h"

enum { NOTICE_KINDS = 32, NOTICE_LINES = 3 };

typedef struct Notice {
    /* A string literal, whose address is the kind. Whoever shows it replaces {rules} and {lines}
     * by the count with that noun, and {detail} by the detail. */
    const char *message;
    uint64_t count;
    uint64_t lines[NOTICE_LINES]; /* the first ones; 0 where there is none */
    char detail[320];             /* of the first occurrence */
} Notice;

/* A zeroed Notices is empty. */
typedef struct Notices {
    size_t count;
    Notice items[NOTICE_KINDS];
} Notices;

void notices_add(Notices *notices, const char *message, uint64_t line, Text detail);

/* Moves `later`, which is about the lines that follow, into `notices`. */
void notices_absorb(Notices *notices, Notices *later);

#endif

/* The source sides of many rules, with all that they have in common stored once.
 *
 * A pattern is a word, a variable, a label without children, or a pattern with one more child. So
 * a pattern's number is found from those of its parts, and a forest is matched from the
 * bottom up. */
#ifndef FURCA_TRANSLATE_PATTERNS_H
#define FURCA_TRANSLATE_PATTERNS_H

#include "base/pairs.h"
#include "base/table.h"

/* The first of a pattern's pair is one of these, with a symbol for the second, or else
 * a pattern. */
#define PATTERN_WORD (UINT32_MAX - 1)
#define PATTERN_VARIABLE (UINT32_MAX - 2)
#define PATTERN_LABEL (UINT32_MAX - 3)

typedef struct Patterns {
    Table symbols; /* labels, and the words of both sides */
    Pairs pairs;
} Patterns;

static inline Patterns patterns_new(Arena *arena) {
    return (Patterns){{.arena = arena}, {.arena = arena}};
}

/* These give NO_PAIR when memory runs out, or if they are given that. */
static inline uint32_t patterns_symbol(Patterns *self, Text symbol) {
    const Entry *entry = table_intern(&self->symbols, symbol, NULL);
    return entry ? entry->id : NO_PAIR;
}

static inline uint32_t patterns_add(Patterns *self, uint32_t first, uint32_t second) {
    return first == NO_PAIR || second == NO_PAIR ? NO_PAIR
                                                 : pairs_intern(&self->pairs, first, second);
}

/* A word, a variable or a label without children, or NO_PAIR if no pattern has it. */
static inline uint32_t patterns_find(const Patterns *self, uint32_t kind, Text symbol) {
    const Entry *entry = table_find(&self->symbols, symbol);
    return entry ? pairs_find(&self->pairs, kind, entry->id) : NO_PAIR;
}

/* A target side is a list of tokens: words by their symbols, and variables from 0. */
static inline uint32_t token_of_word(uint32_t symbol) {
    return symbol << 1;
}

static inline uint32_t token_of_variable(uint32_t variable) {
    return variable << 1 | 1;
}

static inline bool token_is_variable(uint32_t token) {
    return token & 1;
}

static inline uint32_t token_value(uint32_t token) {
    return token >> 1;
}

#endif

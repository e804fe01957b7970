/* Word alignments of a rule: `i-j` links between the leaves of its first two terms. */
#ifndef FURCA_ALGEBRA_LINKS_H
#define FURCA_ALGEBRA_LINKS_H

#include "algebra/algebra.h"

typedef struct Link {
    uint32_t ends[2]; /* source, target */
} Link;

typedef VECTOR(Link) LinkVector;

/* Appends the links of `text`. On a malformed one it fails, and `*fault` points at it. */
bool links_read(Arena *arena, Text text, LinkVector *links, const char **fault, Diag *diag);

/* For qsort and bsearch: by source, and then by target. */
int links_compare(const void *first, const void *second);

/* `bytes` is NULL when memory runs out. */
Text links_write(Arena *arena, const LinkVector *links);

/* Turns positions among a rule's words into positions among its leaves, or back. Going back drops
 * the links of variables. A position that the rule does not have is a failure without a place. */
typedef enum LinkPositions { LINKS_AMONG_LEAVES, LINKS_AMONG_WORDS } LinkPositions;
bool links_renumber(Arena *arena, const Rule *rule, LinkPositions wanted, LinkVector *links,
                    Diag *diag);

/* Keeps the links of `from` whose two words are still in `to`, a rule made from its nodes, and
 * gives them to `to` at their new positions. `*lost` says whether any had to go. */
bool links_carry_over(Arena *arena, const Rule *from, Rule *to, bool *lost);

#endif

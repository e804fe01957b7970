/* A rule in a formalism with more freedom, in which it may binarize where it otherwise does not. */
#ifndef FURCA_BINARIZE_RECAST_H
#define FURCA_BINARIZE_RECAST_H

#include "grammar/irtg.h"

typedef enum Recast {
    RECAST_NONE,
    /* From a tree and a string to two strings (Zhang et al. 2006, §3.2). The tree becomes a
     * nonterminal, T__ and its spelling, and an implied rule leads there from the left side. */
    RECAST_FLAT,
    /* From strings to one tuple, with a component for each. */
    RECAST_TUPLE,
} Recast;

/* Appends the rule's counterparts, which borrow from it. It has `term_count` terms. */
bool recast_rule(Arena *arena, Recast recast, const Rule *rule, size_t term_count,
                 RuleVector *rules, Diag *diag);

/* Is this the nonterminal of a tree? */
bool recast_is_name(Text name);

/* Is this the rule that leads to a tree's nonterminal? Each must be written only once. */
bool recast_is_link(const Rule *rule);

#endif

/* The useful part of a grammar: what some derivation of a string from a start symbol uses. */
#ifndef FURCA_CNF_USEFUL_H
#define FURCA_CNF_USEFUL_H

#include "cnf/cfg.h"

typedef struct Useful {
    const bool *productive; /* for each nonterminal: does it derive a string? */
    const bool *used;       /* the same for being in the useful part */
} Useful;

/* The useful part without the productions of weight 0: the part that the strings' weights depend
 * on. False when memory runs out. */
bool useful_find_weighty(Arena *arena, const Cfg *cfg, Useful *useful);

/* Would the production `lhs → side` be in the useful part? */
bool useful_has(const Useful *useful, Symbol lhs, const RightSide *side);

#endif

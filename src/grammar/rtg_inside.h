/* The sum of the weights of an RTG's derivations. */
#ifndef FURCA_GRAMMAR_RTG_INSIDE_H
#define FURCA_GRAMMAR_RTG_INSIDE_H

#include "grammar/rtg.h"

/* `rtg` must be trimmed. If there are `costs`, a rule weighs e to the minus its cost. The sum is
 * infinite if it diverges, and not a number if a cycle meets a negative weight.
 *
 * Each set of states that lead to each other is solved by Newton's method (Etessami and Yannakakis
 * 2009), which is exact after one step where no rule has two children in the set. */
bool rtg_inside(Arena *arena, const Rtg *rtg, const double *costs, long double *inside, Diag *diag);

#endif

/* The strongly connected components of an RTG: the sets of states that lead to each other. */
#ifndef FURCA_GRAMMAR_RTG_COMPONENTS_H
#define FURCA_GRAMMAR_RTG_COMPONENTS_H

#include "grammar/rtg.h"

/* `states` gets all states by component, each component after those that it leads to. `ends` gets
 * the place after each component. */
bool rtg_components(Arena *arena, const Rtg *rtg, IndexVector *states, IndexVector *ends);

#endif

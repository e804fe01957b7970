/* The bottom-up subset construction. Its result can be exponentially larger than the grammar. */
#ifndef FURCA_GRAMMAR_RTG_DETERMINIZE_H
#define FURCA_GRAMMAR_RTG_DETERMINIZE_H

#include "grammar/automaton.h"

/* A state is a set of the trimmed grammar's states: all those that derive some one tree. The empty
 * set is left out, so each state is on the way to an accepting one. The weights are kept if the
 * grammar is unambiguous, and the rules that make one move weigh the same. */
bool automaton_from_rtg(Work *work, const Rtg *rtg, Automaton *automaton);

/* That automaton, as `automaton_rtg` gives it. */
const Rtg *rtg_determinize(Arena *arena, const Rtg *rtg, WeightLoss *loss, Diag *diag);

/* The same trees, each with exactly one derivation. Weights and names are dropped, but a weighted
 * grammar that is unambiguous already is only trimmed. */
const Rtg *rtg_disambiguate_weighted(Arena *arena, const Rtg *rtg, WeightLoss *loss, Diag *diag);

/* `rtg` itself if no two of its rules have the same symbol and children, and else a grammar
 * without weights and names that has one derivation for each of the same trees. */
const Rtg *rtg_deterministic(Arena *arena, const Rtg *rtg, Diag *diag);

#endif

/* Counting an RTG's derivations and trees exactly. */
#ifndef FURCA_GRAMMAR_RTG_COUNT_H
#define FURCA_GRAMMAR_RTG_COUNT_H

#include "base/natural.h"
#include "grammar/rtg.h"

typedef struct Count {
    bool infinite;
    Natural number; /* unless infinite */
} Count;

bool rtg_count_derivations(Arena *arena, const Rtg *rtg, Count *count, Diag *diag);

/* The same trees, each with exactly one derivation. Weights are dropped. This is the bottom-up
 * subset construction, so it can pass LIMIT_RTG_RULES. */
const Rtg *rtg_disambiguate(Arena *arena, const Rtg *rtg, Diag *diag);

/* `rtg` itself if no two of its rules have the same symbol and children, and else the above. */
const Rtg *rtg_deterministic(Arena *arena, const Rtg *rtg, Diag *diag);

#endif

/* Variable sets: subsets of {x1, ..., x64}, a bit for each. */
#ifndef FURCA_BASE_VARSET_H
#define FURCA_BASE_VARSET_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t VarSet;

/* Variables count from 0 in C: variable 0 is x1. */
static inline VarSet varset_of(uint32_t variable) {
    return UINT64_C(1) << variable;
}

/* The first `count` variables. */
static inline VarSet varset_first(uint32_t count) {
    return count >= 64 ? UINT64_MAX : varset_of(count) - 1;
}

static inline uint32_t varset_size(VarSet set) {
    /* Compilers turn this into one instruction where they may, but call out for the builtin. */
    set -= set >> 1 & UINT64_C(0x5555555555555555);
    set = (set & UINT64_C(0x3333333333333333)) + (set >> 2 & UINT64_C(0x3333333333333333));
    set = (set + (set >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (uint32_t)(set * UINT64_C(0x0101010101010101) >> 56);
}

/* `set` must not be empty. */
static inline uint32_t varset_least(VarSet set) {
    return (uint32_t)__builtin_ctzll(set);
}

static inline bool varset_is_single(VarSet set) {
    return set && !(set & (set - 1));
}

static inline bool varset_within(VarSet part, VarSet whole) {
    return !(part & ~whole);
}

/* The paper's `seq`: of two disjoint sets, the one with the least variable comes first. */
static inline bool varset_precedes(VarSet a, VarSet b) {
    return (a & (~a + 1)) < (b & (~b + 1));
}

#endif

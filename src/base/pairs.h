/* Sets of pairs of numbers, inside an arena. Pairs are numbered in the order of their arrival, so a
 * set also serves as a trie: the pair of a node and a symbol is the next node. */
#ifndef FURCA_BASE_PAIRS_H
#define FURCA_BASE_PAIRS_H

#include "base/vector.h"

#define NO_PAIR UINT32_MAX

typedef struct Pair {
    uint32_t first, second;
} Pair;

typedef struct PairSlot {
    Pair key;
    uint32_t number; /* plus 1 */
} PairSlot;

/* Start one as `(Pairs){.arena = arena}`. */
typedef struct Pairs {
    Arena *arena;
    PairSlot *slots;
    size_t capacity;
    VECTOR(Pair) keys; /* by number */
} Pairs;

static inline PairSlot *pairs_slot(const Pairs *set, uint32_t first, uint32_t second) {
    uint64_t hash = ((uint64_t)first << 32 | second) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    for (size_t at = (size_t)(hash >> 32);; at++) {
        PairSlot *slot = &set->slots[at & (set->capacity - 1)];
        if (!slot->number || (slot->key.first == first && slot->key.second == second))
            return slot;
    }
}

/* NO_PAIR if there is none. */
static inline uint32_t pairs_find(const Pairs *set, uint32_t first, uint32_t second) {
    return set->capacity ? pairs_slot(set, first, second)->number - 1 : NO_PAIR;
}

/* Adds it if need be. NO_PAIR when memory runs out. */
uint32_t pairs_intern(Pairs *set, uint32_t first, uint32_t second);

#endif

#include "base/pairs.h"

static bool grow(Pairs *set) {
    size_t capacity = set->capacity ? 2 * set->capacity : 16;
    PairSlot *slots = capacity >> 31 ? NULL : ARENA_ZEROED(set->arena, PairSlot, capacity);
    if (!slots)
        return false;
    set->slots = slots;
    set->capacity = capacity;
    for (uint32_t n = 0; n < set->keys.count; n++) {
        Pair key = set->keys.items[n];
        *pairs_slot(set, key.first, key.second) = (PairSlot){key, n + 1};
    }
    return true;
}

uint32_t pairs_intern(Pairs *set, uint32_t first, uint32_t second) {
    if (3 * set->keys.count >= 2 * set->capacity && !grow(set))
        return NO_PAIR;
    PairSlot *slot = pairs_slot(set, first, second);
    if (!slot->number && VECTOR_PUSH(set->arena, &set->keys, (Pair){first, second}))
        *slot = (PairSlot){{first, second}, (uint32_t)set->keys.count};
    return slot->number - 1;
}

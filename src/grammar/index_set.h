/* Sets of numbers as sorted arrays: the sets of states that the constructions on automata use. */
#ifndef FURCA_GRAMMAR_INDEX_SET_H
#define FURCA_GRAMMAR_INDEX_SET_H

#include "base/table.h"

typedef struct IndexSet {
    const uint32_t *items;
    size_t count;
} IndexSet;

#define FOR_EACH_INDEX(item, set)                                                                  \
    for (const uint32_t *item = (set).items, *item##_end = item + (set).count; item != item##_end; \
         item++)

void indices_sort(IndexVector *indices);

/* Sorts, and drops repeats. */
void indices_make_set(IndexVector *indices);

/* The entry of the sorted `indices` in a table of sets. NULL when memory runs out. */
Entry *index_set_intern(Table *sets, const IndexVector *indices, bool *added);

static inline IndexSet index_set_of(const Entry *entry) {
    static const uint32_t NONE[1]; /* an empty key is not aligned */
    if (!entry->key.length)
        return (IndexSet){NONE, 0};
    return (IndexSet){(const uint32_t *)(const void *)entry->key.bytes,
                      entry->key.length / sizeof(uint32_t)};
}

bool index_set_has(IndexSet set, uint32_t index);
bool index_set_includes(IndexSet set, IndexSet part);

/* The root of `member` in a union-find forest, where a root is its own parent. Halves the path. */
static inline uint32_t union_find_root(uint32_t *parents, uint32_t member) {
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

/* The numbers below some count, split into groups by a key. */
typedef struct Groups {
    uint32_t *first, *items;
} Groups;

#define NO_GROUP UINT32_MAX

/* Puts each i < count into the group `keys[i]`, unless that is NO_GROUP. */
bool groups_build(Arena *arena, const uint32_t *keys, size_t count, size_t group_count,
                  Groups *groups);

static inline IndexSet groups_at(const Groups *groups, uint32_t key) {
    return (IndexSet){groups->items + groups->first[key],
                      groups->first[key + 1] - groups->first[key]};
}

#endif

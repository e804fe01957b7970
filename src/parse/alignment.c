#include "parse/alignment.h"

#include <stdlib.h>

#include "grammar/index_set.h"
#include "parse/inside_out.h"

#define NO_UNIT UINT32_MAX

void alignment_normalize(LinkVector *links) {
    size_t count = 0;
    if (links->count)
        qsort(links->items, links->count, sizeof(Link), links_compare);
    for (size_t n = 0; n < links->count; n++)
        if (!count || links_compare(&links->items[count - 1], &links->items[n]) != 0)
            links->items[count++] = links->items[n];
    links->count = count;
}

/* The target's words are numbered after the source's. `owners` gets each word's unit. */
static bool connect(Arena *arena, const LinkVector *links, const uint32_t lengths[2],
                    uint32_t *owners, UnitVector *units) {
    uint32_t count = lengths[0] + lengths[1], *parents = ARENA_ARRAY(arena, uint32_t, count);
    bool *linked = ARENA_ZEROED(arena, bool, count);
    if (!parents || !linked)
        return false;
    for (uint32_t w = 0; w < count; w++)
        parents[w] = w;
    for (size_t n = 0; n < links->count; n++) {
        uint32_t source = links->items[n].ends[0], target = lengths[0] + links->items[n].ends[1];
        uint32_t a = union_find_root(parents, source), b = union_find_root(parents, target);
        parents[a > b ? a : b] = a > b ? b : a;
        linked[source] = linked[target] = true;
    }
    for (uint32_t w = 0; w < count; w++) {
        uint32_t root = union_find_root(parents, w), side = w >= lengths[0],
                 position = w - side * lengths[0];
        owners[w] = !linked[w] ? NO_UNIT : root == w ? (uint32_t)units->count : owners[root];
        if (!linked[w])
            continue;
        if ((root == w && !VECTOR_PUSH(arena, units, (Unit){0})) || owners[w] >= units->count)
            return false;
        Unit *unit = &units->items[owners[w]];
        unit->gaps += unit->words[side].count && owners[w - 1] != owners[w];
        if (!VECTOR_PUSH(arena, &unit->words[side], position))
            return false;
    }
    return true;
}

/* Does one of the unit's gaps on this side hold a word of another unit with a gap? */
static bool is_crossed(const UnitVector *units, uint32_t unit, size_t side,
                       const uint32_t *owners) {
    Interval extent = unit_extent(&units->items[unit], side);
    for (uint32_t w = extent.low; w < extent.high; w++)
        if (owners[w] != NO_UNIT && owners[w] != unit && units->items[owners[w]].gaps)
            return true;
    return false;
}

bool alignment_units(Arena *arena, const LinkVector *links, UnitVector *units, Diag *diag) {
    uint32_t lengths[2] = {0, 0};
    for (size_t n = 0; n < links->count; n++)
        for (size_t side = 0; side < 2; side++)
            if (links->items[n].ends[side] >= lengths[side])
                lengths[side] = links->items[n].ends[side] + 1;
    uint32_t *owners = ARENA_ZEROED(arena, uint32_t, (size_t)lengths[0] + lengths[1]);
    if (!owners || !connect(arena, links, lengths, owners, units))
        return diag_out_of_memory(diag);
    for (uint32_t u = 0; u < units->count; u++) {
        Unit *unit = &units->items[u];
        unit->cross_serial = unit->gaps && (is_crossed(units, u, 0, owners) ||
                                            is_crossed(units, u, 1, owners + lengths[0]));
    }
    return inside_out_mark(arena, units, lengths, diag);
}

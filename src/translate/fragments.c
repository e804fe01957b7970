#include "translate/fragments.h"

#include <stdlib.h>

#include "base/heap.h"

typedef struct Composer {
    Arena *arena;
    const Forest *forest;
    const Composing *how;
    Site *sites;
    uint32_t serial;
    Diag *diag;
} Composer;

static void widen(Site *site, uint32_t from, uint32_t to) {
    site->from = from < to && (site->from == site->to || from < site->from) ? from : site->from;
    site->to = to > site->to ? to : site->to;
}

/* A node is admissible if its span and its target span have the same number of links. */
static bool mark_sites(const Composer *self, const LinkVector *links, uint32_t target_length) {
    const Forest *forest = self->forest;
    const uint32_t lengths[] = {forest->word_count, target_length};
    uint32_t *before[2];
    for (size_t side = 0; side < 2; side++) {
        if (!(before[side] = ARENA_ZEROED(self->arena, uint32_t, (size_t)lengths[side] + 1)))
            return diag_out_of_memory(self->diag);
        for (size_t n = 0; n < links->count; n++)
            before[side][links->items[n].ends[side] + 1]++;
        for (uint32_t at = 0; at < lengths[side]; at++)
            before[side][at + 1] += before[side][at];
    }
    for (size_t n = 0; n < links->count; n++)
        widen(&self->sites[links->items[n].ends[0]], links->items[n].ends[1],
              links->items[n].ends[1] + 1);
    for (size_t n = forest->word_count; n < forest->nodes.count; n++) {
        const ForestNode *node = &forest->nodes.items[n];
        Site *site = &self->sites[n];
        for (size_t j = 0; j < node->edges.items[0].count; j++) {
            const Site *child = &self->sites[node->edges.items[0].items[j]];
            widen(site, child->from, child->to);
        }
        site->admissible = site->from < site->to && before[0][node->to] - before[0][node->from] ==
                                                        before[1][site->to] - before[1][site->from];
    }
    Site *root = &self->sites[forest->nodes.count - 1];
    root->from = 0;
    root->to = target_length;
    root->used = root->admissible;
    return true;
}

static void mark_used(const Composer *self) {
    for (size_t n = self->forest->nodes.count; n--;) {
        const ForestNode *node = &self->forest->nodes.items[n];
        for (size_t e = 0; self->sites[n].used && e < node->edges.count; e++)
            for (size_t j = 0; j < node->edges.items[e].count; j++)
                self->sites[node->edges.items[e].items[j]].used = true;
    }
}

static bool precedes(const void *first, const void *second) {
    const Fragment *a = first, *b = second;
    for (size_t i = 0; i < MERIT_SIZE; i++)
        if (a->merit.values[i] != b->merit.values[i])
            return a->merit.values[i] < b->merit.values[i];
    return a->serial < b->serial;
}

static int compare(const void *a, const void *b) {
    return precedes(*(Fragment *const *)a, *(Fragment *const *)b) ? -1 : 1;
}

/* The paper's operator +. The fragment is like `model`, but with the part `moved` a place down. */
static Fragment *combine(Composer *self, const Fragment *model, size_t moved) {
    size_t count = model->edge->count;
    Fragment *made = ARENA_ARRAY(self->arena, Fragment, 1);
    Fragment **parts = ARENA_ARRAY(self->arena, Fragment *, count);
    uint32_t *places = ARENA_ARRAY(self->arena, uint32_t, count);
    if (!made || !parts || !places)
        return diag_out_of_memory_null(self->diag);
    *made = (Fragment){model->node,
                       model->edge,
                       parts,
                       places,
                       .minimal = self->sites[model->node].admissible,
                       .serial = self->serial++};
    FragmentSize *size = &made->size;
    for (size_t j = 0; j < count; j++) {
        places[j] = (model->places ? model->places[j] : 0) + (j == moved);
        parts[j] = self->sites[model->edge->items[j]].fragments.items[places[j]];
        FragmentSize part_size = parts[j]->size;
        *size =
            (FragmentSize){part_size.height < size->height ? size->height : part_size.height + 1,
                           size->frontier + part_size.frontier, size->words + part_size.words};
        made->minimal += parts[j]->minimal;
    }
    made->merit = (Merit){{size->height, size->frontier, size->words}};
    if (self->how->most_minimal)
        made->merit = (Merit){{made->minimal}};
    else if (self->how->merit &&
             !self->how->merit(self->how->context, *size, &made->merit, self->diag))
        return NULL;
    if (size->height < LIMIT_NESTING / 2)
        return made;
    diag_fail(self->diag, DIAG_LIMIT, "a rule is higher than the limit of %d nodes",
              LIMIT_NESTING / 2);
    return NULL;
}

static bool propose(Composer *self, Heap *heap, const Fragment *model, size_t moved) {
    Fragment *made = combine(self, model, moved);
    if (!made || !forest_may_grow(self->arena, self->diag))
        return false;
    if (self->how->most_minimal && made->minimal > self->how->most_minimal)
        return true;
    return heap_push(self->arena, heap, made, precedes) || diag_out_of_memory(self->diag);
}

/* Only parts from the last moved one on may move, so that each fragment is proposed once. */
static bool propose_neighbours(Composer *self, Heap *heap, const Fragment *fragment) {
    for (size_t j = fragment->edge->count; j--;) {
        if (fragment->places[j] + 1 < self->sites[fragment->edge->items[j]].fragments.count &&
            !propose(self, heap, fragment, j))
            return false;
        if (fragment->places[j])
            break;
    }
    return true;
}

/* Ranked by their minimal rules, the fragments grow along each axis of the cube. So the same search
 * finds all up to a number of those. */
static bool fill_site(Composer *self, uint32_t n) {
    const ForestNode *node = &self->forest->nodes.items[n];
    Site *site = &self->sites[n];
    Heap heap = {0};
    bool is_word = n < self->forest->word_count;
    if (is_word || site->admissible) {
        Fragment *leaf =
            arena_copy(self->arena, &(Fragment){n, .size = {1, 1, is_word}}, 1, sizeof *leaf);
        if (!leaf || !VECTOR_PUSH(self->arena, &site->fragments, leaf))
            return diag_out_of_memory(self->diag);
    }
    for (size_t e = 0; e < node->edges.count; e++)
        if (!propose(self, &heap, &(Fragment){n, .edge = &node->edges.items[e]}, SIZE_MAX))
            return false;
    size_t first = site->fragments.count;
    while (heap.count &&
           (self->how->most_minimal || site->fragments.count - first < self->how->per_node)) {
        Fragment *best = heap_pop(&heap, precedes);
        if (!VECTOR_PUSH(self->arena, &site->fragments, best))
            return diag_out_of_memory(self->diag);
        if (!propose_neighbours(self, &heap, best))
            return false;
    }
    if (site->fragments.count > first)
        qsort(site->fragments.items + first, site->fragments.count - first, sizeof(Fragment *),
              compare);
    return true;
}

Site *fragments_find(Arena *arena, const Forest *forest, const LinkVector *links,
                     uint32_t target_length, const Composing *composing, Diag *diag) {
    Composer self = {arena, forest, composing, ARENA_ZEROED(arena, Site, forest->nodes.count),
                     0,     diag};
    if (!self.sites)
        return diag_out_of_memory_null(diag);
    if (!mark_sites(&self, links, target_length))
        return NULL;
    mark_used(&self);
    for (uint32_t n = 0; n < forest->nodes.count; n++)
        if (self.sites[n].used && !fill_site(&self, n))
            return NULL;
    return self.sites;
}

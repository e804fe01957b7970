/* CYK-n (Zhang et al. 2011, Algorithm 1).
 *
 * A span's ancestors all cover it, so they are a stretch of one path in the tree, which begins at
 * the lowest node that covers the span. Two depths therefore stand for the set. The paper loops
 * over all spans. Here a span is listed at one of its ends only if its ancestors reach the node
 * that has that boundary between two children, so few pairs are tried in vain. */
#include <stdlib.h>

#include "base/pairs.h"
#include "translate/forest.h"

typedef struct Span {
    uint32_t bottom, top; /* of its chain of nodes: the one gets edges, and the other is a child */
    uint32_t cover;       /* the lowest node of the tree that covers it */
    uint32_t reach;       /* the depth of its highest ancestor */
} Span;

typedef struct Binarizer {
    Arena *arena;
    Forest *forest;
    uint32_t tree_size, *depths;
    uint32_t *splitters; /* for each boundary between words, the node that has it */
    Pairs numbers;       /* of the spans */
    VECTOR(Span) spans;
    IndexVector *by_length, *ending, *starting;
} Binarizer;

static Span *intern_span(Binarizer *self, uint32_t from, uint32_t to) {
    uint32_t number = pairs_intern(&self->numbers, from, to);
    if (number == self->spans.count &&
        !(VECTOR_PUSH(self->arena, &self->spans, (Span){.bottom = NO_FOREST_NODE}) &&
          VECTOR_PUSH(self->arena, &self->by_length[to - from], number)))
        return NULL;
    return number == NO_PAIR ? NULL : &self->spans.items[number];
}

/* Lines 2 to 5. */
static bool copy_tree(Binarizer *self, uint32_t degree) {
    ForestNode *nodes = self->forest->nodes.items;
    for (uint32_t n = self->tree_size - 1; n--;)
        self->depths[n] = self->depths[nodes[n].parent] + 1;
    for (uint32_t n = 0; n < self->tree_size; n++) {
        Span *span = intern_span(self, nodes[n].from, nodes[n].to);
        if (!span)
            return false;
        nodes[n].generations = degree < self->depths[n] ? degree : self->depths[n];
        uint32_t bottom = span->bottom == NO_FOREST_NODE ? n : span->bottom;
        *span = (Span){bottom, n, bottom, self->depths[n] - nodes[n].generations};
        for (size_t j = 1; nodes[n].edges.count && j < nodes[n].edges.items[0].count; j++)
            self->splitters[nodes[nodes[n].edges.items[0].items[j]].from] = n;
        if (nodes[n].to - nodes[n].from > 1 && bottom == n)
            nodes[n].edges.count = 0;
    }
    return true;
}

static uint32_t higher(const Binarizer *self, uint32_t a, uint32_t b) {
    return self->depths[a] < self->depths[b] ? a : b;
}

/* Lines 10 to 22. */
static bool try_pair(Binarizer *self, uint32_t first, uint32_t second) {
    Span left = self->spans.items[first], right = self->spans.items[second];
    Pair a = self->numbers.keys.items[first], b = self->numbers.keys.items[second];
    uint32_t cover = higher(self, self->splitters[b.first], higher(self, left.cover, right.cover));
    uint32_t reach = left.reach > right.reach ? left.reach : right.reach;
    if (reach > self->depths[cover])
        return true;
    Span *span = intern_span(self, a.first, b.second);
    if (span && span->bottom == NO_FOREST_NODE) {
        uint32_t node = forest_add_node(self->arena, self->forest, TEXT(""), a.first, b.second);
        *span = (Span){node, node, cover, reach};
    }
    if (!span || span->bottom == NO_FOREST_NODE)
        return false;
    span->reach = reach < span->reach ? reach : span->reach;
    return forest_add_edge(self->arena, self->forest, span->bottom, left.top, right.top);
}

/* Line 23, once a new node has all its edges. Of equally short labels it takes the one with the
 * earliest split, as the paper's loops do. */
static bool name_node(Binarizer *self, Span span) {
    ForestNode *nodes = self->forest->nodes.items, *node = &nodes[span.top];
    const IndexVector *best = NULL;
    uint64_t least = UINT64_MAX;
    for (size_t e = 0; e < node->edges.count; e++) {
        const uint32_t *children = node->edges.items[e].items;
        uint64_t parts = nodes[children[0]].parts + nodes[children[1]].parts;
        uint64_t edge_key = parts << 32 | nodes[children[0]].to;
        best = edge_key < least ? &node->edges.items[e] : best;
        least = edge_key < least ? edge_key : least;
    }
    node->parent = span.cover;
    node->generations = self->depths[span.cover] - span.reach + 1;
    return forest_name_node(self->arena, self->forest, span.top, best);
}

/* Pairs a finished span with its finished neighbours on one side. */
static bool meet(Binarizer *self, uint32_t number, uint32_t boundary, bool is_left) {
    if (!boundary || boundary == self->forest->word_count ||
        self->spans.items[number].reach > self->depths[self->splitters[boundary]])
        return true;
    const IndexVector *others = &(is_left ? self->starting : self->ending)[boundary];
    for (size_t n = 0; n < others->count; n++)
        if (!try_pair(self, is_left ? number : others->items[n],
                      is_left ? others->items[n] : number))
            return false;
    return VECTOR_PUSH(self->arena, &(is_left ? self->ending : self->starting)[boundary], number);
}

/* In a sorted forest the shorter left child has the lower number. */
static int compare_splits(const void *a, const void *b) {
    return ((const IndexVector *)a)->items[0] < ((const IndexVector *)b)->items[0] ? -1 : 1;
}

bool forest_cyk(Arena *arena, Forest *forest, uint32_t degree, Diag *diag) {
    size_t ends = (size_t)forest->word_count + 1;
    Binarizer self = {arena,
                      forest,
                      (uint32_t)forest->nodes.count,
                      ARENA_ZEROED(arena, uint32_t, forest->nodes.count),
                      ARENA_ZEROED(arena, uint32_t, ends),
                      {.arena = arena},
                      {0},
                      ARENA_ZEROED(arena, IndexVector, ends),
                      ARENA_ZEROED(arena, IndexVector, ends),
                      ARENA_ZEROED(arena, IndexVector, ends)};
    if (!self.depths || !self.splitters || !self.by_length || !self.ending || !self.starting ||
        !copy_tree(&self, degree))
        return diag_out_of_memory(diag);
    for (size_t length = 1; length < ends; length++) {
        for (size_t n = 0; n < self.by_length[length].count; n++) {
            uint32_t number = self.by_length[length].items[n];
            Pair range = self.numbers.keys.items[number];
            Span span = self.spans.items[number];
            if ((span.top >= self.tree_size && !name_node(&self, span)) ||
                !meet(&self, number, range.first, false) ||
                !meet(&self, number, range.second, true))
                return diag_out_of_memory(diag);
            if (!forest_may_grow(arena, diag))
                return false;
        }
    }
    if (!forest_sort(arena, forest))
        return diag_out_of_memory(diag);
    for (size_t n = forest->word_count; n < forest->nodes.count; n++)
        qsort(forest->nodes.items[n].edges.items, forest->nodes.items[n].edges.count,
              sizeof(IndexVector), compare_splits);
    return true;
}

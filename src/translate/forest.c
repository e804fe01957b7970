#include "translate/forest.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/utf8.h"

uint32_t forest_add_node(Arena *arena, Forest *forest, Text label, uint32_t from, uint32_t to) {
    ForestNode node = {label, from, to, .parts = 1, .parent = NO_FOREST_NODE};
    return VECTOR_PUSH(arena, &forest->nodes, node) ? (uint32_t)forest->nodes.count - 1
                                                    : NO_FOREST_NODE;
}

bool forest_add_edge(Arena *arena, Forest *forest, uint32_t node, uint32_t left, uint32_t right) {
    uint32_t *children = arena_copy(arena, (const uint32_t[]){left, right}, 2, sizeof *children);
    return children &&
           VECTOR_PUSH(arena, &forest->nodes.items[node].edges, (IndexVector){children, 2, 2});
}

bool forest_name_node(Arena *arena, Forest *forest, uint32_t node, const IndexVector *edge) {
    ForestNode *nodes = forest->nodes.items;
    const ForestNode *left = &nodes[edge->items[0]], *right = &nodes[edge->items[1]];
    nodes[node].parts = left->parts + right->parts;
    nodes[node].label = ARENA_JOIN(arena, left->label, TEXT("+"), right->label);
    return nodes[node].label.bytes != NULL;
}

bool forest_may_grow(const Arena *arena, Diag *diag) {
    return !diag_interrupted(diag) &&
           (arena->size >> 20 < LIMIT_FOREST_MEGABYTES ||
            diag_fail(diag, DIAG_LIMIT, "the forest is larger than the limit of %d MB",
                      LIMIT_FOREST_MEGABYTES));
}

static int compare_keys(const void *a, const void *b) {
    return *(const uint64_t *)a < *(const uint64_t *)b ? -1 : 1;
}

static bool keep_node(Arena *arena, ForestNode *node) {
    size_t count = node->edges.capacity = node->edges.count;
    node->edges.items = arena_copy(arena, node->edges.items, count, sizeof *node->edges.items);
    if (!node->edges.items)
        return false;
    for (size_t e = 0; e < count; e++) {
        IndexVector *edge = &node->edges.items[e];
        edge->capacity = edge->count;
        edge->items = arena_copy(arena, edge->items, edge->count, sizeof *edge->items);
        if (!edge->items)
            return false;
    }
    return arena_keep(arena, &node->label);
}

bool forest_copy(Arena *arena, const Forest *forest, Forest *copy) {
    size_t count = forest->nodes.count;
    ForestNode *nodes = arena_copy(arena, forest->nodes.items, count, sizeof *nodes);
    *copy = (Forest){{nodes, count, count}, forest->word_count};
    for (size_t n = 0; nodes && n < count; n++)
        if (!keep_node(arena, &nodes[n]))
            return false;
    return nodes != NULL;
}

bool forest_renumber(Arena *arena, Forest *forest, const uint32_t *places) {
    size_t count = forest->nodes.count;
    ForestNode *moved = ARENA_ARRAY(arena, ForestNode, count);
    if (!moved)
        return false;
    for (size_t n = 0; n < count; n++) {
        ForestNode *node = &moved[places[n]];
        *node = forest->nodes.items[n];
        node->parent = node->parent == NO_FOREST_NODE ? NO_FOREST_NODE : places[node->parent];
        for (size_t e = 0; e < node->edges.count; e++)
            for (size_t j = 0; j < node->edges.items[e].count; j++)
                node->edges.items[e].items[j] = places[node->edges.items[e].items[j]];
    }
    forest->nodes.items = moved;
    forest->nodes.capacity = count;
    return true;
}

_Static_assert(LIMIT_SENTENCE <= UINT16_MAX, "a key has 16 bits for a length and for a start");

bool forest_sort(Arena *arena, Forest *forest) {
    size_t count = forest->nodes.count;
    uint64_t *keys = ARENA_ARRAY(arena, uint64_t, count);
    uint32_t *places = ARENA_ARRAY(arena, uint32_t, count);
    if (!keys || !places)
        return false;
    for (size_t n = 0; n < count; n++) {
        const ForestNode *node = &forest->nodes.items[n];
        uint64_t length = n < forest->word_count ? 0 : node->to - node->from;
        keys[n] = length << 48 | (uint64_t)node->from << 32 | n;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (uint32_t n = 0; n < count; n++)
        places[(uint32_t)keys[n]] = n;
    return forest_renumber(arena, forest, places);
}

/* 0 when memory runs out. Where each node has one edge, these make a tree. */
static size_t count_under_root(Arena *scratch, const Forest *forest) {
    bool *reached = ARENA_ZEROED(scratch, bool, forest->nodes.count);
    size_t count = 0;
    for (size_t n = forest->nodes.count; reached && n--;) {
        const ForestNode *node = &forest->nodes.items[n];
        if (n + 1 < forest->nodes.count && !reached[n])
            continue;
        count++;
        for (size_t j = 0; node->edges.count && j < node->edges.items[0].count; j++)
            reached[node->edges.items[0].items[j]] = true;
    }
    return count;
}

bool forest_is_tree(Arena *scratch, const Forest *forest, bool *is_tree) {
    *is_tree = false;
    for (size_t n = forest->word_count; n < forest->nodes.count; n++)
        if (forest->nodes.items[n].edges.count != 1)
            return true;
    size_t count = count_under_root(scratch, forest);
    *is_tree = count == forest->nodes.count;
    return count > 0;
}

bool forest_check_depth(Arena *scratch, const Forest *forest, Diag *diag) {
    uint32_t *heights = ARENA_ZEROED(scratch, uint32_t, forest->nodes.count);
    if (!heights)
        return diag_out_of_memory(diag);
    for (size_t n = forest->word_count; n < forest->nodes.count; n++) {
        const ForestNode *node = &forest->nodes.items[n];
        for (size_t e = 0; e < node->edges.count; e++) {
            const IndexVector *children = &node->edges.items[e];
            for (size_t j = 0; j < children->count; j++)
                if (heights[children->items[j]] >= heights[n])
                    heights[n] = heights[children->items[j]] + 1;
        }
    }
    return limit_check_tree_depth(heights[forest->nodes.count - 1], diag);
}

bool forest_lower_words(Arena *arena, Buffer *scratch, Forest *forest) {
    for (uint32_t w = 0; w < forest->word_count; w++) {
        scratch->length = 0;
        utf8_add_lower(scratch, forest->nodes.items[w].label);
        if (!(forest->nodes.items[w].label = buffer_keep(scratch, arena)).bytes)
            return false;
    }
    return true;
}

bool forest_binarize(Arena *arena, const Forest *tree, ForestMethod method, uint32_t degree,
                     Forest *forest, Diag *diag) {
    *forest = (Forest){.word_count = tree->word_count};
    if (!VECTOR_RESERVE(arena, &forest->nodes, tree->nodes.count))
        return diag_out_of_memory(diag);
    for (size_t n = 0; n < tree->nodes.count; n++) {
        const ForestNode *tree_node = &tree->nodes.items[n];
        forest->nodes.items[forest->nodes.count++] =
            (ForestNode){tree_node->label, tree_node->from, tree_node->to,
                         .parts = 1,       NO_FOREST_NODE,  .is_head = tree_node->is_head};
        if (!tree_node->edges.count)
            continue;
        IndexVector edge = tree_node->edges.items[0];
        edge.items = arena_copy(arena, edge.items, edge.capacity = edge.count, sizeof *edge.items);
        if (!edge.items || !VECTOR_PUSH(arena, &forest->nodes.items[n].edges, edge))
            return diag_out_of_memory(diag);
        for (size_t j = 0; j < edge.count; j++)
            forest->nodes.items[edge.items[j]].parent = (uint32_t)n;
    }
    return method == FOREST_CYK
               ? forest_cyk(arena, forest, degree, diag)
               : method == FOREST_NONE || forest_bracket(arena, forest, method, diag);
}

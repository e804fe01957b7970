#include "binarize/boxes.h"

#include <stdlib.h>

#include "algebra/tree.h"
#include "grammar/term_code.h"

bool boxes_decompose(Arena *arena, const Term *term, uint32_t rank, Boxes *boxes) {
    uint32_t *numbers = ARENA_ARRAY(arena, uint32_t, term->size);
    Hole *holes = ARENA_ARRAY(arena, Hole, term->size);
    *boxes = (Boxes){ARENA_ARRAY(arena, Box, term->size), 0};
    if (!numbers || !holes || !boxes->items)
        return false;
    for (uint32_t at = term->size; at--;) {
        const Term *node = term + at;
        if (node->kind == TERM_VARIABLE) {
            numbers[at] = node->variable;
            continue;
        }
        numbers[at] = rank + boxes->count;
        boxes->items[boxes->count++] = (Box){node, holes, node->arity};
        uint32_t variable = 0;
        FOR_EACH_CHILD (child, node)
            *holes++ = (Hole){child, numbers[child - term], variable++};
    }
    return true;
}

static int compare_holes(const void *first, const void *second) {
    const Hole *a = first, *b = second;
    return (a->subterm > b->subterm) - (a->subterm < b->subterm);
}

/* Lists the children of a bracket from left to right. `tops` has the subterm of each. */
static void list_holes(Children children, const Term *const *tops, Hole *holes) {
    if (children.count == 2) {
        uint32_t swap = tops[children.nodes[0]] > tops[children.nodes[1]];
        uint32_t first = children.nodes[swap], second = children.nodes[!swap];
        holes[0] = (Hole){tops[first], first, 0};
        holes[1] = (Hole){tops[second], second, 1};
        return;
    }
    for (uint32_t c = 0; c < children.count; c++)
        holes[c] = (Hole){tops[children.nodes[c]], children.nodes[c], 0};
    qsort(holes, children.count, sizeof *holes, compare_holes);
    for (uint32_t c = 0; c < children.count; c++)
        holes[c].variable = c;
}

/* In preorder, it is the last node before the first hole that ends after the last. The search
 * passes only nodes of the box itself, so finding all tops takes linear time. */
static const Term *lowest_node_above(const Hole *holes, uint32_t count) {
    const Term *node = holes[0].subterm - 1;
    while (term_end(node) <= holes[count - 1].subterm)
        node--;
    return node;
}

/* The highest node of the box that lies above its hole `c`, and above no other. */
static const Term *highest_node_above(const Box *box, uint32_t c) {
    const Term *hole = box->holes[c].subterm, *node = box->top;
    const Term *before = c ? box->holes[c - 1].subterm : NULL;
    const Term *after = c + 1 < box->hole_count ? box->holes[c + 1].subterm : NULL;
    while ((before && node <= before) || (after && after < term_end(node))) {
        node++;
        while (term_end(node) <= hole)
            node = term_end(node);
    }
    return node;
}

/* Lets each box under this one take the nodes above it that have only one child with variables. */
static void merge_down(Box *box, uint32_t rank, Boxes *boxes) {
    for (uint32_t c = 0; c < box->hole_count; c++) {
        Hole *hole = &box->holes[c];
        if (hole->node >= rank) {
            hole->subterm = highest_node_above(box, c);
            boxes->items[hole->node - rank].top = hole->subterm;
        }
    }
}

/* Other nodes go to the place `unused`. Choosing it by a mask spares a branch for each node. */
static void find_variables(const Term *term, const Term **nodes, uint32_t unused) {
    for (const Term *node = term, *end = term_end(term); node != end; node++) {
        uint32_t mask = node->kind == TERM_VARIABLE ? UINT32_MAX : 0;
        nodes[(node->variable & mask) | (unused & ~mask)] = node;
    }
}

bool boxes_merge(Arena *arena, const Term *term, const Bracketing *tree, bool down, Boxes *boxes) {
    uint32_t rank = tree->rank, root = bracketing_root(tree);
    const Term **tops = ARENA_ARRAY(arena, const Term *, (size_t)root + 1);
    Hole *holes = ARENA_ARRAY(arena, Hole, tree->children.count);
    boxes->count = bracketing_bracket_count(tree);
    boxes->items = ARENA_ARRAY(arena, Box, boxes->count);
    if (!tops || !holes || !boxes->items)
        return false;
    find_variables(term, tops, root);
    for (uint32_t bracket = rank; bracket <= root; bracket++) {
        Children children = bracketing_children(tree, bracket);
        list_holes(children, tops, holes);
        tops[bracket] = bracket == root ? term : lowest_node_above(holes, children.count);
        boxes->items[bracket - rank] = (Box){tops[bracket], holes, children.count};
        if (down)
            merge_down(&boxes->items[bracket - rank], rank, boxes);
        holes += children.count;
    }
    return true;
}

void boxes_take_binary_labels(uint32_t rank, Boxes *boxes) {
    for (Box *box = boxes->items; box != boxes->items + boxes->count; box++) {
        for (Hole *hole = box->holes; hole != box->holes + box->hole_count; hole++) {
            if (hole->node < rank || hole->subterm == box->top)
                continue;
            const Term *before = hole->subterm - 1; /* its parent, if that has just one child */
            if (before->kind == TERM_SYMBOL && before->arity == 1 && tree_width(before) == 2)
                hole->subterm = boxes->items[hole->node - rank].top = before;
        }
    }
}

bool boxes_reorder(Arena *arena, const Bracketing *tree, Boxes *boxes) {
    uint32_t *place_in_bracket = ARENA_ARRAY(arena, uint32_t, bracketing_node_count(tree));
    if (!place_in_bracket)
        return false;
    for (uint32_t b = 0; b < boxes->count; b++) {
        Children children = bracketing_children(tree, tree->rank + b);
        Hole *holes = boxes->items[b].holes;
        if (children.count == 2) {
            bool swap = holes[0].node != children.nodes[0];
            holes[0].variable = swap;
            holes[1].variable = !swap;
            continue;
        }
        for (uint32_t c = 0; c < children.count; c++)
            place_in_bracket[children.nodes[c]] = c;
        for (uint32_t c = 0; c < children.count; c++)
            holes[c].variable = place_in_bracket[holes[c].node];
    }
    return true;
}

bool boxes_copy(Arena *arena, const Boxes *boxes, Boxes *copy) {
    *copy = (Boxes){arena_copy(arena, boxes->items, boxes->count, sizeof(Box)), boxes->count};
    if (!copy->items)
        return false;
    for (Box *box = copy->items; box != copy->items + copy->count; box++) {
        box->holes = arena_copy(arena, box->holes, box->hole_count, sizeof(Hole));
        if (!box->holes)
            return false;
    }
    return true;
}

/* The size that `node` has in the box. The holes before `next` lie before it. */
static uint32_t size_in_box(const Term *node, const Hole *next, const Hole *end) {
    uint32_t size = node->size;
    for (; next != end && next->subterm < term_end(node); next++)
        size -= next->subterm->size - 1;
    return size;
}

const Term *box_cut(Arena *arena, const Box *box) {
    const Hole *holes_end = box->holes + box->hole_count;
    Term *cut = ARENA_ARRAY(arena, Term, size_in_box(box->top, box->holes, holes_end));
    if (!cut)
        return NULL;
    Term *out = cut;
    const Term *node = box->top;
    for (const Hole *hole = box->holes; hole != holes_end; hole++) {
        for (; node != hole->subterm; node++, out++) {
            *out = *node;
            out->size = size_in_box(node, hole, holes_end);
        }
        term_put(out++, term_variable_node(hole->variable));
        node = term_end(node);
    }
    for (const Term *end = term_end(box->top); node != end; node++)
        *out++ = *node;
    return cut;
}

void box_encode(Buffer *out, const Box *box, bool swap) {
    const Hole *hole = box->holes, *last_hole = hole + box->hole_count - 1;
    const Term *node = box->top, *end = term_end(node), *next_hole = hole->subterm;
    if (!buffer_reserve(out, TERM_CODE_BYTES))
        return;
    char *at = out->bytes + out->length, *limit = out->bytes + out->capacity;
    while (node != end) {
        size_t room = TERM_CODE_BYTES + (size_t)node->length;
        if ((size_t)(limit - at) < room) {
            out->length = (size_t)(at - out->bytes);
            if (!buffer_grow(out, room))
                return;
            at = out->bytes + out->length;
            limit = out->bytes + out->capacity;
        }
        if (node != next_hole) {
            at = term_code_node(at, node++);
            continue;
        }
        at = term_code_variable(at, hole->variable ^ swap);
        node = term_end(node);
        if (hole != last_hole)
            next_hole = (++hole)->subterm;
    }
    out->length = (size_t)(at - out->bytes);
}

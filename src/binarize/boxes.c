#include "binarize/boxes.h"

typedef struct Cutter {
    Arena *arena;
    const Term **boxes;
    size_t stride;
    uint8_t fork_of[LIMIT_RANK]; /* by the least variable of its right side, which is unique */
} Cutter;

/* Merging: goes down from `node` to the next variable or node with two children that have
 * variables. For such a node, `open` receives those children. */
static const Term *next_joint(const Term *node, const Term *open[2]) {
    while (node->kind != TERM_VARIABLE) {
        open[0] = open[1] = NULL;
        FOR_EACH_CHILD (child, node)
            if (child->open)
                open[open[0] != NULL] = child;
        if (open[1] || !open[0])
            break;
        node = open[0];
    }
    return node;
}

/* Copies the nodes from `from` up to `holes[0]`, shrinking those that lie above a hole. */
static Term *copy_nodes(Term *out, const Term *from, const Term *const *holes, size_t hole_count) {
    for (; from != holes[0]; from++, out++) {
        uint32_t size = from->size;
        for (size_t h = 0; h < hole_count; h++)
            size -= (uint32_t)(holes[h] < term_end(from)) * (holes[h]->size - 1);
        *out = *from;
        out->size = size;
    }
    return out;
}

/* Cuts the box that starts at `top` and has a fork with the children `open`, and all boxes below.
 * Returns their variables, or none when memory runs out. */
static VarSet cut(const Cutter *cutter, const Term *top, const Term *const open[2]) {
    const Term *holes[2];
    VarSet sets[2];
    for (size_t h = 0; h < 2; h++) {
        const Term *below[2] = {NULL, NULL};
        holes[h] = next_joint(open[h], below);
        sets[h] = holes[h]->kind == TERM_VARIABLE ? varset_of(holes[h]->variable)
                                                  : cut(cutter, holes[h], below);
        if (!sets[h])
            return 0;
    }
    Term *box = ARENA_ARRAY(cutter->arena, Term, top->size - holes[0]->size - holes[1]->size + 2);
    if (!box)
        return 0;
    bool reorder = varset_precedes(sets[1], sets[0]);
    Term *out = copy_nodes(box, top, holes, 2);
    term_put(out++, term_variable_node(reorder));
    out = copy_nodes(out, term_end(holes[0]), holes + 1, 1);
    term_put(out++, term_variable_node(!reorder));
    for (const Term *node = term_end(holes[1]); node != term_end(top); node++)
        *out++ = *node;
    cutter->boxes[cutter->fork_of[varset_least(sets[!reorder])] * cutter->stride] = box;
    return sets[0] | sets[1];
}

bool boxes_cut(Arena *arena, const Term *term, VarTree tree, const Term **boxes, size_t stride) {
    Cutter cutter = {arena, boxes, stride, {0}};
    for (uint32_t f = 0; f < tree.count; f++)
        cutter.fork_of[varset_least(tree.forks[f].right)] = (uint8_t)f;
    const Term *open[2] = {NULL, NULL};
    next_joint(term, open);
    return open[1] && cut(&cutter, term, open);
}

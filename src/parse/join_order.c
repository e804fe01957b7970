#include "parse/join_order.h"

typedef struct Joiner {
    Arena *arena;
    JoinOrder *order;
    uint32_t *uses; /* of each variable: the parts that have it, and 1 if it must be kept */
    IndexVector stack;
} Joiner;

static bool sorted_set(Arena *arena, const IndexVector *list, IndexVector *set) {
    *set = (IndexVector){ARENA_ARRAY(arena, uint32_t, list->count), 0, list->count};
    for (size_t n = 0; set->items && n < list->count; n++) {
        size_t at = set->count;
        while (at && set->items[at - 1] > list->items[n])
            at--;
        if (at && set->items[at - 1] == list->items[n])
            continue;
        memmove(set->items + at + 1, set->items + at, (set->count++ - at) * sizeof *set->items);
        set->items[at] = list->items[n];
    }
    return set->items != NULL;
}

typedef struct Union {
    size_t all, open;
} Union;

/* With `open`, the join is carried out, and that gets the variables that are still needed. */
static Union unite(const Joiner *self, Merge merge, uint32_t *open) {
    const IndexVector *a = &self->order->parts[merge.left], *b = &self->order->parts[merge.right];
    Union sizes = {0};
    for (size_t i = 0, j = 0; i < a->count || j < b->count; sizes.all++) {
        bool in_a = j == b->count || (i < a->count && a->items[i] <= b->items[j]);
        bool in_b = i == a->count || (j < b->count && b->items[j] <= a->items[i]);
        uint32_t variable = in_a ? a->items[i] : b->items[j], uses_here = (uint32_t)in_a + in_b;
        i += in_a;
        j += in_b;
        if (self->uses[variable] <= uses_here)
            continue;
        if (open) {
            open[sizes.open] = variable;
            self->uses[variable] -= uses_here - 1;
        }
        sizes.open++;
    }
    return sizes;
}

/* At most 0 if the join makes nothing worse. Parts that share no variable come last. */
static int64_t price(const Joiner *self, Merge merge) {
    size_t a = self->order->parts[merge.left].count, b = self->order->parts[merge.right].count;
    Union sizes = unite(self, merge, NULL);
    int64_t growth = (int64_t)sizes.open - (int64_t)(a > b ? a : b);
    return sizes.all == a + b ? INT32_MAX + (int64_t)sizes.open : growth;
}

static bool carry_out(Joiner *self, Merge merge, uint32_t node) {
    size_t count = unite(self, merge, NULL).open;
    uint32_t *open = ARENA_ARRAY(self->arena, uint32_t, count);
    if (open)
        unite(self, merge, open);
    self->order->parts[node] = (IndexVector){open, count, count};
    return open != NULL;
}

/* Joins two entries of the stack, and leaves the result on top. */
static bool join(Joiner *self, size_t first, size_t second) {
    uint32_t *stack = self->stack.items;
    Merge merge = {stack[first], stack[second]};
    uint32_t node = bracketing_join(self->arena, &self->order->tree, merge.left, merge.right);
    if (node == NO_NODE || !carry_out(self, merge, node))
        return false;
    memmove(stack + second, stack + second + 1, (--self->stack.count - second) * sizeof *stack);
    memmove(stack + first, stack + first + 1, (self->stack.count - first - 1) * sizeof *stack);
    stack[self->stack.count - 1] = node;
    return true;
}

static bool reduce(Joiner *self) {
    for (size_t top = self->stack.count - 1, other = top; other--;) {
        if (price(self, (Merge){self->stack.items[other], self->stack.items[top]}) > 0)
            continue;
        if (!join(self, other, top))
            return false;
        other = --top;
    }
    return true;
}

static bool join_cheapest(Joiner *self) {
    size_t first = 0, second = 1;
    int64_t least = INT64_MAX;
    for (size_t j = 1; j < self->stack.count; j++) {
        for (size_t i = 0; i < j; i++) {
            int64_t merge_price = price(self, (Merge){self->stack.items[i], self->stack.items[j]});
            if (merge_price < least) {
                least = merge_price;
                first = i;
                second = j;
            }
        }
    }
    return join(self, first, second) && reduce(self);
}

static bool keep_all_variables(Joiner *self, const Query *query) {
    const Bracketing *tree = &self->order->tree;
    for (uint32_t variable = 0; variable < query->variable_count; variable++)
        self->uses[variable] = UINT32_MAX;
    for (uint32_t node = tree->rank; node < bracketing_node_count(tree); node++)
        if (!carry_out(self, bracketing_merge(tree, node), node))
            return false;
    return true;
}

bool join_order(Arena *arena, const Query *query, bool as_written, JoinOrder *order, Diag *diag) {
    uint32_t count = (uint32_t)query->atoms.count;
    *order = (JoinOrder){{.rank = count}, ARENA_ZEROED(arena, IndexVector, 2 * (size_t)count)};
    Joiner self = {arena,
                   order,
                   ARENA_ZEROED(arena, uint32_t, query->variable_count),
                   {ARENA_ARRAY(arena, uint32_t, count), 0, count}};
    if (!order->parts || !self.uses || !self.stack.items)
        return diag_out_of_memory(diag);
    for (size_t n = 0; n < query->head.count; n++)
        self.uses[query->head.items[n]] = 1;
    for (uint32_t a = 0; a < count; a++) {
        if (!sorted_set(arena, &query->atoms.items[a].variables, &order->parts[a]))
            return diag_out_of_memory(diag);
        for (size_t n = 0; n < order->parts[a].count; n++)
            self.uses[order->parts[a].items[n]]++;
    }
    for (uint32_t a = 0; a < count; a++) {
        self.stack.items[self.stack.count++] = a;
        if (diag_interrupted(diag))
            return false;
        if (!reduce(&self))
            return diag_out_of_memory(diag);
    }
    while (self.stack.count > 1) {
        if (diag_interrupted(diag))
            return false;
        if (!join_cheapest(&self))
            return diag_out_of_memory(diag);
    }
    if (as_written && !keep_all_variables(&self, query))
        return diag_out_of_memory(diag);
    return true;
}

/* Online binarization (Zhang et al. 2011, §4): a rule is cut up once it has matched. A virtual node
 * is named by its tails and its target words, so all rules with that factor share it. */
#include "binarize/shift_reduce/shift_reduce.h"
#include "translate/hypergraph.h"

/* A tail or a virtual node, with its first and last token in the rule. */
typedef struct Part {
    uint32_t node, first, last;
    uint32_t low, high; /* its places among the target's variables */
} Part;

typedef struct Factorer {
    Hypergraph *graph;
    const ModelRule *rule;
    Part *parts; /* for each node of the rule's bracketing */
} Factorer;

/* The rule's tokens from `first` to before `end`, with a variable for each of the parts. */
static ModelRule *spell(const Factorer *self, const uint32_t *parts, size_t count, uint32_t first,
                        uint32_t end, IndexVector *tails) {
    Arena *arena = self->graph->arena;
    ModelRule *rule = ARENA_ZEROED(arena, ModelRule, 1);
    uint32_t *tokens = ARENA_ARRAY(arena, uint32_t, end - first + count);
    if (!rule || !tokens)
        return NULL;
    for (uint32_t at = first; at < end; at++) {
        uint32_t token = self->rule->tokens[at];
        for (uint32_t j = 0, start = at; token_is_variable(token) && j < count; j++) {
            if (self->parts[parts[j]].first == start) {
                token = token_of_variable(j);
                at = self->parts[parts[j]].last;
            }
        }
        tokens[rule->length++] = token;
    }
    rule->tokens = tokens;
    *tails = (IndexVector){tokens + rule->length, count, count};
    for (size_t j = 0; j < count; j++)
        tails->items[j] = self->parts[parts[j]].node;
    return rule;
}

/* Makes `*joined` the virtual node of some parts that are neighbours on both sides. */
static bool join(const Factorer *self, const uint32_t *parts, size_t count, Part *joined) {
    Hypergraph *graph = self->graph;
    Part all = self->parts[parts[0]];
    for (size_t j = 1; j < count; j++) {
        const Part *part = &self->parts[parts[j]];
        all = part->low < all.low     ? (Part){0, part->first, all.last, part->low, all.high}
              : part->high > all.high ? (Part){0, all.first, part->last, all.low, part->high}
                                      : all;
    }
    IndexVector tails;
    bool added;
    const ModelRule *rule = spell(self, parts, count, all.first, all.last + 1, &tails);
    Entry *entry =
        rule ? table_intern(&graph->shared, TABLE_KEY(rule->tokens, rule->length + count), &added)
             : NULL;
    if (!entry ||
        (added && ((entry->tag = hypergraph_add_node(graph, NODE_VIRTUAL)) == NO_HYPERNODE ||
                   !hypergraph_add(graph, entry->tag, tails, rule, 1))))
        return false;
    all.node = entry->tag;
    *joined = all;
    return true;
}

/* Where shift-reduce is stuck, four or more parts may still make a block. Joining each such leaves
 * the least branching. */
static bool join_blocks(const Factorer *self, uint32_t *stack, uint32_t *height) {
    uint32_t kept = 0;
    for (uint32_t next = 0; next < *height; next++) {
        stack[kept++] = stack[next];
        uint32_t low = UINT32_MAX, high = 0, size = 0;
        for (uint32_t from = kept; from-- > (next + 1 == *height);) {
            Part *part = &self->parts[stack[from]];
            low = part->low < low ? part->low : low;
            high = part->high > high ? part->high : high;
            size += part->high - part->low + 1;
            if (from + 1 == kept || size != high - low + 1)
                continue;
            if (!join(self, stack + from, kept - from, part))
                return false;
            kept = from + 1;
        }
    }
    *height = kept;
    return true;
}

static bool factor_rule(Hypergraph *graph, uint32_t node, IndexVector tails,
                        const ModelRule *rule) {
    uint32_t rank = (uint32_t)tails.count, place = 0;
    Factorer self = {graph, rule, ARENA_ARRAY(graph->arena, Part, 2 * (size_t)rank)};
    uint32_t *places = ARENA_ARRAY(graph->arena, uint32_t, rank);
    if (!self.parts || !places)
        return false;
    for (uint32_t at = 0; at < rule->length; at++) {
        uint32_t j = token_value(rule->tokens[at]);
        if (token_is_variable(rule->tokens[at])) {
            self.parts[j] = (Part){tails.items[j], at, at, place, place};
            places[j] = place++;
        }
    }
    ShiftReduce run;
    if (!shift_reduce_start_places(&run, graph->arena, places, rank))
        return false;
    bool binarizes = shift_reduce_run(&run);
    uint32_t end = bracketing_node_count(&run.tree);
    if (binarizes) { /* the top rule makes the last join */
        Merge top = bracketing_merge(&run.tree, --end);
        run.stack[0] = top.left;
        run.stack[run.height++] = top.right;
    }
    for (uint32_t bracket = rank; bracket < end; bracket++) {
        Merge merge = bracketing_merge(&run.tree, bracket);
        if (!join(&self, (const uint32_t[]){merge.left, merge.right}, 2, &self.parts[bracket]))
            return false;
    }
    ModelRule *top = join_blocks(&self, run.stack, &run.height)
                         ? spell(&self, run.stack, run.height, 0, rule->length, &tails)
                         : NULL;
    if (!top)
        return false;
    *top = (ModelRule){top->tokens,         rule->features, top->length,
                       rule->feature_count, rule->score,    rule->estimate};
    return hypergraph_add(graph, node, tails, top, 1);
}

/* The tuple of all tails but the last, built from the left. A key of two numbers is no factor's. */
static uint32_t add_tuples(Hypergraph *graph, IndexVector tails) {
    uint32_t pair[] = {tails.items[0], 0};
    for (size_t j = 1; j + 1 < tails.count; j++) {
        bool added;
        pair[1] = tails.items[j];
        Entry *entry = table_intern(&graph->shared, TABLE_KEY(pair, 2), &added);
        if (!entry ||
            (added && ((entry->tag = hypergraph_add_node(graph, NODE_TUPLE)) == NO_HYPERNODE ||
                       !hypergraph_add(graph, entry->tag, (IndexVector){pair, 2, 2}, NULL, 0))))
            return NO_HYPERNODE;
        pair[0] = entry->tag;
    }
    return pair[0];
}

bool hypergraph_factor(Hypergraph *graph, uint32_t node, IndexVector tails,
                       const RuleGroup *group) {
    size_t count = hypergraph_admits(graph, group);
    if (tails.count <= 2 || graph->search->factoring == FACTOR_NONE)
        return hypergraph_add(graph, node, tails, group->rules, count);
    if (graph->search->factoring == FACTOR_MONOLINGUAL) {
        uint32_t pair[] = {add_tuples(graph, tails), tails.items[tails.count - 1]};
        return pair[0] != NO_HYPERNODE &&
               hypergraph_add(graph, node, (IndexVector){pair, 2, 2}, group->rules, count);
    }
    for (size_t r = 0; r < count; r++)
        if (!factor_rule(graph, node, tails, &group->rules[r]))
            return false;
    return true;
}

#include "parse/chart.h"

#include <stdlib.h>

/* An item's record gets its first edge in `payload[0]`, and its state in `payload[1]`. */
typedef struct Charter {
    Arena *arena;
    Deduction *deduction;
    IndexVector items; /* of the states */
    size_t rule_count, child_count;
    Edge *edges; /* by head, the latest first; then one for no item */
    Diag *diag;
} Charter;

static bool is_shown(const Charter *self, uint32_t item) {
    return item != NO_RECORD && !deduction_predicate(self->deduction, item)->silent;
}

static bool reach(Charter *self, uint32_t item) {
    uint32_t *state = &records_at(&self->deduction->items, item)->payload[1];
    if (*state != NO_STATE)
        return true;
    *state = (State)self->items.count;
    return VECTOR_PUSH(&self->deduction->arena, &self->items, item);
}

#define FOR_EACH_EDGE(edge, self, item)                                                            \
    for (const Edge *edge =                                                                        \
             (self)->edges + records_at(&(self)->deduction->items, item)->payload[0];              \
         edge->head == (item); edge++)

/* Lists would do, but following them through a large chart takes longer than parsing. */
static bool sort_edges(Charter *self) {
    Deduction *deduction = self->deduction;
    const Edge *found = (const Edge *)(const void *)deduction->edges.bytes;
    uint32_t count = 0;
    FOR_EACH_DERIVED (item, deduction) {
        uint32_t *payload = records_at(&deduction->items, item)->payload;
        payload[0] = count += payload[0] + 1;
    }
    if (!(self->edges = ARENA_ARRAY(&deduction->arena, Edge, (size_t)count + 1)))
        return false;
    self->edges[count].head = NO_RECORD;
    for (uint32_t e = 0; e < count; e++) {
        if (diag_interrupted(self->diag))
            return false;
        self->edges[--records_at(&deduction->items, found[e].head)->payload[0]] = found[e];
    }
    return true;
}

/* A fact that is shown gets one rule, without children. */
static size_t count_rules(const Charter *self, uint32_t item) {
    size_t count = 0;
    FOR_EACH_EDGE (edge, self, item)
        count++;
    return count ? count : 1;
}

static bool explore(Charter *self, size_t from) {
    for (size_t state = from; state < self->items.count; state++) {
        uint32_t item = self->items.items[state];
        if (diag_interrupted(self->diag))
            return false;
        self->rule_count += count_rules(self, item);
        FOR_EACH_EDGE (edge, self, item) {
            const uint32_t parts[] = {edge->left, edge->right};
            for (size_t n = 0; n < 2; n++) {
                if (is_shown(self, parts[n]) && !reach(self, parts[n]))
                    return false;
                self->child_count += is_shown(self, parts[n]);
            }
        }
    }
    return true;
}

static int compare_rules(const void *a, const void *b) {
    const RtgRule *x = a, *y = b;
    if (x->tag != y->tag)
        return x->tag < y->tag ? -1 : 1;
    return x->children > y->children ? -1 : x->children < y->children;
}

/* The rules of a state come in the grammar's order, and else in the order of their finding.
 * Their symbols have no names until a chart is shown. */
static RtgRule *add_rules(const Charter *self, State state, RtgRule *rules, State **children) {
    const Deduction *deduction = self->deduction;
    uint32_t item = self->items.items[state];
    size_t count = count_rules(self, item);
    RtgRule *rule = rules + count;
    *rules = (RtgRule){&RTG_NAMELESS[0], *children, 1, state, NO_INDEX};
    FOR_EACH_EDGE (edge, self, item) {
        uint32_t tag = deduction->program->steps.items[edge->step].rule;
        const uint32_t parts[] = {edge->left, edge->right};
        *--rule = (RtgRule){&RTG_NAMELESS[0], *children, 1, state, tag};
        rule->weight = tag == NO_INDEX ? 1 : deduction->program->grammar->rules.items[tag].weight;
        for (size_t n = 0; n < 2; n++) {
            if (is_shown(self, parts[n])) {
                *(*children)++ = records_at(&deduction->items, parts[n])->payload[1];
                rule->symbol++; /* the nameless symbol of the next rank */
            }
        }
    }
    if (rules->tag != NO_INDEX)
        qsort(rules, count, sizeof *rules, compare_rules);
    return rules + count;
}

/* Unless there is just one goal, state 0 is a new one, with the rules of them all. */
static bool make_rtg(const Charter *self, State first_own, Chart *chart) {
    const IndexVector *goals = &self->deduction->goals;
    uint32_t count = (uint32_t)self->items.count;
    size_t joined = 0;
    for (size_t g = 0; first_own && g < goals->count; g++)
        joined += count_rules(self, goals->items[g]);
    RtgRule *rules = ARENA_ARRAY(self->arena, RtgRule, joined + self->rule_count);
    State *children = ARENA_ARRAY(self->arena, State, self->child_count);
    uint32_t *first = ARENA_ZEROED(self->arena, uint32_t, (size_t)count + 1);
    const Record **items = ARENA_ZEROED(self->arena, const Record *, count);
    if (!rules || !children || !first || !items)
        return false;
    first[first_own] = (uint32_t)joined;
    for (State state = first_own; state < count; state++) {
        uint32_t item = self->items.items[state];
        first[state + 1] =
            (uint32_t)(add_rules(self, state, rules + first[state], &children) - rules);
        items[state] = arena_copy(
            self->arena, records_at(&self->deduction->items, item),
            records_after(0, deduction_predicate(self->deduction, item)->arity), sizeof(uint32_t));
        if (!items[state] || diag_interrupted(self->diag))
            return false;
    }
    for (size_t r = 0; r < joined; r++) {
        rules[r] = rules[joined + r];
        rules[r].state = 0;
        items[0] = items[1];
    }
    chart->items = items;
    chart->rtg =
        arena_copy(self->arena, &(Rtg){count, first[count], 0, rules, first, NULL}, 1, sizeof(Rtg));
    return chart->rtg != NULL;
}

bool chart_new(Arena *arena, Deduction *deduction, bool whole, Chart *chart, Diag *diag) {
    const ParseTask *task = deduction->task;
    Charter self = {arena, deduction, {0}, 0, 0, NULL, diag};
    State first_own = deduction->goals.count != 1;
    bool done =
        sort_edges(&self) && (!first_own || VECTOR_PUSH(&deduction->arena, &self.items, NO_RECORD));
    for (size_t g = 0; done && g < deduction->goals.count; g++)
        done = reach(&self, deduction->goals.items[g]);
    done = done && explore(&self, first_own);
    *chart =
        (Chart){deduction->program, .useful = (uint32_t)self.items.count,
                .segments = arena_copy(arena, task->segments, task->segment_count, sizeof(Segment)),
                .segment_count = task->segment_count};
    if (whole) {
        FOR_EACH_DERIVED (item, deduction)
            done = done &&
                   (deduction_predicate(deduction, item)->kind != ATOM_STATE || reach(&self, item));
    }
    if (done && chart->segments && explore(&self, chart->useful) &&
        make_rtg(&self, first_own, chart))
        return true;
    return !diag_interrupted(diag) && diag_out_of_memory(diag);
}

uint32_t chart_range_ends(const Program *program, const Predicate *state) {
    uint32_t ends = state->arity;
    for (size_t i = 0; i < program->options.side_count; i++)
        ends -= program->options.sides[i].reading == READ_TERMS;
    return ends;
}

/* The size is in the high bits, so that of two equal ones the later, which is higher up, wins. */
static int compare_falling(const void *a, const void *b) {
    return *(const uint64_t *)a > *(const uint64_t *)b ? -1 : 1;
}

/* The parser lets an item's components overlap. Only a clause that copies can use such an item. */
static bool ranges_overlap(const uint32_t *ends, uint32_t count) {
    for (uint32_t n = 0; n < count; n += 2)
        for (uint32_t m = 0; m < n; m += 2) {
            uint32_t from = ends[n] > ends[m] ? ends[n] : ends[m];
            if (from < ends[n + 1] && from < ends[m + 1])
                return true;
        }
    return false;
}

bool chart_pieces(Arena *arena, const Deduction *deduction, IndexVector *items) {
    VECTOR(uint64_t) found = {0};
    uint32_t length = 0;
    bool may_copy = false;
    for (size_t i = 0; i < deduction->program->options.side_count; i++)
        may_copy |= deduction->program->options.sides[i].reading == READ_CLAUSE;
    FOR_EACH_DERIVED (item, deduction) {
        const Predicate *predicate = deduction_predicate(deduction, item);
        const uint32_t *ends = records_at(&deduction->items, item)->positions;
        uint32_t count =
            predicate->kind == ATOM_STATE ? chart_range_ends(deduction->program, predicate) : 0;
        uint64_t size = 0;
        for (uint32_t n = 0; n < count; n += 2) {
            size += ends[n + 1] - ends[n];
            length = ends[n + 1] > length ? ends[n + 1] : length;
        }
        bool is_piece = size && (may_copy || !ranges_overlap(ends, count));
        if (is_piece && !VECTOR_PUSH(arena, &found, size << 32 | item))
            return false;
    }
    bool *covered = ARENA_ZEROED(arena, bool, length);
    if (found.count)
        qsort(found.items, found.count, sizeof *found.items, compare_falling);
    for (size_t f = 0; covered && f < found.count; f++) {
        uint32_t item = (uint32_t)found.items[f];
        const uint32_t *ends = records_at(&deduction->items, item)->positions;
        uint32_t count = chart_range_ends(deduction->program, deduction_predicate(deduction, item));
        bool clear = true;
        for (uint32_t n = 0; clear && n < count; n += 2)
            clear = !memchr(covered + ends[n], true, ends[n + 1] - ends[n]);
        for (uint32_t n = 0; clear && n < count; n += 2)
            memset(covered + ends[n], true, ends[n + 1] - ends[n]);
        if (clear && !VECTOR_PUSH(arena, items, item))
            return false;
    }
    return covered != NULL;
}

const double *chart_costs(Arena *arena, const Chart *chart, const double *costs) {
    double *rule_costs = ARENA_ARRAY(arena, double, chart->rtg->rule_count);
    for (uint32_t r = 0; rule_costs && r < chart->rtg->rule_count; r++)
        rule_costs[r] = chart->rtg->rules[r].tag == NO_INDEX ? 0 : costs[chart->rtg->rules[r].tag];
    return rule_costs;
}

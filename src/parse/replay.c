#include "parse/replay.h"

#include <math.h>

#include "base/heap.h"

/* An item's record has its number in `payload[1]`. */
typedef struct ItemValue {
    double cost, size; /* of its best derivation so far, as in grammar/rtg_best.h */
    Edge best;         /* its step is NO_INDEX until there is one */
    uint32_t missing;  /* edges */
    bool is_taken;
} ItemValue;

/* An item with the cost and size that it had when it was queued. */
typedef struct Candidate {
    double cost, size;
    uint32_t item;
} Candidate;

typedef struct Replayer {
    Arena arena;
    Deduction *deduction;
    const Step *steps;
    ItemValue *values;
    long double *sums; /* NULL unless they are wanted, like the counts */
    Natural *counts;
    Natural product;
    double *rule_costs;
    long double *rule_weights;
    bool has_gain; /* some rule has a negative cost */
    bool has_huge_count;
    IndexVector agenda; /* it has room for all items */
    bool is_stuck;      /* so the agenda is `candidates` from now on */
    Heap candidates;
} Replayer;

static uint32_t number_of(const Replayer *self, uint32_t item) {
    return records_at(&self->deduction->items, item)->payload[1];
}

static ItemValue *value_of(const Replayer *self, uint32_t item) {
    return &self->values[number_of(self, item)];
}

/* The later of its two items; the first run has found the edge when it took that one. */
static uint32_t finder_of(Edge edge) {
    return edge.right != NO_RECORD && edge.right > edge.left ? edge.right : edge.left;
}

/* The order of one item's rules in a chart: by the grammar's rules, and then by their finding. */
static bool comes_before(const Replayer *self, Edge a, Edge b) {
    if (self->steps[a.step].rule != self->steps[b.step].rule)
        return self->steps[a.step].rule < self->steps[b.step].rule;
    if (finder_of(a) != finder_of(b))
        return finder_of(a) < finder_of(b);
    if ((a.right == finder_of(a)) != (b.right == finder_of(b)))
        return a.right == finder_of(a);
    return a.left != b.left ? a.left > b.left : a.right > b.right;
}

static bool precedes(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    if (a->cost != b->cost)
        return a->cost < b->cost;
    return a->size != b->size ? a->size < b->size : a->item < b->item;
}

static bool enqueue(Replayer *self, uint32_t item) {
    Candidate candidate = {value_of(self, item)->cost, value_of(self, item)->size, item};
    Candidate *kept = arena_copy(&self->arena, &candidate, 1, sizeof candidate);
    return kept && heap_push(&self->arena, &self->candidates, kept, precedes);
}

/* False when memory runs out. */
static bool offer_best(Replayer *self, Edge edge, ItemValue *head) {
    const ItemValue *left = value_of(self, edge.left);
    const ItemValue *right = edge.right == NO_RECORD ? NULL : value_of(self, edge.right);
    uint32_t rule = self->steps[edge.step].rule;
    double cost =
        (rule == NO_INDEX ? 0 : self->rule_costs[rule]) + left->cost + (right ? right->cost : 0);
    double size = 1 + left->size + (right ? right->size : 0);
    bool is_better = head->best.step == NO_INDEX || cost < head->cost ||
                     (cost == head->cost && size < head->size);
    if (!is_better &&
        !(cost == head->cost && size == head->size && comes_before(self, edge, head->best)))
        return true;
    head->cost = cost;
    head->size = size;
    head->best = edge;
    return !self->is_stuck || !is_better || enqueue(self, edge.head);
}

static bool add_count(Replayer *self, Edge edge) {
    const Natural *term = &self->counts[number_of(self, edge.left)];
    if (edge.right != NO_RECORD) {
        if (!natural_multiply(&self->arena, &self->product, term,
                              &self->counts[number_of(self, edge.right)]))
            return false;
        term = &self->product;
    }
    self->has_huge_count |= term->count > LIMIT_COUNT_DIGITS / NATURAL_LIMB_DIGITS;
    return self->has_huge_count ||
           natural_add(&self->arena, &self->counts[number_of(self, edge.head)], term);
}

static bool take_edge(void *context, Edge edge) {
    Replayer *self = context;
    ItemValue *head = value_of(self, edge.head);
    if (!head->is_taken && !offer_best(self, edge, head))
        return false;
    if (self->is_stuck)
        return true;
    if (self->sums) {
        uint32_t rule = self->steps[edge.step].rule;
        long double other = edge.right != NO_RECORD ? self->sums[number_of(self, edge.right)]
                            : rule != NO_INDEX      ? self->rule_weights[rule]
                                                    : 1;
        self->sums[number_of(self, edge.head)] += other * self->sums[number_of(self, edge.left)];
    }
    if (!--head->missing)
        self->agenda.items[self->agenda.count++] = edge.head;
    return !self->counts || add_count(self, edge);
}

/* False if a weight is negative. */
static bool weigh_rules(Replayer *self, const double *costs) {
    const RuleVector *rules = &self->deduction->program->grammar->rules;
    for (size_t r = 0; r < rules->count; r++) {
        self->rule_costs[r] = costs ? costs[r] : -log2(rules->items[r].weight);
        if (isnan(self->rule_costs[r]))
            return false;
        self->has_gain |= self->rule_costs[r] < 0;
        if (self->sums)
            self->rule_weights[r] = costs ? expl(-(long double)costs[r]) : rules->items[r].weight;
    }
    return true;
}

/* The items without an edge start the agenda. Those are the facts, and the joins of facts alone. */
static bool start(Replayer *self, const Replay *replay) {
    Deduction *deduction = self->deduction;
    size_t count = deduction->items.count, rule_count = deduction->program->grammar->rules.count;
    self->values = ARENA_ARRAY(&self->arena, ItemValue, count);
    self->agenda.items = ARENA_ARRAY(&self->arena, uint32_t, count);
    self->rule_costs = ARENA_ARRAY(&self->arena, double, rule_count);
    self->rule_weights = arena_long_doubles(&self->arena, replay->wants_sum ? rule_count : 0);
    self->sums = replay->wants_sum ? arena_long_doubles(&self->arena, count) : NULL;
    self->counts = replay->wants_count ? ARENA_ZEROED(&self->arena, Natural, count) : NULL;
    if (!self->values || !self->agenda.items || !self->rule_costs || !self->rule_weights ||
        (replay->wants_sum && !self->sums) || (replay->wants_count && !self->counts))
        return false;
    uint32_t number = 0;
    FOR_EACH_DERIVED (item, deduction) {
        uint32_t *payload = records_at(&deduction->items, item)->payload;
        self->values[number] = (ItemValue){.size = !deduction_predicate(deduction, item)->silent,
                                           .best.step = NO_INDEX,
                                           .missing = payload[0] + 1};
        if (!deduction_has_edge(deduction, item)) {
            self->agenda.items[self->agenda.count++] = item;
            if (self->sums)
                self->sums[number] = 1;
            if (self->counts && !natural_set(&self->arena, &self->counts[number], 1))
                return false;
        }
        payload[1] = number++;
    }
    return true;
}

static bool take_item(Replayer *self, uint32_t item, Diag *diag) {
    ItemValue *value = value_of(self, item);
    if (value->is_taken)
        return true;
    value->is_taken = true;
    return deduction_take_steps(self->deduction, item, diag);
}

static bool are_goals_taken(const Replayer *self) {
    for (size_t g = 0; g < self->deduction->goals.count; g++)
        if (!value_of(self, self->deduction->goals.items[g])->is_taken)
            return false;
    return true;
}

static bool take_cheapest_first(Replayer *self, Diag *diag) {
    self->is_stuck = true;
    FOR_EACH_DERIVED (item, self->deduction) {
        const ItemValue *value = value_of(self, item);
        if (!value->is_taken && value->best.step != NO_INDEX && !enqueue(self, item))
            return diag_out_of_memory(diag);
    }
    while (self->candidates.count && !are_goals_taken(self))
        if (!take_item(self, ((const Candidate *)heap_pop(&self->candidates, precedes))->item,
                       diag))
            return false;
    return true;
}

static bool sum_up(Arena *arena, const Replayer *self, Replay *replay) {
    const IndexVector *goals = &self->deduction->goals;
    replay->count.infinite = self->is_stuck;
    for (size_t g = 0; g < goals->count && !self->is_stuck; g++) {
        uint32_t number = number_of(self, goals->items[g]);
        if (self->sums)
            replay->sum += self->sums[number];
        if (self->counts && !natural_add(arena, &replay->count.number, &self->counts[number]))
            return false;
    }
    replay->is_known = !self->has_huge_count && (!self->sums || isnormal(replay->sum));
    return true;
}

/* Makes the records as if the best edges were all that has been found. */
static bool keep_best_edges(Replayer *self) {
    Deduction *deduction = self->deduction;
    FOR_EACH_DERIVED (item, deduction)
        records_at(&deduction->items, item)->payload[0] = NO_RECORD;
    IndexVector pending = {0};
    for (size_t g = 0; g < deduction->goals.count; g++)
        if (!VECTOR_PUSH(&self->arena, &pending, deduction->goals.items[g]))
            return false;
    while (pending.count) {
        uint32_t item = pending.items[--pending.count];
        if (item == NO_RECORD || deduction_has_edge(deduction, item))
            continue;
        Edge edge = value_of(self, item)->best;
        if (edge.step != NO_INDEX && !(deduction_add_edge(deduction, edge) &&
                                       VECTOR_PUSH(&self->arena, &pending, edge.left) &&
                                       VECTOR_PUSH(&self->arena, &pending, edge.right)))
            return false;
    }
    FOR_EACH_DERIVED (item, deduction)
        records_at(&deduction->items, item)->payload[1] = NO_RECORD;
    return true;
}

static bool run(Arena *arena, Replayer *self, Replay *replay, Diag *diag) {
    if (!start(self, replay))
        return diag_out_of_memory(diag);
    if (!weigh_rules(self, replay->costs))
        return true;
    deduction_start_again(self->deduction, (EdgeTaker){take_edge, self});
    for (size_t n = 0; n < self->agenda.count; n++)
        if (!take_item(self, self->agenda.items[n], diag))
            return false;
    if (!are_goals_taken(self)) {
        if (self->has_gain || self->sums)
            return true;
        if (!take_cheapest_first(self, diag))
            return false;
    }
    return (sum_up(arena, self, replay) && keep_best_edges(self)) || diag_out_of_memory(diag);
}

bool replay_run(Arena *arena, Deduction *deduction, Replay *replay, Diag *diag) {
    Replayer self = {.deduction = deduction, .steps = deduction->program->steps.items};
    uint64_t work = deduction->work;
    bool done = run(arena, &self, replay, diag);
    deduction->taker = (EdgeTaker){0};
    deduction->work = work;
    arena_free(&self.arena);
    return done;
}

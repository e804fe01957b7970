#include "parse/spans/weighing.h"

#include <math.h>

#include "grammar/rtg_inside.h"

#define LEAST_WEIGHT 1e-300L
#define GREATEST_WEIGHT 1e300L
#define GREATEST_EXACT_COUNT 0x1p52L
#define NEARLY_ONE (1 - 1e-15L) /* where grammar/rtg_inside.c too takes a sum to diverge */
#define TIE 0x1p-32

typedef struct Weigher {
    Arena *arena, scratch;
    const SpanShape *shape;
    const RuleVector *rules;
    const Step *steps;
    bool is_unfit;
} Weigher;

/* A link's place in the square of its cycle. */
static size_t entry_of(const SpanShape *shape, const SpanLink *link) {
    const Cycle *cycle = &shape->cycles.items[shape->predicates[link->from].cycle];
    return cycle->closure + (size_t)shape->predicates[link->from].member * cycle->size +
           shape->predicates[link->to].member;
}

/* The algorithm of Floyd and Warshall. False if some cycle has a negative cost. */
static bool close_costs(double *costs, size_t size) {
    for (size_t via = 0; via < size; via++) {
        if (costs[via * size + via] < 0)
            return false;
        costs[via * size + via] = 0;
        for (size_t from = 0; from < size; from++)
            for (size_t to = 0; to < size; to++)
                costs[from * size + to] = fmin(costs[from * size + to],
                                               costs[from * size + via] + costs[via * size + to]);
    }
    return true;
}

/* The same for sums, after Kleene: it turns M into 1 + M + M² + ... */
static void close_sums(long double *sums, size_t size) {
    for (size_t via = 0; via < size; via++) {
        long double *row = sums + via * size;
        long double loops = row[via] < NEARLY_ONE ? 1 / (1 - row[via]) : HUGE_VALL;
        for (size_t to = 0; to < size; to++)
            row[to] = weight_times(loops, row[to]);
        for (size_t from = 0; from < size; from++) {
            long double there = sums[from * size + via];
            for (size_t to = 0; from != via && to < size; to++)
                sums[from * size + to] += weight_times(there, row[to]);
        }
    }
    for (size_t member = 0; member < size; member++)
        sums[member * size + member] += 1;
}

/* The algorithm of Bellman and Ford. A best derivation passes each nullable predicate at most once
 * on a path, so if there are more rounds than steps, some cycle has a negative cost. */
static void find_empty_costs(Weigher *self, const double *rule_costs, double *costs) {
    const SpanShape *shape = self->shape;
    for (uint32_t p = 0; p < shape->program->predicates.count; p++)
        costs[p] = span_is_fact(shape, p) && shape->predicates[p].nullable ? 0 : HUGE_VAL;
    bool has_changed = true;
    for (size_t round = 0; has_changed && round <= shape->empty_steps.count; round++) {
        has_changed = false;
        for (size_t n = 0; n < shape->empty_steps.count; n++) {
            const Step *step = &self->steps[shape->empty_steps.items[n]];
            double cost = costs[step->left] +
                          (step->right == NO_INDEX ? rule_costs[step->rule] : costs[step->right]);
            has_changed |= cost < costs[step->head];
            costs[step->head] = fmin(costs[step->head], cost);
            self->is_unfit |= cost == -HUGE_VAL;
        }
    }
    self->is_unfit |= has_changed;
}

/* Adds to each rule's cost one tie for itself, and one for each of its joins that a chart shows. */
static bool add_ties(Weigher *self, double tie, double *rule_costs) {
    const Program *program = self->shape->program;
    uint32_t *joins_under = ARENA_ZEROED(&self->scratch, uint32_t, program->predicates.count);
    for (size_t s = 0; joins_under && s < program->steps.count; s++) {
        const Step *step = &self->steps[s];
        if (step->right == NO_INDEX)
            rule_costs[step->rule] += tie * (1 + joins_under[step->left]);
        else if (!program->predicates.items[step->head].silent)
            joins_under[step->head] = 1 + joins_under[step->left] + joins_under[step->right];
    }
    return joins_under != NULL;
}

static bool find_rule_costs(Weigher *self, const double *given, SpanWeights *weights) {
    double *costs = ARENA_ARRAY(self->arena, double, self->rules->count), greatest = 0;
    if (!costs)
        return false;
    for (size_t r = 0; r < self->rules->count; r++) {
        costs[r] = given ? given[r] : -log2(self->rules->items[r].weight);
        self->is_unfit |= !(costs[r] > -HUGE_VAL);
        weights->has_zero |= costs[r] == HUGE_VAL;
        if (isfinite(costs[r]))
            greatest = fmax(greatest, fabs(costs[r]));
    }
    weights->tie = greatest > 32 ? TIE * ceil(greatest / 32) : TIE;
    weights->bits_per_cost = given ? 1 / log(2) : 1;
    weights->rule_costs = costs;
    return add_ties(self, weights->tie, costs);
}

static bool weigh_best(Weigher *self, const double *given, SpanWeights *weights) {
    const SpanShape *shape = self->shape;
    double *empty = ARENA_ARRAY(self->arena, double, shape->program->predicates.count);
    double *links = ARENA_ARRAY(self->arena, double, shape->links.count);
    double *closures = ARENA_ARRAY(self->arena, double, shape->closure_size);
    if (!empty || !links || !closures || !find_rule_costs(self, given, weights))
        return false;
    find_empty_costs(self, weights->rule_costs, empty);
    for (size_t entry = 0; entry < shape->closure_size; entry++)
        closures[entry] = HUGE_VAL;
    for (size_t n = 0; n < shape->links.count; n++) {
        const SpanLink *link = &shape->links.items[n];
        links[n] = link->empty == NO_INDEX ? weights->rule_costs[self->steps[link->step].rule]
                                           : empty[link->empty];
        if (span_link_loops(shape, link))
            closures[entry_of(shape, link)] = fmin(closures[entry_of(shape, link)], links[n]);
    }
    for (size_t c = 0; c < shape->cycles.count; c++)
        self->is_unfit |=
            !close_costs(closures + shape->cycles.items[c].closure, shape->cycles.items[c].size);
    weights->best = (Weighing){links, closures, false};
    weights->empty_costs = empty;
    return true;
}

/* The sum over the derivations of no words, for each predicate. */
static const long double *empty_sums(Weigher *self, const double *rule_weights, Diag *diag) {
    const SpanShape *shape = self->shape;
    RtgBuilder builder = {&self->scratch,
                          .state_count = (uint32_t)shape->program->predicates.count};
    for (size_t n = 0; n < shape->empty_steps.count; n++) {
        const Step *step = &self->steps[shape->empty_steps.items[n]];
        size_t rank = step->right != NO_INDEX ? 2 : !span_is_fact(shape, step->left);
        RtgRule model = {&RTG_NAMELESS[rank], .weight = rank == 2 ? 1 : rule_weights[step->rule]};
        State *children = rtg_add_rule(&builder, step->head, &model);
        if (!children)
            return diag_out_of_memory_null(diag);
        for (size_t j = 0; j < rank; j++)
            children[j] = j ? step->right : step->left;
    }
    const Rtg *rtg = rtg_finish(&self->scratch, &builder, 0);
    InsideWeights inside;
    if (!rtg)
        return diag_out_of_memory_null(diag);
    return rtg_inside_weights(&self->scratch, rtg, &inside, diag) ? inside.sums : NULL;
}

static double narrow(Weigher *self, long double sum, long double greatest, Weighing *weighing) {
    weighing->diverges |= isinf(sum) != 0;
    self->is_unfit |= !(sum == 0 || isinf(sum) || (sum >= LEAST_WEIGHT && sum <= greatest));
    return (double)sum;
}

/* No finite sum may be above `greatest`. */
static bool weigh_sums(Weigher *self, const double *rule_weights, long double greatest,
                       Weighing *weighing, Diag *diag) {
    const SpanShape *shape = self->shape;
    double *links = ARENA_ARRAY(self->arena, double, shape->links.count);
    double *closures = ARENA_ARRAY(self->arena, double, shape->closure_size);
    long double *sums = arena_long_doubles(&self->scratch, shape->closure_size);
    if (!links || !closures || !sums)
        return diag_out_of_memory(diag);
    const long double *empty =
        shape->empty_steps.count ? empty_sums(self, rule_weights, diag) : sums;
    if (!empty)
        return false;
    *weighing = (Weighing){links, closures, false};
    for (size_t n = 0; n < shape->links.count; n++) {
        const SpanLink *link = &shape->links.items[n];
        long double weight = link->empty == NO_INDEX ? rule_weights[self->steps[link->step].rule]
                                                     : empty[link->empty];
        links[n] = narrow(self, weight, greatest, weighing);
        if (span_link_loops(shape, link))
            sums[entry_of(shape, link)] += weight;
    }
    for (size_t c = 0; c < shape->cycles.count; c++)
        close_sums(sums + shape->cycles.items[c].closure, shape->cycles.items[c].size);
    for (size_t entry = 0; entry < shape->closure_size; entry++)
        closures[entry] = narrow(self, sums[entry], greatest, weighing);
    return true;
}

static bool weigh(Weigher *self, const double *costs, SpanWeights *weights, Diag *diag) {
    double *rule_weights = ARENA_ARRAY(&self->scratch, double, self->rules->count);
    if (!rule_weights || !weigh_best(self, costs, weights))
        return diag_out_of_memory(diag);
    for (size_t r = 0; r < self->rules->count; r++) {
        rule_weights[r] = costs ? exp(-costs[r]) : self->rules->items[r].weight;
        self->is_unfit |= costs && isfinite(costs[r]) && !isnormal(rule_weights[r]);
    }
    if (self->is_unfit)
        return true;
    if (!weigh_sums(self, rule_weights, GREATEST_WEIGHT, &weights->sums, diag))
        return false;
    for (size_t r = 0; r < self->rules->count; r++)
        rule_weights[r] = 1;
    return weigh_sums(self, rule_weights, GREATEST_EXACT_COUNT, &weights->counts, diag);
}

bool span_weights_new(Arena *arena, const SpanShape *shape, const double *costs,
                      const SpanWeights **weights, Diag *diag) {
    *weights = NULL;
    for (size_t c = 0; c < shape->cycles.count; c++)
        if (shape->cycles.items[c].size > LIMIT_DENSE_CYCLE)
            return true;
    Weigher self = {arena, .shape = shape, .rules = &shape->program->grammar->rules,
                    .steps = shape->program->steps.items};
    SpanWeights *made = ARENA_ZEROED(arena, SpanWeights, 1);
    bool done = made ? weigh(&self, costs, made, diag) : diag_out_of_memory(diag);
    arena_free(&self.scratch);
    if (done && !self.is_unfit)
        *weights = made;
    if (!done && diag->kind == DIAG_LIMIT) { /* a sum does not settle, which no input may need */
        diag_clear(diag);
        return true;
    }
    return done;
}

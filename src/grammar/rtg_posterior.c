/* Both passes take one set of states that lead to each other at a time. Where the set has a cycle,
 * its equations become a small grammar with numbers near 1, which `rtg_inside_weights` solves. */
#include "grammar/rtg_posterior.h"

#include <math.h>

#include "grammar/rtg_components.h"
#include "grammar/rtg_inside.h"

typedef struct Passes {
    const Rtg *rtg;
    const double *costs;
    IndexVector states, ends; /* the sets, from `rtg_components` */
    double *log_inside;       /* for each state */
    bool *critical;           /* for each state; see InsideWeights */
    double *visits;           /* for each state: how often a derivation has it, on average */
    double *uses;             /* the same for each rule */
    bool has_cycle;

    const State *set; /* the one that is being solved */
    uint32_t size;
    uint32_t *places; /* of each state in that set; else NO_STATE */
    Arena scratch;    /* for one set */
    Diag *diag;
} Passes;

static void enter_set(Passes *self, size_t number) {
    for (uint32_t i = 0; i < self->size; i++)
        self->places[self->set[i]] = NO_STATE;
    uint32_t first = number ? self->ends.items[number - 1] : 0;
    self->set = self->states.items + first;
    self->size = self->ends.items[number] - first;
    for (uint32_t i = 0; i < self->size; i++)
        self->places[self->set[i]] = i;
}

static uint32_t children_in_set(const Passes *self, const RtgRule *rule) {
    uint32_t count = 0;
    for (uint32_t j = 0; j < rule->symbol->arity; j++)
        count += self->places[rule->children[j]] != NO_STATE;
    return count;
}

static bool set_has_cycle(const Passes *self) {
    FOR_EACH_RULE (rule, self->rtg, self->set[0])
        if (children_in_set(self, rule))
            return true;
    return false;
}

/* The logarithm of the rule's weight times its children's sums, in units of e to the finite
 * `log_unit`. Nothing times infinity is 0. The weight comes last, after the large logarithms have
 * cancelled, since a cycle that weighs nearly 1 needs all its digits. */
static double log_term(const Passes *self, const RtgRule *rule, double log_unit) {
    double log_weight = self->costs ? -self->costs[rule - self->rtg->rules] : log(rule->weight);
    if (log_weight == -HUGE_VAL)
        return -HUGE_VAL;
    long double term = -log_unit;
    for (uint32_t j = 0; j < rule->symbol->arity; j++) {
        double child = self->log_inside[rule->children[j]];
        if (child == -HUGE_VAL)
            return -HUGE_VAL;
        term += child;
    }
    return (double)(term + log_weight);
}

static double greatest_term(const Passes *self, State state) {
    double greatest = -HUGE_VAL;
    FOR_EACH_RULE (rule, self->rtg, state)
        greatest = fmax(greatest, log_term(self, rule, 0));
    return greatest;
}

/* The sum of the state's terms, in units of e to the finite `log_unit`. */
static double sum_of_terms(const Passes *self, State state, double log_unit) {
    double sum = 0;
    FOR_EACH_RULE (rule, self->rtg, state)
        sum += exp(log_term(self, rule, log_unit));
    return sum;
}

static void sum_state(const Passes *self, State state) {
    double greatest = greatest_term(self, state);
    self->log_inside[state] =
        isinf(greatest) ? greatest : greatest + log(sum_of_terms(self, state, greatest));
}

/* Gives each state of the set the weight of its best derivation, as Bellman and Ford would. */
static bool weigh_best(const Passes *self) {
    bool improved = true;
    for (uint32_t round = 0; improved && round < self->size; round++) {
        if (diag_interrupted(self->diag))
            return false;
        improved = false;
        for (uint32_t i = 0; i < self->size; i++) {
            double greatest = greatest_term(self, self->set[i]);
            improved |= greatest > self->log_inside[self->set[i]];
            self->log_inside[self->set[i]] = greatest;
        }
    }
    return true;
}

/* Adds the rule without its children outside the set, whose sums go into the weight. The unit of a
 * state's sum is the weight that it has so far. */
static bool add_scaled_rule(Passes *self, RtgBuilder *equations, const RtgRule *rule) {
    Term *symbol = ARENA_ARRAY(&self->scratch, Term, 1);
    if (!symbol)
        return false;
    *symbol = (Term){.arity = children_in_set(self, rule), .size = 1};
    double weight = exp(log_term(self, rule, self->log_inside[rule->state]));
    State *children = rtg_add_rule(equations, self->places[rule->state],
                                   &(RtgRule){.symbol = symbol, .weight = weight});
    for (uint32_t j = 0; children && j < rule->symbol->arity; j++)
        if (self->places[rule->children[j]] != NO_STATE)
            *children++ = self->places[rule->children[j]];
    return children != NULL;
}

static bool solve(Passes *self, const RtgBuilder *equations, InsideWeights *solution) {
    const Rtg *rtg = rtg_finish(&self->scratch, equations, 0);
    if (!rtg)
        return diag_out_of_memory(self->diag);
    return rtg_inside_weights(&self->scratch, rtg, solution, self->diag);
}

static bool sum_cycles(Passes *self) {
    if (!weigh_best(self))
        return false;
    arena_reset(&self->scratch);
    RtgBuilder equations = {.arena = &self->scratch, .state_count = self->size};
    for (uint32_t i = 0; i < self->size; i++) {
        if (isinf(self->log_inside[self->set[i]]))
            continue;
        FOR_EACH_RULE (rule, self->rtg, self->set[i])
            if (!add_scaled_rule(self, &equations, rule))
                return diag_out_of_memory(self->diag);
    }
    InsideWeights solution;
    if (!solve(self, &equations, &solution))
        return false;
    for (uint32_t i = 0; i < self->size; i++) {
        if (isfinite(self->log_inside[self->set[i]]))
            self->log_inside[self->set[i]] += (double)logl(solution.sums[i]);
        self->critical[self->set[i]] = solution.critical[i];
    }
    return true;
}

static bool sum_inside(Arena *arena, Passes *self) {
    const Rtg *rtg = self->rtg;
    self->log_inside = ARENA_ARRAY(arena, double, rtg->state_count);
    self->critical = ARENA_ZEROED(arena, bool, rtg->state_count);
    self->places = ARENA_ARRAY(arena, uint32_t, rtg->state_count);
    if (!self->log_inside || !self->critical || !self->places ||
        !rtg_components(arena, rtg, &self->states, &self->ends))
        return diag_out_of_memory(self->diag);
    for (uint32_t r = 0; !self->costs && r < rtg->rule_count; r++)
        if (rtg->rules[r].weight < 0)
            return diag_fail(self->diag, DIAG_INPUT, "a rule has a negative weight");
    for (State state = 0; state < rtg->state_count; state++) {
        self->log_inside[state] = -HUGE_VAL;
        self->places[state] = NO_STATE;
    }
    for (size_t number = 0; number < self->ends.count; number++) {
        if (diag_interrupted(self->diag))
            return false;
        enter_set(self, number);
        if (!set_has_cycle(self))
            sum_state(self, self->set[0]);
        else if (!sum_cycles(self))
            return false;
    }
    return true;
}

/* Sets `uses` to each rule's share of its state's sum. Outside cycles, the shares are made to add
 * up to 1, so the rounding of the logarithms does not grow on the way down. Around a cycle that
 * rounding cancels, and a correction would change the cycle's weight. */
static void share_out(const Passes *self, State state, bool is_on_cycle) {
    double log_sum = self->log_inside[state];
    if (isinf(log_sum))
        return; /* no derivation with a weight has this state */
    double sum = is_on_cycle ? 1 : sum_of_terms(self, state, log_sum);
    FOR_EACH_RULE (rule, self->rtg, state)
        self->uses[rule - self->rtg->rules] = exp(log_term(self, rule, log_sum)) / sum;
}

/* A state is visited from outside the set, and from each rule of the set that has it as a child. A
 * loop of weight 1 shows that the visits of a critical state diverge, as in `rtg_outside`. */
static bool add_visits(const Passes *self, RtgBuilder *equations, uint32_t place) {
    State state = self->set[place];
    if (!rtg_add_constant(equations, place, self->visits[state]) ||
        (self->critical[state] && !rtg_add_multiple(equations, place, 1, place)))
        return false;
    FOR_EACH_RULE (rule, self->rtg, state) {
        double share = self->uses[rule - self->rtg->rules];
        for (uint32_t j = 0; j < rule->symbol->arity; j++) {
            uint32_t child = self->places[rule->children[j]];
            if (child != NO_STATE && !rtg_add_multiple(equations, child, share, place))
                return false;
        }
    }
    return true;
}

static bool visit_cycles(Passes *self) {
    self->has_cycle = true;
    arena_reset(&self->scratch);
    RtgBuilder equations = {.arena = &self->scratch, .state_count = self->size};
    for (uint32_t i = 0; i < self->size; i++)
        if (!add_visits(self, &equations, i))
            return diag_out_of_memory(self->diag);
    InsideWeights solution;
    if (!solve(self, &equations, &solution))
        return false;
    for (uint32_t i = 0; i < self->size; i++)
        self->visits[self->set[i]] = (double)solution.sums[i];
    return true;
}

/* Turns the shares of the state's rules into their uses, which are visits of their children. */
static void visit_children(const Passes *self, State state) {
    FOR_EACH_RULE (rule, self->rtg, state) {
        double *uses = &self->uses[rule - self->rtg->rules];
        *uses = (double)weight_times(*uses, self->visits[state]);
        for (uint32_t j = 0; j < rule->symbol->arity; j++)
            if (self->places[rule->children[j]] == NO_STATE)
                self->visits[rule->children[j]] += *uses;
    }
}

static bool count_uses(Arena *arena, Passes *self) {
    const Rtg *rtg = self->rtg;
    if (self->log_inside[rtg->start] == -HUGE_VAL)
        return diag_fail(self->diag, DIAG_INPUT, "every derivation has the weight 0");
    if (!isfinite(self->log_inside[rtg->start]))
        return diag_fail(self->diag, DIAG_INPUT, "the sum of the derivations' weights is infinite");
    self->visits = ARENA_ZEROED(arena, double, rtg->state_count);
    self->uses = ARENA_ZEROED(arena, double, rtg->rule_count);
    if (!self->visits || !self->uses)
        return diag_out_of_memory(self->diag);
    self->visits[rtg->start] = 1;
    for (size_t number = self->ends.count; number--;) {
        if (diag_interrupted(self->diag))
            return false;
        enter_set(self, number);
        bool has_cycle = set_has_cycle(self);
        for (uint32_t i = 0; i < self->size; i++)
            share_out(self, self->set[i], has_cycle);
        if (has_cycle && !visit_cycles(self))
            return false;
        for (uint32_t i = 0; i < self->size; i++)
            visit_children(self, self->set[i]);
    }
    return true;
}

bool rtg_posteriors(Arena *arena, const Rtg *rtg, const double *costs, Posteriors *posteriors,
                    Diag *diag) {
    Passes self = {rtg, costs, .diag = diag};
    bool done = sum_inside(arena, &self) && count_uses(arena, &self);
    *posteriors = (Posteriors){self.uses, self.has_cycle};
    arena_free(&self.scratch);
    return done;
}

bool rtg_log_inside(Arena *arena, const Rtg *rtg, const double *costs, double *log_inside,
                    Diag *diag) {
    Passes self = {rtg, costs, .diag = diag};
    bool done = sum_inside(arena, &self);
    if (done)
        *log_inside = self.log_inside[rtg->start];
    arena_free(&self.scratch);
    return done;
}

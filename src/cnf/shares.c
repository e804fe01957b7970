/* The share s(A) is 1 - e(A), but that subtraction loses its digits where e(A) is near 1. So s is
 * summed instead, by the first child that derives more than ε. A rule A → B C of weight w adds
 * w s(B) + w e(B) s(C) to s(A). These equations are linear, and a small grammar spells them. */
#include "cnf/shares.h"

#include <float.h>
#include <math.h>

#include "base/limits.h"
#include "grammar/rtg_inside.h"

#define LAST_BITS (4 * DBL_EPSILON)

static bool has_negative_weight(const Cfg *cfg) {
    FOR_EACH_PRODUCTION (production, cfg)
        if (production->weight < 0)
            return true;
    return false;
}

/* The furthest that the weights of a left side are from summing to 1, and at least their rounding.
 */
static long double greatest_defect(const Cfg *cfg) {
    long double greatest = LAST_BITS, sum = 0;
    for (uint32_t i = 0; i < cfg->count; i++) {
        sum += cfg->productions[i].weight;
        if (i + 1 == cfg->count || cfg->productions[i + 1].lhs != cfg->productions[i].lhs) {
            greatest = fmaxl(greatest, fabsl(sum - 1));
            sum = 0;
        }
    }
    return greatest;
}

static bool may_be_empty(const long double *empty, Symbol symbol) {
    return !symbol_is_word(symbol) && empty[symbol] > 0 && isfinite(empty[symbol]);
}

static bool add_terms(RtgBuilder *equations, const long double *empty,
                      const Production *production) {
    long double weight = production->weight;
    for (uint32_t i = 0; i < production->side->length; i++) {
        Symbol symbol = production->side->symbols[i];
        if (!may_be_empty(empty, symbol))
            return rtg_add_constant(equations, production->lhs, (double)weight);
        if (!rtg_add_multiple(equations, production->lhs, (double)weight, symbol))
            return false;
        weight *= empty[symbol];
    }
    return true;
}

/* `*sums` stays NULL if they do not settle. */
static bool sum_shares(const Pass *pass, const long double *empty, const long double **sums) {
    RtgBuilder equations = {.arena = pass->scratch, .state_count = pass->before->nonterminal_count};
    FOR_EACH_PRODUCTION (production, pass->before)
        if (may_be_empty(empty, production->lhs) && !add_terms(&equations, empty, production))
            return diag_out_of_memory(pass->diag);
    const Rtg *rtg = rtg_finish(pass->scratch, &equations, 0);
    if (!rtg)
        return diag_out_of_memory(pass->diag);
    InsideWeights solution;
    if (rtg_inside_weights(pass->scratch, rtg, &solution, pass->diag)) {
        *sums = solution.sums;
        return true;
    }
    return limit_forgive(pass->diag);
}

/* The sum can be the worse of the two: its equations are nearly singular where derivations tend to
 * go on for ever without a word. With the sum, the new rules miss 1 by about its distance from the
 * difference. With the difference, they miss 1 by the input's defect divided by that difference. */
static long double better_share(long double sum, long double difference, long double defect) {
    if (difference > 0 && fabsl(sum - difference) > defect / difference)
        return difference;
    return isfinite(sum) ? sum : 1;
}

bool shares_find(const Pass *pass, const long double *empty, Shares *shares) {
    const Cfg *cfg = pass->before;
    *shares = (Shares){0};
    if (has_negative_weight(cfg))
        return true;
    const long double *sums = NULL;
    long double *of_state = arena_long_doubles(pass->scratch, cfg->nonterminal_count);
    if (!of_state)
        return diag_out_of_memory(pass->diag);
    if (!sum_shares(pass, empty, &sums))
        return false;
    long double defect = greatest_defect(cfg);
    for (State state = 0; state < cfg->nonterminal_count; state++) {
        of_state[state] = 1;
        if (may_be_empty(empty, state))
            of_state[state] =
                better_share(sums ? sums[state] : HUGE_VALL, 1 - empty[state], defect);
    }
    *shares = (Shares){of_state, .is_exact = defect <= LAST_BITS};
    return true;
}

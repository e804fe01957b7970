#include "binarize/lcfrs/lcfrs.h"

#include "binarize/generic/constructions.h"
#include "binarize/lcfrs/fanout_two.h"
#include "binarize/lcfrs/merged_term.h"
#include "binarize/lcfrs/merges.h"
#include "binarize/lcfrs/search.h"

typedef struct LcfrsRule {
    const Task *task;
    Arena *arena;
    uint32_t rank;
    Tuple tuple;
    uint32_t fanout;     /* the greatest of its left side and its children */
    Positions positions; /* unless the rank is above LIMIT_RANK */
} LcfrsRule;

static bool read_rule(const Task *task, LcfrsRule *rule, Diag *diag) {
    rule->task = task;
    rule->arena = task->arena;
    rule->rank = task->rule->rank;
    TupleCost cost;
    if (!tuple_of_term(task->arena, task->rule->terms[0], &rule->tuple, diag))
        return false;
    if (!tuple_cost(task->arena, &rule->tuple, rule->rank, &cost))
        return diag_out_of_memory(diag);
    rule->fanout = cost.fanout;
    if (rule->rank <= LIMIT_RANK)
        positions_of(&rule->tuple, rule->rank, &rule->positions);
    return true;
}

/* `tree` is NULL if memory has run out. */
static bool follow_tree(const LcfrsRule *rule, const Bracketing *tree, Binarization *result,
                        Diag *diag) {
    const Bracketing *finished = tree ? bracketing_finish(rule->arena, tree) : NULL;
    if (!finished)
        return diag_out_of_memory(diag);
    binarization_set_tree(result, finished);
    if (!rule->task->naming)
        return true;
    result->terms[0] = merged_term(rule->arena, &rule->tuple, finished, diag);
    return result->terms[0] != NULL;
}

static bool by_fanout_two(const LcfrsRule *rule, bool lowers, Binarization *result, Diag *diag) {
    FanoutTwo run;
    if (!fanout_two_start(&run, rule->arena, &rule->tuple, rule->rank))
        return diag_out_of_memory(diag);
    while (fanout_two_step(&run))
        continue;
    result->method = METHOD_FANOUT2;
    result->outcome = OUTCOME_NO_TREE;
    if (fanout_two_left(&run) <= 2 || (lowers && bracketing_bracket_count(&run.tree)))
        return follow_tree(rule, &run.tree, result, diag);
    return true;
}

static bool by_bounded_search(const LcfrsRule *rule, Binarization *result, Diag *diag) {
    Found found;
    if (!check_rank_for_algorithm1(rule->task->rule, diag) ||
        !search_best(rule->arena, &rule->positions, OBJECTIVE_FANOUT, &found, diag))
        return false;
    result->method = METHOD_SEARCH;
    if (found.cost <= rule->fanout)
        return follow_tree(rule, &found.tree, result, diag);
    if (!found.exact)
        return diag_fail(diag, DIAG_LIMIT, "the search for a binarization ran out of its budget");
    result->outcome = OUTCOME_NO_TREE;
    return true;
}

/* The result of Algorithm 1. Past its limits, the outcome stays undecided. */
static bool by_left_heavy_merges(const LcfrsRule *rule, Binarization *result, Diag *diag) {
    Bracketing tree;
    if (!merges_one_by_one(rule->arena, &rule->positions, rule->fanout, &tree))
        return diag_out_of_memory(diag);
    if (bracketing_bracket_count(&tree))
        return follow_tree(rule, &tree, result, diag);
    VarGrammar trees;
    Prices fanouts;
    MergeBound bound = {OBJECTIVE_FANOUT, rule->fanout};
    if (!merges_within(rule->arena, &rule->positions, bound, &trees, &fanouts, diag))
        return limit_forgive(diag);
    if (!vargrammar_is_empty(&trees))
        return follow_tree(rule, choose_tree(rule->arena, &trees), result, diag);
    result->outcome = OUTCOME_NO_TREE;
    return true;
}

bool lcfrs_solve_bounded(const Task *task, Binarization *result, Diag *diag) {
    LcfrsRule rule;
    if (!read_rule(task, &rule, diag))
        return false;
    bool is_small = rule.rank <= LIMIT_RANK;
    if (is_small && !by_left_heavy_merges(&rule, result, diag))
        return false;
    if (result->outcome != OUTCOME_UNDECIDED)
        return true;
    if (rule.fanout <= 2)
        return by_fanout_two(&rule, task->setup->partial && !is_small, result, diag);
    return by_bounded_search(&rule, result, diag);
}

/* Past LIMIT_RANK there is no search. But no fan-out is less than the rule's own. */
static bool minimize_long_rule(const LcfrsRule *rule, Binarization *result, Diag *diag) {
    if (rule->task->setup->objective == OBJECTIVE_FANOUT && rule->fanout <= 2 &&
        !by_fanout_two(rule, false, result, diag))
        return false;
    return result->outcome == OUTCOME_BINARIZED ||
           check_rank_for_algorithm1(rule->task->rule, diag);
}

/* The search finds the least cost. Of all trees with that cost, Algorithm 1's is then chosen. */
static bool minimize_by_search(const LcfrsRule *rule, Binarization *result, Diag *diag) {
    Objective objective = rule->task->setup->objective;
    Found found;
    if (!search_best(rule->arena, &rule->positions, objective, &found, diag))
        return false;
    VarGrammar trees;
    Prices prices;
    MergeBound bound = {objective, found.dearest_merge};
    if (merges_within(rule->arena, &rule->positions, bound, &trees, &prices, diag))
        return follow_tree(rule, choose_cheapest_tree(rule->arena, &trees, prices, &result->cost),
                           result, diag);
    if (!limit_forgive(diag))
        return false;
    result->method = METHOD_SEARCH;
    result->cost = found.dearest_merge;
    result->greedy = !found.exact;
    return follow_tree(rule, &found.tree, result, diag);
}

bool lcfrs_solve_cheapest(const Task *task, Binarization *result, Diag *diag) {
    LcfrsRule rule;
    if (!read_rule(task, &rule, diag))
        return false;
    if (rule.rank > LIMIT_RANK)
        return minimize_long_rule(&rule, result, diag);
    result->has_cost = true;
    if (task->setup->objective != OBJECTIVE_FANOUT)
        return minimize_by_search(&rule, result, diag);
    /* No tree costs less than its root, which has the fan-out of the left side. */
    Bracketing tree;
    if (!merges_one_by_one(rule.arena, &rule.positions, rule.positions.fanout, &tree))
        return diag_out_of_memory(diag);
    if (!bracketing_bracket_count(&tree))
        return minimize_by_search(&rule, result, diag);
    result->cost = rule.positions.fanout;
    return follow_tree(&rule, &tree, result, diag);
}

bool lcfrs_solve_fanout_two(const Task *task, Binarization *result, Diag *diag) {
    LcfrsRule rule;
    if (!read_rule(task, &rule, diag))
        return false;
    result->method = METHOD_FANOUT2;
    if (rule.fanout > 2)
        return diag_fail(diag, DIAG_LIMIT, "the method fanout2 takes no fan-out above 2");
    return by_fanout_two(&rule, task->setup->partial, result, diag);
}

bool lcfrs_lower(const Task *task, Binarization *result, Diag *diag) {
    LcfrsRule rule;
    Bracketing tree;
    if (!read_rule(task, &rule, diag))
        return false;
    if (!search_adjacent(rule.arena, &rule.positions, &tree))
        return diag_out_of_memory(diag);
    return !bracketing_bracket_count(&tree) || follow_tree(&rule, &tree, result, diag);
}

bool lcfrs_variable_trees(const Task *task, bool bounded, VarGrammar *trees, Diag *diag) {
    LcfrsRule rule;
    if (!check_rank_for_algorithm1(task->rule, diag) || !read_rule(task, &rule, diag))
        return false;
    Prices fanouts;
    MergeBound bound = {OBJECTIVE_FANOUT, bounded ? rule.fanout : UINT32_MAX};
    return merges_within(rule.arena, &rule.positions, bound, trees, &fanouts, diag);
}

bool lcfrs_alternatives(const Task *task, const Binarization *usual, VarGrammar *trees,
                        Diag *diag) {
    if (!usual->has_cost)
        return lcfrs_variable_trees(task, true, trees, diag);
    LcfrsRule rule;
    Prices prices;
    MergeBound bound = {task->setup->objective, (uint32_t)usual->cost};
    return read_rule(task, &rule, diag) &&
           merges_within(rule.arena, &rule.positions, bound, trees, &prices, diag);
}

#include "binarize/shift_reduce/concatenations.h"

bool concatenation_is_flat(const Term *term) {
    if (term->kind != TERM_CONCAT)
        return false;
    FOR_EACH_CHILD (child, term)
        if (child->open && child->kind != TERM_VARIABLE)
            return false;
    return true;
}

bool concatenations_of(const Task *task, const Term *const **terms, Diag *diag) {
    const Term **flat = ARENA_ARRAY(task->arena, const Term *, task->setup->side_count);
    if (!flat)
        return diag_out_of_memory(diag);
    *terms = NULL;
    for (size_t i = 0; i < task->setup->side_count; i++) {
        flat[i] = setup_prepare_term(task->arena, task->setup, task->rule, i, diag);
        if (!flat[i])
            return false;
        if (!concatenation_is_flat(flat[i]))
            return true;
    }
    *terms = flat;
    return true;
}

/* Reads the side `lead`. `*has_result` is false if the rule stays as it is. */
static bool reduce(const Task *task, const Term *const *terms, size_t lead, bool lowers,
                   ShiftReduce *run, bool *has_result) {
    if (!shift_reduce_start(run, task->arena, terms, task->setup->side_count, lead,
                            task->rule->rank))
        return false;
    *has_result = shift_reduce_run(run) || (lowers && bracketing_bracket_count(&run->tree));
    return true;
}

/* The last side attaches its words in one way, and the others in another. */
static bool follow_tree(const Task *task, const Term *const *terms, const Bracketing *tree,
                        Attachment others, Attachment last, Binarization *result, Diag *diag) {
    const Bracketing *finished = bracketing_finish(task->arena, tree);
    if (!finished)
        return diag_out_of_memory(diag);
    binarization_set_tree(result, finished);
    size_t side_count = task->setup->side_count;
    for (size_t i = 0; task->naming && i < side_count; i++) {
        result->terms[i] =
            bracketed_term(task->arena, terms[i], tree, i + 1 == side_count ? last : others, diag);
        if (!result->terms[i])
            return false;
    }
    return true;
}

bool concatenations_solve(const Task *task, const Term *const *terms, bool lowers,
                          Binarization *result, Diag *diag) {
    ShiftReduce run;
    bool has_result;
    if (!reduce(task, terms, 0, lowers, &run, &has_result))
        return diag_out_of_memory(diag);
    result->outcome = OUTCOME_NO_TREE;
    if (!has_result)
        return true;
    Bracketing tree;
    if (!left_heavy_tree(task->arena, &run, &tree))
        return diag_out_of_memory(diag);
    return follow_tree(task, terms, &tree, ATTACH_HIGH, ATTACH_HIGH, result, diag);
}

/* The 2006 paper's §3.2 joins target words to a nonterminal first, in a rule of rank 1. This gives
 * each such nonterminal a bracket of its own. False when memory runs out. */
static bool add_unary_brackets(Arena *arena, const Bracketing *binary, const Term *target,
                               Bracketing *tree) {
    uint32_t *renamed = ARENA_ARRAY(arena, uint32_t, bracketing_node_count(binary));
    if (!renamed)
        return false;
    *tree = (Bracketing){.rank = binary->rank};
    bool is_first = true;
    FOR_EACH_CHILD (item, target) {
        if (item->kind != TERM_VARIABLE)
            continue;
        bool has_word_before = is_first && item != target + 1;
        bool has_word_after = item + 1 != term_end(target) && !item[1].open;
        is_first = false;
        uint32_t node = item->variable;
        if (has_word_before || has_word_after)
            node = bracketing_add(arena, tree, (Children){&item->variable, 1});
        if (node == NO_NODE)
            return false;
        renamed[item->variable] = node;
    }
    for (uint32_t node = binary->rank; node < bracketing_node_count(binary); node++) {
        Merge merge = bracketing_merge(binary, node);
        renamed[node] = bracketing_join(arena, tree, renamed[merge.left], renamed[merge.right]);
        if (renamed[node] == NO_NODE)
            return false;
    }
    return true;
}

bool concatenations_solve_as_published(const Task *task, const Term *const *terms, bool lowers,
                                       Binarization *result, Diag *diag) {
    size_t target = task->setup->side_count - 1;
    ShiftReduce run;
    bool has_result;
    if (!reduce(task, terms, target, lowers, &run, &has_result))
        return diag_out_of_memory(diag);
    result->outcome = OUTCOME_NO_TREE;
    result->method = METHOD_SHIFT_REDUCE;
    if (!has_result)
        return true;
    if (!target)
        return follow_tree(task, terms, &run.tree, ATTACH_HIGH, ATTACH_HIGH, result, diag);
    Bracketing tree;
    if (!add_unary_brackets(task->arena, &run.tree, terms[target], &tree))
        return diag_out_of_memory(diag);
    return follow_tree(task, terms, &tree, ATTACH_TO_JOINS, ATTACH_TO_LEAVES, result, diag);
}

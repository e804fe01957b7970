/* Construction (ii), made exact.
 *
 * A rule with two children that have variables gives a fork. A rule with one passes on whatever
 * forks that child has. Taking the states in the order of their number of variables, a state's
 * forks are thus pairs of classes that are already known, and states with the same pairs form
 * the next class. */
#include <stdlib.h>

#include "base/table.h"
#include "binarize/constructions.h"

const VarSet *variables_of_states(Arena *arena, const Rtg *terms, const VarSet *values) {
    IndexVector order;
    const RtgRule **witnesses = rtg_witnesses(arena, terms, &order);
    VarSet *sets = ARENA_ZEROED(arena, VarSet, terms->state_count);
    if (!witnesses || !sets)
        return NULL;
    for (size_t i = 0; i < order.count; i++) {
        const RtgRule *rule = witnesses[order.items[i]];
        uint32_t variable = rule->symbol->variable;
        if (rule->symbol->kind == TERM_VARIABLE)
            sets[rule->state] = values ? values[variable] : varset_of(variable);
        for (uint32_t j = 0; j < rule->symbol->arity; j++)
            sets[rule->state] |= sets[rule->children[j]];
    }
    return sets;
}

typedef struct Classes {
    Arena *arena;
    const Rtg *terms;
    const VarSet *sets;
    State *class_of;
    State *visitor; /* the state whose forks were last collected from here */
    IndexVector stack;
    VECTOR(VarRule) forks;
    Table known; /* a class's id is its state in `grammar` */
    VarGrammar grammar;
} Classes;

static bool visit(Classes *classes, State state, State visitor) {
    if (classes->visitor[state] == visitor)
        return true;
    classes->visitor[state] = visitor;
    return VECTOR_PUSH(classes->arena, &classes->stack, state);
}

static bool collect_rule(Classes *classes, const RtgRule *rule, State visitor) {
    State open[2] = {NO_STATE, NO_STATE};
    for (uint32_t j = 0; j < rule->symbol->arity; j++)
        if (classes->sets[rule->children[j]])
            open[open[0] != NO_STATE] = rule->children[j];
    if (open[1] == NO_STATE)
        return open[0] == NO_STATE || visit(classes, open[0], visitor);
    bool swap = varset_precedes(classes->sets[open[1]], classes->sets[open[0]]);
    VarRule fork = {classes->class_of[open[swap]], classes->class_of[open[!swap]]};
    return VECTOR_PUSH(classes->arena, &classes->forks, fork);
}

static int compare_forks(const void *first, const void *second) {
    const VarRule *a = first, *b = second;
    if (a->left != b->left)
        return a->left < b->left ? -1 : 1;
    return (a->right > b->right) - (a->right < b->right);
}

static bool collect_forks(Classes *classes, State state) {
    classes->forks.count = 0;
    if (!visit(classes, state, state))
        return false;
    while (classes->stack.count) {
        State at = classes->stack.items[--classes->stack.count];
        FOR_EACH_RULE (rule, classes->terms, at)
            if (!collect_rule(classes, rule, state))
                return false;
    }
    VarRule *forks = classes->forks.items;
    size_t distinct = 0;
    if (classes->forks.count > 1)
        qsort(forks, classes->forks.count, sizeof *forks, compare_forks);
    for (size_t i = 0; i < classes->forks.count; i++)
        if (!distinct || compare_forks(&forks[distinct - 1], &forks[i]) != 0)
            forks[distinct++] = forks[i];
    classes->forks.count = distinct;
    return true;
}

static bool classify(Classes *classes, State state) {
    VarSet set = classes->sets[state];
    uint32_t leaf = varset_least(set); /* its key is shorter than that of any fork */
    classes->forks.count = 0;
    if (!varset_is_single(set) && !collect_forks(classes, state))
        return false;
    const VarRule *forks = classes->forks.items;
    size_t count = classes->forks.count;
    bool added;
    const Entry *entry = table_intern(
        &classes->known, count ? TABLE_KEY(forks, count) : TABLE_KEY(&leaf, 1), &added);
    if (!entry)
        return false;
    classes->class_of[state] = entry->id;
    return !added ||
           vargrammar_add(classes->arena, &classes->grammar, set, forks, count) != NO_STATE;
}

bool variable_trees_of(Arena *arena, const Rtg *terms, const VarSet *sets, VarGrammar *trees,
                       Diag *diag) {
    Classes classes = {.arena = arena,
                       .terms = terms,
                       .sets = sets,
                       .class_of = ARENA_ARRAY(arena, State, terms->state_count),
                       .visitor = ARENA_ARRAY(arena, State, terms->state_count),
                       .known = {.arena = arena},
                       .grammar = {.start = NO_STATE}};
    if (!classes.class_of || !classes.visitor)
        return false;
    memset(classes.visitor, 0xFF, terms->state_count * sizeof(State));
    uint32_t rank = varset_size(sets[terms->start]);
    for (uint32_t size = 1; size <= rank; size++) {
        for (State state = 0; state < terms->state_count; state++) {
            if (varset_size(sets[state]) != size)
                continue;
            if (diag_interrupted(diag) || !classify(&classes, state))
                return false;
            if (classes.grammar.rules.count > LIMIT_RTG_RULES)
                return diag_fail(diag, DIAG_LIMIT,
                                 "a grammar of variable trees has more than the limit of %d rules",
                                 LIMIT_RTG_RULES);
        }
    }
    if (rank)
        classes.grammar.start = classes.class_of[terms->start];
    return vargrammar_trim(arena, &classes.grammar, trees);
}

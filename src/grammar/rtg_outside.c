/* Outside weights are the inside weights of a grammar of contexts. For each child of each rule,
 * that grammar leads from the child up to the rule's state, and it ends at the start state. */
#include "grammar/rtg_outside.h"

#include "grammar/rtg_inside.h"

/* A step up weighs as much as the rule with the other children. `after` is scratch space. */
static bool add_steps_up(RtgBuilder *contexts, const RtgRule *rule, const long double *sums,
                         double *after) {
    uint32_t arity = rule->symbol->arity;
    long double product = 1;
    for (uint32_t j = arity; j--;) {
        after[j] = (double)product;
        product = weight_times(product, sums[rule->children[j]]);
    }
    product = rule->weight;
    for (uint32_t j = 0; j < arity; j++) {
        double weight = (double)weight_times(product, after[j]);
        if (!rtg_add_multiple(contexts, rule->children[j], weight, rule->state))
            return false;
        product = weight_times(product, sums[rule->children[j]]);
    }
    return true;
}

static const Rtg *contexts_of(Arena *arena, const Rtg *rtg, const InsideWeights *inside) {
    RtgBuilder contexts = {.arena = arena, .state_count = rtg->state_count};
    double *after = ARENA_ARRAY(arena, double, rtg_greatest_rank(rtg));
    if (!after || !rtg_add_constant(&contexts, rtg->start, 1))
        return NULL;
    for (uint32_t i = 0; i < rtg->rule_count; i++)
        if (!add_steps_up(&contexts, &rtg->rules[i], inside->sums, after))
            return NULL;
    /* The contexts of a critical state diverge, but its rounded inside weight is a little too low
     * to show that. A loop of weight 1 does. */
    for (State state = 0; state < rtg->state_count; state++)
        if (inside->critical[state] && !rtg_add_multiple(&contexts, state, 1, state))
            return NULL;
    return rtg_finish(arena, &contexts, rtg->start);
}

const long double *rtg_outside(Arena *arena, const Rtg *rtg, Diag *diag) {
    InsideWeights inside, outside;
    if (!rtg_inside_weights(arena, rtg, &inside, diag))
        return NULL;
    const Rtg *contexts = contexts_of(arena, rtg, &inside);
    if (!contexts)
        return diag_out_of_memory_null(diag);
    return rtg_inside_weights(arena, contexts, &outside, diag) ? outside.sums : NULL;
}

#include "grammar/rtg_count.h"

/* Adds the product of the children's counts to that of the rule's state. */
static bool count_rule(Arena *arena, const RtgRule *rule, Natural *counts, Natural scratch[2],
                       Diag *diag) {
    if (diag_interrupted(diag))
        return false;
    if (!natural_set(arena, &scratch[0], 1))
        return diag_out_of_memory(diag);
    uint32_t arity = rule->symbol->arity;
    for (uint32_t j = 0; j < arity; j++) {
        Natural *product = &scratch[(j + 1) % 2];
        if (!natural_multiply(arena, product, &scratch[j % 2], &counts[rule->children[j]]))
            return diag_out_of_memory(diag);
        if (product->count > LIMIT_COUNT_DIGITS / NATURAL_LIMB_DIGITS + 1)
            return limit_refuse_count(diag);
    }
    return natural_add(arena, &counts[rule->state], &scratch[arity % 2]) ||
           diag_out_of_memory(diag);
}

bool rtg_count_derivations(Arena *arena, const Rtg *rtg, Count *count, Diag *diag) {
    IndexVector order;
    *count = (Count){0};
    rtg = rtg_trim(arena, rtg);
    if (!rtg || !rtg_postorder(arena, rtg, &order, &count->infinite))
        return diag_out_of_memory(diag);
    if (count->infinite)
        return true;
    Natural *counts = ARENA_ZEROED(arena, Natural, rtg->state_count);
    Natural scratch[2] = {{0}};
    if (!counts)
        return diag_out_of_memory(diag);
    for (size_t i = 0; i < order.count; i++)
        FOR_EACH_RULE (rule, rtg, order.items[i])
            if (!count_rule(arena, rule, counts, scratch, diag))
                return false;
    count->number = counts[rtg->start];
    return true;
}

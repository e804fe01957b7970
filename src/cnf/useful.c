#include "cnf/useful.h"

#include "cnf/pass.h"

static bool mark_used(Arena *arena, IndexVector *agenda, bool *used, State state) {
    if (used[state])
        return true;
    used[state] = true;
    return VECTOR_PUSH(arena, agenda, state);
}

static bool find(Arena *arena, const Cfg *cfg, ProductionFilter *filter, Useful *useful) {
    IndexVector order, agenda = {0};
    const Rtg *rtg = cfg_as_rtg(arena, cfg, filter);
    const RtgRule **witnesses = rtg ? rtg_witnesses(arena, rtg, &order) : NULL;
    bool *productive = ARENA_ZEROED(arena, bool, cfg->nonterminal_count);
    bool *used = ARENA_ZEROED(arena, bool, cfg->nonterminal_count);
    if (!witnesses || !productive || !used)
        return false;
    for (size_t i = 0; i < order.count; i++)
        productive[order.items[i]] = true;
    for (size_t i = 0; i < cfg->starts.count; i++) {
        State start = cfg->starts.items[i];
        if (productive[start] && !mark_used(arena, &agenda, used, start))
            return false;
    }
    for (size_t i = 0; i < agenda.count; i++) {
        FOR_EACH_RULE (rule, rtg, agenda.items[i]) {
            if (!rtg_is_productive(rule, witnesses))
                continue;
            for (uint32_t j = 0; j < rule->symbol->arity; j++)
                if (!mark_used(arena, &agenda, used, rule->children[j]))
                    return false;
        }
    }
    *useful = (Useful){productive, used};
    return true;
}

static bool is_any(const Production *production) {
    (void)production;
    return true;
}

static bool has_weight(const Production *production) {
    return production->weight != 0;
}

bool useful_find_weighty(Arena *arena, const Cfg *cfg, Useful *useful) {
    return find(arena, cfg, has_weight, useful);
}

bool useful_has(const Useful *useful, Symbol lhs, const RightSide *side) {
    for (uint32_t j = 0; j < side->node.arity; j++)
        if (!useful->productive[side->children[j]])
            return false;
    return useful->used[lhs];
}

/* Records the nonterminals that occur in the grammar and are useless. */
static bool record_useless(Pass *pass, const Useful *useful) {
    const Cfg *cfg = pass->before;
    bool *occurs = cfg_mark_starts(pass->scratch, cfg);
    if (!occurs)
        return diag_out_of_memory(pass->diag);
    FOR_EACH_PRODUCTION (production, cfg) {
        occurs[production->lhs] = true;
        for (uint32_t j = 0; j < production->side->node.arity; j++)
            occurs[production->side->children[j]] = true;
    }
    for (Symbol state = 0; state < cfg->nonterminal_count; state++) {
        FindingKind kind = useful->productive[state] ? FOUND_UNREACHABLE : FOUND_UNPRODUCTIVE;
        if (occurs[state] && !useful->used[state] &&
            !pass_find(pass, kind, state, NO_NONTERMINAL, 0))
            return false;
    }
    return true;
}

bool cnf_trim(Pass *pass) {
    Useful useful;
    if (!find(pass->scratch, pass->before, is_any, &useful))
        return diag_out_of_memory(pass->diag);
    if (pass->step && !record_useless(pass, &useful))
        return false;
    FOR_EACH_PRODUCTION (production, pass->before) {
        pass_advance(pass, production);
        if (useful_has(&useful, production->lhs, production->side) && !pass_copy(pass, production))
            return false;
    }
    return true;
}

#include "grammar/rtg.h"

const Term RTG_NAMELESS[3] = {{.name = "", .size = 1},
                              {.name = "", .arity = 1, .size = 1},
                              {.name = "", .arity = 2, .size = 1}};

State rtg_add_named_state(RtgBuilder *builder, Text name) {
    if (!name.bytes || !VECTOR_PUSH(builder->arena, &builder->names, name))
        return NO_STATE;
    return rtg_add_state(builder);
}

State *rtg_add_rule(RtgBuilder *builder, State state, const RtgRule *model) {
    State *children = ARENA_ARRAY(builder->arena, State, model->symbol->arity);
    RtgRule rule = {model->symbol, children, model->weight, state, model->tag};
    return children && VECTOR_PUSH(builder->arena, &builder->rules, rule) ? children : NULL;
}

bool rtg_add_plain(RtgBuilder *builder, State state, const Term *symbol, const State *children) {
    State *copy = rtg_add_rule(builder, state, &(RtgRule){.symbol = symbol, .weight = 1});
    if (copy && symbol->arity)
        memcpy(copy, children, symbol->arity * sizeof *copy);
    return copy != NULL;
}

bool rtg_add_constant(RtgBuilder *builder, State state, double weight) {
    RtgRule model = {.symbol = &RTG_NAMELESS[0], .weight = weight};
    return rtg_add_rule(builder, state, &model) != NULL;
}

bool rtg_add_multiple(RtgBuilder *builder, State state, double weight, State child) {
    RtgRule model = {.symbol = &RTG_NAMELESS[1], .weight = weight};
    State *children = rtg_add_rule(builder, state, &model);
    if (children)
        children[0] = child;
    return children != NULL;
}

bool rtg_add_term(RtgBuilder *builder, State state, const Term *term) {
    State *children = rtg_add_rule(builder, state, &(RtgRule){.symbol = term, .weight = 1});
    if (!children)
        return false;
    FOR_EACH_CHILD (child, term) {
        *children = rtg_add_state(builder);
        if (!rtg_add_term(builder, *children++, child))
            return false;
    }
    return true;
}

const Rtg *rtg_finish(Arena *arena, const RtgBuilder *builder, State start) {
    uint32_t states = builder->state_count, count = (uint32_t)builder->rules.count;
    Rtg *rtg = ARENA_ARRAY(arena, Rtg, 1);
    RtgRule *rules = ARENA_ARRAY(arena, RtgRule, count);
    uint32_t *first = ARENA_ZEROED(arena, uint32_t, (size_t)states + 2);
    if (!rtg || !rules || !first)
        return NULL;
    /* A counting sort. Placing the rules moves each offset down one slot, to where it belongs. */
    for (uint32_t i = 0; i < count; i++)
        first[builder->rules.items[i].state + 2]++;
    for (uint32_t state = 0; state < states; state++)
        first[state + 2] += first[state + 1];
    for (uint32_t i = 0; i < count; i++)
        rules[first[builder->rules.items[i].state + 1]++] = builder->rules.items[i];
    *rtg = (Rtg){states, count, start, rules, first, builder->names.items};
    return rtg;
}

/* For each state, the rules that have it as a child, once for each occurrence. */
typedef struct Uses {
    uint32_t *first, *rules;
} Uses;

static bool index_uses(Arena *arena, const Rtg *rtg, Uses *uses) {
    uint32_t *first = uses->first = ARENA_ZEROED(arena, uint32_t, (size_t)rtg->state_count + 2);
    if (!first)
        return false;
    for (uint32_t i = 0; i < rtg->rule_count; i++)
        for (uint32_t j = 0; j < rtg->rules[i].symbol->arity; j++)
            first[rtg->rules[i].children[j] + 2]++;
    for (State state = 0; state < rtg->state_count; state++)
        first[state + 2] += first[state + 1];
    uses->rules = ARENA_ARRAY(arena, uint32_t, first[rtg->state_count + 1]);
    if (!uses->rules)
        return false;
    for (uint32_t i = 0; i < rtg->rule_count; i++)
        for (uint32_t j = 0; j < rtg->rules[i].symbol->arity; j++)
            uses->rules[first[rtg->rules[i].children[j] + 1]++] = i;
    return true;
}

static void witness(const RtgRule **witnesses, IndexVector *order, const RtgRule *rule) {
    if (!witnesses[rule->state]) {
        witnesses[rule->state] = rule;
        order->items[order->count++] = rule->state;
    }
}

const RtgRule **rtg_witnesses(Arena *arena, const Rtg *rtg, IndexVector *order) {
    const RtgRule **witnesses = ARENA_ZEROED(arena, const RtgRule *, rtg->state_count);
    uint32_t *waiting = ARENA_ARRAY(arena, uint32_t, rtg->rule_count);
    Uses uses;
    *order = (IndexVector){0};
    if (!witnesses || !waiting || !index_uses(arena, rtg, &uses) ||
        !VECTOR_RESERVE(arena, order, (size_t)rtg->state_count + 1))
        return NULL;
    for (uint32_t i = 0; i < rtg->rule_count; i++) {
        waiting[i] = rtg->rules[i].symbol->arity;
        if (!waiting[i])
            witness(witnesses, order, &rtg->rules[i]);
    }
    for (size_t done = 0; done < order->count; done++) {
        State state = order->items[done];
        for (uint32_t use = uses.first[state]; use < uses.first[state + 1]; use++)
            if (--waiting[uses.rules[use]] == 0)
                witness(witnesses, order, &rtg->rules[uses.rules[use]]);
    }
    return witnesses;
}

const RtgRule *const *rtg_witnesses_bottom_up(Arena *arena, const Rtg *rtg) {
    const RtgRule **list = ARENA_ZEROED(arena, const RtgRule *, (size_t)rtg->state_count + 1);
    Arena scratch = {0};
    IndexVector order;
    const RtgRule **witnesses = list ? rtg_witnesses(&scratch, rtg, &order) : NULL;
    for (size_t i = 0; witnesses && i < order.count; i++)
        list[i] = witnesses[order.items[i]];
    arena_free(&scratch);
    return witnesses ? list : NULL;
}

uint32_t rtg_greatest_rank(const Rtg *rtg) {
    uint32_t rank = 0;
    for (uint32_t i = 0; i < rtg->rule_count; i++)
        if (rtg->rules[i].symbol->arity > rank)
            rank = rtg->rules[i].symbol->arity;
    return rank;
}

bool rtg_is_productive(const RtgRule *rule, const RtgRule *const *witnesses) {
    for (uint32_t j = 0; j < rule->symbol->arity; j++)
        if (!witnesses[rule->children[j]])
            return false;
    return true;
}

typedef struct Trimmer {
    const Rtg *rtg;
    RtgBuilder builder;
    State *renamed; /* a new state plus 1, or 0 */
    State *origin;  /* of each new state */
} Trimmer;

static State reach(Trimmer *trimmer, State old) {
    if (!trimmer->renamed[old]) {
        const Text *names = trimmer->rtg->names;
        State state = names ? rtg_add_named_state(&trimmer->builder, names[old])
                            : rtg_add_state(&trimmer->builder);
        if (state == NO_STATE)
            return NO_STATE;
        trimmer->origin[state] = old;
        trimmer->renamed[old] = state + 1;
    }
    return trimmer->renamed[old] - 1;
}

const Rtg *rtg_trim(Arena *arena, const Rtg *rtg) {
    IndexVector order;
    const RtgRule **witnesses = rtg_witnesses(arena, rtg, &order);
    Trimmer trimmer = {rtg,
                       {.arena = arena},
                       ARENA_ZEROED(arena, State, rtg->state_count),
                       ARENA_ARRAY(arena, State, rtg->state_count)};
    if (!witnesses || !trimmer.renamed || !trimmer.origin ||
        !VECTOR_RESERVE(arena, &trimmer.builder.rules, rtg->rule_count) ||
        reach(&trimmer, rtg->start) == NO_STATE)
        return NULL;
    for (State state = 0; state < trimmer.builder.state_count; state++) {
        FOR_EACH_RULE (rule, rtg, trimmer.origin[state]) {
            if (!rtg_is_productive(rule, witnesses))
                continue;
            State *children = rtg_add_rule(&trimmer.builder, state, rule);
            if (!children)
                return NULL;
            for (uint32_t j = 0; j < rule->symbol->arity; j++)
                if ((children[j] = reach(&trimmer, rule->children[j])) == NO_STATE)
                    return NULL;
        }
    }
    return rtg_finish(arena, &trimmer.builder, 0);
}

bool rtg_postorder(Arena *arena, const Rtg *rtg, IndexVector *order, bool *cyclic) {
    enum { UNSEEN, ON_PATH, DONE };
    typedef struct Visit {
        State state;
        uint32_t rule, child;
    } Visit;
    uint8_t *marks = ARENA_ZEROED(arena, uint8_t, rtg->state_count);
    Visit *path = ARENA_ARRAY(arena, Visit, rtg->state_count);
    *order = (IndexVector){0};
    *cyclic = false;
    if (!marks || !path || !VECTOR_RESERVE(arena, order, (size_t)rtg->state_count + 1))
        return false;
    path[0] = (Visit){rtg->start, rtg->first[rtg->start], 0};
    marks[rtg->start] = ON_PATH;
    for (size_t depth = 1; depth;) {
        Visit *visit = &path[depth - 1];
        if (visit->rule == rtg->first[visit->state + 1]) {
            marks[visit->state] = DONE;
            order->items[order->count++] = visit->state;
            depth--;
        } else if (visit->child == rtg->rules[visit->rule].symbol->arity) {
            visit->rule++;
            visit->child = 0;
        } else {
            State child = rtg->rules[visit->rule].children[visit->child++];
            *cyclic |= marks[child] == ON_PATH;
            if (marks[child] == UNSEEN) {
                marks[child] = ON_PATH;
                path[depth++] = (Visit){child, rtg->first[child], 0};
            }
        }
    }
    return true;
}

const Term *rtg_intern_symbol(Table *symbols, Buffer *key, const Term *symbol) {
    key->length = 0;
    term_encode_symbol(key, symbol);
    Entry *entry = key->failed ? NULL : table_intern(symbols, buffer_text(key), NULL);
    if (entry && !entry->pointer) {
        Term node = *symbol;
        node.size = 1;
        node.open = node.kind == TERM_VARIABLE;
        entry->pointer = term_copy(symbols->arena, &node);
    }
    return entry ? entry->pointer : NULL;
}

static bool copy_rules(Arena *arena, RtgRule *rules, uint32_t count) {
    Table symbols = {.arena = arena};
    Buffer key = {0};
    uint32_t i = 0;
    for (; i < count; i++) {
        RtgRule *rule = &rules[i];
        rule->children = arena_copy(arena, rule->children, rule->symbol->arity, sizeof(State));
        rule->symbol = rtg_intern_symbol(&symbols, &key, rule->symbol);
        if (!rule->children || !rule->symbol)
            break;
    }
    buffer_free(&key);
    return i == count;
}

const Rtg *rtg_copy(Arena *arena, const Rtg *rtg) {
    uint32_t name_count = rtg->names ? rtg->state_count : 0;
    Rtg *copy = arena_copy(arena, rtg, 1, sizeof *rtg);
    RtgRule *rules = arena_copy(arena, rtg->rules, rtg->rule_count, sizeof *rules);
    uint32_t *first = arena_copy(arena, rtg->first, (size_t)rtg->state_count + 1, sizeof *first);
    Text *names = arena_copy(arena, rtg->names, name_count, sizeof *names);
    if (!copy || !rules || !first || !names || !copy_rules(arena, rules, rtg->rule_count))
        return NULL;
    for (State state = 0; state < name_count; state++)
        if (!arena_keep(arena, &names[state]))
            return NULL;
    copy->rules = rules;
    copy->first = first;
    copy->names = rtg->names ? names : NULL;
    return copy;
}

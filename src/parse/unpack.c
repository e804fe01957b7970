#include "parse/unpack.h"

#include "grammar/rtg_combine.h"

static bool is_state(const Chart *chart, State state) {
    return !chart->items[state] || chart_predicate(chart, state)->kind == ATOM_STATE;
}

static const Term *label_of(Arena *arena, const Program *program, uint32_t tag, uint32_t arity) {
    Text label = tag == NO_INDEX ? TEXT("join") : program->grammar->rules.items[tag].label;
    if (!label.length) {
        Buffer number = {0};
        buffer_add_index(&number, (uint64_t)tag + 1);
        label = number.failed ? (Text){0}
                              : ARENA_JOIN(arena, program->label_prefix, buffer_text(&number));
        buffer_free(&number);
    }
    Term symbol = term_symbol_node(label, arity);
    return label.bytes ? arena_copy(arena, &symbol, 1, sizeof symbol) : NULL;
}

typedef struct Applier {
    Arena *arena;
    const Chart *chart;
    Application **end; /* of the list of nodes */
    VECTOR(const Derivation *) stack;
} Applier;

/* Its derivation still has the chart's children. NULL when memory runs out. */
static Application *add_node(Applier *self, const Derivation *packed, uint32_t depth) {
    Application *node = ARENA_ARRAY(self->arena, Application, 1);
    if (!node)
        return NULL;
    *node = (Application){*packed, *packed->rule, .depth = depth};
    *self->end = node;
    self->end = &node->next;
    return node;
}

static bool push_parts(Applier *self, const Derivation *packed) {
    for (uint32_t j = packed->rule->symbol->arity; j--;)
        if (!VECTOR_PUSH(self->arena, &self->stack, packed->children[j]))
            return false;
    return true;
}

/* Replaces the joins under a node by the children of the grammar's rule. */
static bool apply(Applier *self, Application *node) {
    const Chart *chart = self->chart;
    uint32_t tag = node->rule.tag, rank = chart->program->grammar->rules.items[tag].rank, found = 0;
    const Derivation **children = ARENA_ARRAY(self->arena, const Derivation *, rank);
    if (!children || !push_parts(self, &node->derivation))
        return false;
    while (self->stack.count) {
        const Derivation *part = self->stack.items[--self->stack.count];
        State state = part->rule->state;
        if (is_state(chart, state)) {
            const Application *child = add_node(self, part, node->depth + 1);
            if (!child)
                return false;
            children[chart->program->orders[tag][found++]] = &child->derivation;
            continue;
        }
        if (chart_predicate(chart, state)->kind == ATOM_WORD &&
            !VECTOR_PUSH(self->arena, &node->words, chart->items[state]->positions[0]))
            return false;
        if (!push_parts(self, part))
            return false;
    }
    node->derivation.rule = &node->rule;
    node->derivation.children = children;
    node->rule.symbol = label_of(self->arena, chart->program, tag, rank);
    return node->rule.symbol != NULL;
}

const Application *unpack_derivation(Arena *arena, const Chart *chart, const Derivation *packed,
                                     Diag *diag) {
    if (packed->size > LIMIT_TERM_NODES) {
        diag_fail(diag, DIAG_LIMIT, "a derivation has more than the limit of %d nodes",
                  LIMIT_TERM_NODES);
        return NULL;
    }
    Application *root = NULL;
    Applier self = {arena, chart, .end = &root};
    if (!add_node(&self, packed, 0))
        return diag_out_of_memory_null(diag);
    for (Application *node = root; node; node = node->next) {
        if (node->depth > LIMIT_PARSE_DEPTH) {
            diag_fail(diag, DIAG_LIMIT, "a derivation is nested deeper than the limit of %d",
                      LIMIT_PARSE_DEPTH);
            return NULL;
        }
        if (diag_interrupted(diag))
            return NULL;
        if (!apply(&self, node))
            return diag_out_of_memory_null(diag);
    }
    return root;
}

/* The states that are still to be expanded, from the left. */
typedef struct Pending {
    State state;
    const struct Pending *next;
} Pending;

typedef struct Unpacker {
    const Chart *chart;
    RtgBuilder builder;
    RtgRule model;
    IndexVector found; /* the children so far */
    bool first_only;
    Diag *diag;
} Unpacker;

static bool emit(Unpacker *self) {
    if (!rtg_may_grow(&self->builder, self->diag))
        return false;
    State *children = rtg_add_rule(&self->builder, self->model.state, &self->model);
    if (!children)
        return diag_out_of_memory(self->diag);
    for (size_t n = 0; n < self->found.count; n++)
        children[self->chart->program->orders[self->model.tag][n]] = self->found.items[n];
    return true;
}

static bool expand(Unpacker *self, const Pending *pending, unsigned depth);

static bool expand_rule(Unpacker *self, const RtgRule *rule, const Pending *rest, unsigned depth) {
    Pending cells[2];
    for (uint32_t j = rule->symbol->arity; j--; rest = &cells[j])
        cells[j] = (Pending){rule->children[j], rest};
    return limit_check_derivation(depth, self->diag) && expand(self, rest, depth + 1);
}

static bool expand(Unpacker *self, const Pending *pending, unsigned depth) {
    size_t before = self->found.count;
    for (; pending && is_state(self->chart, pending->state); pending = pending->next)
        if (!VECTOR_PUSH(self->builder.arena, &self->found, pending->state))
            return diag_out_of_memory(self->diag);
    bool done = pending || emit(self);
    if (pending) {
        FOR_EACH_RULE (rule, self->chart->rtg, pending->state) {
            done = expand_rule(self, rule, pending->next, depth);
            if (!done || self->first_only)
                break;
        }
    }
    self->found.count = before;
    return done;
}

const Rtg *unpack_chart(Arena *arena, const Chart *chart, bool first_only, Diag *diag) {
    const Rtg *packed = chart->rtg;
    Unpacker self = {chart,
                     {.arena = arena, .state_count = packed->state_count},
                     .first_only = first_only,
                     .diag = diag};
    for (const RtgRule *rule = packed->rules; rule != packed->rules + packed->rule_count; rule++) {
        if (rule->tag == NO_INDEX)
            continue;
        Term symbol =
            term_symbol_node(TEXT(""), chart->program->grammar->rules.items[rule->tag].rank);
        self.model = *rule;
        self.model.symbol = arena_copy(arena, &symbol, 1, sizeof symbol);
        if (!self.model.symbol)
            return diag_out_of_memory_null(diag);
        if (!expand_rule(&self, rule, NULL, 0))
            return NULL;
    }
    const Rtg *unpacked = rtg_finish(arena, &self.builder, 0);
    return unpacked ? unpacked : diag_out_of_memory_null(diag);
}

/* A position counts from the start of its segment. Those of a join may be of any side. */
static void spell_name(Buffer *out, const Chart *chart, State state) {
    const Predicate *predicate = chart_predicate(chart, state);
    if (!predicate || (state == 0 && chart_has_own_start(chart))) {
        buffer_add(out, TEXT("start"));
        return;
    }
    bool is_state = predicate->kind == ATOM_STATE;
    uint32_t ends = is_state ? chart_range_ends(chart->program, predicate) : 0;
    buffer_add(out, predicate->symbol.length ? term_name(&predicate->symbol) : TEXT("join"));
    for (uint32_t n = 0; n < predicate->arity; n++) {
        uint32_t position = chart->items[state]->positions[n], begin = 0;
        for (size_t s = 0; n < ends && s < chart->segment_count; s++)
            if (!chart->segments[s].terms && chart->segments[s].begin <= position)
                begin = chart->segments[s].begin;
        buffer_add(out, !n                                      ? TEXT("[")
                        : is_state && (n % 2 == 0 || n >= ends) ? TEXT(";")
                                                                : TEXT(","));
        buffer_add_index(out, position - begin);
    }
    buffer_add(out, predicate->arity ? TEXT("]") : TEXT(""));
}

const Rtg *unpack_names(Arena *arena, const Chart *chart, const Rtg *rtg) {
    Rtg *copy = arena_copy(arena, rtg, 1, sizeof *rtg);
    RtgRule *rules = arena_copy(arena, rtg->rules, rtg->rule_count, sizeof *rules);
    Text *names = ARENA_ARRAY(arena, Text, rtg->state_count);
    Buffer name = {0};
    bool done = copy && rules && names;
    for (uint32_t r = 0; done && r < rtg->rule_count; r++)
        done = (rules[r].symbol =
                    label_of(arena, chart->program, rules[r].tag, rules[r].symbol->arity)) != NULL;
    for (State state = 0; done && state < rtg->state_count; state++) {
        name.length = 0;
        spell_name(&name, chart, state);
        names[state] = buffer_keep(&name, arena);
        done = names[state].bytes != NULL;
    }
    buffer_free(&name);
    if (!done)
        return NULL;
    copy->rules = rules;
    copy->names = names;
    return copy;
}

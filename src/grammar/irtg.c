#include "grammar/irtg.h"

#include "grammar/features.h"

#include <inttypes.h>

#include "base/table.h"
#include "grammar/homomorphism.h"

Interpretation interpretation_of(Text name, Text algebra) {
    AlgebraKind kind = text_equal(algebra, TEXT("string")) ? ALGEBRA_STRING
                       : text_equal(algebra, TEXT("tree")) ? ALGEBRA_TREE
                                                           : ALGEBRA_OTHER;
    return (Interpretation){.name = name, .algebra = algebra, .kind = kind};
}

bool head_keep(Arena *arena, Head *head) {
    size_t count = head->interpretation_count;
    Interpretation *items = arena_copy(arena, head->interpretations, count, sizeof *items);
    Text *starts = arena_copy(arena, head->starts.items, head->starts.count, sizeof *starts);
    if (!items || !starts)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!arena_keep(arena, &items[i].name) || !arena_keep(arena, &items[i].algebra) ||
            !arena_keep(arena, &items[i].alto_class))
            return false;
    for (size_t i = 0; i < head->starts.count; i++)
        if (!arena_keep(arena, &starts[i]))
            return false;
    head->interpretations = items;
    head->starts = (TextVector){starts, head->starts.count, head->starts.count};
    return arena_keep(arena, &head->file) && arena_keep(arena, &head->formalism) &&
           arena_keep(arena, &head->preamble);
}

void head_note_rule(Head *head, const Rule *rule) {
    head->weighted |= rule->weighted;
    if (!head->dense_count)
        head->dense_count = features_dense_count(rule);
}

bool head_place_failure(const Head *head, const Rule *rule, Diag *diag) {
    char name[sizeof diag->file] = "";
    if (head->file.length && head->file.length < sizeof name)
        memcpy(name, head->file.bytes, head->file.length);
    return diag_place_line(diag, name, rule->line);
}

bool head_has_algebras(const Head *head, const char *first, const char *second) {
    return head->interpretation_count == (second ? 2 : 1) &&
           text_equal(head->interpretations[0].algebra, text_from(first)) &&
           (!second || text_equal(head->interpretations[1].algebra, text_from(second)));
}

bool head_is_start(const Head *head, Text state) {
    return texts_have(&head->starts, state);
}

bool irtg_add(Arena *arena, Irtg *irtg, const Rule *rule) {
    Rule copy = *rule;
    head_note_rule(&irtg->head, rule);
    return rule_keep(arena, &copy, irtg->head.interpretation_count) &&
           VECTOR_PUSH(arena, &irtg->rules, copy);
}

bool irtg_check_labels(Arena *scratch, const Irtg *irtg, Diag *diag) {
    Table labels = {.arena = scratch};
    for (size_t r = 0; r < irtg->rules.count; r++) {
        const Rule *rule = &irtg->rules.items[r];
        if (!rule->label.length)
            continue;
        Entry *entry = table_intern(&labels, rule->label, NULL);
        if (!entry)
            return diag_out_of_memory(diag);
        if (!entry->pointer)
            entry->pointer = rule;
        const Rule *first = entry->pointer;
        bool same = first->rank == rule->rank;
        for (size_t i = 0; i < irtg->head.interpretation_count; i++)
            same = same && term_equal(first->terms[i], rule->terms[i]);
        if (same)
            continue;
        bool lines = first->line && rule->line;
        return diag_fail(diag, DIAG_INPUT,
                         "%s %" PRIu64 " and %" PRIu64 " have the label %.*s but other terms; "
                         "terms belong to the label",
                         lines ? "the rules on lines" : "rules",
                         lines ? first->line : (uint64_t)(first - irtg->rules.items) + 1,
                         lines ? rule->line : (uint64_t)r + 1, TEXT_ARG(rule->label));
    }
    return true;
}

Text irtg_label_prefix(Arena *arena, const Irtg *irtg) {
    size_t length = 1;
    for (size_t r = 0; r < irtg->rules.count; r++) {
        Text label = irtg->rules.items[r].label;
        size_t prefix_length = 1;
        uint32_t number;
        if (!text_starts_with(label, TEXT("r")))
            continue;
        while (prefix_length < label.length && label.bytes[prefix_length] == '_')
            prefix_length++;
        if (prefix_length >= length && text_to_index(text_cut(label, prefix_length, 0), &number))
            length = prefix_length + 1;
    }
    char *prefix = arena_alloc(arena, length, 1);
    if (prefix) {
        memset(prefix, '_', length);
        prefix[0] = 'r';
    }
    return (Text){prefix, length};
}

static State state_named(RtgBuilder *builder, Table *states, Text name) {
    bool added;
    const Entry *entry = table_intern(states, name, &added);
    if (entry && added)
        return rtg_add_named_state(builder, entry->key);
    return entry ? entry->id : NO_STATE;
}

static bool add_rule(RtgBuilder *builder, Table *states, const Rule *rule, uint32_t index,
                     Text prefix, Buffer *label) {
    Term *symbol = ARENA_ARRAY(builder->arena, Term, 1);
    label->length = 0;
    buffer_add(label, prefix);
    buffer_add_index(label, (uint64_t)index + 1);
    Text name = rule->label.length ? rule->label : buffer_text(label);
    State state = state_named(builder, states, rule->lhs);
    if (!symbol || label->failed || state == NO_STATE || !arena_keep(builder->arena, &name))
        return false;
    *symbol = term_symbol_node(name, rule->rank);
    RtgRule model = {.symbol = symbol, .weight = rule->weight, .tag = index};
    State *children = rtg_add_rule(builder, state, &model);
    for (uint32_t j = 0; children && j < rule->rank; j++)
        if ((children[j] = state_named(builder, states, rule->children[j])) == NO_STATE)
            return false;
    return children != NULL;
}

/* The start states are the first `count` ones. */
static State join_starts(RtgBuilder *builder, uint32_t count) {
    if (count == 1)
        return 0;
    State start = rtg_add_named_state(builder, TEXT("start"));
    for (size_t i = 0, rules = builder->rules.count; start != NO_STATE && i < rules; i++) {
        RtgRule rule = builder->rules.items[i];
        if (rule.state >= count)
            continue;
        rule.state = start;
        if (!VECTOR_PUSH(builder->arena, &builder->rules, rule))
            return NO_STATE;
    }
    return start;
}

const Rtg *irtg_derivations(Arena *arena, const Irtg *irtg) {
    RtgBuilder builder = {.arena = arena};
    Table states = {.arena = arena};
    for (size_t i = 0; i < irtg->head.starts.count; i++)
        if (state_named(&builder, &states, irtg->head.starts.items[i]) == NO_STATE)
            return NULL;
    uint32_t start_count = builder.state_count, index = 0;
    Text prefix = irtg_label_prefix(arena, irtg);
    Buffer label = {0};
    while (prefix.bytes && index < irtg->rules.count &&
           add_rule(&builder, &states, &irtg->rules.items[index], index, prefix, &label))
        index++;
    buffer_free(&label);
    State start = index == irtg->rules.count ? join_starts(&builder, start_count) : NO_STATE;
    return start == NO_STATE ? NULL : rtg_finish(arena, &builder, start);
}

static const Term **list_images(const Irtg *irtg, const Derivation *derivation,
                                size_t interpretation, const Term **images) {
    *images++ = irtg->rules.items[derivation->rule->tag].terms[interpretation];
    for (uint32_t j = 0; j < derivation->rule->symbol->arity; j++)
        images = list_images(irtg, derivation->children[j], interpretation, images);
    return images;
}

const Term *irtg_semantic_term(Arena *arena, const Irtg *irtg, const Derivation *derivation,
                               const Term *tree, size_t interpretation, Diag *diag) {
    const Term **images = ARENA_ARRAY(arena, const Term *, tree->size);
    if (!images)
        return diag_out_of_memory_null(diag);
    list_images(irtg, derivation, interpretation, images);
    return homomorphism_apply(arena, tree, images, diag);
}

/* Follows children that derive nothing until one has no rules or comes round again. */
static State find_culprit(const Rtg *rtg, const RtgRule *const *witnesses, bool *seen) {
    State state = rtg->start;
    while (!seen[state] && rtg->first[state] != rtg->first[state + 1]) {
        seen[state] = true;
        const RtgRule *rule = &rtg->rules[rtg->first[state]];
        State next = state;
        for (uint32_t j = 0; j < rule->symbol->arity && next == state; j++)
            if (!witnesses[rule->children[j]])
                next = rule->children[j];
        state = next;
    }
    return state;
}

static bool has_symbols(const Irtg *irtg) {
    for (size_t r = 0; r < irtg->rules.count; r++) {
        const Term *term = irtg->rules.items[r].terms[0];
        for (const Term *node = term; node != term_end(term); node++)
            if (node->kind != TERM_VARIABLE && node->kind != TERM_CONCAT)
                return true;
    }
    return false;
}

bool irtg_survey(Arena *arena, const Irtg *irtg, Survey *survey) {
    *survey = (Survey){0};
    const Rtg *rtg = irtg_derivations(arena, irtg);
    IndexVector order;
    bool cyclic;
    const RtgRule **witnesses = rtg ? rtg_witnesses(arena, rtg, &order) : NULL;
    bool *marks = witnesses ? ARENA_ZEROED(arena, bool, rtg->state_count) : NULL;
    if (!marks || !rtg_postorder(arena, rtg, &order, &cyclic))
        return false;
    for (size_t i = 0; i < order.count; i++)
        marks[order.items[i]] = true;
    for (State state = 0; state < rtg->state_count; state++)
        if (!marks[state] && rtg->first[state] != rtg->first[state + 1] &&
            !head_is_start(&irtg->head, rtg->names[state]) &&
            !VECTOR_PUSH(arena, &survey->unreachable, rtg->names[state]))
            return false;
    for (State state = 0; state < rtg->state_count; state++)
        if (rtg->first[state] == rtg->first[state + 1] && state != rtg->start &&
            !head_is_start(&irtg->head, rtg->names[state]) &&
            !VECTOR_PUSH(arena, &survey->undefined, rtg->names[state]))
            return false;
    survey->has_symbols = has_symbols(irtg);
    survey->empty = !witnesses[rtg->start];
    if (survey->empty) {
        memset(marks, 0, rtg->state_count * sizeof *marks);
        State culprit = find_culprit(rtg, witnesses, marks);
        survey->culprit = rtg->names[culprit];
        survey->culprit_has_rules = marks[culprit];
    }
    return true;
}

#include "cnf/rules.h"

#include <math.h>

#include "algebra/concat.h"
#include "binarize/virtual.h"

/* A sum or a product is rounded to so many digits. That hides the last bits, so that 0.1 + 0.2 is
 * 0.3, and no probability is a shade above 1. */
enum { WEIGHT_DIGITS = 15 };

typedef struct Importer {
    Conversion *conversion;
    Arena *scratch;
    /* The name of a virtual nonterminal is the digest of its one rule, and the stages change that
     * rule. So each gets a new name. An entry's tag is that nonterminal. */
    Table virtuals;
    IndexVector symbols; /* of the rule at hand */
} Importer;

static bool note_nonterminal(Importer *self, Text name) {
    Table *table = virtual_is_name(name) ? &self->virtuals : &self->conversion->names.nonterminals;
    return table_intern(table, name, NULL) != NULL;
}

static bool note_right_side(Importer *self, const Rule *rule) {
    for (uint32_t j = 0; j < rule->rank; j++)
        if (!note_nonterminal(self, rule->children[j]))
            return false;
    FOR_EACH_ITEM (item, rule->terms[0])
        if (item->kind != TERM_VARIABLE &&
            !table_intern(&self->conversion->names.words, term_name(item), NULL))
            return false;
    return true;
}

/* Numbers the nonterminals in the order of their first rules. */
static bool note_symbols(Importer *self) {
    const Irtg *input = self->conversion->input;
    Names *names = &self->conversion->names;
    for (size_t r = 0; r < input->rules.count; r++)
        if (!note_nonterminal(self, input->rules.items[r].lhs))
            return false;
    for (size_t r = 0; r < input->rules.count; r++)
        if (!note_right_side(self, &input->rules.items[r]))
            return false;
    for (size_t i = 0; i < input->head.starts.count; i++)
        if (!note_nonterminal(self, input->head.starts.items[i]))
            return false;
    names->own_count = names_count(names);
    for (size_t i = 0; i < table_count(&self->virtuals); i++) {
        Entry *entry = self->virtuals.entries.items[i];
        entry->tag = names_add_numbered(names, TEXT("V"), 1);
        if (entry->tag == NO_NONTERMINAL)
            return false;
    }
    return true;
}

static Symbol nonterminal_named(const Importer *self, Text name) {
    if (virtual_is_name(name))
        return table_find(&self->virtuals, name)->tag;
    return table_find(&self->conversion->names.nonterminals, name)->id;
}

static const RightSide *side_of(Importer *self, const Rule *rule) {
    self->symbols.count = 0;
    if (!VECTOR_RESERVE(self->scratch, &self->symbols, rule->terms[0]->size))
        return NULL;
    FOR_EACH_ITEM (item, rule->terms[0]) {
        Symbol symbol;
        if (item->kind == TERM_VARIABLE)
            symbol = nonterminal_named(self, rule->children[item->variable]);
        else
            symbol = table_find(&self->conversion->names.words, term_name(item))->id + WORD_BIT;
        self->symbols.items[self->symbols.count++] = symbol;
    }
    return side_intern(&self->conversion->sides, self->symbols.items, self->symbols.count);
}

static void count_losses(CnfResult *result, const Rule *rule) {
    result->lost_labels += rule->label.length > 0;
    for (const Field *field = rule->fields; field; field = field->next)
        if (field->kind != FIELD_IMPLIED)
            result->lost_fields[field->kind]++;
}

static bool import_rule(Importer *self, uint32_t place, CfgBuilder *builder) {
    Conversion *conversion = self->conversion;
    const Rule *rule = &conversion->input->rules.items[place];
    bool is_linear;
    if (!rule_check_linear(self->scratch, rule, 1, &is_linear))
        return diag_out_of_memory(conversion->diag);
    if (!is_linear) {
        diag_fail(conversion->diag, DIAG_INPUT,
                  "Chomsky normal form is for context-free grammars, but a rule of %.*s copies or "
                  "drops a child",
                  TEXT_ARG(rule->lhs));
        return head_place_failure(&conversion->input->head, rule, conversion->diag);
    }
    count_losses(conversion->result, rule);
    double weight = conversion->options->keep == KEEP_WEIGHTS ? rule->weight : 1;
    Production production = {side_of(self, rule), weight, nonterminal_named(self, rule->lhs),
                             place};
    if (!production.side || cfg_add(builder, production) == NO_PAIR)
        return diag_out_of_memory(conversion->diag);
    return !diag_interrupted(conversion->diag);
}

/* A start symbol that is named twice counts once. */
static bool import_starts(const Importer *self, Cfg *cfg) {
    const TextVector *starts = &self->conversion->input->head.starts;
    bool *is_start = ARENA_ZEROED(self->scratch, bool, cfg->nonterminal_count);
    for (size_t i = 0; is_start && i < starts->count; i++) {
        Symbol start = nonterminal_named(self, starts->items[i]);
        if (!is_start[start] && !VECTOR_PUSH(self->conversion->arena, &cfg->starts, start))
            return false;
        is_start[start] = true;
    }
    return is_start != NULL;
}

bool rules_to_cfg(Conversion *conversion, Arena *arena, Arena *scratch, Cfg *cfg) {
    Importer self = {conversion, scratch, .virtuals.arena = scratch};
    size_t count = conversion->input->rules.count;
    if (count > LIMIT_CNF_RULES)
        return diag_fail(conversion->diag, DIAG_LIMIT,
                         "for Chomsky normal form, the grammar has more than the limit of %d rules",
                         LIMIT_CNF_RULES);
    CfgBuilder builder = {.numbers.arena = scratch};
    if (!note_symbols(&self) || !VECTOR_RESERVE(scratch, &builder.productions, count))
        return diag_out_of_memory(conversion->diag);
    for (uint32_t place = 0; place < count; place++) {
        conversion_advance(conversion, place, count);
        if (!import_rule(&self, place, &builder))
            return false;
    }
    *cfg = (Cfg){.nonterminal_count = names_count(&conversion->names)};
    const uint32_t *places;
    return (import_starts(&self, cfg) && cfg_finish(arena, &builder, cfg, &places)) ||
           diag_out_of_memory(conversion->diag);
}

/* A weight that comes straight from the input keeps all its digits. */
static double final_weight(const Irtg *input, const Production *production) {
    double weight = production->weight;
    bool is_given = production->origin < input->rules.count &&
                    input->rules.items[production->origin].weight == weight;
    if (is_given || weight == trunc(weight))
        return weight;
    long double scale = powl(10, WEIGHT_DIGITS - 1 - floor(log10(fabs(weight))));
    return isfinite(scale) ? (double)(roundl(weight * scale) / scale) : weight;
}

typedef struct Exporter {
    const Conversion *conversion;
    TermBuilder builder;
    const Term *const *pair; /* the terms of each rule A → B C, once there is one */
} Exporter;

static const Term *const *terms_of(Exporter *self, const RightSide *side) {
    const Conversion *conversion = self->conversion;
    const Term **terms = ARENA_ARRAY(conversion->arena, const Term *, 1);
    if (!terms)
        return diag_out_of_memory_null(conversion->diag);
    term_open_sequence(&self->builder);
    for (uint32_t i = 0, rank = 0; i < side->length; i++) {
        Symbol symbol = side->symbols[i];
        if (symbol_is_word(symbol))
            term_add(&self->builder, term_symbol_node(names_spell(&conversion->names, symbol), 0));
        else
            term_add(&self->builder, term_variable_node(rank++));
    }
    term_close_sequence(&self->builder);
    terms[0] = term_finish(&self->builder, conversion->diag);
    return terms[0] ? terms : NULL;
}

/* Sets the rank, the children and the term of a rule. */
static bool spell_side(Exporter *self, const RightSide *side, Rule *rule) {
    const Conversion *conversion = self->conversion;
    Text *children = ARENA_ARRAY(conversion->arena, Text, side->node.arity);
    if (!children)
        return diag_out_of_memory(conversion->diag);
    for (uint32_t j = 0; j < side->node.arity; j++)
        children[j] = names_spell(&conversion->names, side->children[j]);
    rule->rank = side->node.arity;
    rule->children = children;
    bool is_pair = side->length == 2 && rule->rank == 2;
    rule->terms = is_pair && self->pair ? self->pair : terms_of(self, side);
    if (is_pair)
        self->pair = rule->terms;
    return rule->terms != NULL;
}

/* A start symbol that no file has declared stays undeclared, if the first rule tells it. */
static bool export_head(const Conversion *conversion, const Cfg *cfg, Head *head) {
    const Head *input_head = &conversion->input->head;
    *head = (Head){.formalism = input_head->formalism,
                   .interpretations = input_head->interpretations,
                   .interpretation_count = 1,
                   .start_origin = START_DECLARED,
                   .weighted = conversion->options->keep != KEEP_LANGUAGE};
    if (input_head->start_origin == START_FIRST_RULE && cfg->starts.count == 1 && cfg->count &&
        cfg->productions[0].lhs == cfg->starts.items[0])
        head->start_origin = START_FIRST_RULE;
    for (size_t i = 0; i < cfg->starts.count; i++)
        if (!VECTOR_PUSH(conversion->arena, &head->starts,
                         names_spell(&conversion->names, cfg->starts.items[i])))
            return false;
    return true;
}

bool rules_from_cfg(const Conversion *conversion, Arena *scratch, const Cfg *cfg, Irtg *grammar) {
    /* For each right side, the first rule that has it. The others share its term. */
    const Rule **models = ARENA_ZEROED(scratch, const Rule *, table_count(&conversion->sides));
    Rule *rules = ARENA_ZEROED(conversion->arena, Rule, cfg->count);
    if (!models || !rules || !export_head(conversion, cfg, &grammar->head))
        return diag_out_of_memory(conversion->diag);
    Exporter exporter = {conversion, .builder.arena = conversion->arena};
    grammar->rules = (RuleVector){rules, cfg->count, cfg->count};
    for (uint32_t place = 0; place < cfg->count; place++) {
        const Production *production = &cfg->productions[place];
        const Rule **model = &models[production->side->id];
        Rule *rule = &rules[place];
        conversion_advance(conversion, place, cfg->count);
        if (diag_interrupted(conversion->diag))
            return false;
        if (*model)
            *rule = **model;
        else if (!spell_side(&exporter, production->side, rule))
            return false;
        *model = rule;
        rule->lhs = names_spell(&conversion->names, production->lhs);
        rule->weighted = grammar->head.weighted;
        rule->weight = rule->weighted ? final_weight(conversion->input, production) : 1;
    }
    return true;
}

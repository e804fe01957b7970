/* A counted rule as a Rule. Its features have Travatar's names, and are natural logarithms:
 * egfp and fgep the relative frequencies of the target given the source and the reverse, egfl and
 * fgel the lexical weights (Koehn, Och and Marcu 2003), and lfreq the count. p is 1, and w is the
 * number of target words. */
#include <math.h>

#include "algebra/tree.h"
#include "base/number.h"
#include "translate/rule_table.h"

typedef struct RuleMaker {
    const RuleTable *table;
    Arena *arena;
    TermBuilder builder;
    TextVector children;
    IndexVector leaves[2]; /* as tokens */
    IndexVector stack;     /* of the children that are still to be spelt */
    bool failed;
} RuleMaker;

static void add_source(RuleMaker *self, uint32_t pattern) {
    const Patterns *patterns = &self->table->patterns;
    size_t height = self->stack.count;
    Pair pair = patterns->pairs.keys.items[pattern];
    for (; pair.first < PATTERN_LABEL; pair = patterns->pairs.keys.items[pair.first])
        self->failed |= !VECTOR_PUSH(self->arena, &self->stack, pair.second);
    Text symbol = table_key(&patterns->symbols, pair.second);
    uint32_t rank = (uint32_t)self->children.count;
    if (pair.first == PATTERN_LABEL) {
        tree_open(&self->builder, symbol);
        while (self->stack.count > height)
            add_source(self, self->stack.items[--self->stack.count]);
        tree_close(&self->builder);
    } else if (pair.first == PATTERN_WORD) {
        tree_add_leaf(&self->builder, symbol);
        self->failed |= !VECTOR_PUSH(self->arena, &self->leaves[0], token_of_word(pair.second));
    } else {
        term_add(&self->builder, term_variable_node(rank));
        self->failed |= !VECTOR_PUSH(self->arena, &self->children, symbol) ||
                        !VECTOR_PUSH(self->arena, &self->leaves[0], token_of_variable(rank));
    }
}

/* Returns the number of words. */
static uint32_t add_target(RuleMaker *self, Text key) {
    const uint32_t *tokens = (const uint32_t *)(const void *)key.bytes;
    uint32_t words = 0;
    term_open_sequence(&self->builder);
    for (size_t n = 0; n < key.length / sizeof *tokens; n++) {
        uint32_t value = token_value(tokens[n]);
        words += !token_is_variable(tokens[n]);
        term_add(&self->builder,
                 token_is_variable(tokens[n])
                     ? term_variable_node(value)
                     : term_symbol_node(table_key(&self->table->patterns.symbols, value), 0));
        self->failed |= !VECTOR_PUSH(self->arena, &self->leaves[1], tokens[n]);
    }
    term_close_sequence(&self->builder);
    return words;
}

/* The relative frequency of a word of `side`, given one of the other. */
static double word_given(const RuleTable *table, size_t side, uint32_t word, uint32_t given) {
    const PairCounts *set = &table->word_pairs;
    uint32_t both = pairs_find(&set->pairs, side ? given : word, side ? word : given);
    uint32_t all = pairs_find(&set->pairs, side ? given : ALL_WORDS, side ? ALL_WORDS : given);
    return (double)set->counts.items[both] / set->counts.items[all];
}

static double lexical_weight(const RuleMaker *self, const LinkVector *links, size_t side) {
    double weight = 0;
    for (size_t n = 0; n < self->leaves[side].count; n++) {
        uint32_t token = self->leaves[side].items[n], count = 0;
        double sum = 0;
        for (size_t l = 0; l < links->count; l++) {
            const uint32_t *ends = links->items[l].ends;
            if (ends[side] == n && ++count)
                sum += word_given(self->table, side, token_value(token),
                                  token_value(self->leaves[!side].items[ends[!side]]));
        }
        if (!token_is_variable(token))
            weight += log(count ? sum / count
                                : word_given(self->table, side, token_value(token), NO_WORD));
    }
    return weight;
}

static bool set_field(Arena *arena, Rule *rule, FieldKind kind, Buffer *spelt) {
    Text value = text_trim(buffer_text(spelt));
    spelt->length = 0;
    return !spelt->failed && arena_keep(arena, &value) && rule_set_field(arena, rule, kind, value);
}

static bool add_fields(const RuleMaker *self, const RuleCount *counted, uint32_t words,
                       Rule *rule) {
    enum { DECIMALS = 5 };
    Text key = table_key(&self->table->alignments, counted->alignment);
    size_t count = key.length / sizeof(Link);
    LinkVector links = {arena_copy(self->arena, key.bytes, count, sizeof(Link)), count, count};
    if (!links.items)
        return false;
    const uint64_t counts[] = {counted->count, counted->source_count,
                               self->table->targets.entries.items[counted->target]->number};
    const struct {
        const char *name;
        double value;
    } features[] = {
        {"egfp=", log((double)counts[0] / (double)counts[1])},
        {"egfl=", lexical_weight(self, &links, 1)},
        {"fgep=", log((double)counts[0] / (double)counts[2])},
        {"fgel=", lexical_weight(self, &links, 0)},
        {"lfreq=", log(counted->count)},
        {"p=", 1},
        {"w=", words},
    };
    Buffer spelt = {0};
    for (size_t n = 0; n < COUNT_OF(features); n++) {
        buffer_add(&spelt, text_from(features[n].name));
        number_write_rounded(&spelt, features[n].value, DECIMALS);
        buffer_add_char(&spelt, ' ');
    }
    bool done = set_field(self->arena, rule, FIELD_FEATURES, &spelt);
    for (size_t n = 0; n < COUNT_OF(counts); n++) {
        buffer_add_index(&spelt, counts[n]);
        buffer_add_char(&spelt, ' ');
    }
    done = done && set_field(self->arena, rule, FIELD_COUNTS, &spelt);
    buffer_free(&spelt);
    Text alignment = links_write(self->arena, &links);
    return done && alignment.bytes && rule_set_field(self->arena, rule, FIELD_ALIGNMENT, alignment);
}

bool rule_table_rule(const RuleTable *table, Arena *arena, size_t index, Rule *rule, Diag *diag) {
    const RuleCount *counted = &table->rules.items[index];
    RuleMaker self = {table, arena, .builder.arena = arena};
    const Term **terms = ARENA_ARRAY(arena, const Term *, 2);
    if (!terms)
        return diag_out_of_memory(diag);
    add_source(&self, counted->source);
    terms[0] = term_finish(&self.builder, diag);
    if (!terms[0])
        return false;
    uint32_t words = add_target(&self, table_key(&table->targets, counted->target));
    *rule = (Rule){term_name(terms[0]), .children = self.children.items, .terms = terms,
                   .weight = 1, .rank = (uint32_t)self.children.count};
    terms[1] = term_finish(&self.builder, diag);
    if (!terms[1])
        return false;
    if (self.failed || !add_fields(&self, counted, words, rule))
        return diag_out_of_memory(diag);
    return true;
}

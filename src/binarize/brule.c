#include "binarize/brule.h"

#include <stdlib.h>

#include "base/varset.h"
#include "grammar/term_text.h"

/* The variables of each state's lowest tree. A symbol can have more than 64 children, so a set
 * has several words; the bit after the last variable stands for all that are out of range. */
typedef struct Sets {
    const Rtg *terms;
    const RtgRule **witnesses;
    uint32_t arity, words;
    VarSet *bits;
} Sets;

static VarSet *set_of(const Sets *sets, State state) {
    return sets->bits + (size_t)state * sets->words;
}

static uint32_t size_of(const Sets *sets, State state) {
    uint32_t size = 0;
    for (uint32_t w = 0; w < sets->words; w++)
        size += varset_size(set_of(sets, state)[w]);
    return size;
}

/* Computes a rule's variables. False if no valid term can use the rule. */
static bool gather(const Sets *sets, const RtgRule *rule, VarSet *into) {
    bool valid = true;
    uint32_t open_children = 0;
    memset(into, 0, sets->words * sizeof *into);
    if (rule->symbol->kind == TERM_VARIABLE) {
        valid = rule->symbol->variable < sets->arity;
        uint32_t bit = valid ? rule->symbol->variable : sets->arity;
        into[bit / 64] = varset_of(bit % 64);
    }
    for (uint32_t j = 0; j < rule->symbol->arity; j++) {
        VarSet any = 0;
        for (uint32_t w = 0; w < sets->words; w++) {
            VarSet part = set_of(sets, rule->children[j])[w];
            valid &= !(into[w] & part);
            into[w] |= part;
            any |= part;
        }
        open_children += any != 0;
    }
    return valid && open_children <= 2;
}

/* Also leaves room for one more set, after those of the states. */
static bool compute_sets(Arena *arena, const Rtg *terms, uint32_t arity, Sets *sets) {
    IndexVector order;
    *sets = (Sets){terms, rtg_witnesses(arena, terms, &order), arity, arity / 64 + 1, NULL};
    sets->bits = ARENA_ZEROED(arena, VarSet, ((size_t)terms->state_count + 1) * sets->words);
    if (!sets->witnesses || !sets->bits)
        return false;
    for (size_t i = 0; i < order.count; i++)
        gather(sets, sets->witnesses[order.items[i]], set_of(sets, order.items[i]));
    return true;
}

/* A way down from the start: for each state, the rule and the child by which it is first met. */
typedef struct Way {
    const RtgRule *rule;
    uint32_t child;
} Way;

/* Adds the term that follows `way` for `steps` rules and is as low as possible elsewhere. */
static void add_term(TermBuilder *builder, const Sets *sets, const RtgRule *rule, const Way *way,
                     size_t steps) {
    if (!rule->symbol->arity) {
        term_add(builder, *rule->symbol);
        return;
    }
    term_open(builder, *rule->symbol);
    for (uint32_t j = 0; j < rule->symbol->arity && !builder->fault; j++) {
        if (steps > 1 && j == way->child)
            add_term(builder, sets, way[1].rule, way + 1, steps - 1);
        else
            add_term(builder, sets, sets->witnesses[rule->children[j]], NULL, 0);
    }
    term_close(builder);
}

/* A term of the language that uses `rule`. Trimming numbered the states as it met them, so the
 * first rule that mentions a state belongs to an earlier one. */
static const Term *term_through(Arena *arena, const Sets *sets, const RtgRule *rule, Diag *diag) {
    const Rtg *terms = sets->terms;
    Way *above = ARENA_ZEROED(arena, Way, terms->state_count);
    Way *way = ARENA_ARRAY(arena, Way, terms->state_count);
    if (!above || !way)
        return NULL;
    for (const RtgRule *at = terms->rules; at != terms->rules + terms->rule_count; at++)
        for (uint32_t j = 0; j < at->symbol->arity; j++)
            if (!above[at->children[j]].rule)
                above[at->children[j]] = (Way){at, j};
    size_t first = terms->state_count - 1;
    for (way[first] = (Way){rule, 0}; way[first].rule->state != terms->start; first--)
        way[first - 1] = above[way[first].rule->state];
    TermBuilder builder = {.arena = arena};
    add_term(&builder, sets, way[first].rule, way + first, terms->state_count - first);
    return term_finish(&builder, diag);
}

/* Writes what is wrong with a term, or nothing. `uses` is scratch space for each variable. */
static void write_fault(Buffer *out, const Term *term, uint32_t arity, bool *uses) {
    memset(uses, 0, arity * sizeof *uses);
    for (const Term *node = term; node != term_end(term); node++) {
        uint32_t open_children = 0;
        FOR_EACH_CHILD (child, node)
            open_children += child->open;
        bool variable = node->kind == TERM_VARIABLE;
        if (open_children > 2 || (variable && (node->variable >= arity || uses[node->variable]))) {
            term_write_symbol(out, node);
            buffer_add(out, !variable ? TEXT(" has more than two children with variables")
                            : node->variable < arity
                                ? TEXT(" occurs more than once")
                                : TEXT(" is not one of the symbol's children"));
            return;
        }
        if (variable)
            uses[node->variable] = true;
    }
    for (uint32_t j = 0; j < arity && !out->length; j++) {
        if (!uses[j]) {
            Term missing = term_variable_node(j);
            term_write_symbol(out, &missing);
            buffer_add(out, TEXT(" does not occur"));
        }
    }
}

/* `rule` is at fault itself, or has other variables than its state's lowest tree. In one context
 * those two cannot both be right. */
static bool report(Arena *arena, const Sets *sets, const RtgRule *rule, Diag *diag) {
    const RtgRule *suspects[2] = {rule, sets->witnesses[rule->state]};
    bool *uses = ARENA_ARRAY(arena, bool, sets->arity);
    Buffer fault = {0}, shown = {0};
    for (size_t i = 0; uses && i < 2 && !fault.length; i++) {
        const Term *term = term_through(arena, sets, suspects[i], diag);
        if (!term)
            break;
        write_fault(&fault, term, sets->arity, uses);
        shown.length = 0;
        term_write(&shown, term);
    }
    if (fault.length && !fault.failed && !shown.failed)
        diag_fail(diag, DIAG_INPUT, "the term %.*s%s, in which %.*s", TEXT_ARG(buffer_text(&shown)),
                  (size_t)text_message_length(buffer_text(&shown)) < shown.length ? "..." : "",
                  (int)fault.length, fault.bytes);
    buffer_free(&fault);
    buffer_free(&shown);
    return false;
}

static bool validate(Arena *arena, const Sets *sets, Diag *diag) {
    const Rtg *terms = sets->terms;
    VarSet *own = set_of(sets, terms->state_count);
    for (const RtgRule *rule = terms->rules; rule != terms->rules + terms->rule_count; rule++)
        if (!gather(sets, rule, own) ||
            memcmp(own, set_of(sets, rule->state), sets->words * sizeof *own) != 0)
            return report(arena, sets, rule, diag);
    return rtg_is_empty(terms) || size_of(sets, terms->start) == sets->arity ||
           report(arena, sets, sets->witnesses[terms->start], diag);
}

/* A rule's tag is its place in the author's order, and `key` the variables of its first child. */
typedef struct KeyedRule {
    uint32_t key;
    RtgRule rule;
} KeyedRule;

static int compare_left_heavy_first(const void *first, const void *second) {
    const KeyedRule *a = first, *b = second;
    if (a->key != b->key)
        return a->key > b->key ? -1 : 1;
    return (a->rule.tag > b->rule.tag) - (a->rule.tag < b->rule.tag);
}

static const Rtg *compile(Arena *arena, Arena *scratch, const Rtg *answer, uint32_t arity,
                          Diag *diag) {
    const Rtg *terms = rtg_trim(scratch, answer);
    Sets sets;
    if (!terms || !compute_sets(scratch, terms, arity, &sets) || !validate(scratch, &sets, diag))
        return NULL;
    KeyedRule *keyed = ARENA_ARRAY(scratch, KeyedRule, terms->rule_count);
    RtgRule *rules = ARENA_ARRAY(scratch, RtgRule, terms->rule_count);
    if (!keyed || !rules)
        return NULL;
    for (uint32_t i = 0; i < terms->rule_count; i++) {
        const RtgRule *rule = &terms->rules[i];
        keyed[i] = (KeyedRule){rule->symbol->arity ? size_of(&sets, rule->children[0]) : 0, *rule};
        keyed[i].rule.tag = i;
    }
    for (State state = 0; state < terms->state_count; state++)
        qsort(keyed + terms->first[state], terms->first[state + 1] - terms->first[state],
              sizeof *keyed, compare_left_heavy_first);
    for (uint32_t i = 0; i < terms->rule_count; i++)
        rules[i] = keyed[i].rule;
    Rtg sorted = *terms;
    sorted.rules = rules;
    return rtg_copy(arena, &sorted);
}

static bool blame(const BRule *brule, const Term *symbol, Diag *diag) {
    Buffer name = {0};
    term_write_symbol(&name, symbol);
    if (diag->kind == DIAG_INPUT && !name.failed)
        diag_fail(diag, DIAG_INPUT, "%.*s%sthe b-rule %.*s maps %.*s (arity %u) to %s",
                  (int)brule->origin.length, brule->origin.bytes, brule->origin.length ? ": " : "",
                  TEXT_ARG(brule->name), TEXT_ARG(buffer_text(&name)), symbol->arity, diag->cause);
    buffer_free(&name);
    return false;
}

static bool ask(BRule *brule, const Term *symbol, BRuleAuthor *author, void *context,
                Expansion *expansion, Diag *diag) {
    Arena *arena = brule->answers.arena, scratch = {0};
    const Rtg *answer = NULL;
    bool done = author(context, symbol, &scratch, &answer, diag);
    if (done && answer) {
        expansion->terms = compile(arena, &scratch, answer, symbol->arity, diag);
        done = expansion->terms || blame(brule, symbol, diag);
    }
    arena_free(&scratch);
    if (done || diag->kind != DIAG_LIMIT)
        return done;
    expansion->too_large = text_from(diag->cause);
    done = arena_keep(arena, &expansion->too_large);
    diag_clear(diag);
    return done;
}

/* A word that is spelt like the concatenation of its arity is kept without asking, since the
 * author could not tell the two apart. */
static bool is_lookalike(const Term *symbol) {
    return symbol->kind == TERM_SYMBOL &&
           term_node_from_name(term_name(symbol), symbol->arity).kind != TERM_SYMBOL;
}

const Expansion *brule_expand(BRule *brule, const Term *symbol, BRuleAuthor *author, void *context,
                              Diag *diag) {
    Buffer key = {0};
    term_encode_symbol(&key, symbol);
    Entry *entry = key.failed ? NULL : table_intern(&brule->answers, buffer_text(&key), NULL);
    buffer_free(&key);
    Expansion expansion = {0};
    if (entry && !entry->pointer &&
        (is_lookalike(symbol) || ask(brule, symbol, author, context, &expansion, diag)))
        entry->pointer = arena_copy(brule->answers.arena, &expansion, 1, sizeof expansion);
    return entry ? entry->pointer : NULL;
}

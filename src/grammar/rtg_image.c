/* A rule q → f(q1,…,qk) becomes the rules that spell h(f) from q, with qj for xj. A child that h(f)
 * drops leaves its inside weight as a factor. If h(f) is a bare variable, the rule becomes a chain
 * rule; at the end each state takes over the rules of the states that its chains lead to. */
#include "grammar/rtg_image.h"

#include "base/limits.h"
#include "grammar/alphabet.h"
#include "grammar/rtg_chains.h"
#include "grammar/rtg_combine.h"
#include "grammar/rtg_inside.h"
#include "grammar/term_text.h"

typedef struct Image {
    Work work;
    const Homomorphism *homomorphism;
    const Rtg *source; /* trimmed */
    Buffer name;
    bool *occurs;            /* for each child of the rule at hand: does its term keep it? */
    const long double *sums; /* the inside weights, once a rule drops a child */
    WeightLoss loss;
    Alphabet alphabet;
    Table parts;       /* a symbol's number and its children; the tag is the state that spells it */
    RtgBuilder spelt;  /* the states of `source`, and then those of the parts */
    RtgBuilder chains; /* only rules */
} Image;

static State add_part_state(Image *image, const Term *symbol, const State *children) {
    if (!image->source->names)
        return rtg_add_state(&image->spelt);
    Buffer *name = &image->name;
    name->length = 0;
    buffer_add_char(name, '[');
    term_write_symbol(name, symbol);
    for (uint32_t j = 0; j < symbol->arity; j++) {
        Text child = image->spelt.names.items[children[j]];
        buffer_add_char(name, j ? ',' : '(');
        if (name->length + child.length > STATE_NAME_BYTES) {
            buffer_add(name, TEXT("…"));
            break;
        }
        buffer_add(name, child);
    }
    buffer_add(name, symbol->arity ? TEXT(")]") : TEXT("]"));
    return rtg_add_named_state(&image->spelt, buffer_keep(name, image->work.arena));
}

static bool spell_part(Image *image, const RtgRule *rule, const Term *part, State *state);

/* Fills `children` with a state for each subterm under the root of `term`. */
static bool spell_children(Image *image, const RtgRule *rule, const Term *term, State *children) {
    FOR_EACH_CHILD (child, term)
        if (!spell_part(image, rule, child, children++))
            return false;
    return true;
}

/* Finds the state that derives a subterm of the rule's term. Equal parts share one. */
static bool spell_part(Image *image, const RtgRule *rule, const Term *part, State *state) {
    if (part->kind == TERM_VARIABLE) {
        *state = rule->children[part->variable];
        return true;
    }
    size_t length = (size_t)part->arity + 1;
    uint32_t *key = ARENA_ARRAY(image->work.arena, uint32_t, length);
    if (!key || (key[0] = alphabet_add(&image->alphabet, part)) == NO_SYMBOL)
        return diag_out_of_memory(image->work.diag);
    if (!spell_children(image, rule, part, key + 1))
        return false;
    bool added;
    Entry *entry = table_intern(&image->parts, TABLE_KEY(key, length), &added);
    if (!entry || (added && (entry->tag = add_part_state(image, part, key + 1)) == NO_STATE))
        return diag_out_of_memory(image->work.diag);
    *state = entry->tag;
    return !added || work_add_rule(&image->work, &image->spelt,
                                   &(RtgRule){part, key + 1, 1, *state, rule->tag});
}

/* Where the sums do not settle, the image goes on without them. */
static bool find_sums(Image *image) {
    InsideWeights inside;
    Diag *diag = image->work.diag;
    if (rtg_inside_weights(image->work.arena, image->source, &inside, diag)) {
        image->sums = inside.sums;
        return true;
    }
    if (!limit_forgive(diag))
        return false;
    image->loss = WEIGHTS_UNSETTLED;
    return true;
}

/* Multiplies the rule's weight by the inside weights of the children that `occurs` lacks. */
static bool weigh_dropped(Image *image, RtgRule *rule) {
    long double weight = rule->weight;
    for (uint32_t j = 0; j < rule->symbol->arity; j++) {
        if (image->occurs[j])
            continue;
        if (!image->sums && image->loss == WEIGHTS_KEPT && !find_sums(image))
            return false;
        if (image->sums)
            weight = weight_times(weight, image->sums[rule->children[j]]);
    }
    rule->weight = (double)weight;
    return true;
}

static bool map_rule(Image *image, const RtgRule *rule) {
    Work *work = &image->work;
    if (rule->symbol->kind == TERM_VARIABLE)
        return work_add_rule(work, &image->spelt, rule);
    const Term *term =
        homomorphism_image(image->homomorphism, rule->symbol, &image->name, work->diag);
    if (!term || !work_spend(work, term->size))
        return false;
    const Term *copied = term_mark_variables(term, rule->symbol->arity, image->occurs);
    if (copied)
        return diag_fail(work->diag, DIAG_INPUT,
                         "an image needs a linear homomorphism, but the term for %.*s copies x%u",
                         TEXT_ARG(buffer_text(&image->name)), copied->variable + 1);
    RtgRule mapped = *rule;
    if (!weigh_dropped(image, &mapped))
        return false;
    if (term->kind == TERM_VARIABLE) {
        mapped.symbol = &RTG_NAMELESS[1];
        mapped.children = &rule->children[term->variable];
        return work_add_rule(work, &image->chains, &mapped);
    }
    State *children = ARENA_ARRAY(work->arena, State, term->arity);
    if (!children)
        return diag_out_of_memory(work->diag);
    mapped.symbol = term;
    mapped.children = children;
    return spell_children(image, rule, term, children) &&
           work_add_rule(work, &image->spelt, &mapped);
}

/* The states that the result needs, in the order in which they are found. */
typedef struct Agenda {
    IndexVector states;
    bool *listed;
} Agenda;

static void list_state(Agenda *agenda, State state) {
    if (!agenda->listed[state])
        agenda->states.items[agenda->states.count++] = state;
    agenda->listed[state] = true;
}

static bool take_over_rules(Chains *chains, const Rtg *spelt, State state, RtgBuilder *result,
                            Agenda *agenda) {
    if (!chains_follow(chains, state))
        return false;
    FOR_EACH_INDEX(reached, chains->reached) {
        FOR_EACH_RULE (rule, spelt, *reached) {
            RtgRule copy = *rule;
            copy.state = state;
            copy.weight = (double)weight_times(chains->weights[*reached], rule->weight);
            if (!work_add_rule(chains->work, result, &copy))
                return false;
            for (uint32_t j = 0; j < rule->symbol->arity; j++)
                list_state(agenda, rule->children[j]);
        }
    }
    return true;
}

static const Rtg *remove_chains(Image *image) {
    Work *work = &image->work;
    State start = image->source->start;
    RtgBuilder result = {work->arena, image->spelt.state_count, .names = image->spelt.names};
    image->chains.state_count = result.state_count;
    const Rtg *spelt = rtg_finish(work->arena, &image->spelt, start);
    const Rtg *chain_rules = rtg_finish(work->arena, &image->chains, start);
    Agenda agenda = {.listed = ARENA_ZEROED(work->arena, bool, result.state_count)};
    if (!spelt || !chain_rules || !agenda.listed ||
        !VECTOR_RESERVE(work->arena, &agenda.states, (size_t)result.state_count + 1))
        return diag_out_of_memory_null(work->diag);
    Chains chains;
    if (!chains_begin(work, chain_rules, &chains))
        return NULL;
    work->children = 0;
    list_state(&agenda, start);
    for (size_t i = 0; i < agenda.states.count; i++)
        if (!take_over_rules(&chains, spelt, agenda.states.items[i], &result, &agenda))
            return NULL;
    if (!rtg_has_finite_weights(&result))
        image->loss = chains.has_long_cycle ? WEIGHTS_LONG_CYCLE : WEIGHTS_DIVERGE;
    if (image->loss != WEIGHTS_KEPT)
        rtg_drop_weights(&result);
    return rtg_finish_trimmed(work->arena, &result, start, work->diag);
}

static bool map_rules(Image *image) {
    const Rtg *source = image->source;
    image->occurs = ARENA_ARRAY(image->work.arena, bool, rtg_greatest_rank(source));
    if (!image->occurs || !rtg_add_states(&image->spelt, source, source->names != NULL))
        return diag_out_of_memory(image->work.diag);
    for (uint32_t i = 0; i < source->rule_count; i++)
        if (!map_rule(image, &source->rules[i]))
            return false;
    return true;
}

const Rtg *rtg_image(Arena *arena, const Homomorphism *homomorphism, const Rtg *rtg,
                     WeightLoss *loss, Diag *diag) {
    Image image = {.work = work_begin("the image", arena, diag),
                   .homomorphism = homomorphism,
                   .alphabet = alphabet_new(arena),
                   .parts = {.arena = arena},
                   .spelt = {.arena = arena},
                   .chains = {.arena = arena}};
    image.source = rtg_trim(arena, rtg);
    if (!image.source)
        return diag_out_of_memory_null(diag);
    const Rtg *result = map_rules(&image) ? remove_chains(&image) : NULL;
    buffer_free(&image.name);
    *loss = image.loss;
    return result;
}

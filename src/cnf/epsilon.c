/* Removing the rules A → ε.
 *
 * Let e(A) be the summed weight of A's derivations of ε. The e are the least solution of the
 * equations that the rules without words spell, and those need not be linear: A → A A | ε gives
 * e = p e² + q. Each rule gets a variant for each choice of nullable children to leave out, whose
 * weight is multiplied by their e. Then every nonterminal derives what it did, but for ε.
 *
 * In a PCFG, the rules of A would then sum to 1 - e(A). So they are divided by that share, and each
 * rule that has A as a child is multiplied by it. The two cancel in every derivation. */
#include <math.h>

#include "base/limits.h"
#include "cnf/cycles.h"
#include "cnf/shares.h"
#include "cnf/useful.h"
#include "grammar/rtg_components.h"
#include "grammar/rtg_inside.h"

typedef struct Eraser {
    Pass *pass;
    const RtgRule **nullable;
    const bool *is_start;
    IndexVector kept; /* the symbols of the variant at hand */

    /* Only if weights are kept. */
    InsideWeights empty;
    Useful weighty;
    Shares shares; /* only in a PCFG */
} Eraser;

static bool has_no_words(const Production *production) {
    return !side_has_words(production->side);
}

const RtgRule **cfg_nullable(Arena *arena, const Cfg *cfg) {
    IndexVector order;
    const Rtg *wordless = cfg_as_rtg(arena, cfg, has_no_words);
    return wordless ? rtg_witnesses(arena, wordless, &order) : NULL;
}

/* The same states, of which only those that are `wanted` keep their rules. */
static const Rtg *restricted(Arena *arena, const Rtg *rtg, const bool *wanted) {
    RtgBuilder builder = {.arena = arena, .state_count = rtg->state_count};
    for (uint32_t i = 0; i < rtg->rule_count; i++)
        if (wanted[rtg->rules[i].state] && !VECTOR_PUSH(arena, &builder.rules, rtg->rules[i]))
            return NULL;
    return rtg_finish(arena, &builder, rtg->start);
}

/* Fails if a string depends on an e that is not finite. The first such e is the cause. */
static bool check_sums(const Eraser *self) {
    IndexVector states, ends;
    if (!rtg_components(self->pass->scratch, self->empty.rtg, &states, &ends))
        return diag_out_of_memory(self->pass->diag);
    for (size_t i = 0; i < states.count; i++) {
        State state = states.items[i];
        if (self->weighty.used[state] && !isfinite(self->empty.sums[state]))
            return cycle_fail(self->pass, self->empty.rtg, state);
    }
    return true;
}

static bool sum_empty_weights(Eraser *self) {
    Pass *pass = self->pass;
    const Rtg *wordless = cfg_as_rtg(pass->scratch, pass->before, has_no_words);
    if (!wordless || !useful_find_weighty(pass->scratch, pass->before, &self->weighty))
        return diag_out_of_memory(pass->diag);
    if (rtg_inside_weights(pass->scratch, wordless, &self->empty, pass->diag))
        return check_sums(self);
    if (!limit_forgive(pass->diag))
        return false;
    /* The sum that did not settle may be one that no string depends on. */
    wordless = restricted(pass->scratch, wordless, self->weighty.used);
    if (!wordless)
        return diag_out_of_memory(pass->diag);
    if (rtg_inside_weights(pass->scratch, wordless, &self->empty, pass->diag))
        return check_sums(self);
    if (pass->diag->kind != DIAG_LIMIT)
        return false;
    return diag_fail(pass->diag, DIAG_LIMIT,
                     "the weights of the empty string do not settle within the limit of %d rounds, "
                     "so their sum may diverge; --keep language leaves the weights out",
                     LIMIT_INSIDE_ROUNDS);
}

static long double empty_weight(const Eraser *self, Symbol state) {
    if (!self->empty.sums)
        return 1;
    long double sum = self->empty.sums[state];
    /* A cycle that weighs nearly 1 can magnify the rounding of a probability to more than 1. */
    return self->shares.is_exact && isfinite(sum) ? fminl(sum, 1) : sum;
}

/* What a rule with this child is multiplied by. The start symbols' strings keep their weights. */
static long double share_of(const Eraser *self, Symbol symbol) {
    if (!self->shares.of_state || symbol_is_word(symbol) || self->is_start[symbol])
        return 1;
    return self->shares.of_state[symbol];
}

/* What the rules of a nonterminal are divided by. Without a share, no string depends on them. */
static long double divisor_of(const Eraser *self, Symbol state) {
    long double share = share_of(self, state);
    return share > 0 ? share : 1;
}

static bool is_nullable(const Eraser *self, Symbol symbol) {
    return !symbol_is_word(symbol) && self->nullable[symbol];
}

/* A weight that is no number becomes 0, unless some string depends on it. */
static bool add_weighed(const Eraser *self, const Production *source, long double weight) {
    Pass *pass = self->pass;
    const RightSide *side =
        side_intern(&pass->conversion->sides, self->kept.items, self->kept.count);
    if (side && !isfinite((double)weight)) {
        if (useful_has(&self->weighty, source->lhs, source->side))
            return pass_fail_overflow(pass, source);
        weight = 0;
    }
    return pass_add(pass, source, source->lhs, side, (double)weight);
}

/* Bit i of `erased` says whether the variant lacks the rule's ith nullable child from the right. */
static bool add_variant(Eraser *self, const Production *production, uint32_t nullable_count,
                        uint32_t erased) {
    const RightSide *side = production->side;
    long double weight = 1;
    if (pass_keeps_weights(self->pass))
        weight = production->weight / divisor_of(self, production->lhs);
    self->kept.count = 0;
    for (uint32_t i = 0, bit = nullable_count; i < side->length; i++) {
        Symbol symbol = side->symbols[i];
        if (is_nullable(self, symbol) && (erased >> --bit & 1)) {
            weight = weight_times(weight, empty_weight(self, symbol));
        } else {
            weight = weight_times(weight, share_of(self, symbol));
            self->kept.items[self->kept.count++] = symbol;
        }
    }
    bool keeps_empty =
        self->is_start[production->lhs] && !self->pass->conversion->options->drops_empty;
    return (!self->kept.count && !keeps_empty) || add_weighed(self, production, weight);
}

static bool add_variants(Eraser *self, const Production *production) {
    Pass *pass = self->pass;
    const RightSide *side = production->side;
    uint32_t nullable_count = 0;
    for (uint32_t i = 0; i < side->length; i++)
        nullable_count += is_nullable(self, side->symbols[i]);
    if (nullable_count > LIMIT_CNF_NULLABLE) {
        diag_fail(pass->diag, DIAG_LIMIT,
                  "a rule of %.*s has more than the limit of %d children that derive the empty "
                  "string, and each doubles its variants; binarize first",
                  TEXT_ARG(names_spell(&pass->conversion->names, production->lhs)),
                  LIMIT_CNF_NULLABLE);
        return pass_place_failure(pass, production);
    }
    self->kept.count = 0;
    if (!VECTOR_RESERVE(pass->scratch, &self->kept, side->length + 1))
        return diag_out_of_memory(pass->diag);
    for (uint32_t erased = 0; erased < 1U << nullable_count; erased++)
        if (!add_variant(self, production, nullable_count, erased))
            return false;
    return true;
}

/* Where e is on the very edge of diverging, the variants form cycles of unit rules that weigh just
 * 1. So the sums diverge if such a nonterminal also derives a word. Rounding could hide that from
 * the stage that removes the unit rules. */
static bool check_critical(const Eraser *self) {
    Pass *pass = self->pass;
    uint32_t count = pass->before->nonterminal_count;
    if (!memchr(self->empty.critical, true, count))
        return true;
    Cfg after = {pass->after.productions.items, (uint32_t)pass->after.productions.count, count,
                 pass->starts};
    Useful weighty;
    if (!after.count)
        return true;
    if (!useful_find_weighty(pass->scratch, &after, &weighty))
        return diag_out_of_memory(pass->diag);
    for (State state = 0; state < count; state++)
        if (self->empty.critical[state] && weighty.used[state])
            return cycle_fail(pass, self->empty.rtg, state);
    return true;
}

static bool record_nullable(const Eraser *self) {
    Conversion *conversion = self->pass->conversion;
    for (State state = 0; state < self->pass->before->nonterminal_count; state++) {
        if (!self->nullable[state])
            continue;
        conversion->result->rescaled |= share_of(self, state) != 1;
        conversion->result->dropped_empty |=
            self->is_start[state] && conversion->options->drops_empty;
        if (!pass_find(self->pass, FOUND_NULLABLE, state, NO_NONTERMINAL,
                       (double)empty_weight(self, state)))
            return false;
    }
    return true;
}

bool cnf_remove_epsilon(Pass *pass) {
    Eraser self = {pass, cfg_nullable(pass->scratch, pass->before),
                   .is_start = cfg_mark_starts(pass->scratch, pass->before)};
    if (!self.nullable || !self.is_start)
        return diag_out_of_memory(pass->diag);
    if (pass_keeps_weights(pass) && !sum_empty_weights(&self))
        return false;
    if (pass_keeps_weights(pass) && pass->conversion->options->is_pcfg &&
        !shares_find(pass, self.empty.sums, &self.shares))
        return false;
    if (!record_nullable(&self))
        return false;
    FOR_EACH_PRODUCTION (production, pass->before) {
        pass_advance(pass, production);
        if (!add_variants(&self, production))
            return false;
    }
    return !self.empty.critical || check_critical(&self);
}

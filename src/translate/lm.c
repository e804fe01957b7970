#include "translate/lm.h"

uint32_t lm_word(const Lm *lm, Text word) {
    const Entry *entry = table_find(&lm->words, word);
    return entry ? (uint32_t)entry->number : lm->unknown;
}

static void add_start(const Lm *lm, LmState *state) {
    state->right = lm->grams.items[lm->begin].next;
    state->full = true;
}

void lm_add_word(const Lm *lm, LmState *state, uint32_t word, double *score) {
    if (word == lm->begin) {
        add_start(lm, state);
        return;
    }
    uint32_t found = lm_step(lm, state->right, word, score);
    const Gram *gram = &lm->grams.items[found];
    state->right = gram->next;
    state->full =
        state->full || !gram->extends_left || gram->order <= lm->grams.items[state->left].order;
    state->left = state->full ? state->left : found;
}

static void add_gram(const Lm *lm, LmState *state, uint32_t gram, double *score) {
    Pair parts = lm->numbers.keys.items[gram];
    if (parts.first)
        add_gram(lm, state, parts.first, score);
    lm_add_word(lm, state, parts.second, score);
}

/* No n-gram reaches from outside past the string's left words. So the word after them owes the
 * back-off of each longer context, and the later words owe nothing. */
void lm_add_string(const Lm *lm, LmState *state, LmState string, double *score) {
    const Gram *grams = lm->grams.items;
    if (!state->left && !state->full) {
        *state = string;
        return;
    }
    *score -= grams[string.left].total;
    if (string.left)
        add_gram(lm, state, string.left, score);
    if (!string.full)
        return;
    for (uint32_t context = state->right; grams[context].order > grams[string.left].order;
         context = grams[context].suffix)
        *score += grams[context].backoff;
    state->right = string.right;
    state->full = true;
}

double lm_score_sentence(const Lm *lm, Text sentence) {
    LmState state = {0};
    double score = 0;
    add_start(lm, &state);
    for (Text word; text_next_token(&sentence, &word);)
        lm_add_word(lm, &state, lm_word(lm, word), &score);
    lm_add_word(lm, &state, lm->end, &score);
    return score;
}

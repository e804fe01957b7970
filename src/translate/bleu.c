#include "translate/bleu.h"

#include <math.h>

References references_new(Arena *arena) {
    return (References){{.arena = arena}, .grams.arena = arena};
}

/* `grams[n]` is the n-gram that ends at the latest word; that of no words is a number of
 * its own. */
#define NO_WORDS (NO_PAIR - 1)

bool references_add(References *references, Arena *scratch, Text sentence) {
    Arena *arena = references->grams.arena;
    uint32_t grams[BLEU_ORDER + 1] = {NO_WORDS}, length = 0;
    uint32_t *counts =
        ARENA_ZEROED(scratch, uint32_t, references->most.count + BLEU_ORDER * sentence.length);
    for (Text token; counts && text_next_token(&sentence, &token);) {
        const Entry *word = table_intern(&references->words, token, NULL);
        for (size_t n = ++length < BLEU_ORDER ? length : BLEU_ORDER; n; n--) {
            uint32_t gram = grams[n] =
                word ? pairs_intern(&references->grams, grams[n - 1], word->id) : NO_PAIR;
            if (gram == NO_PAIR ||
                (gram == references->most.count && !VECTOR_PUSH(arena, &references->most, 0)))
                return false;
            references->most.items[gram] += ++counts[gram] > references->most.items[gram];
        }
    }
    return counts && VECTOR_PUSH(arena, &references->lengths, length);
}

bool references_compare(const References *references, Arena *scratch, Text sentence,
                        BleuCounts *counts) {
    uint32_t grams[BLEU_ORDER + 1] = {NO_WORDS}, length = 0;
    uint32_t *used = ARENA_ZEROED(scratch, uint32_t, references->most.count);
    *counts = (BleuCounts){0};
    for (Text token; used && text_next_token(&sentence, &token);) {
        const Entry *word = table_find(&references->words, token);
        for (size_t n = ++length < BLEU_ORDER ? length : BLEU_ORDER; n; n--) {
            uint32_t gram = grams[n] =
                word ? pairs_find(&references->grams, grams[n - 1], word->id) : NO_PAIR;
            counts->total[n - 1]++;
            counts->matched[n - 1] +=
                gram != NO_PAIR && used[gram]++ < references->most.items[gram];
        }
    }
    uint64_t least = UINT64_MAX;
    for (size_t r = 0; r < references->lengths.count; r++) {
        uint32_t reference = references->lengths.items[r];
        uint64_t key = (uint64_t)(reference > length ? reference - length : length - reference)
                           << 32 |
                       reference;
        least = key < least ? key : least;
    }
    counts->reference_length = (int32_t)(least & INT32_MAX);
    return used != NULL;
}

double bleu_brevity_penalty(const BleuCounts *counts) {
    return counts->total[0] >= counts->reference_length ? 1
           : counts->total[0] ? exp(1 - (double)counts->reference_length / counts->total[0])
                              : 0;
}

double bleu_score(const BleuCounts *counts) {
    double product = 1;
    for (size_t n = 0; n < BLEU_ORDER; n++)
        product *= counts->matched[n] ? (double)counts->matched[n] / counts->total[n] : 0;
    return 100 * bleu_brevity_penalty(counts) * pow(product, 1.0 / BLEU_ORDER);
}

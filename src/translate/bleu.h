/* BLEU (Papineni et al. 2002), on words as blanks part them. */
#ifndef FURCA_TRANSLATE_BLEU_H
#define FURCA_TRANSLATE_BLEU_H

#include "base/pairs.h"
#include "base/table.h"

enum { BLEU_ORDER = 4 };

/* These add up over a corpus. */
typedef struct BleuCounts {
    int32_t matched[BLEU_ORDER], total[BLEU_ORDER];
    int32_t reference_length; /* the closest; of two such, the shorter */
} BleuCounts;

/* The references of one sentence. Start as `references_new(arena)`. */
typedef struct References {
    Table words;
    Pairs grams;
    IndexVector most; /* how often one reference has each n-gram */
    IndexVector lengths;
} References;

References references_new(Arena *arena);
bool references_add(References *references, Arena *scratch, Text sentence);
bool references_compare(const References *references, Arena *scratch, Text sentence,
                        BleuCounts *counts);

static inline void bleu_add(BleuCounts *sum, const BleuCounts *part, int32_t times) {
    for (size_t n = 0; n < BLEU_ORDER; n++) {
        sum->matched[n] += times * part->matched[n];
        sum->total[n] += times * part->total[n];
    }
    sum->reference_length += times * part->reference_length;
}

double bleu_brevity_penalty(const BleuCounts *counts);

/* From 0 to 100. */
double bleu_score(const BleuCounts *counts);

#endif

/* Minimum error rate training (Och 2003): the weights under which the best of each sentence's
 * candidates make the highest BLEU. */
#ifndef FURCA_TRANSLATE_MERT_H
#define FURCA_TRANSLATE_MERT_H

#include "base/diag.h"
#include "translate/bleu.h"

typedef struct Candidate {
    const double *features;
    BleuCounts counts;
} Candidate;

typedef VECTOR(Candidate) CandidateVector;

typedef struct Tuning {
    const CandidateVector *sentences; /* none is empty */
    size_t sentence_count, feature_count;
    const double *directions; /* to search along, one after another */
    size_t direction_count;
    double *points; /* to start from, one after another; each is replaced by where it leads */
    double *scores; /* the BLEU there */
    size_t point_count, threads;
} Tuning;

/* From each point it searches exactly along each direction, until none helps. */
bool mert_climb(Arena *arena, const Tuning *tuning, Diag *diag);

#endif

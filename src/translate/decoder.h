/* Translating one sentence: from its forest or its words to its best distinct translations. */
#ifndef FURCA_TRANSLATE_DECODER_H
#define FURCA_TRANSLATE_DECODER_H

#include "translate/hypergraph.h"

typedef struct Translation {
    Text text;
    double score;
    FeatureVector features; /* each once */
} Translation;

typedef struct Decoding {
    const Forest *forest; /* or else the words */
    TextVector words;

    VECTOR(Translation) translations;
    uint64_t edges; /* that were proposed */
    Text trouble;   /* why the words were only passed through, if they were */
} Decoding;

/* One thread's memory. A zeroed one is ready for any model. */
typedef struct Decoder {
    Arena arena;
    Buffer text;
    Deduction deduction;
} Decoder;

/* The results go to `arena`. Passing a limit is no failure, but the decoding's trouble. */
bool decoder_run(Decoder *decoder, const Model *model, const Search *search, Arena *arena,
                 Decoding *decoding, Diag *diag);

void decoder_free(Decoder *decoder);

#endif

/* Cube pruning (Chiang 2007): the best hypotheses of each node under the language model.
 *
 * A plain node pops up to the limit at once. Virtual nodes and tuples outnumber those by far, and
 * most are hardly needed, so they pop in growing batches as their parents ask for more. */
#ifndef FURCA_TRANSLATE_CUBE_H
#define FURCA_TRANSLATE_CUBE_H

#include "translate/hypergraph.h"

typedef struct Hypothesis {
    double score;
    LmState state;
    uint32_t mark;             /* the caller's; 0 at first */
    const ModelRule *rule;     /* NULL for a tuple */
    struct Hypothesis **parts; /* for each variable; a tuple's items */
    uint32_t part_count;
    struct Hypothesis *rival; /* the next with the same node and state */
} Hypothesis;

/* The best for the whole sentence, or NULL if there is none. `*edges` counts those proposed. */
bool cube_search(Hypergraph *graph, Hypothesis **best, uint64_t *edges, Diag *diag);

#endif

/* What Algorithm 1 takes besides the rule: for each interpretation its b-rule and what is known
 * of its algebra. Behind the two functions is the user's Lua. */
#ifndef FURCA_BINARIZE_SETUP_H
#define FURCA_BINARIZE_SETUP_H

#include "binarize/brule.h"

typedef struct SideSetup {
    bool associative; /* con_k is, with con0 as its unit, so nests of it can be flattened */
    bool normalizes;  /* the algebra has a normal form of its own */
} SideSetup;

typedef struct Setup {
    size_t side_count;
    const SideSetup *sides;
    bool as_written; /* neither flatten nor normalize */

    void *context;
    /* b_i(symbol). The answer lasts as long as the b-rule. */
    const Expansion *(*expand)(void *context, size_t side, const Term *symbol, Diag *diag);
    /* An equivalent term, in `arena`, with the same variables. */
    const Term *(*normalize)(void *context, size_t side, const Term *term, Arena *arena,
                             Diag *diag);
} Setup;

#endif

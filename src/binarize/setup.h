/* What Algorithm 1 takes besides the rule: for each interpretation its b-rule and what is known
 * of its algebra. Behind the functions is the user's Lua. */
#ifndef FURCA_BINARIZE_SETUP_H
#define FURCA_BINARIZE_SETUP_H

#include "binarize/brule.h"
#include "binarize/vartree.h"
#include "grammar/rule.h"

typedef struct SideSetup {
    bool associative; /* con_k is, with con0 as its unit, so nests of it can be flattened */
    bool normalizes;  /* the algebra has a normal form of its own */
    bool tuple;       /* it is the tuple algebra, whose normal form is made in C */
} SideSetup;

typedef enum Method { METHOD_AUTO, METHOD_GENERIC, METHOD_SHIFT_REDUCE, METHOD_FANOUT2 } Method;
typedef enum Objective { OBJECTIVE_NONE, OBJECTIVE_FANOUT, OBJECTIVE_COMPLEXITY } Objective;

/* Where the b-rules are the shipped ones for these algebras, a faster method has their verdict. */
typedef enum Direct { DIRECT_NONE, DIRECT_STRINGS, DIRECT_TUPLE } Direct;

/* Where one interpretation makes a fork: the symbol, and its children on either side. */
typedef struct ForkSite {
    Term symbol;
    IndexVector children[2];
} ForkSite;

/* The forks of a rule's shared trees, to be priced. Each has a site in each interpretation. */
typedef struct Offer {
    const Rule *rule;
    size_t count;
    const Fork *forks;
    const ForkSite *sites;
    double *prices;
} Offer;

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
    /* Optional. With it, τ is a cheapest tree: by the sum of its forks, or else by the dearest. */
    bool (*price)(void *context, const Offer *offer, Diag *diag);
    bool prices_by_maximum;

    /* These are for `method_run`. */
    Method method;
    Direct direct;
    Objective minimize; /* only with DIRECT_TUPLE */
    bool partial;
} Setup;

#endif

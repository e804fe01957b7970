/* b-rules (Büchse et al. 2013, §4): for each symbol f, an RTG b(f) of binary terms equivalent to
 * it. The b-rule's author is asked once for each symbol and arity; the answer is validated,
 * compiled and kept. One thread at a time may ask, but any may read an answer. */
#ifndef FURCA_BINARIZE_BRULE_H
#define FURCA_BINARIZE_BRULE_H

#include "base/table.h"
#include "grammar/rtg.h"

typedef struct Expansion {
    /* b(f), trimmed, with the left-heavy rules of each state first. NULL keeps the symbol. */
    const Rtg *terms;
    /* Unless empty, the answer passed the limit that this names. */
    Text too_large;
} Expansion;

/* Sets `*terms` to b(symbol), in `scratch`, or to NULL to keep the symbol. */
typedef bool BRuleAuthor(void *context, const Term *symbol, Arena *scratch, const Rtg **terms,
                         Diag *diag);

typedef struct BRule {
    Text name;
    Text origin;   /* where it was defined, such as "rules.lua:3"; may be empty */
    Table answers; /* its arena is the b-rule's own */
} BRule;

/* Fails if the author does. It also fails, showing the term, unless every term of the answer has
 * each variable once and no node with more than two children that have variables. */
const Expansion *brule_expand(BRule *brule, const Term *symbol, BRuleAuthor *author, void *context,
                              Diag *diag);

#endif

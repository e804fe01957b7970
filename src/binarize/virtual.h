/* Virtual nonterminals: the new states of a binarization, and their names.
 *
 * A name is V__ and the digest of the state's one rule, so equal virtual rules get equal names,
 * in any run and on any machine. If the input already has that name, a generation number is
 * appended that none of its names has: V__…_1. */
#ifndef FURCA_BINARIZE_VIRTUAL_H
#define FURCA_BINARIZE_VIRTUAL_H

#include "base/digest.h"
#include "grammar/rule.h"

/* The names of an input that look like virtual ones. A zeroed Taken has none. */
typedef struct Taken {
    DigestSet plain;     /* those of generation 0 */
    bool all;            /* there are too many to keep, or more may come: take no chances */
    uint32_t generation; /* the highest that occurs */
} Taken;

/* Notes every such name that occurs anywhere in `text`. */
bool taken_scan(Taken *taken, Text text);
bool taken_scan_rule(Taken *taken, const Rule *rule);

/* The first place in `text` with a name that `taken` does not guard against, or NULL. */
const char *taken_find_clash(const Taken *taken, Text text);
void taken_free(Taken *taken);

bool virtual_is_name(Text name);

/* Is this a virtual rule? Then `*identity` is the same for all its copies, however their children
 * are listed. `key` is scratch space, whose `failed` the caller checks. */
bool virtual_identify(Buffer *key, const Rule *rule, size_t term_count, Digest *identity);

typedef struct Naming {
    const Taken *taken;
    bool share;
    /* Without sharing, each use needs a name of its own, or derivations would be counted twice.
     * It then also depends on the rule that it comes from and on that rule's place. */
    uint64_t ordinal;
} Naming;

typedef struct Binarization {
    uint32_t count;
    Rule *rules;     /* the top rule, then the virtual ones, in the preorder of ξ */
    Digest *digests; /* of the virtual rules' names; the first is unused */
    bool lost_links; /* the word alignment could not be kept whole */
} Binarization;

/* A child of a node of ξ: one of the rule's children, or another node. */
typedef struct Branch {
    bool is_node;
    uint32_t index;
} Branch;

/* ξ with its boxes. Its nodes are in preorder. Node n has the branches from `offsets[n]` up to
 * `offsets[n + 1]`, or two if there are no offsets, and a term for each interpretation
 * in `boxes`. */
typedef struct Cut {
    uint32_t count;
    const uint32_t *offsets;
    const Branch *branches;
    const Term *const *boxes;
} Cut;

/* Makes the rules. `key` is scratch space. The result borrows from `rule` and the boxes. */
bool virtual_rules(Arena *arena, Buffer *key, const Naming *naming, const Rule *rule,
                   size_t term_count, const Cut *cut, Binarization *result);

#endif

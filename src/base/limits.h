/* Every limit on the size of an input. doc/limits.md states them for users. */
#ifndef FURCA_BASE_LIMITS_H
#define FURCA_BASE_LIMITS_H

#include "base/diag.h"

enum {
    /* Past these, an input or a result is refused. */
    LIMIT_LINE_BYTES = 16 << 20, /* also one rule of a free-form file */
    LIMIT_NESTING = 10000,       /* bounds every recursion over a term */
    LIMIT_TERM_NODES = 8000000,
    LIMIT_RTG_RULES = 2000000,       /* a b-rule's answer, and each grammar that Lua builds */
    LIMIT_STORED_RULES = 2000000000, /* of a grammar that is kept in a temporary file */
    LIMIT_COUNT_DIGITS = 100000,
    LIMIT_COUNT_BILLIONS = 100, /* of the products, to count in a dense chart */
    LIMIT_INTERPRETATIONS = 64,
    LIMIT_NAMED_VARIABLES = 10000, /* of one rule in xRs, where they are found by name */
    LIMIT_SENTENCE = 65535,        /* the words of one */
    LIMIT_PARSE_DEPTH = 50000,     /* of a derivation of an input, which Lua walks by recursion */
    LIMIT_CHART_MEGABYTES = 256,   /* unless the user sets another */
    LIMIT_JOINS_PER_MEGABYTE = 250000, /* of that limit, in a chart that has dropped its edges */
    LIMIT_FOREST_MEGABYTES = 256,      /* also for the fragments of one forest */
    LIMIT_LM_ORDER = 255,
    LIMIT_TREE_DEPTH = 70000,  /* of a treebank's tree; room for one level a word */
    LIMIT_TREE_NODES = 500000, /* of one tree of a treebank */

    /* A treebank's notation and layout are told from this much of its start. */
    LIMIT_TREEBANK_HEAD_BYTES = 4 << 20,

    /* Past these, a list of the best derivations is refused. */
    LIMIT_LISTED_RULES = 8000000,       /* of all its derivations together */
    LIMIT_LISTED_ITEMS = 2000000,       /* the same for the items of a chart */
    LIMIT_LISTED_TERM_NODES = 30000000, /* of all their terms together */
    LIMIT_RANKING_MEGABYTES = 1024,

    /* Past these, an operation on tree automata is refused. */
    LIMIT_AUTOMATON_STEPS = 200000000,
    LIMIT_AUTOMATON_MEGABYTES = 1024,
    LIMIT_AUTOMATON_CHILDREN = 20000000, /* of all the rules of a result */
    LIMIT_SAMPLE_NODES = 1000000,
    LIMIT_INSIDE_ROUNDS = 100000, /* of iteration, for the sums over a large cycle */

    /* Past these, a grammar gets no Chomsky normal form. */
    LIMIT_CNF_RULES = 10000000, /* before or after any stage */
    LIMIT_CNF_NULLABLE = 20,    /* of one rule's children, if ε is removed without binarizing */

    /* Past these, an image or a preimage has the right trees, but no weights. */
    LIMIT_CHAIN_CYCLE = 1000, /* the states that lead to each other by chain rules */
    LIMIT_COPIES = 16,        /* of one subtree */
    LIMIT_COPY_STEPS = 5000000,

    /* Past these, Algorithm 1 carries a rule over. */
    LIMIT_RANK = 64,
    LIMIT_ARITY = 1024,
    LIMIT_PRODUCT_RULES = 2000000,
    LIMIT_PRODUCT_STEPS = 500000000,
    LIMIT_MERGED_SETS = 4096, /* of an LCFRS rule's children, as in lua/furca/brules/tuple.lua */

    /* Past these, a rule gets its usual tree in a compact binarization. */
    LIMIT_OFFERED_FORKS = 10000,    /* of its Gv */
    LIMIT_PLANNED_FORKS = 30000000, /* the different ones of all rules so far */

    /* A grammar with a cycle of unit and empty rules through more predicates gets no dense chart.
     */
    LIMIT_DENSE_CYCLE = 256,

    /* Past this rank, a b-rule with `ask_last` is not asked about a rule that fails without it. */
    LIMIT_NEEDLESS_RANK = 10,

    /* Past these, the search for an LCFRS rule's best binarization settles for a greedy one. */
    LIMIT_SEARCH_SETS = 100000,
    LIMIT_SEARCH_STEPS = 50000000,
};

/* These fail, without a place, past LIMIT_SENTENCE, LIMIT_NESTING and LIMIT_TREE_DEPTH. */
bool limit_check_sentence(size_t words, Diag *diag);
bool limit_check_derivation(size_t depth, Diag *diag);
bool limit_check_tree_depth(size_t depth, Diag *diag);

/* Fails for a count of more than LIMIT_COUNT_DIGITS. */
bool limit_refuse_count(Diag *diag);

/* Clears the failure if it is a passed limit, so that another way can be tried. */
bool limit_forgive(Diag *diag);

/* Fails, since a chart has passed so many megabytes. */
bool limit_refuse_chart(size_t megabytes, Diag *diag);

#endif

/* What Algorithm 1 remembers from rule to rule. It is keyed by shape, never by words.
 *
 * Whole rules seldom have the same shape: of a million composed rules, three in four differ.
 * But b_i is a substitution, so Gi, G′i and G″i are put together from one part for each node of
 * the term, and those parts recur all the time. A cache belongs to one thread, and what it
 * forgets changes no result. */
#ifndef FURCA_BINARIZE_SHAPES_H
#define FURCA_BINARIZE_SHAPES_H

#include "binarize/setup.h"
#include "binarize/vartree.h"

/* The variable trees that one node allows over its children with variables, which count as
 * x1, x2, ... from the left. Equal languages are one object. */
typedef struct Language {
    uint32_t id;
    VarGrammar trees;
} Language;

/* A symbol's b(f), where it is known which children have variables. */
typedef struct Site {
    uint32_t id;
    const Rtg *terms;
    const VarSet *sets;       /* var_i, over the children with variables */
    const Language *language; /* NULL if there is one such child, and a term for it */
} Site;

/* One tree of a Language. Equal trees are one object. */
typedef struct LocalTree {
    uint32_t id;
    VarTree tree;
} LocalTree;

typedef struct Shapes Shapes;

/* `budget` is the number of bytes at which `shapes_tidy` forgets everything. */
Shapes *shapes_new(const Setup *setup, size_t budget);
void shapes_free(Shapes *shapes);

/* Call between rules: what the cache has handed out may be gone afterwards. */
void shapes_tidy(Shapes *shapes);

const Setup *shapes_setup(const Shapes *shapes);

/* b_i(symbol). Fails with DIAG_LIMIT if that is too large. */
const Expansion *shapes_expansion(Shapes *shapes, size_t side, const Term *symbol, Diag *diag);

/* `open` has a bit for each of the `arity` children, set if that child has variables. */
const Site *shapes_site(Shapes *shapes, const Expansion *expansion, const VarSet *open,
                        uint32_t arity, Diag *diag);

/* The language of a symbol that is kept as it is, and has two or more children with variables:
 * one fork, or no tree at all. */
const Language *shapes_kept_language(Shapes *shapes, uint32_t open_children);

/* `forks` are in preorder. */
const LocalTree *shapes_local_tree(Shapes *shapes, const Fork *forks, uint32_t count);

/* The selected term of the site that has this tree. `tree` is NULL if `site->language` is. */
const Term *shapes_term(Shapes *shapes, const Site *site, const LocalTree *tree, Diag *diag);

/* The entry for a whole rule's outcome, whose `pointer` the caller fills from `shapes_arena`. */
Entry *shapes_outcome(Shapes *shapes, Text key);
Arena *shapes_arena(Shapes *shapes);

#endif

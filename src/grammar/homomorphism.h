/* Tree homomorphisms (Büchse et al. 2013, §2). */
#ifndef FURCA_GRAMMAR_HOMOMORPHISM_H
#define FURCA_GRAMMAR_HOMOMORPHISM_H

#include "grammar/term.h"

/* h(tree). `images[n]` is h of the symbol at `tree[n]`: a term whose variables stand for that
 * node's children, and which may copy or drop them. A variable of the tree is its own image. */
const Term *homomorphism_apply(Arena *arena, const Term *tree, const Term *const *images,
                               Diag *diag);

/* One more than the greatest variable of `term`; 0 if it has none. */
uint32_t term_variable_bound(const Term *term);

#endif

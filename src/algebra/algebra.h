/* The string and the tree algebra side by side: their terms, leaves and values.
 * In the string algebra a nullary symbol is a word and con_k concatenates. */
#ifndef FURCA_ALGEBRA_ALGEBRA_H
#define FURCA_ALGEBRA_ALGEBRA_H

#include "grammar/irtg.h"

/* `term` as a term of the algebra, or a failure that names the symbol which the algebra lacks. */
const Term *algebra_admit(Arena *arena, AlgebraKind kind, const Term *term, Diag *diag);

/* The words and variables of a string or tree term, from left to right. */
typedef VECTOR(const Term *) LeafVector;
bool algebra_leaves(Arena *arena, const Term *term, LeafVector *leaves);

/* The value of a string or tree term, as in `the old man` or `NP(DT(the) NN(man))`. A word is
 * quoted only where it would otherwise not look like one word. Variable j is shown as `values[j]`
 * if j < count, and otherwise by its name. */
void algebra_write_value(Buffer *out, AlgebraKind kind, const Term *term, const Text *values,
                         size_t count);

#endif

/* Clauses of a range concatenation grammar (Søgaard 2008), as terms.
 *
 * The symbol spells the predicates, the left one first, and its arguments are the children and then
 * the words. A(x 'a', y) -> B(x, y) C(x) is '{1 w3, 2 : 1, 2 : 1}'(x1,x2,a): a number is a variable
 * of the clause, and wN the word that is argument N. */
#ifndef FURCA_PARSE_CLAUSE_H
#define FURCA_PARSE_CLAUSE_H

#include "algebra/tuple.h"

/* Predicate 0 is the left one, and j + 1 that of child j. The `child` of a piece that is no word is
 * the number of a variable, from 0. */
typedef struct Clause {
    Tuple *predicates;
    uint32_t variable_count;
} Clause;

bool clause_of_term(Arena *arena, const Term *term, uint32_t rank, Clause *clause, Diag *diag);

#endif

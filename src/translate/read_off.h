/* Reading an LCFRS off a treebank: a rule for each node. */
#ifndef FURCA_TRANSLATE_READ_OFF_H
#define FURCA_TRANSLATE_READ_OFF_H

#include "grammar/irtg.h"

/* A node's nonterminal is its label, and from a fan-out of 2 on also that, as in VP_2. Equal rules
 * are one, with their count and their relative frequency for that nonterminal. The roots are the
 * start states. `trees` gets how many trees have each greatest fan-out. */
bool read_off(Arena *arena, const Source *source, Irtg *grammar, IndexVector *trees, Diag *diag);

#endif

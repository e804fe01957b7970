/* Trees and forests as text. Forests have the format of the Egret parser, which Travatar reads:
 *
 *     sentence 1
 *     dogs bark
 *     N[0,0] => dogs ||| 0
 *     V[1,1] => bark ||| 0
 *     S[0,1] => N[0,0] V[1,1] ||| 0
 *
 * A node has its first and last word, and its edges come before any that has it as a child. */
#ifndef FURCA_TRANSLATE_FOREST_TEXT_H
#define FURCA_TRANSLATE_FOREST_TEXT_H

#include "base/buffer.h"
#include "translate/forest.h"
#include "translate/treebank.h"

/* The next tree or forest of the treebank, which owns its text. A parse that failed has no words.
 * `*place` is where it starts, or NULL at the end. `*scored` is set if an edge had a score. */
bool forest_read(Treebank *treebank, Arena *arena, Forest *forest, const char **place, bool *scored,
                 Diag *diag);

/* The tree of each node's first edge, in Penn brackets. */
bool forest_write_tree(Arena *arena, const Forest *forest, Buffer *out);

/* From the line of words on. */
void forest_write_edges(const Forest *forest, Buffer *out);

#endif

/* From binarization terms to a binarization (Büchse et al. 2013, §3.2 and Fig. 6).
 *
 * The paper decomposes a term into one box for each node, merges boxes until each has two
 * children, and reorders those children. A box with one child may merge up or down; here it
 * always merges up. So each box but the top one begins at a node with two children that have
 * variables, and the three steps come to one cut above each such node. */
#ifndef FURCA_BINARIZE_BOXES_H
#define FURCA_BINARIZE_BOXES_H

#include "binarize/vartree.h"

/* Cuts `term`, whose variable tree is `tree`. `boxes[f * stride]` becomes the box of fork f, a
 * term in which x1 stands for the fork's left side and x2 for its right. */
bool boxes_cut(Arena *arena, const Term *term, VarTree tree, const Term **boxes, size_t stride);

#endif

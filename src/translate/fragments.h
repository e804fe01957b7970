/* The tree fragments of a forest that make rules (Galley et al. 2004; Zhang et al. 2011, §2.1). */
#ifndef FURCA_TRANSLATE_FRAGMENTS_H
#define FURCA_TRANSLATE_FRAGMENTS_H

#include "algebra/links.h"
#include "translate/forest.h"

enum { MERIT_SIZE = 4 };

/* The lower comes first, by the first number in which two differ. */
typedef struct Merit {
    double values[MERIT_SIZE];
} Merit;

typedef struct FragmentSize {
    uint32_t height; /* 1 for a single node */
    uint32_t frontier, words;
} FragmentSize;

typedef struct Fragment {
    uint32_t node;
    const IndexVector *edge; /* NULL for a word or a variable */
    struct Fragment **parts;
    uint32_t *places; /* of the parts, in their nodes' lists */
    FragmentSize size;
    uint32_t minimal; /* how many minimal rules it is made of */
    uint32_t serial;
    Merit merit;
    uint32_t pattern; /* the caller's, plus 1 */
} Fragment;

typedef struct Site {
    uint32_t from, to; /* the target words from its first link to its last; the root has them all */
    bool admissible;   /* it and they are linked to each other, and to nothing else */
    bool used;         /* by some tree of the forest */
    VECTOR(Fragment *) fragments; /* an admissible node's first is the variable */
} Site;

typedef struct Composing {
    uint32_t most_minimal; /* unless 0: every fragment of up to so many minimal rules */
    uint32_t per_node;     /* otherwise the best so many, by cube pruning */
    bool (*merit)(void *context, FragmentSize size, Merit *merit, Diag *diag); /* NULL: the size */
    void *context;
} Composing;

/* A site for each node. The links are within the two sentences, and no two are equal. */
Site *fragments_find(Arena *arena, const Forest *forest, const LinkVector *links,
                     uint32_t target_length, const Composing *composing, Diag *diag);

#endif

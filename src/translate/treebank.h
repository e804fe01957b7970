/* Reading treebanks: Penn brackets, discbracket, export and CoNLL-U. */
#ifndef FURCA_TRANSLATE_TREEBANK_H
#define FURCA_TRANSLATE_TREEBANK_H

#include "base/diag.h"
#include "base/vector.h"

#define NO_PARENT UINT32_MAX

typedef struct TreeNode {
    Text label;
    uint32_t parent; /* NO_PARENT for the root */
    bool is_head;
} TreeNode;

typedef struct TreeWord {
    Text form;
    uint32_t node; /* its tag, or in a dependency tree its own node */
    Text tag;      /* in CoNLL-U */
} TreeWord;

/* One root, no cycle, and a word under each node. Branches may cross. */
typedef struct Sentence {
    VECTOR(TreeNode) nodes;
    VECTOR(TreeWord) words; /* in their order */
    const char *place;      /* in the source */
} Sentence;

/* The last is that of translate/forest_text.h. */
typedef enum TreeNotation {
    TREES_BRACKETS,
    TREES_EXPORT,
    TREES_CONLLU,
    TREES_FORESTS
} TreeNotation;

typedef struct Treebank {
    const Source *source;
    Text rest;
    TreeNotation notation;
} Treebank;

/* Tells the notation from the content. */
Treebank treebank_open(const Source *source);

/* At the end, the sentence has no nodes. One that a parser failed on, as in (()), has no words. It
 * borrows from the source. */
bool treebank_next(Treebank *treebank, Arena *arena, Sentence *sentence, Diag *diag);

#endif

/* Which child of each phrase is its head. */
#ifndef FURCA_TRANSLATE_HEADS_H
#define FURCA_TRANSLATE_HEADS_H

#include "base/table.h"
#include "translate/children.h"

/* One line of a file of head rules. */
typedef struct HeadRule {
    TextVector candidates; /* with none, it takes the first child that it comes to */
    bool from_right;
    bool by_position; /* the first child that is any candidate, and not the best candidate */
} HeadRule;

/* Start one as `(HeadRules){.by_label.arena = arena}`. Case does not count. */
typedef struct HeadRules {
    Table by_label;
    VECTOR(struct HeadRuleList) lists; /* by the label's id */
} HeadRules;

/* A label's rules are tried in the order of their adding. It copies the texts. */
bool heads_add_rule(HeadRules *rules, Text label, HeadRule rule);

/* Sets `is_head` on one child of each phrase that has three children or more. That is the child
 * that has it already, or else the first with the edge label or function tag HD, or else the one
 * that the rules pick. Failing all these it is the first child that is no punctuation, and the
 * phrase is counted in `*guessed`. A word without a tag is never marked. */
bool heads_mark(Arena *scratch, const HeadRules *rules, Sentence *sentence, uint64_t *guessed);

#endif

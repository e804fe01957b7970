/* Counting the tree-to-string rules of a corpus, and scoring them. */
#ifndef FURCA_TRANSLATE_RULE_TABLE_H
#define FURCA_TRANSLATE_RULE_TABLE_H

#include "translate/fragments.h"
#include "translate/patterns.h"

/* In `word_pairs`, in place of a symbol. */
#define NO_WORD (UINT32_MAX - 1)
#define ALL_WORDS (UINT32_MAX - 2)

typedef struct RuleCount {
    uint32_t source, target; /* a pattern, and an entry of `targets` */
    uint32_t count, source_count;
    uint32_t alignment, votes; /* the most frequent */
} RuleCount;

/* Counts of pairs of numbers. */
typedef struct PairCounts {
    Pairs pairs;
    IndexVector counts;
} PairCounts;

typedef struct RuleTable {
    Arena *arena;
    Patterns patterns;
    Table targets;    /* lists of tokens, each with its count for a number */
    Table alignments; /* lists of links between leaves */
    Pairs numbers;    /* of the rules */
    VECTOR(RuleCount) rules;
    PairCounts rivals;     /* a rule with one of its other alignments */
    PairCounts word_pairs; /* links; an unaligned word has one with NO_WORD */
    uint64_t instances;
} RuleTable;

RuleTable rule_table_new(Arena *arena);

/* Counts each rule once for each place where it occurs. If a limit is passed, nothing
 * is counted. */
bool rule_table_add(RuleTable *table, Arena *scratch, const Forest *forest,
                    const TextVector *target, const LinkVector *links, const Composing *composing,
                    Diag *diag);

/* Puts the rules of each source side together, the most frequent first. Nothing is added after. */
void rule_table_finish(RuleTable *table);

/* A rule with its features, counts and alignment. It borrows from the table, which threads may
 * share. */
bool rule_table_rule(const RuleTable *table, Arena *arena, size_t index, Rule *rule, Diag *diag);

#endif

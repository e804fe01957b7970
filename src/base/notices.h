/* Notices: what a run has to tell the user without stopping, counted by kind. */
#ifndef FURCA_BASE_NOTICES_H
#define FURCA_BASE_NOTICES_H

#include "base/text.h"

/* notices.c has the message of each kind. */
typedef enum NoticeKind {
    NOTICE_NONE, /* for tables in which some entries have no notice */

    /* Reading */
    NOTICE_LATIN1,
    NOTICE_ARPA_NO_UNKNOWN,
    NOTICE_NO_START_IN_INPUT,
    NOTICE_ALTO_CONCATENATION,
    NOTICE_ALTO_SYMBOL_LIKE_VARIABLE,
    NOTICE_HIERO_SOURCE_INDICES,
    NOTICE_HIERO_TARGET_LABELS,
    NOTICE_NLTK_NO_PROBABILITY,
    NOTICE_NLTK_LONE_START,
    NOTICE_NLTK_EPSILON,
    NOTICE_NLTK_LATE_EPSILON,
    NOTICE_TEXTBOOK_NO_RULE,
    NOTICE_TEXTBOOK_LETTERS,
    NOTICE_TEXTBOOK_WHOLE_WORD,
    NOTICE_TEXTBOOK_PUNCTUATION,
    NOTICE_TEXTBOOK_ELLIPSIS,
    NOTICE_TEXTBOOK_EBNF,
    NOTICE_TEXTBOOK_RULE_NUMBER,
    NOTICE_TEXTBOOK_WEIGHT,
    NOTICE_TEXTBOOK_NO_WEIGHT,
    NOTICE_TEXTBOOK_NUMBER,
    NOTICE_TEXTBOOK_STEP,
    NOTICE_TEXTBOOK_DOTS,
    NOTICE_TEXTBOOK_OPTIONAL,
    NOTICE_TEXTBOOK_BRACKETS,
    NOTICE_TEXTBOOK_CHOICE,
    NOTICE_TEXTBOOK_BARS,
    NOTICE_TEXTBOOK_BAR,
    NOTICE_TIBURON_TEXTBOOK_SIGN,
    NOTICE_TIBURON_CURLY_QUOTES,
    NOTICE_NO_BREAK_LETTERS,
    NOTICE_NO_BREAK_BLANKS,
    NOTICE_GR_OR_BITPAR,
    NOTICE_TIBURON_COPIED_VARIABLE,
    NOTICE_TIBURON_ADDED_RULES,
    NOTICE_BERKELEY_CLOSURE,
    NOTICE_BUBS_COMMENTS,
    NOTICE_CCPC_NO_START,

    /* Reading treebanks */
    NOTICE_TREEBANK_BANNER,
    NOTICE_TREE_NOT_INDENTED,
    NOTICE_BINARIZED_TRACES,
    NOTICE_LABEL_LIKE_FANOUT,
    NOTICE_COMMON_ROOT,

    /* Binarizing */
    NOTICE_SEARCH_OUT_OF_BUDGET,
    NOTICE_NONLINEAR_CARRIED_OVER,
    NOTICE_NONLINEAR_LEFT_OUT,
    NOTICE_PAST_LIMIT_CARRIED_OVER,
    NOTICE_PAST_LIMIT_LEFT_OUT,
    NOTICE_LINKS_DROPPED,
    NOTICE_USUAL_TREE,
    NOTICE_PLAN_IS_FULL,

    /* Writing: what the output cannot hold */
    NOTICE_NO_START_IN_OUTPUT,
    NOTICE_LOST_START,
    NOTICE_LOST_LATE_START,
    NOTICE_LOST_PREAMBLE,
    NOTICE_LOST_LABEL,
    NOTICE_LOST_WEIGHT,
    NOTICE_LOST_FEATURES,
    NOTICE_LOST_SCORES,
    NOTICE_LOST_ALIGNMENT,
    NOTICE_LOST_COUNTS,
    NOTICE_LOST_PROPERTIES,
    NOTICE_LOST_FRAGMENT,
    NOTICE_LOST_HEAD,
    NOTICE_LOST_TIE,
    NOTICE_LOST_ORIGINAL,
    NOTICE_LOST_LEXICAL_RULES,
    NOTICE_LOST_PHRASAL_RULES,

    /* Writing: what was changed, or what the format's owner will make of it */
    NOTICE_SPELT_LABELS,
    NOTICE_SPELT_WORDS,
    NOTICE_SCORES_AS_COSTS,
    NOTICE_COSTS_AS_SCORES,
    NOTICE_ALTO_UNKNOWN_ALGEBRA,
    NOTICE_ALTO_EMPTY,
    NOTICE_ALTO_BOTH_QUOTES,
    NOTICE_ALTO_STAR_WORD,
    NOTICE_ALTO_WORD_LIKE_VARIABLE,
    NOTICE_ALTO_TWO_ARITIES,
    NOTICE_ALTO_EQUAL_RULES,
    NOTICE_ALTO_UNPARSED_NODE,
    NOTICE_ALTO_TAG_ARITIES,
    NOTICE_HIERO_COMMA_IN_LABEL,
    NOTICE_HIERO_WORD_LIKE_LABEL,
    NOTICE_JOSHUA_EMPTY_TARGET,
    NOTICE_MOSES_FACTORS,
    NOTICE_MOSES_SCORE_COUNT,
    NOTICE_MOSES_EMPTY_SOURCE,
    NOTICE_NLTK_WEIGHT_ABOVE_ONE,
    NOTICE_WEIGHTS_AS_COUNTS,
    NOTICE_BERKELEY_INTERMEDIATES,
    NOTICE_BERKELEY_NUMBERS,
    NOTICE_BERKELEY_SUBSTATES,
    NOTICE_BUBS_NO_WORDS,
    NOTICE_CCPC_RANK,
    NOTICE_DISCODOP_RESERVED,
    NOTICE_DISCODOP_WEIGHT,
    NOTICE_RPARSE_ONE_START,
    NOTICE_TIBURON_ONE_START,
    NOTICE_TIBURON_QUOTED_SYMBOLS,
    NOTICE_TRAVATAR_BARE_FEATURES,
    NOTICE_TRAVATAR_SCATTERED_SOURCE,
    NOTICE_TRAVATAR_TOO_MANY_SOURCES,
    NOTICE_TRAVATAR_EMPTY_SOURCE,
    NOTICE_TRAVATAR_UNARY_LOOP,

    NOTICE_KINDS
} NoticeKind;

typedef struct NoticeType {
    const char *name;    /* by which Lua knows the kind */
    const char *unit;    /* what is counted, "rule" or "line"; NULL if the count is not shown */
    const char *message; /* {count} stands for the count with its unit, {detail} for the detail */
} NoticeType;

const NoticeType *notice_type(NoticeKind kind);

enum { NOTICE_LINES = 3 };

typedef struct Notice {
    NoticeKind kind;
    uint64_t count;
    uint64_t lines[NOTICE_LINES]; /* the first ones; 0 where there is none */
    char detail[320];             /* of the first occurrence */
} Notice;

/* A zeroed Notices is empty. */
typedef struct Notices {
    size_t count;
    Notice items[NOTICE_KINDS]; /* in the order in which the kinds first occurred */
} Notices;

void notices_add(Notices *notices, NoticeKind kind, uint64_t line, Text detail);

/* Moves `later`, which is about the lines that follow, into `notices`. */
void notices_absorb(Notices *notices, Notices *later);

#endif

#include "base/notices.h"

#include <assert.h>
#include <stdio.h>

static const NoticeType TYPES[NOTICE_KINDS] = {
    [NOTICE_LATIN1] =
        {"latin1", "line",
         "read {count} as Latin-1, not being UTF-8; --encoding names another encoding"},
    [NOTICE_ARPA_NO_UNKNOWN] =
        {"arpa_no_unknown", NULL,
         "the model has neither <unk> nor <UNK>, so an unknown word scores -100, as in KenLM"},
    [NOTICE_NO_START_IN_INPUT] = {"no_start_in_input", NULL,
                                  "no state is marked as a start state with !"},
    [NOTICE_ALTO_CONCATENATION] = {"alto_concatenation", NULL,
                                   "read {detail} as concatenation, though Alto's StringAlgebra "
                                   "has only * with two arguments"},
    [NOTICE_ALTO_SYMBOL_LIKE_VARIABLE] =
        {"alto_symbol_like_variable", NULL,
         "read {detail} as a constant; in this format the variables are ?1, ?2 and so on"},
    [NOTICE_HIERO_SOURCE_INDICES] = {"hiero_source_indices", NULL,
                                     "ignored source indices that do not count 1, 2, ... from the "
                                     "left, as Joshua does; the first is {detail}"},
    [NOTICE_HIERO_TARGET_LABELS] = {"hiero_target_labels", NULL,
                                    "ignored target labels that differ from the source's, as "
                                    "Joshua does; the first is {detail}"},
    [NOTICE_NLTK_NO_PROBABILITY] =
        {"nltk_no_probability", "rule",
         "gave the weight 0 to {count} without a probability, as NLTK does"},
    [NOTICE_NLTK_LONE_START] = {"nltk_lone_start", NULL,
                                "took {detail} for the start symbol; NLTK wants `%start {detail}`"},
    [NOTICE_NLTK_EPSILON] = {"nltk_epsilon", NULL,
                             "read {detail} as the empty string, since it has no rule; NLTK takes "
                             "it for a nonterminal, and wants an empty alternative"},
    [NOTICE_NLTK_LATE_EPSILON] =
        {"nltk_late_epsilon", NULL,
         "took {detail} for a nonterminal, as NLTK does, since it comes this late in a large file; "
         "for the empty string, leave the alternative empty"},
    [NOTICE_TEXTBOOK_NO_RULE] =
        {"textbook_no_rule", NULL,
         "a symbol without a rule is a word, and there is no rule for {detail}"},
    [NOTICE_TEXTBOOK_LETTERS] = {"textbook_letters", NULL,
                                 "read each letter of {detail} as a word, since this grammar joins "
                                 "its symbols as in aSb; quotes keep a word whole"},
    [NOTICE_TEXTBOOK_WHOLE_WORD] = {"textbook_whole_word", NULL,
                                    "read {detail} as one word, though it holds a nonterminal's "
                                    "name; blanks part symbols, and quotes mark a word"},
    [NOTICE_TEXTBOOK_PUNCTUATION] =
        {"textbook_punctuation", NULL,
         "took the {detail} at the end of a rule for punctuation; a word there needs quotes"},
    [NOTICE_TEXTBOOK_ELLIPSIS] =
        {"textbook_ellipsis", NULL,
         "left out the alternative {detail}, since the rules that it stands for are unknown"},
    [NOTICE_TEXTBOOK_EBNF] =
        {"textbook_ebnf", NULL,
         "read {detail} as a word; furca does not read the repetitions and options of EBNF"},
    [NOTICE_TEXTBOOK_RULE_NUMBER] = {"textbook_rule_number", NULL,
                                     "took {detail} for the number of its rule, and left it out; a "
                                     "weight stands in square brackets"},
    [NOTICE_TEXTBOOK_WEIGHT] = {"textbook_weight", NULL,
                                "took {detail} for a weight; words there need quotes"},
    [NOTICE_TEXTBOOK_NO_WEIGHT] =
        {"textbook_no_weight", NULL,
         "the alternative {detail} has no weight, though others end in one, so its weight is 1"},
    [NOTICE_TEXTBOOK_NUMBER] = {"textbook_number", NULL,
                                "read {detail} as words, and not as a weight; a weight is like "
                                "[0.5] and ends its alternative, and quotes mark a word"},
    [NOTICE_TEXTBOOK_STEP] = {"textbook_step", NULL,
                              "filled in the dots from {detail} on, in the steps that the "
                              "alternatives beside them take"},
    [NOTICE_TEXTBOOK_DOTS] = {"textbook_dots", NULL,
                              "read the dots of {detail} as a word; a range is written 0 | ... | "
                              "9, and quotes mark a word"},
    [NOTICE_TEXTBOOK_OPTIONAL] = {"textbook_optional", NULL,
                                  "took {detail} for an optional part, and made a rule with it and "
                                  "one without; brackets that are words need quotes"},
    [NOTICE_TEXTBOOK_BRACKETS] = {"textbook_brackets", NULL,
                                  "read the brackets of {detail} as words; for an optional part, "
                                  "write one alternative with it and one without"},
    [NOTICE_TEXTBOOK_CHOICE] = {"textbook_choice", NULL,
                                "read the bracket of {detail} as a word, since a bar parts whole "
                                "alternatives even within brackets"},
    [NOTICE_TEXTBOOK_BARS] =
        {"textbook_bars", NULL,
         "read {detail} as a word; for an empty alternative, write ε between the bars"},
    [NOTICE_TEXTBOOK_BAR] = {"textbook_bar", NULL,
                             "took each | in the rule for {detail} to part alternatives, which "
                             "leaves a useless one; the word | needs quotes"},
    [NOTICE_TIBURON_TEXTBOOK_SIGN] = {"tiburon_textbook_sign", NULL,
                                      "read {detail} as a word, as Tiburon does; --from textbook "
                                      "reads the file as a textbook's grammar"},
    [NOTICE_TIBURON_CURLY_QUOTES] =
        {"tiburon_curly_quotes", "line",
         "took the curly quotes in {count} for letters, as Tiburon does"},
    [NOTICE_NO_BREAK_LETTERS] =
        {"no_break_letters", "line",
         "took the no-break spaces in {count} for letters, and not for blanks"},
    [NOTICE_NO_BREAK_BLANKS] =
        {"no_break_blanks", "line",
         "took the no-break spaces or other Unicode spaces in {count} for blanks"},
    [NOTICE_GR_OR_BITPAR] = {"gr_or_bitpar", NULL,
                             "read this as gr, where a symbol without a rule is a word; --from "
                             "bitpar reads such symbols as tags"},
    [NOTICE_TIBURON_COPIED_VARIABLE] =
        {"tiburon_copied_variable", NULL,
         "an IRTG translates a copied variable once, in its first state, so the values of rules "
         "that copy are not Tiburon's"},
    [NOTICE_TIBURON_ADDED_RULES] =
        {"tiburon_added_rules", "rule",
         "added {count} so that the states say which labels the variables demand"},
    [NOTICE_BERKELEY_CLOSURE] =
        {"berkeley_closure", "rule",
         "left out {count} from a nonterminal to itself. Berkeley's unary rules stand for whole "
         "chains, so the best weight is its own, but counts and sums take a chain several times"},
    [NOTICE_BUBS_COMMENTS] = {"bubs_comments", "rule",
                              "took {count} for # above the lexicon for a comment, as BUBS does"},
    [NOTICE_CCPC_NO_START] = {"ccpc_no_start", NULL,
                              "ccpc will find no start symbol, since it needs just one left side "
                              "that is S, or S and no other letter"},
    [NOTICE_TREEBANK_BANNER] = {"treebank_banner", NULL,
                                "took the text before the first tree for a banner"},
    [NOTICE_TREE_NOT_INDENTED] = {"tree_not_indented", NULL,
                                  "this tree goes on over lines that are not indented; if those "
                                  "are other trees, it lacks a closing bracket"},
    [NOTICE_BINARIZED_TRACES] = {"binarized_traces", NULL,
                                 "kept the traces as words, since these trees were binarized with "
                                 "them"},
    [NOTICE_LABEL_LIKE_FANOUT] = {"label_like_fanout", NULL,
                                  "added _1 to labels that are also the name of another label with "
                                  "its fan-out; the first is {detail}"},
    [NOTICE_COMMON_ROOT] = {"common_root", NULL,
                            "the roots have several labels, so the start symbol {detail} leads to "
                            "each with its share of the trees"},
    [NOTICE_SEARCH_OUT_OF_BUDGET] =
        {"search_out_of_budget", "rule",
         "the search ran out of its budget on {count}, whose result is a greedy one"},
    [NOTICE_NONLINEAR_CARRIED_OVER] =
        {"nonlinear_carried_over", "rule",
         "carried over {count} in which a variable is copied or dropped"},
    [NOTICE_NONLINEAR_LEFT_OUT] = {"nonlinear_left_out", "rule",
                                   "left out {count} in which a variable is copied or dropped"},
    [NOTICE_PAST_LIMIT_CARRIED_OVER] = {"past_limit_carried_over", "rule",
                                        "carried over {count} past a limit: {detail}"},
    [NOTICE_PAST_LIMIT_LEFT_OUT] = {"past_limit_left_out", "rule",
                                    "left out {count} past a limit: {detail}"},
    [NOTICE_LINKS_DROPPED] =
        {"links_dropped", "rule",
         "dropped the alignment links of words that went into virtual rules, in {count}"},
    [NOTICE_USUAL_TREE] = {"usual_tree", "rule",
                           "took the usual variable tree for {count} past a limit: {detail}"},
    [NOTICE_PLAN_IS_FULL] = {"plan_is_full", "rule",
                             "took the usual variable tree for {count}, since the rules before "
                             "have reached the limit of --compact on forks"},
    [NOTICE_NO_START_IN_OUTPUT] =
        {"no_start_in_output", NULL,
         "the output marks no start state, since no rule has one; --start names it"},
    [NOTICE_LOST_START] = {"lost_start", NULL,
                           "the output has no way to say that {detail} is a start symbol"},
    [NOTICE_LOST_LATE_START] = {"lost_late_start", NULL,
                                "the output cannot say this late that {detail} is a start symbol"},
    [NOTICE_LOST_PREAMBLE] = {"lost_preamble", NULL,
                              "the output cannot hold Alto's feature declarations"},
    [NOTICE_LOST_LABEL] = {"lost_label", "rule", "the output cannot hold the label of {count}"},
    [NOTICE_LOST_WEIGHT] = {"lost_weight", "rule", "the output cannot hold the weight of {count}"},
    [NOTICE_LOST_FEATURES] = {"lost_features", "rule",
                              "the output cannot hold the features of {count}"},
    [NOTICE_LOST_SCORES] = {"lost_scores", "rule", "the output cannot hold the scores of {count}"},
    [NOTICE_LOST_ALIGNMENT] = {"lost_alignment", "rule",
                               "the output cannot hold the word alignment of {count}"},
    [NOTICE_LOST_COUNTS] = {"lost_counts", "rule", "the output cannot hold the counts of {count}"},
    [NOTICE_LOST_PROPERTIES] = {"lost_properties", "rule",
                                "the output cannot hold the properties of {count}"},
    [NOTICE_LOST_FRAGMENT] = {"lost_fragment", "rule",
                              "the output cannot hold the tree fragment of {count}"},
    [NOTICE_LOST_HEAD] = {"lost_head", "rule", "the output cannot hold the head mark of {count}"},
    [NOTICE_LOST_TIE] = {"lost_tie", "rule", "the output cannot hold the tying class of {count}"},
    [NOTICE_LOST_ORIGINAL] = {"lost_original", "rule",
                              "the output cannot hold the transducer states of {count}"},
    [NOTICE_LOST_LEXICAL_RULES] = {"lost_lexical_rules", "rule",
                                   "left out the words of {count}; --write-lexicon FILE writes "
                                   "them too, and --to {detail} writes only them"},
    [NOTICE_LOST_PHRASAL_RULES] = {"lost_phrasal_rules", "rule",
                                   "left out {count} that a lexicon has no place for"},
    [NOTICE_SPELT_LABELS] =
        {"spelt_labels", NULL,
         "the output spells some labels in another way, which furca reads back: {detail}"},
    [NOTICE_SPELT_WORDS] = {"spelt_words", NULL,
                            "the output spells some words in another way, which furca reads back "
                            "and other tools need in their input: {detail}"},
    [NOTICE_SCORES_AS_COSTS] = {"scores_as_costs", "rule",
                                "wrote each score p of {count} as the cost -ln p"},
    [NOTICE_COSTS_AS_SCORES] =
        {"costs_as_scores", "rule",
         "took the bare features of {count} for costs, and wrote each v as the score exp(-v)"},
    [NOTICE_ALTO_UNKNOWN_ALGEBRA] =
        {"alto_unknown_algebra", NULL,
         "Alto will refuse the output, since it has no algebra {detail}"},
    [NOTICE_ALTO_EMPTY] =
        {"alto_empty", NULL,
         "Alto will read *E* as a word, since it has no empty string or sequence"},
    [NOTICE_ALTO_BOTH_QUOTES] =
        {"alto_both_quotes", NULL,
         "Alto will refuse a name with both kinds of quote; the first is {detail}"},
    [NOTICE_ALTO_STAR_WORD] =
        {"alto_star_word", NULL,
         "Alto will misread the word {detail}, since __*__ is its spelling of *"},
    [NOTICE_ALTO_WORD_LIKE_VARIABLE] = {"alto_word_like_variable", NULL,
                                        "Alto will read the word {detail} as a variable"},
    [NOTICE_ALTO_TWO_ARITIES] =
        {"alto_two_arities", NULL,
         "Alto will refuse a symbol with two numbers of children; the first is {detail}"},
    [NOTICE_ALTO_EQUAL_RULES] = {"alto_equal_rules", "rule",
                                 "Alto will not count {count} equal to an earlier one; a label of "
                                 "its own keeps a rule apart"},
    [NOTICE_ALTO_UNPARSED_NODE] =
        {"alto_unparsed_node", NULL,
         "Alto may fail to parse a tree in which one nonterminal stands for several children of a "
         "node; the first such node is {detail}"},
    [NOTICE_ALTO_TAG_ARITIES] =
        {"alto_tag_arities", NULL,
         "Alto will parse no tree with the label {detail}, unless the class is one WithArities"},
    [NOTICE_HIERO_COMMA_IN_LABEL] =
        {"hiero_comma_in_label", NULL,
         "cdec and Joshua will misread labels with a comma; the first is [{detail}]"},
    [NOTICE_HIERO_WORD_LIKE_LABEL] = {"hiero_word_like_label", NULL,
                                      "Joshua will read the word {detail} as a nonterminal"},
    [NOTICE_JOSHUA_EMPTY_TARGET] =
        {"joshua_empty_target", "rule",
         "Joshua will refuse {count} with neither a target nor features"},
    [NOTICE_MOSES_FACTORS] = {"moses_factors", NULL,
                              "Moses parts a word into factors at each |; the first is {detail}"},
    [NOTICE_MOSES_SCORE_COUNT] =
        {"moses_score_count", "rule",
         "Moses will refuse {count} with another number of scores than the first"},
    [NOTICE_MOSES_EMPTY_SOURCE] = {"moses_empty_source", "rule",
                                   "Moses will skip {count} with an empty source side"},
    [NOTICE_NLTK_WEIGHT_ABOVE_ONE] = {"nltk_weight_above_one", "rule",
                                      "NLTK will refuse the weight of {count}, which is above 1"},
    [NOTICE_WEIGHTS_AS_COUNTS] = {"weights_as_counts", NULL,
                                  "{detail} by their sum, which is not 1, since it takes all "
                                  "weights for counts"},
    [NOTICE_BERKELEY_INTERMEDIATES] = {"berkeley_intermediates", NULL,
                                       "in the berkeley format, a name that starts with @ is a "
                                       "node from binarizing, so the trees "
                                       "of a parse will lack such nodes; the first is {detail}"},
    [NOTICE_BERKELEY_NUMBERS] =
        {"berkeley_numbers", NULL,
         "in the berkeley format, a number after _ is a substate, so the labels of a parse will "
         "lack such numbers; the first is {detail}"},
    [NOTICE_BERKELEY_SUBSTATES] =
        {"berkeley_substates", NULL,
         "added _0 to the nonterminals without the number of a substate; the first is {detail}"},
    [NOTICE_BUBS_NO_WORDS] = {"bubs_no_words", NULL,
                              "BUBS cannot load a grammar without a rule for a word"},
    [NOTICE_CCPC_RANK] = {"ccpc_rank", "rule",
                          "ccpc's parser will ignore {count} with more than two children"},
    [NOTICE_DISCODOP_RESERVED] = {"discodop_reserved", "rule",
                                  "disco-dop will refuse {count} with the name Epsilon, or with "
                                  "the start symbol as a child"},
    [NOTICE_DISCODOP_WEIGHT] = {"discodop_weight", "rule",
                                "disco-dop will refuse {count} whose weight is not above 0"},
    [NOTICE_RPARSE_ONE_START] = {"rparse_one_start", NULL,
                                 "rparse has just one start symbol, so that is {detail}"},
    [NOTICE_TIBURON_ONE_START] = {"tiburon_one_start", NULL,
                                  "Tiburon has just one start state, so that is {detail}"},
    [NOTICE_TIBURON_QUOTED_SYMBOLS] =
        {"tiburon_quoted_symbols", NULL,
         "put symbols in quotes, which Tiburon takes for a part of them; the first is {detail}"},
    [NOTICE_TRAVATAR_BARE_FEATURES] =
        {"travatar_bare_features", "rule",
         "Travatar's decoder will refuse {count} with features that are not each name=value"},
    [NOTICE_TRAVATAR_SCATTERED_SOURCE] =
        {"travatar_scattered_source", NULL,
         "Travatar's decoder will lose rules that have one source but are not adjacent, unless you "
         "sort the output with LC_ALL=C sort; the first such source is {detail}"},
    [NOTICE_TRAVATAR_TOO_MANY_SOURCES] =
        {"travatar_too_many_sources", NULL,
         "there are too many sources to check that the rules of each are adjacent, as Travatar's "
         "decoder needs; LC_ALL=C sort makes sure"},
    [NOTICE_TRAVATAR_EMPTY_SOURCE] =
        {"travatar_empty_source", "rule",
         "Travatar's decoder will refuse {count} with an empty source side"},
    [NOTICE_TRAVATAR_UNARY_LOOP] =
        {"travatar_unary_loop", "rule",
         "Travatar's decoder will refuse {count} whose source side is just its left side"},
};

const NoticeType *notice_type(NoticeKind kind) {
    assert(kind < NOTICE_KINDS && TYPES[kind].name);
    return &TYPES[kind];
}

static Notice *find_or_add(Notices *notices, NoticeKind kind, Text detail) {
    for (size_t i = 0; i < notices->count; i++)
        if (notices->items[i].kind == kind)
            return &notices->items[i];
    Notice *notice = &notices->items[notices->count++];
    *notice = (Notice){.kind = kind};
    int length =
        detail.length < sizeof notice->detail ? (int)detail.length : text_message_length(detail);
    (void)snprintf(notice->detail, sizeof notice->detail, "%.*s", length,
                   length ? detail.bytes : "");
    return notice;
}

static void add_line(Notice *notice, uint64_t line) {
    for (size_t i = 0; i < NOTICE_LINES && notice->lines[i] != line; i++) {
        if (!notice->lines[i]) {
            notice->lines[i] = line;
            break;
        }
    }
}

void notices_add(Notices *notices, NoticeKind kind, uint64_t line, Text detail) {
    Notice *notice = find_or_add(notices, kind, detail);
    notice->count++;
    add_line(notice, line);
}

void notices_absorb(Notices *notices, Notices *later) {
    for (size_t i = 0; i < later->count; i++) {
        const Notice *from = &later->items[i];
        Notice *into = find_or_add(notices, from->kind, text_from(from->detail));
        into->count += from->count;
        for (size_t j = 0; j < NOTICE_LINES; j++)
            add_line(into, from->lines[j]);
    }
    later->count = 0;
}

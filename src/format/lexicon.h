/* Lexicons: the rules for single words, which some formats keep apart from their other rules. */
#ifndef FURCA_FORMAT_LEXICON_H
#define FURCA_FORMAT_LEXICON_H

#include "format/printer.h"
#include "format/reader.h"

/* Ends the rule, with `word` as its right side. */
bool lexicon_end_rule(Parser *parser, Text word);

/* Sets `*word` if the rule derives one word and nothing else, and otherwise NULL. */
bool lexicon_word_of(Printer *printer, const Rule *rule, const Term **word);

/* A rule for a word, in the list of all rules for that word. */
typedef struct Reading {
    const struct Reading *next;
    const Rule *rule;
} Reading;

/* Fills `words`, from its last entry to its first, with each word and its Readings. The other
 * rules get a notice. */
bool lexicon_gather(Printer *printer, Table *words);

/* Fails on a word that is not one token. */
bool lexicon_check_word(Printer *printer, Text word);

/* Could a file that is expected to be a lexicon be one of BitPar or disco-dop? Their lines have a
 * word, a tab, and tags that each have a weight. The tags may be numbers. */
bool lexicon_suits_weighted_tags(Text sample);

/* Takes the word off such a line. It may have blanks if a tab ends it. */
Text lexicon_take_word(Text *line);

/* Reads the rest of that line. */
bool lexicon_read_weighted_tags(Parser *parser, Text word, Text tags,
                                bool (*set_weight)(Parser *, Text));

/* disco-dop's weights are decimals, hexadecimal floats or fractions. */
bool discodop_set_weight(Parser *parser, Text weight);
bool discodop_is_weight(Text token);

#endif

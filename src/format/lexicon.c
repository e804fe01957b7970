/* What all lexicons share, and the two that go with an LCFRS. A line of those has a word, a tab,
 * and the word's tags. In disco-dop's, each tag has a weight after it. */
#include "format/lexicon.h"

#include "base/number.h"
#include "format/lcfrs.h"

extern const Format FORMAT_DISCODOP_LEX;

bool lexicon_end_rule(Parser *parser, Text word) {
    Term node = term_symbol_node(word, 0);
    Tuple tuple = {0};
    if (parser->head->interpretations[0].kind == ALGEBRA_STRING) {
        term_add(&parser->builder, node);
        parser->terms[0] = term_finish(&parser->builder, parser->diag);
    } else if (tuple_add(parser->arena, &tuple, (Piece){&node, 0, 0}) &&
               tuple_end_component(parser->arena, &tuple)) {
        parser->terms[0] = tuple_to_term(parser->arena, &tuple, parser->diag);
    } else {
        return diag_out_of_memory(parser->diag);
    }
    return parser->terms[0] && parser_end_rule(parser);
}

static size_t count_tokens(Text text) {
    size_t count = 0;
    for (Text token; text_next_token(&text, &token);)
        count++;
    return count;
}

Text lexicon_take_word(Text *line) {
    const char *tab = text_find(*line, TEXT("\t"));
    Text word;
    if (tab && count_tokens(text_between(tab, text_end(*line))) % 2 == 0) {
        word = text_trim(text_between(line->bytes, tab));
        *line = text_between(tab, text_end(*line));
    } else {
        text_next_token(line, &word);
    }
    return word;
}

bool lexicon_read_weighted_tags(Parser *parser, Text word, Text tags,
                                bool (*set_weight)(Parser *, Text)) {
    if (!tags.length)
        return parser_expected(parser, tags, "a tab and the word's tags");
    for (Text tag, weight; text_next_token(&tags, &tag);) {
        if (!parser_begin_rule(parser))
            return false;
        parser->rule.lhs = tag;
        if (!text_next_token(&tags, &weight))
            return parser_expected(parser, tags, "a weight after this tag");
        if (!set_weight(parser, weight) || !lexicon_end_rule(parser, word))
            return false;
    }
    return true;
}

/* `1 Num 0` might also be a rule with its weight first, so a word that is a number needs the tab
 * and the blank in their places. */
static bool is_weighted_entry(Text line) {
    Text tags = line, word = lexicon_take_word(&tags), tag, weight;
    if (!tags.length || scan_has_arrow(tags) || text_find(line, TEXT("|||")))
        return false;
    if (lcfrs_is_textbook_line(line))
        return false;
    if (number_is_valid(word) && !(tags.bytes[0] == '\t' && text_has_any(tags, " ")))
        return false;
    while (text_next_token(&tags, &tag))
        if (number_is_valid(tag) || !text_next_token(&tags, &weight) || !discodop_is_weight(weight))
            return false;
    return true;
}

static bool has_weighted_tags(Text sample) {
    return scan_most_lines(sample, "", is_weighted_entry);
}

/* Numbers as tags are safe where the line cannot be a rule: it has a tab before each tag and a
 * blank before each weight, or it has no tab and does not start with a number. */
static bool is_entry_with_any_tags(Text line) {
    Text tags = line, word = lexicon_take_word(&tags), tag, weight;
    bool has_tabs = text_has_any(line, "\t");
    if (!tags.length || scan_has_arrow(tags) || text_find(line, TEXT("|||")))
        return false;
    if (!has_tabs && (number_is_valid(word) || lcfrs_is_textbook_line(line)))
        return false;
    while (text_next_token(&tags, &tag)) {
        if (!text_next_token(&tags, &weight) || !discodop_is_weight(weight))
            return false;
        if (has_tabs && (tag.bytes[-1] != '\t' || weight.bytes[-1] != ' '))
            return false;
    }
    return true;
}

static bool suits_as_entry(Text line) {
    return is_weighted_entry(line) || is_entry_with_any_tags(line);
}

bool lexicon_suits_weighted_tags(Text sample) {
    return scan_most_lines(sample, "", suits_as_entry);
}

/* disco-dop's spelling of the brackets in a word. */
static const Text ESCAPES[][2] = {{{"(", 1}, {"#LRB#", 5}}, {{")", 1}, {"#RRB#", 5}}};

static void add_respelt(Buffer *out, Text word, bool escaping) {
    while (word.length) {
        Text from = {word.bytes, 1}, to = from;
        for (size_t e = 0; e < COUNT_OF(ESCAPES); e++)
            if (text_starts_with(word, ESCAPES[e][!escaping]))
                from = ESCAPES[e][!escaping], to = ESCAPES[e][escaping];
        buffer_add(out, to);
        word = text_cut(word, from.length, 0);
    }
}

static bool read_discodop_entry(Parser *parser, Text line) {
    Buffer plain = {0};
    add_respelt(&plain, lexicon_take_word(&line), false);
    Text word = buffer_finish(&plain, parser->arena);
    if (!word.bytes)
        return diag_out_of_memory(parser->diag);
    return lexicon_read_weighted_tags(parser, word, line, discodop_set_weight);
}

static bool read_rparse_entry(Parser *parser, Text line) {
    Text word, tag;
    text_next_token(&line, &word);
    if (!line.length)
        return parser_expected(parser, line, "a tab and the word's tags");
    while (text_next_token(&line, &tag)) {
        if (!parser_begin_rule(parser))
            return false;
        parser->rule.lhs = tag;
        if (!lexicon_end_rule(parser, word))
            return false;
    }
    return true;
}

static bool is_rparse_entry(Text line) {
    Text tags = line, word;
    text_next_token(&tags, &word);
    return tags.length && !scan_has_arrow(tags) && !is_weighted_entry(line);
}

/* Files in other formats have a first line, or some rules, that no lexicon has. */
static bool resembles_rparse_lexicon(Text sample) {
    return scan_most_lines(sample, "", is_rparse_entry) && !format_of_content(sample);
}

bool lexicon_word_of(Printer *printer, const Rule *rule, const Term **word) {
    Tuple tuple = {0};
    *word = NULL;
    if (!rule->rank && !tuple_of_term(printer->scratch, rule->terms[0], &tuple, printer->diag))
        return false;
    if (tuple.pieces.count == 1 && tuple_fanout(&tuple) == 1)
        *word = tuple.pieces.items[0].word;
    return true;
}

bool lexicon_gather(Printer *printer, Table *words) {
    const RuleVector *rules = printer->target->rules;
    for (size_t r = rules->count; r--;) {
        const Rule *rule = &rules->items[r];
        const Term *word;
        if (!lexicon_word_of(printer, rule, &word))
            return false;
        if (!word) {
            notices_add(printer->notices, NOTICE_LOST_PHRASAL_RULES, 0, TEXT(""));
            continue;
        }
        Entry *entry = table_intern(words, term_name(word), NULL);
        Reading *reading = ARENA_ARRAY(printer->scratch, Reading, 1);
        if (!entry || !reading)
            return diag_out_of_memory(printer->diag);
        *reading = (Reading){entry->pointer, rule};
        entry->pointer = reading;
    }
    return true;
}

bool lexicon_check_word(Printer *printer, Text word) {
    return (word.length && !text_has_blank(word)) ||
           printer_refuse(printer, "word", word, "it would not read back");
}

static bool write_discodop_reading(Printer *printer, Text word, const Rule *rule, bool first) {
    if (text_find(word, ESCAPES[0][1]) || text_find(word, ESCAPES[1][1]))
        return printer_refuse(printer, "word", word, "it would not read back");
    if (rule->weight <= 0)
        printer_notice(printer, NOTICE_DISCODOP_WEIGHT, TEXT(""));
    if (first)
        add_respelt(printer->out, word, true);
    buffer_add_char(printer->out, '\t');
    if (!lcfrs_write_name(printer, rule->lhs, ""))
        return false;
    buffer_add_char(printer->out, ' ');
    number_write_plain(printer->out, rule->weight);
    return true;
}

static bool write_rparse_reading(Printer *printer, Text word, const Rule *rule) {
    if (rule->weighted)
        printer_notice(printer, NOTICE_LOST_WEIGHT, TEXT(""));
    buffer_add(printer->out, word);
    buffer_add_char(printer->out, '\t');
    return lcfrs_write_name(printer, rule->lhs, "");
}

/* All of a lexicon is its head, since it goes by words and not by rules. */
static bool write_head(Printer *printer) {
    bool weighted = printer->target->format == &FORMAT_DISCODOP_LEX;
    Table words = {.arena = printer->scratch};
    if (!lexicon_gather(printer, &words) ||
        (weighted && !lcfrs_notice_improper(printer, "disco-dop")))
        return false;
    for (size_t w = table_count(&words); w--;) {
        const Entry *entry = words.entries.items[w];
        if (!lexicon_check_word(printer, entry->key))
            return false;
        for (const Reading *reading = entry->pointer; reading; reading = reading->next) {
            bool first = reading == entry->pointer;
            if (weighted ? !write_discodop_reading(printer, entry->key, reading->rule, first)
                         : !write_rparse_reading(printer, entry->key, reading->rule))
                return false;
            if (!reading->next || !weighted)
                buffer_add_char(printer->out, '\n');
        }
    }
    return true;
}

#define LEXICON_COMMON                                                                             \
    .kind = &GRAMMAR_LCFRS, .write_head = write_head, .has_starts = true, .needs_all_rules = true

const Format FORMAT_RPARSE_LEX = {
    .name = "rparse-lex",
    .summary = "the words of an LCFRS, for rparse",
    .extensions = "",
    .resembles_lexicon = resembles_rparse_lexicon,
    .read_line = read_rparse_entry,
    LEXICON_COMMON,
};

const Format FORMAT_DISCODOP_LEX = {
    .name = "discodop-lex",
    .summary = "the words of an LCFRS, for disco-dop",
    .extensions = "lex",
    .detect = has_weighted_tags,
    .resembles_lexicon = lexicon_suits_weighted_tags,
    .read_line = read_discodop_entry,
    .counting = COUNTING_BY_OWNER,
    LEXICON_COMMON,
};

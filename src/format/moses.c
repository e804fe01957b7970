/* Moses's rule tables: [X][NP] kaufte [X] ||| bought [X][NP] [VP] ||| scores ||| alignment.
 *
 * A nonterminal has a source and a target label, and both restrict derivations. It is called by
 * the target label if the source label is X, and SOURCE|TARGET otherwise. The alignment links the
 * nonterminals; a rule's own field keeps only the links of words. */
#include <math.h>
#include <stdlib.h>

#include "algebra/concat.h"
#include "algebra/links.h"
#include "base/number.h"
#include "binarize/virtual.h"
#include "format/printer.h"
#include "format/reader.h"
#include "grammar/features.h"

#define ANY_LABEL TEXT("X")
#define NO_CHILD UINT32_MAX

static bool is_bracketed(Text token) {
    return token.length > 2 && text_is_wrapped(token, '[', ']');
}

static Text state_of(Arena *arena, Text source, Text target) {
    return text_equal(source, ANY_LABEL) ? target : ARENA_JOIN(arena, source, TEXT("|"), target);
}

static bool read_nonterminal(Parser *parser, Text token, Text *state) {
    const char *middle = text_find(token, TEXT("]["));
    if (!middle || middle == token.bytes + 1 || middle + 3 == text_end(token))
        return PARSER_FAIL(parser, token.bytes,
                           "expected a nonterminal such as [X][NP]; Moses spells the brackets of a "
                           "word &#91; and &#93;");
    *state = state_of(parser->arena, text_between(token.bytes + 1, middle),
                      text_between(middle + 2, text_end(token) - 1));
    return state->bytes || diag_out_of_memory(parser->diag);
}

/* A side without a label of its own is that of a phrase pair. */
static bool split_side(Parser *parser, Text side, TextVector *tokens, Text *label) {
    for (Text token; text_next_token(&side, &token);)
        if (!VECTOR_PUSH(parser->arena, tokens, token))
            return diag_out_of_memory(parser->diag);
    Text last = tokens->count ? tokens->items[tokens->count - 1] : (Text){0};
    bool labelled = is_bracketed(last) && !text_find(last, TEXT("]["));
    *label = labelled ? text_cut(last, 1, 1) : ANY_LABEL;
    tokens->count -= labelled;
    return true;
}

/* `children` gets the child at each position of the source. */
static bool read_source(Parser *parser, const TextVector *tokens, uint32_t *children) {
    term_open_sequence(&parser->builder);
    for (size_t i = 0; i < tokens->count; i++) {
        Text token = tokens->items[i], state;
        children[i] = is_bracketed(token) ? (uint32_t)parser->children.count : NO_CHILD;
        if (children[i] == NO_CHILD)
            term_add(&parser->builder, term_symbol_node(token, 0));
        else if (!read_nonterminal(parser, token, &state) || !parser_add_child(parser, state))
            return false;
    }
    term_close_sequence(&parser->builder);
    return true;
}

/* `linked` gets the child at each position of the target, counted from 1. */
static bool read_alignment(Parser *parser, Text text, const TextVector sides[2],
                           const uint32_t *children, uint32_t *linked) {
    LinkVector links = {0};
    const char *fault;
    if (!links_read(parser->arena, text, &links, &fault, parser->diag))
        return parser_place(parser, fault);
    size_t kept = 0;
    for (size_t n = 0; n < links.count; n++) {
        uint32_t i = links.items[n].ends[0], j = links.items[n].ends[1];
        if (i >= sides[0].count || j >= sides[1].count)
            return PARSER_FAIL(parser, text.bytes, "the alignment link %u-%u is outside the rule",
                               i, j);
        if (!is_bracketed(sides[1].items[j]))
            links.items[kept++] = links.items[n];
        else if (children[i] == NO_CHILD || linked[j])
            return PARSER_FAIL(parser, text.bytes, "the alignment link %u-%u ties %.*s to %s", i, j,
                               TEXT_ARG(sides[1].items[j]),
                               linked[j] ? "a second place" : "a word");
        else
            linked[j] = children[i] + 1;
    }
    links.count = kept;
    text = kept ? links_write(parser->arena, &links) : TEXT("");
    if (!text.bytes)
        return diag_out_of_memory(parser->diag);
    return parser_set_field(parser, FIELD_ALIGNMENT, text);
}

static bool read_target(Parser *parser, const TextVector *tokens, const uint32_t *linked) {
    term_open_sequence(&parser->builder);
    for (size_t j = 0; j < tokens->count; j++) {
        Text token = tokens->items[j], state;
        if (!is_bracketed(token)) {
            term_add(&parser->builder, term_symbol_node(token, 0));
            continue;
        }
        if (!read_nonterminal(parser, token, &state))
            return false;
        if (!linked[j])
            return PARSER_FAIL(parser, token.bytes,
                               "the alignment field does not link %.*s, at position %zu, to the "
                               "source side",
                               TEXT_ARG(token), j);
        if (!text_equal(state, parser->children.items[linked[j] - 1]))
            return PARSER_FAIL(parser, token.bytes,
                               "the alignment field links %.*s to a nonterminal with other labels",
                               TEXT_ARG(token));
        term_add(&parser->builder, term_variable_node(linked[j] - 1));
    }
    term_close_sequence(&parser->builder);
    return true;
}

/* A virtual rule's ones are there only because Moses wants as many scores in each rule. */
static bool read_scores(Parser *parser, Text scores) {
    bool neutral = virtual_is_name(parser->rule.lhs);
    for (Text rest = scores, token; text_next_token(&rest, &token);) {
        double value;
        if (!number_is_valid(token) && !number_read(token, &value, parser->diag))
            return parser_place(parser, token.bytes);
        neutral &= text_equal(token, TEXT("1"));
    }
    return neutral || parser_set_field(parser, FIELD_SCORES, scores);
}

/* `name value name value`, which become features. */
static bool read_sparse(Parser *parser, Text sparse) {
    char *features = arena_alloc(parser->arena, sparse.length + 1, 1), *end = features;
    if (!features)
        return diag_out_of_memory(parser->diag);
    for (Text name, value; text_next_token(&sparse, &name);) {
        if (!text_next_token(&sparse, &value) || !number_is_valid(value))
            return parser_expected(parser, value, "a number after the name of a sparse feature");
        if (text_equal(name, text_cut(WEIGHT_FEATURE, 0, 1))) {
            if (!parser_set_weight(parser, value))
                return false;
            continue;
        }
        memcpy(end, name.bytes, name.length);
        end[name.length] = '=';
        end += name.length + 1;
        memcpy(end, value.bytes, value.length);
        end[value.length] = ' ';
        end += value.length + 1;
    }
    return parser_set_field(parser, FIELD_FEATURES, text_trim(text_between(features, end)));
}

static bool read_line(Parser *parser, Text line) {
    TextVector sides[2] = {{0}};
    Text rest = line, labels[2];
    const char *bars = text_find(line, TEXT("|||"));
    if (!bars || !text_find(text_between(bars + 3, text_end(line)), TEXT("|||")))
        return parser_expected(parser, text_cut(line, line.length, 0),
                               bars ? "||| and the scores" : "||| and the target side");
    if (!split_side(parser, scan_field(&rest), &sides[0], &labels[0]) ||
        !split_side(parser, scan_field(&rest), &sides[1], &labels[1]))
        return false;
    parser->rule.lhs = state_of(parser->arena, labels[0], labels[1]);
    uint32_t *children = ARENA_ARRAY(parser->arena, uint32_t, sides[0].count);
    uint32_t *linked = ARENA_ZEROED(parser->arena, uint32_t, sides[1].count);
    if (!parser->rule.lhs.bytes || !children || !linked)
        return diag_out_of_memory(parser->diag);
    if (!read_source(parser, &sides[0], children) || !parser_end_term(parser, 0, line.bytes))
        return false;
    if (!read_scores(parser, scan_field(&rest)) ||
        !read_alignment(parser, scan_field(&rest), sides, children, linked))
        return false;
    if (!read_target(parser, &sides[1], linked) || !parser_end_term(parser, 1, line.bytes))
        return false;
    return parser_set_field(parser, FIELD_COUNTS, scan_field(&rest)) &&
           read_sparse(parser, scan_field(&rest)) &&
           parser_set_field(parser, FIELD_PROPERTIES, rest) && parser_end_rule(parser);
}

static bool ends_in_label(Text side) {
    Text last = {0};
    for (Text token; text_next_token(&side, &token);)
        last = token;
    return is_bracketed(last) && !text_has_any(text_cut(last, 1, 1), "[]");
}

/* A decimal comma passes, to be named by the reader. */
static bool has_only_numbers(Text field) {
    for (Text token; text_next_token(&field, &token);)
        if (!number_is_valid(token) && !(is_digit(token.bytes[0]) && text_has_any(token, ",")))
            return false;
    return true;
}

/* A Hiero line can look the same up to its third field, which is then a target side. */
static bool is_rule_line(Text line) {
    Text source = scan_field(&line), target = scan_field(&line), scores = scan_field(&line);
    return ends_in_label(source) && ends_in_label(target) && has_only_numbers(scores) &&
           (text_has_blank(source) || text_find(source, TEXT("][")));
}

/* "word" or x0:LABEL. */
static bool is_travatar_leaf(Text token) {
    const char *colon = text_find(token, TEXT(":"));
    uint32_t number;
    return (token.length > 2 && text_is_wrapped(token, '"', '"')) ||
           (colon && scan_is_variable(text_between(token.bytes, colon), &number));
}

/* The source of another decoder's rule: a tree of cdec, Galley or Travatar, Travatar's string with
 * its label, or Hiero's left side. A phrase may well have brackets and quotes as words. */
static bool is_no_phrase(Text source) {
    Text rest = source, first, second;
    text_next_token(&rest, &first);
    text_next_token(&rest, &second);
    if (is_bracketed(first) || ends_in_label(source))
        return true;
    if (text_starts_with(first, TEXT("(")))
        return first.length > 1 && second.length && text_ends_with(source, TEXT(")"));
    bool has_leaves = false;
    rest = source;
    for (Text token; text_next_token(&rest, &token);)
        has_leaves |= is_travatar_leaf(token);
    if (has_leaves && (text_equal(second, TEXT("(")) || text_find(source, TEXT(" @ "))))
        return true;
    return text_has_any(first, "(") && scan_has_arrow(source);
}

static bool is_phrase_line(Text line) {
    Text source = scan_field(&line), target = scan_field(&line), scores = scan_field(&line);
    return source.length && target.length && scores.length && has_only_numbers(scores) &&
           !is_no_phrase(source) && !ends_in_label(target);
}

static bool is_moses_line(Text line) {
    return is_rule_line(line) || is_phrase_line(line);
}

static bool detect(Text sample) {
    return scan_most_lines(sample, "", is_moses_line);
}

static bool split_state(Printer *printer, Text state, Text labels[2]) {
    if (!state.length || text_has_blank(state) || text_has_any(state, "[]") ||
        text_find(state, TEXT("|||")))
        return printer_refuse_nonterminal(printer, state, "it has a blank or a square bracket");
    if (!state_split(state, &labels[0], &labels[1]) || text_equal(labels[0], ANY_LABEL)) {
        labels[0] = ANY_LABEL;
        labels[1] = state;
    }
    return true;
}

static void write_label(Buffer *out, Text label) {
    buffer_add_char(out, '[');
    buffer_add(out, label);
    buffer_add_char(out, ']');
}

static bool write_word(Printer *printer, Text word) {
    if (!word.length || text_has_blank(word) || text_find(word, TEXT("|||")))
        return printer_refuse(printer, "word", word, "it would not be one token");
    if (is_bracketed(word))
        return printer_refuse(printer, "word", word, "it would be read as a nonterminal");
    if (text_has_any(word, "|"))
        printer_notice(printer, NOTICE_MOSES_FACTORS, word);
    buffer_add(printer->out, word);
    return true;
}

/* `links` gets each child's position on this side, and `*length` the number of positions. */
static bool write_side(Printer *printer, const Rule *rule, size_t side, Link *links,
                       uint32_t *length) {
    Text labels[2] = {{0}};
    *length = 0;
    FOR_EACH_ITEM (item, rule->terms[side]) {
        if (item->kind != TERM_VARIABLE) {
            if (!write_word(printer, term_name(item)))
                return false;
        } else if (split_state(printer, rule->children[item->variable], labels)) {
            write_label(printer->out, labels[0]);
            write_label(printer->out, labels[1]);
            links[item->variable].ends[side] = *length;
        } else {
            return false;
        }
        buffer_add_char(printer->out, ' ');
        ++*length;
    }
    if (!split_state(printer, rule->lhs, labels))
        return false;
    write_label(printer->out, labels[side]);
    buffer_add(printer->out, TEXT(" ||| "));
    return true;
}

static bool is_named(Text feature) {
    return text_has_any(feature, "=");
}

static bool write_scores(Printer *printer, const Rule *rule) {
    Buffer *out = printer->out;
    Text token;
    uint32_t count = 0, wanted = printer->target->head.dense_count;
    for (Text rest = rule_field(rule, FIELD_SCORES); text_next_token(&rest, &token); count++) {
        buffer_add(out, token);
        buffer_add_char(out, ' ');
    }
    uint32_t scores = count;
    for (Text rest = rule_field(rule, FIELD_FEATURES); text_next_token(&rest, &token);) {
        double cost;
        if (is_named(token))
            continue;
        if (!number_read(token, &cost, printer->diag) || !isfinite(exp(-cost))) {
            diag_clear(printer->diag);
            return printer_refuse(printer, "feature", token, "it is no cost of a probability");
        }
        number_write(out, exp(-cost));
        buffer_add_char(out, ' ');
        count++;
    }
    if (count > scores)
        printer_notice(printer, NOTICE_COSTS_AS_SCORES, TEXT(""));
    if (count && wanted && count != wanted)
        printer_notice(printer, NOTICE_MOSES_SCORE_COUNT, TEXT(""));
    for (uint32_t n = 0; !count && n < (wanted ? wanted : 1); n++)
        buffer_add(out, TEXT("1 "));
    buffer_add(out, TEXT("|||"));
    return true;
}

/* `links` has those of the children. Other links to a child's place would be misread, and go. */
static bool write_alignment(Printer *printer, const Rule *rule, LinkVector *links,
                            const uint32_t lengths[2]) {
    Text alignment = rule_field(rule, FIELD_ALIGNMENT);
    const char *fault;
    bool *is_child = ARENA_ZEROED(printer->scratch, bool, lengths[1]);
    if (!is_child)
        return diag_out_of_memory(printer->diag);
    if (!links_read(printer->scratch, alignment, links, &fault, printer->diag))
        return false;
    size_t kept = 0;
    for (size_t n = 0; n < links->count; n++) {
        Link link = links->items[n];
        if (link.ends[0] >= lengths[0] || link.ends[1] >= lengths[1])
            return printer_refuse(printer, "alignment", alignment, "a link is outside the rule");
        if (!is_child[link.ends[1]])
            links->items[kept++] = link;
        is_child[link.ends[1]] |= n < rule->rank;
    }
    links->count = kept;
    qsort(links->items, kept, sizeof(Link), links_compare);
    Text text = links_write(printer->scratch, links);
    if (kept)
        buffer_add_char(printer->out, ' ');
    buffer_add(printer->out, text);
    return text.bytes || diag_out_of_memory(printer->diag);
}

static bool write_sparse(Printer *printer, const Rule *rule) {
    Buffer *out = printer->out;
    for (Text rest = rule_field(rule, FIELD_FEATURES), token; text_next_token(&rest, &token);) {
        const char *equals = text_find_last(token, TEXT("="));
        if (!equals)
            continue;
        Text name = text_between(token.bytes, equals);
        Text value = text_between(equals + 1, text_end(token));
        if (!name.length || !number_is_valid(value))
            return printer_refuse(printer, "feature", token, "it is not a name and a number");
        buffer_add_char(out, ' ');
        buffer_add(out, name);
        buffer_add_char(out, ' ');
        buffer_add(out, value);
    }
    if (rule->weighted) {
        buffer_add_char(out, ' ');
        buffer_add(out, text_cut(WEIGHT_FEATURE, 0, 1));
        buffer_add_char(out, ' ');
        number_write(out, rule->weight);
    }
    return true;
}

static bool write_rule(Printer *printer, const Rule *rule) {
    Buffer *out = printer->out;
    LinkVector links = {0};
    uint32_t lengths[2];
    if (!printer_check_fields(printer, rule))
        return false;
    if (!VECTOR_RESERVE(printer->scratch, &links, (size_t)rule->rank + 1))
        return diag_out_of_memory(printer->diag);
    links.count = rule->rank;
    if (!write_side(printer, rule, 0, links.items, &lengths[0]) ||
        !write_side(printer, rule, 1, links.items, &lengths[1]) || !write_scores(printer, rule) ||
        !write_alignment(printer, rule, &links, lengths))
        return false;
    if (!lengths[0])
        printer_notice(printer, NOTICE_MOSES_EMPTY_SOURCE, TEXT(""));
    size_t filled = out->length;
    printer_add_field(printer, rule_field(rule, FIELD_COUNTS), &filled);
    printer_add_field(printer, TEXT(""), &filled);
    size_t sparse = out->length;
    if (!write_sparse(printer, rule))
        return false;
    filled = out->length > sparse ? out->length : filled;
    printer_add_field(printer, rule_field(rule, FIELD_PROPERTIES), &filled);
    printer_end_fields(printer, filled);
    return true;
}

static bool fits_label(Text label, Text character) {
    return !spelling_is_blank_or(character, text_find(label, TEXT("|||")) ? "[]|" : "[]");
}

static const Respelling SPELLING = {.fits_label = fits_label, .label_signs = "/[]|"};

const Format FORMAT_MOSES = {
    .name = "moses",
    .summary = "Moses's rule tables and phrase tables",
    .extensions = "moses rule-table",
    .detect = detect,
    .kind = &GRAMMAR_SCFG,
    .read_line = read_line,
    .usual_starts = "Q TOP S",
    .write_rule = write_rule,
    .spelling = &SPELLING,
    .fields = FIELD_BIT(FIELD_FEATURES) | FIELD_BIT(FIELD_SCORES) | FIELD_BIT(FIELD_ALIGNMENT) |
              FIELD_BIT(FIELD_COUNTS) | FIELD_BIT(FIELD_PROPERTIES),
    .has_virtual_rules = true,
};

/* xRs rules without states, as Galley's GHKM extractor writes them:
 * VP(VBD("bought") x0:NP) -> "mai" x0 ||| 0.1 0.5 */
#include "algebra/tree.h"
#include "format/reader.h"
#include "format/tree_text.h"

/* A word ends at the first quote that a blank or a bracket follows. Nothing is escaped. */
static bool take_word(Text *rest, Text *word) {
    if (!text_starts_with(*rest, TEXT("\"")))
        return scan_curly_quoted(rest, word);
    for (size_t i = 2; i < rest->length; i++) {
        char next = (char)(i + 1 < rest->length ? rest->bytes[i + 1] : ' ');
        if (rest->bytes[i] == '"' && (is_blank(next) || next == ')')) {
            *word = (Text){rest->bytes + 1, i - 1};
            *rest = text_cut(*rest, i + 1, 0);
            return true;
        }
    }
    return false;
}

static bool read_variable(Parser *parser, Text token, IndexVector *numbers) {
    const char *colon = text_find(token, TEXT(":"));
    uint32_t number;
    if (!colon || colon + 1 == text_end(token) ||
        !scan_is_variable(text_between(token.bytes, colon), &number))
        return parser_expected(parser, token,
                               "a \"word\", a variable such as x0:NP, or LABEL(; a file in furca's "
                               "own notation starts with `formalism tree-to-string`");
    if (numbers->count == LIMIT_NAMED_VARIABLES)
        return PARSER_FAIL(parser, token.bytes, "a rule of this format has at most %d variables",
                           LIMIT_NAMED_VARIABLES);
    if (indices_find(numbers, number) < numbers->count)
        return PARSER_FAIL(parser, token.bytes, "x%u is in this tree twice", number);
    if (!VECTOR_PUSH(parser->arena, numbers, number))
        return diag_out_of_memory(parser->diag);
    return parser_add_child(parser, text_between(colon + 1, text_end(token)));
}

static bool read_tree(Parser *parser, Text *rest, IndexVector *numbers) {
    size_t depth = 0;
    do {
        scan_blanks(rest);
        Text after = *rest, token = scan_label(&after), word;
        bool opens = token.length && text_starts_with(after, TEXT("("));
        if (depth && scan_take(rest, TEXT(")"))) {
            tree_close(&parser->builder);
            depth--;
        } else if (depth && take_word(rest, &word)) {
            tree_add_leaf(&parser->builder, word);
        } else if (opens) {
            if (!depth++)
                parser->rule.lhs = token;
            tree_open(&parser->builder, token);
            *rest = text_cut(after, 1, 0);
        } else if (!depth) {
            return parser_expected(parser, *rest, "a tree such as NP(x0:DT NN(\"man\"))");
        } else if (!rest->length || scan_at_arrow(*rest)) {
            return parser_expected(parser, *rest, "a closing bracket");
        } else if (!read_variable(parser, token, numbers)) {
            return false;
        } else {
            *rest = after;
        }
    } while (depth);
    return true;
}

static bool read_target(Parser *parser, Text *rest, const IndexVector *numbers) {
    term_open_sequence(&parser->builder);
    while (!scan_take(rest, TEXT("|||")) && rest->length) {
        Text token;
        uint32_t number;
        if (take_word(rest, &token)) {
            term_add(&parser->builder, term_symbol_node(token, 0));
            continue;
        }
        text_next_token(rest, &token);
        if (!scan_is_variable(token, &number))
            return parser_expected(parser, token, "a \"word\" or a variable such as x0");
        size_t j = indices_find(numbers, number);
        if (j == numbers->count)
            return PARSER_FAIL(parser, token.bytes, "the tree has no x%u", number);
        term_add(&parser->builder, term_variable_node((uint32_t)j));
    }
    term_close_sequence(&parser->builder);
    return true;
}

/* `#` is a tag of the Penn Treebank, so a comment is a # that no bracket follows. */
static bool is_comment(Text line) {
    return line.bytes[0] == '#' && !text_starts_with(line, TEXT("#("));
}

static bool read_line(Parser *parser, Text line) {
    Text rest = line;
    IndexVector numbers = {0};
    if (is_comment(line))
        return true;
    if (!read_tree(parser, &rest, &numbers) || !parser_end_term(parser, 0, line.bytes))
        return false;
    if (!scan_arrow(&rest))
        return parser_expected(parser, rest, "an arrow, ->");
    return read_target(parser, &rest, &numbers) && parser_end_term(parser, 1, line.bytes) &&
           parser_set_features(parser, FIELD_FEATURES, scan_field(&rest)) &&
           parser_set_field(parser, FIELD_PROPERTIES, rest) && parser_end_rule(parser);
}

static bool is_xrs_line(Text line) {
    return scan_label(&line).length && text_starts_with(line, TEXT("(")) && scan_has_arrow(line);
}

static bool detect(Text sample) {
    return scan_most_lines(sample, "#", is_xrs_line) || scan_most_lines(sample, "", is_xrs_line);
}

static bool write_word(Printer *printer, Text word) {
    size_t start = printer->out->length;
    buffer_add_char(printer->out, '"');
    buffer_add(printer->out, word);
    buffer_add_char(printer->out, '"');
    Text written = buffer_since(printer->out, start), read;
    return printer->out->failed || (take_word(&written, &read) && !written.length) ||
           printer_refuse(printer, "word", word, "its quotes would end elsewhere");
}

static const char NOT_A_LABEL[] = "it has a blank, a bracket or a quote";

static bool is_label(Text label) {
    Text rest = label, word;
    return label.length && !text_has_blank(label) && !text_has_any(label, "()") &&
           label.bytes[0] != '"' && !scan_curly_quoted(&rest, &word);
}

static bool write_open(Printer *printer, Text label) {
    if (!is_label(label))
        return printer_refuse(printer, "label", label, NOT_A_LABEL);
    buffer_add(printer->out, label);
    buffer_add_char(printer->out, '(');
    return true;
}

static bool write_variable(Printer *printer, Text state, uint32_t number) {
    if (!is_label(state))
        return printer_refuse_nonterminal(printer, state, NOT_A_LABEL);
    buffer_add_char(printer->out, 'x');
    buffer_add_index(printer->out, number);
    buffer_add_char(printer->out, ':');
    buffer_add(printer->out, state);
    return true;
}

static bool write_rule(Printer *printer, const Rule *rule) {
    static const TreeSyntax SYNTAX = {write_open, write_word, write_variable, ")", false};
    Buffer *out = printer->out;
    if (rule->lhs.length > 1 && rule->lhs.bytes[0] == '#')
        return printer_refuse(printer, "label", rule->lhs, "it would start a comment");
    const uint32_t *numbers = tree_text_write(printer, rule, &rule->lhs, &SYNTAX);
    if (!numbers || !printer_check_fields(printer, rule))
        return false;
    buffer_add(out, TEXT(" ->"));
    FOR_EACH_ITEM (item, rule->terms[1]) {
        buffer_add_char(out, ' ');
        if (item->kind == TERM_VARIABLE) {
            buffer_add_char(out, 'x');
            buffer_add_index(out, numbers[item->variable]);
        } else if (!write_word(printer, term_name(item))) {
            return false;
        }
    }
    size_t filled = out->length;
    buffer_add(out, TEXT(" ||| "));
    size_t features = out->length;
    printer_add_features(printer, rule);
    filled = out->length > features ? out->length : filled;
    printer_add_field(printer, rule_field(rule, FIELD_PROPERTIES), &filled);
    printer_end_fields(printer, filled);
    return true;
}

const Format FORMAT_XRS = {
    .name = "xrs",
    .summary = "tree-to-string rules as Galley's GHKM extractor writes them",
    .extensions = "xrs isi",
    .detect = detect,
    .kind = &GRAMMAR_TREE_TO_STRING,
    .read_line = read_line,
    .usual_starts = TREEBANK_ROOTS,
    .write_rule = write_rule,
    .fields = FIELD_BIT(FIELD_FEATURES) | FIELD_BIT(FIELD_SCORES) | FIELD_BIT(FIELD_PROPERTIES),
};

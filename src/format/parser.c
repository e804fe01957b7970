#include "format/parser.h"

#include <stdio.h>

#include "base/number.h"
#include "grammar/features.h"

bool parser_place(Parser *parser, const char *at) {
    return diag_place(parser->diag, parser->source, at);
}

bool parser_expected(Parser *parser, Text rest, const char *what) {
    scan_blanks(&rest);
    return PARSER_FAIL(parser, rest.bytes, "expected %s", what);
}

void parser_notice(Parser *parser, NoticeKind kind, Text detail) {
    notices_add(&parser->remarks->notices, kind, parser->line, detail);
}

bool parser_begin_rule(Parser *parser) {
    term_abandon(&parser->builder);
    parser->children.count = 0;
    parser->terms = ARENA_ZEROED(parser->arena, const Term *, parser->head->interpretation_count);
    parser->rule = (Rule){.terms = parser->terms, .weight = 1, .line = parser->line};
    return parser->terms || diag_out_of_memory(parser->diag);
}

bool parser_end_term(Parser *parser, size_t i, const char *at) {
    parser->terms[i] = term_finish(&parser->builder, parser->diag);
    return parser->terms[i] || parser_place(parser, at);
}

bool parser_set_weight(Parser *parser, Text number) {
    parser->rule.weighted = true;
    return number_read(text_trim(number), &parser->rule.weight, parser->diag) ||
           parser_place(parser, number.bytes);
}

bool parser_set_features(Parser *parser, FieldKind kind, Text features) {
    Text last;
    if (!features_check(features, &last, parser->diag))
        return parser_place(parser, last.bytes);
    if (text_starts_with(last, WEIGHT_FEATURE)) {
        features = text_between(features.bytes, last.bytes);
        if (!parser_set_weight(parser, text_cut(last, WEIGHT_FEATURE.length, 0)))
            return false;
    }
    return parser_set_field(parser, kind, features);
}

bool parser_end_rule(Parser *parser) {
    Rule *rule = &parser->rule;
    rule->rank = (uint32_t)parser->children.count;
    rule->children = arena_copy(parser->arena, parser->children.items, rule->rank, sizeof(Text));
    if (!rule->children || !VECTOR_PUSH(parser->arena, parser->rules, *rule))
        return diag_out_of_memory(parser->diag);
    return true;
}

bool parser_recover(Parser *parser) {
    Diag *diag = parser->diag;
    diag_place_line(diag, parser->source->name, parser->line);
    if (!parser->skip_bad || !diag_blames_input(diag))
        return false;
    char text[DIAG_TEXT_MAX];
    diag_format(diag, text);
    diag_clear(diag);
    buffer_add(&parser->remarks->bad_lines, (Text){text, strlen(text) + 1});
    parser->remarks->skipped++;
    return !parser->remarks->bad_lines.failed || diag_out_of_memory(diag);
}

void parser_blame_colour_codes(Parser *parser, Text line) {
    if (parser->diag->kind != DIAG_INPUT || !scan_has_colour_codes(line))
        return;
    char *cause = parser->diag->cause;
    size_t length = strlen(cause);
    (void)snprintf(cause + length, sizeof parser->diag->cause - length,
                   ". This line holds a terminal's colour codes; try saving the file without them");
}

bool parser_each_line(Parser *parser, bool (*read)(Parser *, Text, void *), void *context) {
    Text rest = parser->source->text, line;
    for (parser->line = parser->source->first_line; text_next_line(&rest, &line); parser->line++) {
        size_t before = parser->rules->count;
        line = text_trim(line);
        if (diag_interrupted(parser->diag))
            return false;
        if (!line.length || (parser_begin_rule(parser) && read(parser, line, context)))
            continue;
        parser->rules->count = before;
        parser_blame_colour_codes(parser, line);
        if (!parser_recover(parser))
            return false;
    }
    return true;
}

/* Reading .irtg and .auto files. */
#include <inttypes.h>

#include "algebra/tree.h"
#include "format/alto_term.h"

/* Labels are remembered, to share and compare their terms, until they take this much memory. */
enum { LABEL_MEMORY = 32 << 20 };

typedef struct AltoFile {
    VECTOR(Interpretation) interpretations;
    AltoSyntax syntaxes[LIMIT_INTERPRETATIONS];
    Table labels; /* to the first rule with that label */
    bool past_head;
} AltoFile;

static size_t find_interpretation(const AltoFile *file, Text name) {
    size_t i = 0;
    while (i < file->interpretations.count &&
           !text_equal(file->interpretations.items[i].name, name))
        i++;
    return i;
}

static bool has_note_of_added_arities(Text rest) {
    Text line;
    return text_next_line(&rest, &line) && text_equal(text_trim(line), ALTO_ADDED_ARITIES);
}

static bool read_interpretation(Lexer *lexer, Reader *reader, AltoFile *file) {
    Name name, algebra;
    if (!lexer_name(lexer, &name, "the interpretation's name") ||
        !lexer_expect(lexer, TEXT(":"), "a colon") ||
        !lexer_name(lexer, &algebra, "an algebra, such as de.up.ling.irtg.algebra.StringAlgebra"))
        return false;
    size_t count = file->interpretations.count;
    if (find_interpretation(file, name.text) < count)
        return PARSER_FAIL(lexer->parser, name.at, "there is an interpretation %.*s already",
                           TEXT_ARG(name.text));
    if (count == LIMIT_INTERPRETATIONS)
        return PARSER_FAIL(lexer->parser, name.at, "a grammar has at most %d interpretations",
                           LIMIT_INTERPRETATIONS);
    if (!arena_keep(&reader->arena, &name.text) || !arena_keep(&reader->arena, &algebra.text))
        return diag_out_of_memory(lexer->parser->diag);
    AltoSyntax syntax = alto_syntax(algebra.text);
    Interpretation side = interpretation_of(name.text, algebra.text);
    if (syntax != ALTO_OTHER) {
        side = interpretation_of(name.text, alto_is_string(syntax) ? TEXT("string") : TEXT("tree"));
        side.alto_class = alto_class(syntax);
    } else if (side.kind != ALGEBRA_OTHER) {
        syntax = side.kind == ALGEBRA_STRING ? ALTO_WIDE_STRING : ALTO_SEQUENCE;
    }
    Text plain_class = alto_tag_class_without_arities(side.algebra);
    if (plain_class.length && has_note_of_added_arities(lexer->rest)) {
        side.alto_class = side.algebra;
        side.algebra = plain_class;
    }
    file->syntaxes[count] = syntax;
    return VECTOR_PUSH(&reader->arena, &file->interpretations, side) ||
           diag_out_of_memory(lexer->parser->diag);
}

/* feature NAME: CLASS(ARGUMENTS), which is kept as text. */
static bool read_feature(Lexer *lexer, Reader *reader, const char *start) {
    Name name;
    if (!lexer_name(lexer, &name, "the feature's name") ||
        !lexer_expect(lexer, TEXT(":"), "a colon"))
        return false;
    do {
        if (!lexer_name(lexer, &name, "the feature's class"))
            return false;
    } while (lexer_take(lexer, TEXT("::")));
    if (lexer_take(lexer, TEXT("(")))
        while (!lexer_take(lexer, TEXT(")")))
            if (!lexer_take(lexer, TEXT(",")) && !lexer_take(lexer, TEXT("!")) &&
                !lexer_name(lexer, &name, "an argument or a closing bracket"))
                return false;
    reader->head.preamble = ARENA_JOIN(&reader->arena, reader->head.preamble,
                                       text_between(start, lexer->token_end), TEXT("\n"));
    return reader->head.preamble.bytes || diag_out_of_memory(lexer->parser->diag);
}

static bool read_head(Lexer *lexer, Reader *reader, AltoFile *file) {
    file->interpretations.count = 0;
    reader->head.preamble = (Text){0};
    while (lexer_more(lexer)) {
        const char *start = lexer->rest.bytes;
        if (lexer_take_keyword(lexer, TEXT("interpretation"))) {
            if (!read_interpretation(lexer, reader, file))
                return false;
        } else if (!lexer_take_keyword(lexer, TEXT("feature"))) {
            break;
        } else if (!read_feature(lexer, reader, start)) {
            return false;
        }
    }
    reader->head.interpretations = file->interpretations.items;
    reader->head.interpretation_count = file->interpretations.count;
    return !lexer->broken &&
           (file->interpretations.count || lexer_expected(lexer, "`interpretation NAME: ALGEBRA`"));
}

/* Ends a draft, so that the block is parsed in order. */
static bool give_up_draft(Parser *parser) {
    return diag_fail(parser->diag, DIAG_INPUT, "this depends on the rules before it");
}

static bool read_state(Lexer *lexer, Reader *reader, Name *state, bool *starts) {
    if (!lexer_name(lexer, state, "a state"))
        return false;
    *starts = lexer_take(lexer, TEXT("!")) || lexer_take(lexer, TEXT("°"));
    return !*starts || lexer->parser->is_draft ||
           reader_declare_start(reader, state->text, lexer->parser->diag);
}

static bool read_children(Lexer *lexer, Reader *reader) {
    Parser *parser = lexer->parser;
    if (!lexer_take(lexer, TEXT("(")) || lexer_take(lexer, TEXT(")")))
        return true;
    do {
        Name child;
        bool starts;
        size_t known = parser->is_draft ? 0 : reader->head.starts.count;
        if (!read_state(lexer, reader, &child, &starts) || !parser_list_child(parser, child.text))
            return false;
        if (starts && parser->is_draft)
            return give_up_draft(parser);
        if (starts && !parser->first && reader->head.starts.count > known)
            return PARSER_FAIL(parser, child.at,
                               "so far into a large file, the first ! of a state must be on a "
                               "rule's left side");
    } while (lexer_take(lexer, TEXT(",")));
    return lexer_expect(lexer, TEXT(")"), "a comma or a closing bracket");
}

static bool read_weight(Lexer *lexer, const AltoFile *file) {
    if (!lexer_at(lexer, '['))
        return true;
    Text inside = text_cut(lexer->rest, 1, 0);
    const char *end = text_find(inside, TEXT("]"));
    inside = text_trim(text_between(inside.bytes, end ? end : inside.bytes));
    if (!inside.length || !(is_digit(inside.bytes[0]) || strchr("+-.", inside.bytes[0])) ||
        find_interpretation(file, inside) < file->interpretations.count)
        return true;
    return parser_set_weight(lexer->parser, inside) &&
           lexer_take(lexer, text_between(lexer->rest.bytes, end + 1));
}

static bool read_terms(Lexer *lexer, const AltoFile *file) {
    Parser *parser = lexer->parser;
    while (lexer_take(lexer, TEXT("["))) {
        Name name;
        if (!lexer_name(lexer, &name, "an interpretation's name") ||
            !lexer_expect(lexer, TEXT("]"), "a closing ]"))
            return false;
        size_t i = find_interpretation(file, name.text);
        if (i == file->interpretations.count || parser->terms[i])
            return PARSER_FAIL(parser, name.at,
                               i == file->interpretations.count
                                   ? "no interpretation %.*s has been declared"
                                   : "this rule has a term for %.*s already",
                               TEXT_ARG(name.text));
        if (!alto_read_term(lexer, file->syntaxes[i]) || !parser_end_term(parser, i, name.at))
            return false;
    }
    if (lexer_at(lexer, ')'))
        return PARSER_FAIL(parser, lexer->rest.bytes, "this bracket closes nothing");
    return !lexer->starved && !lexer->broken;
}

/* Terms belong to the label: a rule may leave out those of an earlier one, but not change them. */
static bool settle_terms(Parser *parser, const Name *label, const Rule *earlier) {
    const Head *head = parser->head;
    if (earlier && earlier->rank != parser->children.count)
        return PARSER_FAIL(parser, label->at,
                           "the label %.*s has %zu children here on line %" PRIu64
                           ", but %u on line %" PRIu64,
                           TEXT_ARG(label->text), parser->children.count, parser->line,
                           earlier->rank, earlier->line);
    for (size_t i = 0; i < head->interpretation_count; i++) {
        Text name = head->interpretations[i].name;
        if (!parser->terms[i] && !earlier)
            return PARSER_FAIL(parser, label->at, "this rule has no term for [%.*s]",
                               TEXT_ARG(name));
        if (!parser->terms[i])
            parser->terms[i] = earlier->terms[i];
        if (earlier && !term_equal(parser->terms[i], earlier->terms[i]))
            return PARSER_FAIL(parser, label->at,
                               "the label %.*s has one term for [%.*s] on line %" PRIu64
                               " and another here on line %" PRIu64
                               "; terms belong to the label, so give this rule its own",
                               TEXT_ARG(label->text), TEXT_ARG(name), earlier->line, parser->line);
    }
    return true;
}

/* Compares the parser's rule with the first one that had its label, or remembers it as that. */
static bool settle_label(Parser *parser, Reader *reader, AltoFile *file, const Name *label) {
    const Entry *known = table_find(&file->labels, label->text);
    if (!settle_terms(parser, label, known ? known->pointer : NULL))
        return false;
    if (known || (!parser->first && reader->arena.size > LABEL_MEMORY))
        return true;
    Entry *entry = table_intern(&file->labels, label->text, NULL);
    Rule *copy = arena_copy(&reader->arena, &parser->rule, 1, sizeof *copy);
    if (!entry || !copy || !rule_keep(&reader->arena, copy, parser->head->interpretation_count))
        return diag_out_of_memory(parser->diag);
    entry->pointer = copy;
    return true;
}

/* A draft leaves the user's labels to `alto_adopt_draft`. */
static bool end_rule(Parser *parser, Reader *reader, AltoFile *file, const Name *label) {
    if (alto_is_made_label(label->text))
        return settle_terms(parser, label, NULL) && parser_end_rule(parser);
    parser->rule.label = label->text;
    if (!parser_end_rule(parser))
        return false;
    if (parser->is_draft)
        return label->text.length || give_up_draft(parser);
    if (settle_label(parser, reader, file, label))
        return true;
    parser->rules->count--;
    return false;
}

/* An automaton's rule derives its label over its children's trees. */
static bool end_transition(Lexer *lexer, const Name *label) {
    Parser *parser = lexer->parser;
    if (lexer_at(lexer, '['))
        return PARSER_FAIL(parser, lexer->rest.bytes,
                           "a term needs a line `interpretation NAME: ALGEBRA` at the file's top");
    tree_open(&parser->builder, label->text);
    for (uint32_t j = 0; j < parser->children.count; j++)
        term_add(&parser->builder, term_variable_node(j));
    tree_close(&parser->builder);
    return !lexer->starved && !lexer->broken && parser_end_term(parser, 0, label->at) &&
           parser_end_rule(parser);
}

static bool read_rule(Lexer *lexer, Reader *reader, AltoFile *file) {
    Parser *parser = lexer->parser;
    Name lhs, label;
    if (!parser_begin_rule(parser) || !read_state(lexer, reader, &lhs, &parser->rule.starts))
        return false;
    lexer->in_rule = true;
    parser->rule.lhs = lhs.text;
    if (!lexer_take(lexer, TEXT("->")) && !lexer_take(lexer, TEXT("→")))
        return lexer_expected(lexer,
                              scan_has_arrow(lhs.text)
                                  ? "an arrow with a blank before it, since a name may hold ->"
                                  : "an arrow, ->");
    if (!lexer_name(lexer, &label, "the rule's label") || !read_children(lexer, reader) ||
        !read_weight(lexer, file))
        return false;
    return reader->options.format == &FORMAT_AUTO
               ? end_transition(lexer, &label)
               : read_terms(lexer, file) && end_rule(parser, reader, file, &label);
}

/* The text after a bad rule. The next probably starts on the next line that has an arrow and no
 * term. */
static Text after_bad_rule(const Lexer *lexer, const char *start) {
    Text rest = text_between(start, text_end(lexer->rest)), line;
    text_next_line(&rest, &line);
    for (Text ahead = rest; text_next_line(&ahead, &line); rest = ahead)
        if (scan_has_arrow(line) && !scan_take(&line, TEXT("[")))
            break;
    return rest;
}

/* What goes to the next block includes these blanks, so that its columns are right. */
static const char *with_indentation(Text block, const char *start) {
    while (start != block.bytes && start[-1] != '\n' && is_blank(start[-1]))
        start--;
    return start;
}

/* Then the next block has the rule whole, and it is skipped as one. */
static bool may_go_on_after_block(const Lexer *lexer, const char *start) {
    const Parser *parser = lexer->parser;
    return parser->skip_bad && parser->diag->kind == DIAG_INPUT && !parser->last &&
           with_indentation(parser->source->text, start) != parser->source->text.bytes &&
           !after_bad_rule(lexer, start).length;
}

/* This waits for the rule's end, since a rule that the block cuts short is read twice. */
static void notice_wide_concatenations(Lexer *lexer) {
    for (; lexer->wide_concatenations; lexer->wide_concatenations--)
        parser_notice(lexer->parser, NOTICE_ALTO_CONCATENATION, lexer->first_wide_concatenation);
}

/* furca prints variables as x1 and x2, so a user may write them so. The sign of that is a term that
 * has such a symbol, and no variable though the rule has children. */
static void notice_symbol_like_variable(Parser *parser) {
    const Rule *rule = &parser->rule;
    for (size_t i = 0; rule->rank && i < parser->head->interpretation_count; i++) {
        const Term *term = rule->terms[i];
        if (!term || term->open)
            continue;
        for (const Term *node = term; node != term_end(term); node++) {
            uint32_t number;
            if (node->kind == TERM_SYMBOL && scan_is_variable(term_name(node), &number)) {
                parser_notice(parser, NOTICE_ALTO_SYMBOL_LIKE_VARIABLE, term_name(node));
                return;
            }
        }
    }
}

static bool read_rules(Lexer *lexer, Reader *reader, AltoFile *file) {
    Parser *parser = lexer->parser;
    for (const char *start = lexer->rest.bytes;; start = lexer->rest.bytes) {
        lexer->in_rule = false;
        bool more = lexer_more(lexer);
        if (more)
            start = lexer->rest.bytes;
        lexer_count_lines(lexer);
        if (diag_interrupted(parser->diag))
            return false;
        if (more && read_rule(lexer, reader, file)) {
            notice_wide_concatenations(lexer);
            notice_symbol_like_variable(parser);
            continue;
        }
        if (lexer->starved || (more && may_go_on_after_block(lexer, start))) {
            diag_clear(parser->diag);
            parser->unparsed = with_indentation(parser->source->text, start);
            return true;
        }
        if (!more)
            return !lexer->broken;
        notice_wide_concatenations(lexer);
        if (!parser_recover(parser))
            return false;
        lexer->rest = after_bad_rule(lexer, start);
        lexer->broken = false;
    }
}

bool alto_read_block(Parser *parser, Reader *reader) {
    if (!reader->state) {
        AltoFile empty = {.labels.arena = &reader->arena};
        reader->state = arena_copy(&reader->arena, &empty, 1, sizeof empty);
    }
    if (!reader->state)
        return diag_out_of_memory(parser->diag);
    AltoFile *file = reader->state;
    Text text = parser->source->text;
    Lexer lexer = {.parser = parser, .rest = text, .counted = text.bytes};
    if (!file->past_head && reader->options.format != &FORMAT_AUTO) {
        file->past_head = read_head(&lexer, reader, file) && !lexer.starved;
        if (lexer.starved) {
            diag_clear(parser->diag);
            parser->unparsed = text.bytes;
        }
        if (!file->past_head)
            return lexer.starved;
    }
    bool done = read_rules(&lexer, reader, file);
    if (parser->is_draft)
        return done && (!lexer.guessed_start || give_up_draft(parser));
    if (lexer.guessed_start && reader->head.starts.count)
        reader->head.start_origin = START_GUESSED;
    if (done && parser->last && !reader->options.is_part && !reader->head.starts.count &&
        parser->rules->count)
        notices_add(&parser->remarks->notices, NOTICE_NO_START_IN_INPUT, 0, TEXT(""));
    return done;
}

/* Only the next rule shows that a rule has ended. So a block's last rule stays unparsed. */
const char *alto_guess_unparsed(Text block) {
    for (Text line; text_previous_line(&block, &line);) {
        Text content = text_trim(line);
        if (scan_has_arrow(content) && content.bytes[0] != '[' && content.bytes[0] != '/')
            return line.bytes;
    }
    return NULL;
}

/* If this fails, reading the block again finds the starts and labels of its first rules known. That
 * changes nothing, since they came from those same rules. */
bool alto_adopt_draft(Parser *parser, Reader *reader) {
    for (size_t r = 0; r < parser->rules->count; r++) {
        const Rule *rule = &parser->rules->items[r];
        if (rule->starts && !reader_declare_start(reader, rule->lhs, parser->diag))
            return false;
        if (!rule->label.length)
            continue;
        parser->rule = *rule;
        parser->terms = (const Term **)rule->terms;
        parser->children.count = rule->rank;
        Name label = {.text = rule->label, .at = parser->source->text.bytes};
        if (!settle_label(parser, reader, reader->state, &label))
            return false;
    }
    return true;
}

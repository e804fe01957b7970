#include "format/alto_term.h"

#include "algebra/tree.h"
#include "grammar/term_text.h"

/* Up to this many operands, a concatenation is written as one chain that leans left. A longer one
 * is halved first, so that reading it back stays within LIMIT_NESTING. */
enum { CHAIN_MAX = 64 };

static bool read_variable(Lexer *lexer) {
    Parser *parser = lexer->parser;
    Text token = {lexer->rest.bytes, 1};
    while (token.length < lexer->rest.length && is_digit(token.bytes[token.length]))
        token.length++;
    uint32_t number;
    if (!text_to_index(text_cut(token, 1, 0), &number) || !number)
        return PARSER_FAIL(parser, token.bytes, "expected a variable such as ?1");
    if (number > parser->children.count)
        return PARSER_FAIL(parser, token.bytes, "there is no %.*s: the rule has %zu %s",
                           TEXT_ARG(token), parser->children.count,
                           parser->children.count == 1 ? "child" : "children");
    term_add(&parser->builder, term_variable_node(number - 1));
    return lexer_take(lexer, token);
}

/* Reads what follows an opening bracket. */
static bool read_arguments(Lexer *lexer, AltoSyntax syntax, const Name *name, uint32_t *count) {
    Parser *parser = lexer->parser;
    *count = 0;
    do {
        if (parser->builder.fault)
            return parser_end_term(parser, 0, name->at);
        if (!alto_read_term(lexer, syntax))
            return false;
        ++*count;
    } while (lexer_take(lexer, TEXT(",")));
    return lexer_expect(lexer, TEXT(")"), "a comma or a closing bracket");
}

static bool names_concatenation(Text name, uint32_t arity) {
    uint32_t number;
    size_t prefix = text_starts_with(name, TEXT("conc")) ? 4 : 3;
    return text_starts_with(name, TEXT("con")) &&
           text_to_index(text_cut(name, prefix, 0), &number) && number == arity;
}

static bool read_string_node(Lexer *lexer, AltoSyntax syntax, const Name *name, bool leaf) {
    Parser *parser = lexer->parser;
    Text text = name->text;
    if (leaf) {
        bool escaped = text.length > 1 && alto_is_star_word(text);
        term_add(&parser->builder,
                 !name->quoted && text_equal(text, ALTO_EMPTY)
                     ? term_concat_node(0)
                     : term_symbol_node(escaped ? text_cut(text, 2, 2) : text, 0));
        return true;
    }
    uint32_t arity;
    term_open_sequence(&parser->builder);
    if (!read_arguments(lexer, syntax, name, &arity))
        return false;
    term_close(&parser->builder);
    if (syntax == ALTO_WIDE_STRING || (arity == 2 && text_equal(text, TEXT("*"))))
        return true;
    if (!text_equal(text, TEXT("*")) && !names_concatenation(text, arity))
        return PARSER_FAIL(parser, name->at,
                           "StringAlgebra has no operation %.*s; it concatenates with *(A, B)",
                           TEXT_ARG(text));
    parser_notice(parser,
                  "read {detail} as concatenation, though Alto's StringAlgebra has only * with two "
                  "arguments",
                  text);
    return true;
}

static Term label_node(Text name, AltoSyntax syntax) {
    const char *bar = alto_has_arities(syntax) ? text_find_last(name, TEXT("_")) : NULL;
    uint32_t width;
    if (!bar || !text_to_index(text_between(bar + 1, text_end(name)), &width))
        return term_symbol_node(name, 0);
    Term node = term_symbol_node(text_between(name.bytes, bar), 0);
    if (alto_has_sequences(syntax))
        node.width = tree_width_to_remember(width);
    return node;
}

static bool read_tree_node(Lexer *lexer, AltoSyntax syntax, const Name *name, bool leaf) {
    TermBuilder *builder = &lexer->parser->builder;
    bool sequences = alto_has_sequences(syntax);
    bool label = !sequences || (leaf ? name->quoted || !text_equal(name->text, ALTO_EMPTY)
                                     : !text_equal(name->text, ALTO_JOIN));
    uint32_t arity;
    if (label)
        term_open(builder, label_node(name->text, syntax));
    term_open_sequence(builder);
    if (!leaf && !read_arguments(lexer, syntax, name, &arity))
        return false;
    term_close_sequence(builder);
    if (label)
        term_close(builder);
    return true;
}

static bool read_other_node(Lexer *lexer, const Name *name, bool leaf) {
    TermBuilder *builder = &lexer->parser->builder;
    size_t at = builder->nodes.count;
    uint32_t arity = 0;
    term_open(builder, term_symbol_node(name->text, 0));
    if (!leaf && !read_arguments(lexer, ALTO_OTHER, name, &arity))
        return false;
    term_close(builder);
    if (!builder->fault && !name->quoted &&
        term_node_from_name(name->text, arity).kind == TERM_CONCAT) {
        builder->nodes.items[at].kind = TERM_CONCAT;
        builder->nodes.items[at].length = 0;
    }
    return true;
}

bool alto_read_term(Lexer *lexer, AltoSyntax syntax) {
    if (lexer_at(lexer, '?'))
        return read_variable(lexer);
    Name name;
    if (!lexer_name(lexer, &name, "a symbol or a variable such as ?1"))
        return false;
    bool leaf = !lexer_take(lexer, TEXT("(")) || lexer_take(lexer, TEXT(")"));
    if (syntax == ALTO_OTHER)
        return read_other_node(lexer, &name, leaf);
    return alto_is_string(syntax) ? read_string_node(lexer, syntax, &name, leaf)
                                  : read_tree_node(lexer, syntax, &name, leaf);
}

static bool may_start_name(char c) {
    return is_letter(c) || c == '_' || c == '*' || c == '$' || c == '@' || c == '+';
}

/* Copies `name` if it has the form of a bare one. Keywords are the caller's concern. */
static inline bool try_bare(Buffer *out, Text name) {
    if (!name.length || !may_start_name(name.bytes[0]) || !buffer_reserve(out, name.length))
        return false;
    char *copy = out->bytes + out->length;
    bool bare = true;
    for (size_t i = 0; i < name.length; i++) {
        bare &= alto_is_name_byte(name.bytes[i]);
        copy[i] = name.bytes[i];
    }
    out->length += bare ? name.length : 0;
    return bare;
}

void alto_write_name(Buffer *out, Text name) {
    if (text_equal(name, TEXT("feature")) || text_equal(name, TEXT("interpretation")) ||
        !try_bare(out, name))
        term_write_quoted(out, name);
}

static void write_variable(Buffer *out, const Term *variable) {
    buffer_add_char(out, '?');
    buffer_add_index(out, (uint64_t)variable->variable + 1);
}

static void write_arguments(Buffer *out, AltoSyntax syntax, const Term *term) {
    FOR_EACH_CHILD (child, term) {
        buffer_add(out, child == term + 1 ? TEXT("(") : TEXT(", "));
        alto_write_term(out, syntax, child);
    }
    if (term->arity)
        buffer_add_char(out, ')');
}

/* Writes `count` neighbours from `first` on with a binary operation. Returns what follows them. */
static const Term *write_chain(Buffer *out, AltoSyntax syntax, const Term *first, uint32_t count) {
    bool string = syntax == ALTO_STRING;
    uint32_t links = count > CHAIN_MAX ? 1 : count - 1;
    for (uint32_t n = 0; n < links; n++) {
        if (string)
            buffer_add(out, TEXT("*("));
        else
            buffer_add(out, TEXT("_@_("));
    }
    for (uint32_t n = 0; n <= links; n++) {
        if (n)
            buffer_add(out, TEXT(", "));
        if (count > CHAIN_MAX) {
            first = write_chain(out, syntax, first, n ? count / 2 : count - count / 2);
        } else {
            alto_write_term(out, syntax, first);
            first = term_end(first);
        }
        if (n)
            buffer_add_char(out, ')');
    }
    return first;
}

static void write_word(Buffer *out, Text word) {
    if (word.length && (word.bytes[0] == '*' || word.bytes[0] == '_')) {
        if (alto_is_star_word(word)) {
            buffer_add(out, TEXT("__"));
            buffer_add(out, word);
            buffer_add(out, TEXT("__"));
            return;
        }
        if (text_equal(word, ALTO_EMPTY)) {
            term_write_quoted(out, word);
            return;
        }
    }
    alto_write_name(out, word);
}

static void write_label(Buffer *out, AltoSyntax syntax, const Term *node, bool leaf) {
    Text name = term_name(node);
    if (!alto_has_arities(syntax)) {
        if (text_equal(name, ALTO_EMPTY))
            term_write_quoted(out, name);
        else
            alto_write_name(out, name);
        return;
    }
    char quote = '\0';
    if (!try_bare(out, name)) {
        term_write_quoted(out, name);
        if (!out->failed)
            quote = out->bytes[--out->length];
    }
    buffer_add_char(out, '_');
    buffer_add_index(out, leaf ? 0 : tree_width(node));
    if (quote)
        buffer_add_char(out, quote);
}

static void write_tree_node(Buffer *out, AltoSyntax syntax, const Term *node) {
    bool leaf = tree_is_leaf(node);
    write_label(out, syntax, node, leaf);
    if (leaf)
        return;
    buffer_add_char(out, '(');
    if (alto_has_sequences(syntax)) {
        alto_write_term(out, syntax, node + 1);
    } else {
        size_t start = out->length;
        FOR_EACH_ITEM (item, node + 1) {
            if (out->length > start)
                buffer_add(out, TEXT(", "));
            alto_write_term(out, syntax, item);
        }
    }
    buffer_add_char(out, ')');
}

static void write_other_node(Buffer *out, const Term *node) {
    if (node->kind == TERM_CONCAT)
        term_write_name(out, node);
    else if (term_node_from_name(term_name(node), node->arity).kind == TERM_CONCAT)
        term_write_quoted(out, term_name(node));
    else
        alto_write_name(out, term_name(node));
    write_arguments(out, ALTO_OTHER, node);
}

void alto_write_term(Buffer *out, AltoSyntax syntax, const Term *term) {
    if (term->kind == TERM_VARIABLE) {
        write_variable(out, term);
    } else if (syntax == ALTO_OTHER) {
        write_other_node(out, term);
    } else if (term->kind == TERM_SYMBOL) {
        if (alto_is_string(syntax))
            write_word(out, term_name(term));
        else
            write_tree_node(out, syntax, term);
    } else if (!term->arity) {
        buffer_add(out, ALTO_EMPTY);
    } else if (syntax == ALTO_WIDE_STRING) {
        buffer_add(out, TEXT("conc"));
        buffer_add_index(out, term->arity);
        write_arguments(out, syntax, term);
    } else {
        write_chain(out, syntax, term + 1, term->arity);
    }
}

/* Writing Alto's names and terms. This is most of the bytes of a batch run, so room for a whole
 * term is made first. Each `put_` function then writes at a cursor, and returns the next place. */
#include "algebra/tree.h"
#include "format/alto_term.h"
#include "grammar/term_text.h"

enum {
    /* Up to this many operands, a concatenation is written as one chain that leans left. A longer
     * one is halved first, so that reading it back stays within LIMIT_NESTING. */
    CHAIN_MAX = 64,
    /* Besides twice its name, a node takes less: quotes, a number, brackets and one operator. */
    NODE_BYTES = 32,
};

static inline char *put_text(char *at, Text text) {
    memcpy(at, text.bytes, text.length);
    return at + text.length;
}

static inline char *put_number(char *at, uint32_t number) {
    if (number >= 10)
        at = put_number(at, number / 10);
    *at = (char)('0' + number % 10);
    return at + 1;
}

static char *put_quoted(char *at, Text name) {
    char quote = term_quote_for(name);
    *at++ = quote;
    for (size_t i = 0; i < name.length; i++)
        if ((*at++ = name.bytes[i]) == quote)
            *at++ = quote;
    *at = quote;
    return at + 1;
}

/* Copies `name`, and says whether it has the form of a bare one. Keywords are the caller's. */
static inline bool copy_is_bare(char *at, Text name) {
    if (!name.length)
        return false;
    unsigned classes = alto_byte_class(name.bytes[0]) & ALTO_STARTS ? ALTO_GOES_ON : 0;
    for (size_t i = 0; i < name.length; i++)
        classes &= alto_byte_class(at[i] = name.bytes[i]);
    return classes != 0;
}

static inline char *put_name(char *at, Text name) {
    return copy_is_bare(at, name) && !text_equal(name, TEXT("feature")) &&
                   !text_equal(name, TEXT("interpretation"))
               ? at + name.length
               : put_quoted(at, name);
}

static char *put_term(char *at, AltoSyntax syntax, const Term *term);

static char *put_arguments(char *at, AltoSyntax syntax, const Term *term) {
    FOR_EACH_CHILD (child, term)
        at = put_term(child == term + 1 ? put_text(at, TEXT("(")) : put_text(at, TEXT(", ")),
                      syntax, child);
    return term->arity ? put_text(at, TEXT(")")) : at;
}

/* Writes `count` neighbours from `*first` on with a binary operation, and moves past them. */
static char *put_chain(char *at, AltoSyntax syntax, const Term **first, uint32_t count) {
    uint32_t links = count > CHAIN_MAX ? 1 : count - 1;
    for (uint32_t n = 0; n < links; n++)
        at = syntax == ALTO_STRING ? put_text(at, TEXT("*(")) : put_text(at, TEXT("_@_("));
    for (uint32_t n = 0; n <= links; n++) {
        if (n)
            at = put_text(at, TEXT(", "));
        if (count > CHAIN_MAX) {
            at = put_chain(at, syntax, first, n ? count / 2 : count - count / 2);
        } else {
            at = put_term(at, syntax, *first);
            *first = term_end(*first);
        }
        if (n)
            *at++ = ')';
    }
    return at;
}

static char *put_word(char *at, Text word) {
    if (word.length && (word.bytes[0] == '*' || word.bytes[0] == '_')) {
        if (alto_is_star_word(word))
            return put_text(put_text(put_text(at, TEXT("__")), word), TEXT("__"));
        if (text_equal(word, ALTO_EMPTY))
            return put_quoted(at, word);
    }
    return put_name(at, word);
}

static char *put_label(char *at, AltoSyntax syntax, const Term *node, bool leaf) {
    Text name = term_name(node);
    if (!alto_has_arities(syntax))
        return text_equal(name, ALTO_EMPTY) ? put_quoted(at, name) : put_name(at, name);
    bool bare = copy_is_bare(at, name);
    at = bare ? at + name.length : put_quoted(at, name) - 1;
    *at = '_';
    at = put_number(at + 1, leaf ? 0 : tree_width(node));
    if (!bare)
        *at++ = term_quote_for(name);
    return at;
}

static char *put_tree_node(char *at, AltoSyntax syntax, const Term *node) {
    bool leaf = tree_is_leaf(node);
    at = put_label(at, syntax, node, leaf);
    if (leaf)
        return at;
    *at++ = '(';
    if (alto_has_sequences(syntax))
        return put_text(put_term(at, syntax, node + 1), TEXT(")"));
    const char *start = at;
    FOR_EACH_ITEM (item, node + 1)
        at = put_term(at == start ? at : put_text(at, TEXT(", ")), syntax, item);
    return put_text(at, TEXT(")"));
}

static char *put_other_node(char *at, const Term *node) {
    if (node->kind == TERM_CONCAT)
        at = put_number(put_text(at, TEXT("con")), node->arity);
    else if (term_node_from_name(term_name(node), node->arity).kind == TERM_CONCAT)
        at = put_quoted(at, term_name(node));
    else
        at = put_name(at, term_name(node));
    return put_arguments(at, ALTO_OTHER, node);
}

static char *put_term(char *at, AltoSyntax syntax, const Term *term) {
    if (term->kind == TERM_VARIABLE)
        return put_number(put_text(at, TEXT("?")), term->variable + 1);
    if (syntax == ALTO_OTHER)
        return put_other_node(at, term);
    if (term->kind == TERM_SYMBOL)
        return alto_is_string(syntax) ? put_word(at, term_name(term))
                                      : put_tree_node(at, syntax, term);
    if (!term->arity)
        return put_text(at, ALTO_EMPTY);
    if (syntax == ALTO_WIDE_STRING)
        return put_arguments(put_number(put_text(at, TEXT("conc")), term->arity), syntax, term);
    const Term *first = term + 1;
    return put_chain(at, syntax, &first, term->arity);
}

void alto_write_name(Buffer *out, Text name) {
    if (buffer_reserve(out, 2 * name.length + NODE_BYTES))
        out->length = (size_t)(put_name(out->bytes + out->length, name) - out->bytes);
}

void alto_write_term(Buffer *out, AltoSyntax syntax, const Term *term) {
    size_t room = 0;
    for (const Term *node = term, *end = term_end(term); node != end; node++)
        room += NODE_BYTES + 2 * (size_t)(node->kind == TERM_SYMBOL) * node->length;
    if (buffer_reserve(out, room))
        out->length = (size_t)(put_term(out->bytes + out->length, syntax, term) - out->bytes);
}

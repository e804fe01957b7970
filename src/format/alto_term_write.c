/* Writing Alto's names and terms. This is most of the bytes of a batch run, so room for a whole
 * term is made first. Each `put_` function then writes at a cursor, and returns the next place. */
#include "algebra/tree.h"
#include "binarize/virtual.h"
#include "format/alto_term.h"
#include "grammar/term_text.h"

enum {
    /* Up to this many operands, a concatenation is written as one chain that leans left. A longer
     * one is halved first, so that reading it back stays within LIMIT_NESTING. */
    CHAIN_MAX = 64,
    /* Besides twice its name, a node takes less: quotes, a number, brackets and one operator. */
    NODE_BYTES = 32,
};

/* What the terms of one interpretation are written with. */
typedef struct TermWriter {
    Printer *printer; /* for the rule, and for what Alto will make of it */
    AltoSyntax syntax;
} TermWriter;

static inline char *put_text(char *at, Text text) {
    memcpy(at, text.bytes, text.length);
    return at + text.length;
}

static char *put_digits(char *at, uint32_t number) {
    if (number >= 10)
        at = put_digits(at, number / 10);
    *at = (char)('0' + number % 10);
    return at + 1;
}

static inline char *put_number(char *at, uint32_t number) {
    if (number >= 10)
        return put_digits(at, number);
    *at = (char)('0' + number);
    return at + 1;
}

static char *put_with_both_quotes(char *at, Printer *printer, Text name) {
    printer_notice(printer, NOTICE_ALTO_BOTH_QUOTES, name);
    *at++ = '\'';
    for (size_t i = 0; i < name.length; i++)
        if ((*at++ = name.bytes[i]) == '\'')
            *at++ = '\'';
    *at = '\'';
    return at + 1;
}

static char *put_quoted(char *at, Printer *printer, Text name) {
    enum { SINGLE = 1, DOUBLE = 2 };
    static const unsigned char QUOTES[256] = {['\''] = SINGLE, ['"'] = DOUBLE};
    unsigned quotes = 0;
    for (size_t i = 0; i < name.length; i++)
        quotes |= QUOTES[(unsigned char)(at[1 + i] = name.bytes[i])];
    if (quotes == (SINGLE | DOUBLE))
        return put_with_both_quotes(at, printer, name);
    at[0] = at[1 + name.length] = quotes == SINGLE ? '"' : '\'';
    return at + name.length + 2;
}

/* Copies four bytes, and returns the classes that all of them have. */
static inline unsigned copy_four(char *at, const char *from) {
    unsigned classes = alto_byte_class(from[0]) & alto_byte_class(from[1]) &
                       alto_byte_class(from[2]) & alto_byte_class(from[3]);
    memcpy(at, from, 4);
    return classes;
}

/* Copies `name`, and says whether it has the form of a bare one. Keywords are the caller's. The
 * last piece overlaps the one before, so most names need no loop. */
static inline bool copy_is_bare(char *at, Text name) {
    if (!name.length || !(alto_byte_class(name.bytes[0]) & ALTO_STARTS))
        return false;
    size_t last = name.length - 1;
    if (name.length < 4) {
        unsigned classes =
            alto_byte_class(name.bytes[name.length / 2]) & alto_byte_class(name.bytes[last]);
        text_put(at, name);
        return classes & ALTO_GOES_ON;
    }
    unsigned classes = copy_four(at + last - 3, name.bytes + last - 3);
    for (size_t i = 0; i < last - 3; i += 4)
        classes &= copy_four(at + i, name.bytes + i);
    return classes & ALTO_GOES_ON;
}

static inline char *put_name(char *at, Printer *printer, Text name) {
    return copy_is_bare(at, name) && !text_equal(name, TEXT("feature")) &&
                   !text_equal(name, TEXT("interpretation"))
               ? at + name.length
               : put_quoted(at, printer, name);
}

/* Alto takes ?1 for a variable, in quotes too. */
static bool looks_like_variable(Text name) {
    if (name.length < 2 || name.bytes[0] != '?')
        return false;
    for (size_t i = 1; i < name.length; i++)
        if (!is_digit(name.bytes[i]))
            return false;
    return true;
}

/* A name in a term. */
static inline char *put_symbol(char *at, Printer *printer, Text name) {
    if (looks_like_variable(name))
        printer_notice(printer, NOTICE_ALTO_WORD_LIKE_VARIABLE, name);
    return put_name(at, printer, name);
}

static char *put_tree(char *at, const TermWriter *writer, const Term *node);
static char *put_operation(char *at, const TermWriter *writer, const Term *term);
static char *put_word(char *at, Printer *printer, Text word);

static inline char *put_term(char *at, const TermWriter *writer, const Term *term) {
    if (term->kind == TERM_VARIABLE)
        return put_number(put_text(at, TEXT("?")), term->variable + 1);
    if (term->kind == TERM_CONCAT || writer->syntax == ALTO_OTHER)
        return put_operation(at, writer, term);
    return alto_is_string(writer->syntax) ? put_word(at, writer->printer, term_name(term))
                                          : put_tree(at, writer, term);
}

static char *put_arguments(char *at, const TermWriter *writer, const Term *term) {
    FOR_EACH_CHILD (child, term)
        at = put_term(child == term + 1 ? put_text(at, TEXT("(")) : put_text(at, TEXT(", ")),
                      writer, child);
    return term->arity ? put_text(at, TEXT(")")) : at;
}

static inline char *put_join(char *at, const TermWriter *writer) {
    return writer->syntax == ALTO_STRING ? put_text(at, TEXT("*(")) : put_text(at, TEXT("_@_("));
}

/* Writes `count` neighbours from `first` on with a binary operation, as a chain that leans left. */
static inline char *put_chain(char *at, const TermWriter *writer, const Term *first,
                              uint32_t count) {
    for (uint32_t n = 1; n < count; n++)
        at = put_join(at, writer);
    at = put_term(at, writer, first);
    for (uint32_t n = 1; n < count; n++) {
        first = term_end(first);
        at = put_term(put_text(at, TEXT(", ")), writer, first);
        *at++ = ')';
    }
    return at;
}

/* The same for any number of them. */
static char *put_halves(char *at, const TermWriter *writer, const Term *first, uint32_t count) {
    if (count <= CHAIN_MAX)
        return put_chain(at, writer, first, count);
    at = put_halves(put_join(at, writer), writer, first, count - count / 2);
    for (uint32_t n = 0; n < count - count / 2; n++)
        first = term_end(first);
    at = put_halves(put_text(at, TEXT(", ")), writer, first, count / 2);
    return put_text(at, TEXT(")"));
}

static char *put_word(char *at, Printer *printer, Text word) {
    if (word.length && (word.bytes[0] == '*' || word.bytes[0] == '_')) {
        if (alto_is_star_word(word)) {
            if (word.length > 1)
                printer_notice(printer, NOTICE_ALTO_STAR_WORD, word);
            return put_text(put_text(put_text(at, TEXT("__")), word), TEXT("__"));
        }
        if (text_equal(word, ALTO_EMPTY))
            return put_quoted(at, printer, word);
    }
    return put_symbol(at, printer, word);
}

static inline char *put_label(char *at, const TermWriter *writer, Text name, uint32_t width) {
    Printer *printer = writer->printer;
    if (!alto_has_arities(writer->syntax))
        return text_equal(name, ALTO_EMPTY) ? put_quoted(at, printer, name)
                                            : put_symbol(at, printer, name);
    if (copy_is_bare(at, name))
        return put_number(put_text(at + name.length, TEXT("_")), width);
    at = put_quoted(at, printer, name) - 1;
    char quote = *at;
    at = put_number(put_text(at, TEXT("_")), width);
    *at = quote;
    return at + 1;
}

/* Nothing says how many children the node has, and a child may stand for several. */
static bool has_unknown_width(const Rule *rule, const Term *node) {
    if (node->width || !node->open)
        return node->width == TREE_WIDTH_UNKNOWN;
    FOR_EACH_ITEM (item, node + 1)
        if (item->kind == TERM_VARIABLE && virtual_is_name(rule->children[item->variable]))
            return true;
    return false;
}

/* The number that a label gets in a class with sequences. Alto spells a node of two children
 * f_2(t1, t2), and any other f_k(sequence). A symbol must have one arity, so the number is 2 only
 * if there are two arguments to write. */
static uint32_t width_among_sequences(const TermWriter *writer, const Term *node) {
    bool is_doubtful = has_unknown_width(writer->printer->rule, node);
    if (!is_doubtful && node->width && node->width != 2)
        return node->width;
    if (is_doubtful && !alto_has_arities(writer->syntax))
        return TREE_WIDTH_UNKNOWN; /* it stays as it was written */
    uint32_t count = concat_item_count(node + 1);
    if (is_doubtful || (node->width == 2 && count != 2))
        printer_notice(writer->printer, NOTICE_ALTO_UNPARSED_NODE, term_name(node));
    return count;
}

static char *put_items(char *at, const TermWriter *writer, const Term *sequence) {
    const char *start = at;
    FOR_EACH_ITEM (item, sequence)
        at = put_term(at == start ? at : put_text(at, TEXT(", ")), writer, item);
    return at;
}

/* Mostly there are few. Each node has room to spare, so this writes four at a time. */
static inline char *put_closing_brackets(char *at, uint32_t count) {
    for (; count > 4; count -= 4)
        at = put_text(at, TEXT("))))"));
    put_text(at, TEXT("))))"));
    return at + count;
}

/* Most labels have another for their only child, so this follows such a chain in a loop. */
static char *put_tree(char *at, const TermWriter *writer, const Term *node) {
    bool has_sequences = alto_has_sequences(writer->syntax);
    uint32_t brackets = 0;
    for (;; node++) {
        bool has_one_tree = node->arity && node[1].kind == TERM_SYMBOL && !node->width;
        bool is_leaf = !has_one_tree && tree_is_leaf(node);
        uint32_t width = has_one_tree;
        if (!has_one_tree && !is_leaf)
            width =
                has_sequences ? width_among_sequences(writer, node) : concat_item_count(node + 1);
        at = put_label(at, writer, term_name(node), width);
        if (is_leaf)
            break;
        *at++ = '(';
        brackets++;
        if (node[1].kind == TERM_SYMBOL)
            continue;
        at = has_sequences && width != 2 ? put_term(at, writer, node + 1)
                                         : put_items(at, writer, node + 1);
        break;
    }
    return put_closing_brackets(at, brackets);
}

static char *put_other_node(char *at, const TermWriter *writer, const Term *node) {
    if (node->kind == TERM_CONCAT)
        at = put_number(put_text(at, TEXT("con")), node->arity);
    else if (term_node_from_name(term_name(node), node->arity).kind == TERM_CONCAT)
        at = put_quoted(at, writer->printer, term_name(node));
    else
        at = put_symbol(at, writer->printer, term_name(node));
    return put_arguments(at, writer, node);
}

/* A concatenation, or any node of an algebra whose symbols stand as they are. */
static char *put_operation(char *at, const TermWriter *writer, const Term *term) {
    AltoSyntax syntax = writer->syntax;
    if (syntax == ALTO_OTHER)
        return put_other_node(at, writer, term);
    if (!term->arity) {
        printer_notice(writer->printer, NOTICE_ALTO_EMPTY, TEXT(""));
        return put_text(at, ALTO_EMPTY);
    }
    if (syntax == ALTO_WIDE_STRING)
        return put_arguments(put_number(put_text(at, TEXT("conc")), term->arity), writer, term);
    if (term->arity > CHAIN_MAX)
        return put_halves(at, writer, term + 1, term->arity);
    return put_chain(at, writer, term + 1, term->arity);
}

void alto_write_name(Printer *printer, Text name) {
    Buffer *out = printer->out;
    if (buffer_reserve(out, 2 * name.length + NODE_BYTES))
        out->length = (size_t)(put_name(out->bytes + out->length, printer, name) - out->bytes);
}

void alto_write_term(Printer *printer, AltoSyntax syntax, const Term *term) {
    Buffer *out = printer->out;
    TermWriter writer = {printer, syntax};
    size_t room = 0;
    for (const Term *node = term, *end = term_end(term); node != end; node++)
        room += NODE_BYTES + 2 * (size_t)(node->kind == TERM_SYMBOL) * node->length;
    if (buffer_reserve(out, room))
        out->length = (size_t)(put_term(out->bytes + out->length, &writer, term) - out->bytes);
}

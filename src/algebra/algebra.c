#include "algebra/algebra.h"

#include "algebra/tree.h"
#include "grammar/term_text.h"

const Term *algebra_admit(Arena *arena, AlgebraKind kind, const Term *term, Diag *diag) {
    if (kind == ALGEBRA_TREE)
        return tree_from_ranked(arena, term, diag);
    for (const Term *node = term; kind == ALGEBRA_STRING && node != term_end(term); node++) {
        if (node->kind == TERM_SYMBOL && node->arity) {
            diag_fail(diag, DIAG_INPUT,
                      "the string algebra has no operation %.*s; con%u concatenates %u strings",
                      TEXT_ARG(term_name(node)), node->arity, node->arity);
            return NULL;
        }
    }
    return term;
}

bool algebra_leaves(Arena *arena, const Term *term, LeafVector *leaves) {
    for (const Term *node = term; node != term_end(term); node++)
        if ((node->kind == TERM_VARIABLE || tree_is_leaf(node)) &&
            !VECTOR_PUSH(arena, leaves, node))
            return false;
    return true;
}

typedef struct ValueWriter {
    Buffer *out;
    AlgebraKind kind;
    const Text *values;
    size_t count;
} ValueWriter;

static void write_word(const ValueWriter *writer, Text word) {
    if (!word.length || text_has_blank(word) ||
        (writer->kind == ALGEBRA_TREE && text_has_any(word, "()")))
        term_write_quoted(writer->out, word);
    else
        buffer_add(writer->out, word);
}

static void write_items(const ValueWriter *writer, const Term *term) {
    Buffer *out = writer->out;
    size_t start = out->length;
    FOR_EACH_ITEM (item, term) {
        bool given = item->kind == TERM_VARIABLE && item->variable < writer->count;
        if (out->length > start && (!given || writer->values[item->variable].length))
            buffer_add_char(out, ' ');
        if (given)
            buffer_add(out, writer->values[item->variable]);
        else if (item->kind == TERM_VARIABLE)
            term_write_name(out, item);
        else
            write_word(writer, term_name(item));
        if (!item->arity)
            continue;
        buffer_add_char(out, '(');
        size_t inside = out->length;
        write_items(writer, item + 1);
        if (out->length > inside)
            buffer_add_char(out, ')');
        else if (!out->failed)
            out->length--;
    }
}

void algebra_write_value(Buffer *out, AlgebraKind kind, const Term *term, const Text *values,
                         size_t count) {
    write_items(&(ValueWriter){out, kind, values, count}, term);
}

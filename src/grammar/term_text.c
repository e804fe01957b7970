#include "grammar/term_text.h"

static bool has_numbered_name(Text name, Text prefix, uint32_t *number) {
    if (!text_starts_with(name, prefix))
        return false;
    Text digits = text_cut(name, prefix.length, 0);
    return text_to_index(digits, number) && (digits.length == 1 || digits.bytes[0] != '0');
}

Term term_node_from_name(Text name, uint32_t arity) {
    uint32_t number;
    if (!arity && has_numbered_name(name, TEXT("x"), &number) && number)
        return term_variable_node(number - 1);
    if (has_numbered_name(name, TEXT("con"), &number) && number == arity)
        return term_concat_node(arity);
    return term_symbol_node(name, arity);
}

void term_write_name(Buffer *out, const Term *node) {
    if (node->kind == TERM_SYMBOL) {
        buffer_add(out, term_name(node));
    } else if (node->kind == TERM_CONCAT) {
        buffer_add(out, TEXT("con"));
        buffer_add_index(out, node->arity);
    } else {
        buffer_add_char(out, 'x');
        buffer_add_index(out, (uint64_t)node->variable + 1);
    }
}

static char quote_for(Text name) {
    bool single = false, double_quote = false;
    for (size_t i = 0; i < name.length; i++) {
        single |= name.bytes[i] == '\'';
        double_quote |= name.bytes[i] == '"';
    }
    return single && !double_quote ? '"' : '\'';
}

void term_write_quoted(Buffer *out, Text name) {
    buffer_add_quoted(out, name, quote_for(name));
}

void term_write_symbol(Buffer *out, const Term *node) {
    uint32_t number;
    Text name = node->kind == TERM_SYMBOL ? term_name(node) : TEXT("_");
    if (!name.length || text_has_blank(name) || text_has_any(name, "(),'\"") ||
        has_numbered_name(name, TEXT("x"), &number) ||
        has_numbered_name(name, TEXT("con"), &number))
        term_write_quoted(out, name);
    else
        term_write_name(out, node);
}

void term_write(Buffer *out, const Term *term) {
    term_write_symbol(out, term);
    FOR_EACH_CHILD (child, term) {
        buffer_add_char(out, child == term + 1 ? '(' : ',');
        term_write(out, child);
    }
    if (term->arity)
        buffer_add_char(out, ')');
}

bool term_read_quoted(Arena *arena, Text *rest, Text *name, Diag *diag) {
    const char quote = rest->bytes[0], *end = text_end(*rest), *at = rest->bytes + 1;
    size_t doubled = 0;
    while ((at = memchr(at, quote, (size_t)(end - at))) && at + 1 != end && at[1] == quote) {
        doubled++;
        at += 2;
    }
    if (!at)
        return diag_fail(diag, DIAG_INPUT, "this quote is never closed");
    *name = text_between(rest->bytes + 1, at);
    *rest = text_between(at + 1, end);
    if (!doubled)
        return true;
    char *bytes = arena_alloc(arena, name->length, 1);
    if (!bytes)
        return diag_out_of_memory(diag);
    size_t length = 0;
    for (size_t i = 0; i < name->length; i += name->bytes[i] == quote ? 2 : 1)
        bytes[length++] = name->bytes[i];
    *name = (Text){bytes, length};
    return true;
}

typedef struct TermReader {
    const Source *source;
    Text rest;
    TermBuilder builder;
    Diag *diag;
} TermReader;

static bool next_is(TermReader *reader, char c) {
    while (reader->rest.length && is_blank(reader->rest.bytes[0]))
        reader->rest = text_cut(reader->rest, 1, 0);
    return reader->rest.length && reader->rest.bytes[0] == c;
}

static bool take(TermReader *reader, char c) {
    bool found = next_is(reader, c);
    if (found)
        reader->rest = text_cut(reader->rest, 1, 0);
    return found;
}

static bool expected(TermReader *reader, const char *what) {
    return diag_fail_at(reader->diag, reader->source, reader->rest.bytes, "expected %s", what);
}

static bool read_name(TermReader *reader, Text *name, bool *quoted) {
    *quoted = next_is(reader, '\'') || next_is(reader, '"');
    *name = (Text){reader->rest.bytes, 0};
    if (*quoted)
        return term_read_quoted(reader->builder.arena, &reader->rest, name, reader->diag) ||
               diag_place(reader->diag, reader->source, reader->rest.bytes);
    for (; name->length < reader->rest.length; name->length++) {
        char c = name->bytes[name->length];
        if (is_blank(c) || c == '(' || c == ')' || c == ',')
            break;
    }
    reader->rest = text_cut(reader->rest, name->length, 0);
    return name->length || expected(reader, "a symbol or a variable");
}

static bool read_term(TermReader *reader) {
    TermBuilder *builder = &reader->builder;
    Text name;
    bool quoted;
    if (!read_name(reader, &name, &quoted))
        return false;
    uint32_t arity = 0, number;
    size_t at = builder->nodes.count;
    if (!take(reader, '(') || take(reader, ')')) {
        term_add(builder, quoted ? term_symbol_node(name, 0) : term_node_from_name(name, 0));
    } else {
        term_open(builder, term_symbol_node(name, 0));
        for (bool more = true; more; more = take(reader, ','), arity++) {
            if (builder->fault)
                return term_finish(builder, reader->diag) != NULL;
            if (!read_term(reader))
                return false;
        }
        if (!take(reader, ')'))
            return expected(reader, "a comma or a closing bracket");
        term_close(builder);
    }
    if (quoted || builder->fault || !has_numbered_name(name, TEXT("con"), &number))
        return true;
    if (number != arity)
        return diag_fail_at(reader->diag, reader->source, name.bytes,
                            "con%u takes %u arguments but has %u; quote it if it is a word", number,
                            number, arity);
    builder->nodes.items[at].kind = TERM_CONCAT;
    builder->nodes.items[at].length = 0;
    return true;
}

const Term *term_read(Arena *arena, const Source *source, Diag *diag) {
    TermReader reader = {source, source->text, {.arena = arena}, diag};
    if (!read_term(&reader))
        return NULL;
    reader.rest = text_trim(reader.rest);
    if (reader.rest.length && !expected(&reader, "the end of the term"))
        return NULL;
    return term_finish(&reader.builder, diag);
}

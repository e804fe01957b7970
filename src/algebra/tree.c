#include "algebra/tree.h"

static void add_unranked(TermBuilder *builder, const Term *term) {
    if (term->kind == TERM_VARIABLE || builder->fault) {
        term_add(builder, *term);
        return;
    }
    bool gather = term->kind == TERM_SYMBOL && term->arity != 1;
    term_open(builder, *term);
    if (gather)
        term_open_sequence(builder);
    FOR_EACH_CHILD (child, term)
        add_unranked(builder, child);
    if (gather)
        term_close(builder);
    term_close(builder);
}

const Term *tree_from_ranked(Arena *arena, const Term *term, Diag *diag) {
    TermBuilder builder = {.arena = arena};
    add_unranked(&builder, term);
    return term_finish(&builder, diag);
}

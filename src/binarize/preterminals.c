#include "binarize/preterminals.h"

#include "algebra/tuple.h"
#include "base/table.h"
#include "binarize/virtual.h"

typedef struct Work {
    Arena *arena;
    Arena scratch; /* for one rule */
    Diag *diag;
    bool has_strings;
    VirtualNamer namer;
    Table names;
    RuleVector added;
} Work;

static const Term *const *terms_of(Work *work, const Tuple *tuple) {
    const Term **terms = ARENA_ARRAY(work->arena, const Term *, 1);
    if (!terms)
        return diag_out_of_memory_null(work->diag);
    if (work->has_strings) {
        TermBuilder builder = {.arena = work->arena};
        term_open_sequence(&builder);
        for (size_t i = 0; i < tuple->pieces.count; i++) {
            Piece piece = tuple->pieces.items[i];
            term_add(&builder, piece.word ? *piece.word : term_variable_node(piece.child));
        }
        term_close_sequence(&builder);
        terms[0] = term_finish(&builder, work->diag);
    } else {
        terms[0] = tuple_to_term(work->arena, tuple, work->diag);
    }
    return terms[0] ? terms : NULL;
}

/* Adds a child that derives `word`, or the empty string if that is NULL, and its piece. */
static bool add_preterminal(Work *work, const Term *word, TextVector *children, Tuple *tuple) {
    Tuple word_tuple = {0};
    if ((word && !tuple_add(&work->scratch, &word_tuple, (Piece){word, 0, 0})) ||
        !tuple_end_component(&work->scratch, &word_tuple))
        return diag_out_of_memory(work->diag);
    Rule rule = {.terms = terms_of(work, &word_tuple), .weight = 1, .role = ROLE_VIRTUAL};
    if (!rule.terms)
        return false;
    Digest digest;
    bool is_new;
    if (!virtual_name_rule(work->arena, &work->namer, 0, &rule, &digest) ||
        !table_intern(&work->names, rule.lhs, &is_new) ||
        (is_new && !VECTOR_PUSH(work->arena, &work->added, rule)) ||
        !tuple_add(&work->scratch, tuple, (Piece){NULL, (uint32_t)children->count, 0}) ||
        !VECTOR_PUSH(&work->scratch, children, rule.lhs))
        return diag_out_of_memory(work->diag);
    return true;
}

static bool rewrite(Work *work, Rule *rule) {
    Tuple old, tuple = {0};
    TextVector children = {0};
    if (!tuple_of_term(&work->scratch, rule->terms[0], &old, work->diag))
        return false;
    if (tuple_fanout(&old) == 1 && old.pieces.count <= 1)
        return true;
    for (uint32_t j = 0; j < rule->rank; j++)
        if (!VECTOR_PUSH(&work->scratch, &children, rule->children[j]))
            return diag_out_of_memory(work->diag);
    for (uint32_t c = 0, i = 0; c < tuple_fanout(&old); c++) {
        if (i == old.ends.items[c] && !add_preterminal(work, NULL, &children, &tuple))
            return false;
        for (; i < old.ends.items[c]; i++) {
            Piece piece = old.pieces.items[i];
            if (piece.word && !add_preterminal(work, piece.word, &children, &tuple))
                return false;
            if (!piece.word && !tuple_add(&work->scratch, &tuple, piece))
                return diag_out_of_memory(work->diag);
        }
        if (!tuple_end_component(&work->scratch, &tuple))
            return diag_out_of_memory(work->diag);
    }
    if (children.count == rule->rank)
        return true;
    rule->rank = (uint32_t)children.count;
    rule->children = arena_copy(work->arena, children.items, children.count, sizeof(Text));
    if (!rule->children)
        return diag_out_of_memory(work->diag);
    rule->terms = terms_of(work, &tuple);
    return rule->terms != NULL;
}

static bool rewrite_all(Work *work, Irtg *grammar) {
    for (size_t r = 0; r < grammar->rules.count; r++) {
        Rule *rule = &grammar->rules.items[r];
        arena_reset(&work->scratch);
        if (diag_interrupted(work->diag) || !rewrite(work, rule))
            return head_place_failure(&grammar->head, rule, work->diag);
    }
    for (size_t r = 0; r < work->added.count; r++)
        if (!VECTOR_PUSH(work->arena, &grammar->rules, work->added.items[r]))
            return diag_out_of_memory(work->diag);
    return true;
}

bool preterminals_add(Arena *arena, Irtg *grammar, Diag *diag) {
    Taken taken = {0};
    Buffer key = {0};
    Naming naming = {.taken = &taken, .scratch = &key, .share = true};
    Work work = {.arena = arena,
                 .diag = diag,
                 .has_strings = grammar->head.interpretations[0].kind == ALGEBRA_STRING,
                 .names.arena = arena};
    virtual_namer_start(&work.namer, &naming, NULL, 1);
    bool done = (taken_scan_grammar(&taken, grammar) || diag_out_of_memory(diag)) &&
                rewrite_all(&work, grammar);
    taken_free(&taken);
    buffer_free(&key);
    arena_free(&work.scratch);
    return done;
}

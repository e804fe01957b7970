#include "binarize/recast.h"

#include "algebra/algebra.h"
#include "algebra/tree.h"
#include "algebra/tuple.h"

#define PREFIX TEXT("T__")

/* A byte that has a meaning here or in some format becomes % and two hex digits. */
static void spell_name(Buffer *out, Text name) {
    for (size_t i = 0; i < name.length; i++) {
        unsigned char c = (unsigned char)name.bytes[i];
        if (c > ' ' && !strchr("%()+:=[],|\"", c)) {
            buffer_add_char(out, (char)c);
            continue;
        }
        const char code[] = {'%', "0123456789ABCDEF"[c >> 4], "0123456789ABCDEF"[c & 15]};
        buffer_add(out, (Text){code, sizeof code});
    }
}

/* As in VP(VBD(bought)+:NP+:PP). */
static void spell_trees(Buffer *out, const Rule *rule, const Term *trees) {
    bool first = true;
    FOR_EACH_ITEM (tree, trees) {
        buffer_add(out, first ? TEXT("") : TEXT("+"));
        first = false;
        if (tree->kind == TERM_VARIABLE) {
            buffer_add_char(out, ':');
            spell_name(out, rule->children[tree->variable]);
            continue;
        }
        spell_name(out, term_name(tree));
        if (!tree_is_leaf(tree) || !tree->length) {
            buffer_add_char(out, '(');
            spell_trees(out, rule, tree + 1);
            buffer_add_char(out, ')');
        }
    }
}

/* The left side is part of the name, unless it is the tree's label. */
static Text name_tree(Arena *arena, const Rule *rule) {
    const Term *tree = rule->terms[0];
    Buffer out = {0};
    buffer_add(&out, PREFIX);
    if (tree->kind != TERM_SYMBOL || !text_equal(term_name(tree), rule->lhs)) {
        spell_name(&out, rule->lhs);
        buffer_add_char(&out, '=');
    }
    spell_trees(&out, rule, tree);
    return buffer_finish(&out, arena);
}

static bool flatten(Arena *arena, const Rule *rule, RuleVector *rules, Diag *diag) {
    static const Term VARIABLE = {.kind = TERM_VARIABLE, .size = 1, .open = true};
    static const Term *const IDENTITY[] = {&VARIABLE, &VARIABLE};
    LeafVector leaves = {0};
    TermBuilder builder = {.arena = arena};
    if (!algebra_leaves(arena, rule->terms[0], &leaves))
        return false;
    term_open_sequence(&builder);
    for (size_t n = 0; n < leaves.count; n++) {
        const Term *leaf = leaves.items[n];
        term_add(&builder,
                 leaf->kind == TERM_VARIABLE ? *leaf : term_symbol_node(term_name(leaf), 0));
    }
    term_close_sequence(&builder);
    const Term *terms[] = {term_finish(&builder, diag), rule->terms[1]};
    Rule flat = *rule;
    flat.lhs = name_tree(arena, rule);
    flat.terms = arena_copy(arena, terms, 2, sizeof *terms);
    flat.starts = false;
    Rule link = {.lhs = rule->lhs,
                 .children = arena_copy(arena, &flat.lhs, 1, sizeof(Text)),
                 .terms = IDENTITY,
                 .weight = 1,
                 .line = rule->line,
                 .rank = 1,
                 .starts = rule->starts};
    return terms[0] && flat.lhs.bytes && flat.terms && link.children &&
           rule_set_field(arena, &link, FIELD_IMPLIED, TEXT("leads to a tree")) &&
           VECTOR_PUSH(arena, rules, link) && VECTOR_PUSH(arena, rules, flat);
}

static bool join_sides(Arena *arena, const Rule *rule, size_t term_count, RuleVector *rules,
                       Diag *diag) {
    Tuple joint = {0}, side;
    bool linear;
    if (!rule_check_linear(arena, rule, term_count, &linear))
        return false;
    if (!linear)
        return diag_fail(diag, DIAG_INPUT, "an LCFRS has no rule that copies or drops a variable");
    for (uint32_t i = 0; i < term_count; i++) {
        if (!tuple_of_term(arena, rule->terms[i], &side, diag))
            return false;
        for (size_t n = 0; n < side.pieces.count; n++)
            if (!tuple_add(arena, &joint,
                           (Piece){side.pieces.items[n].word, side.pieces.items[n].child, i}))
                return false;
        if (!tuple_end_component(arena, &joint))
            return false;
    }
    const Term *term = tuple_to_term(arena, &joint, diag);
    Rule joined = *rule;
    joined.terms = arena_copy(arena, &term, 1, sizeof term);
    return term && joined.terms && rule_set_field(arena, &joined, FIELD_ALIGNMENT, TEXT("")) &&
           VECTOR_PUSH(arena, rules, joined);
}

bool recast_rule(Arena *arena, Recast recast, const Rule *rule, size_t term_count,
                 RuleVector *rules, Diag *diag) {
    return recast == RECAST_FLAT ? flatten(arena, rule, rules, diag)
                                 : join_sides(arena, rule, term_count, rules, diag);
}

bool recast_is_name(Text name) {
    return text_starts_with(name, PREFIX);
}

bool recast_is_link(const Rule *rule) {
    return rule->rank == 1 && rule->weight == 1 && recast_is_name(rule->children[0]) &&
           rule->terms[0]->kind == TERM_VARIABLE;
}

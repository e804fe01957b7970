#include "parse/query.h"

#include <assert.h>

#include "algebra/concat.h"
#include "grammar/index_set.h"
#include "parse/clause.h"

#define NONE UINT32_MAX

typedef struct Asker {
    Arena *arena;
    const Rule *rule;
    Query *query;
    uint32_t side;
    uint32_t *atoms;     /* of each child, plus 1; 0 until it has come */
    IndexVector parents; /* of the variables, where a clause has made two the same */
    uint32_t words;
    bool failed; /* for lack of memory */
} Asker;

static uint32_t new_variable(Asker *self) {
    uint32_t variable = (uint32_t)self->parents.count;
    self->failed |= !VECTOR_PUSH(self->arena, &self->parents, variable);
    return self->failed ? 0 : variable;
}

static void append(Asker *self, IndexVector *variables, uint32_t variable) {
    self->failed |= !VECTOR_PUSH(self->arena, variables, variable);
}

static void add_fact(Asker *self, AtomKind kind, Term symbol, const uint32_t *variables,
                     size_t count) {
    uint32_t *copy = arena_copy(self->arena, variables, count, sizeof *copy);
    Atom atom = {kind, self->side, symbol, {copy, count, count}};
    self->failed |= !copy || !VECTOR_PUSH(self->arena, &self->query->atoms, atom);
}

/* The position after the token. */
static uint32_t add_token(Asker *self, AtomKind kind, Text name, uint32_t before) {
    uint32_t after = new_variable(self);
    add_fact(self, kind, term_symbol_node(name, 0), (const uint32_t[]){before, after}, 2);
    self->words++;
    return after;
}

/* NULL when memory runs out. It is valid until the next atom is added. */
static IndexVector *variables_of(Asker *self, uint32_t child) {
    Atom atom = {ATOM_STATE, child, term_symbol_node(self->rule->children[child], 0), {0}};
    if (!self->atoms[child] && VECTOR_PUSH(self->arena, &self->query->atoms, atom))
        self->atoms[child] = (uint32_t)self->query->atoms.count;
    self->failed |= !self->atoms[child];
    return self->failed ? NULL : &self->query->atoms.items[self->atoms[child] - 1].variables;
}

static void give_child(Asker *self, uint32_t child, uint32_t variable) {
    IndexVector *variables = variables_of(self, child);
    if (variables)
        append(self, variables, variable);
}

/* An empty range could be anywhere, so it must be asked for. */
static void end_range(Asker *self, uint32_t begin, uint32_t end) {
    if (begin == end)
        add_fact(self, ATOM_POSITION, (Term){0}, &begin, 1);
    append(self, &self->query->head, begin);
    append(self, &self->query->head, end);
}

static bool refuse_nonlinear(Diag *diag) {
    return diag_fail(diag, DIAG_INPUT,
                     "a rule that copies or drops a variable cannot parse a tuple");
}

static bool ask_for_words(Asker *self, const Term *term, Diag *diag) {
    Tuple tuple;
    bool linear;
    uint32_t rank = self->rule->rank;
    if (!tuple_of_term(self->arena, term, &tuple, diag))
        return false;
    const uint32_t *fanouts = tuple_child_fanouts(self->arena, &tuple, rank, &linear);
    uint32_t **ranges = ARENA_ARRAY(self->arena, uint32_t *, rank);
    if (!fanouts || !ranges)
        return diag_out_of_memory(diag);
    if (!linear)
        return refuse_nonlinear(diag);
    for (uint32_t j = 0; j < rank; j++)
        if (!(ranges[j] = ARENA_ZEROED(self->arena, uint32_t, 2 * (size_t)fanouts[j])))
            return diag_out_of_memory(diag);
    for (uint32_t c = 0, i = 0; c < tuple_fanout(&tuple); c++) {
        uint32_t begin = new_variable(self), at = begin;
        for (; i < tuple.ends.items[c]; i++) {
            Piece piece = tuple.pieces.items[i];
            if (piece.word) {
                at = add_token(self, ATOM_WORD, term_name(piece.word), at);
            } else if (variables_of(self, piece.child)) {
                uint32_t *range = ranges[piece.child] + 2 * (size_t)piece.component;
                range[0] = at;
                range[1] = at = new_variable(self);
            }
        }
        end_range(self, begin, at);
    }
    for (uint32_t j = 0; j < rank; j++)
        for (uint32_t n = 0; n < 2 * fanouts[j]; n++)
            give_child(self, j, ranges[j][n]);
    return true;
}

static uint32_t ask_for_trees(Asker *self, const Term *trees, uint32_t at) {
    FOR_EACH_ITEM (tree, trees) {
        if (tree->kind == TERM_VARIABLE) {
            give_child(self, tree->variable, at);
            give_child(self, tree->variable, at = new_variable(self));
        } else {
            at = ask_for_trees(self, tree + 1, add_token(self, ATOM_WORD, term_name(tree), at));
            at = add_token(self, ATOM_CLOSE, TEXT(""), at);
        }
    }
    return at;
}

/* The state of the decomposition that derives the term. `states` has those of the children. */
static uint32_t ask_for_term(Asker *self, const Term *term, bool associative, uint32_t *states) {
    if (term->kind == TERM_VARIABLE) {
        if (states[term->variable] == NONE)
            give_child(self, term->variable, states[term->variable] = new_variable(self));
        return states[term->variable];
    }
    bool in_pairs = associative && term->kind == TERM_CONCAT && term->arity;
    IndexVector variables = {0};
    append(self, &variables, 0);
    FOR_EACH_CHILD (child, term) {
        append(self, &variables, ask_for_term(self, child, associative, states));
        if (in_pairs && variables.count == 3) {
            variables.items[0] = new_variable(self);
            add_fact(self, ATOM_SYMBOL, term_concat_node(2), variables.items, variables.count--);
            variables.items[1] = variables.items[0];
        }
    }
    if (self->failed || in_pairs)
        return self->failed ? 0 : variables.items[1];
    variables.items[0] = new_variable(self);
    add_fact(self, ATOM_SYMBOL, *term, variables.items, variables.count);
    return variables.items[0];
}

static bool ask_for_terms(Asker *self, const Term *term, bool associative) {
    uint32_t rank = self->rule->rank, *states = ARENA_ARRAY(self->arena, uint32_t, rank);
    if (!states)
        return false;
    memset(states, 0xFF, rank * sizeof *states);
    append(self, &self->query->head, ask_for_term(self, term, associative, states));
    for (uint32_t j = 0; j < rank; j++) {
        if (states[j] == NONE) {
            give_child(self, j, states[j] = new_variable(self));
            add_fact(self, ATOM_ANYTHING, (Term){0}, &states[j], 1);
        }
    }
    return true;
}

static void unify(Asker *self, uint32_t a, uint32_t b) {
    if (self->failed)
        return;
    a = union_find_root(self->parents.items, a);
    b = union_find_root(self->parents.items, b);
    self->parents.items[a > b ? a : b] = a > b ? b : a;
}

/* Variable v of the clause is the range from `first + 2v` to the next. `bound` notes those that a
 * child has for a whole argument: the others may be any range. */
static void ask_for_predicate(Asker *self, const Tuple *predicate, uint32_t child, uint32_t first,
                              bool *bound) {
    for (uint32_t c = 0, i = 0; c < tuple_fanout(predicate); c++) {
        uint32_t begin = new_variable(self), at = begin;
        bool alone = predicate->ends.items[c] == i + 1;
        for (; i < predicate->ends.items[c]; i++) {
            Piece piece = predicate->pieces.items[i];
            if (piece.word) {
                at = add_token(self, ATOM_WORD, term_name(piece.word), at);
                continue;
            }
            unify(self, at, first + 2 * piece.child);
            at = first + 2 * piece.child + 1;
            bound[piece.child] |= alone && child != NONE;
        }
        if (child == NONE) {
            end_range(self, begin, at);
        } else {
            give_child(self, child, begin);
            give_child(self, child, at);
        }
    }
}

static bool ask_for_clause(Asker *self, const Term *term, Diag *diag) {
    Clause clause;
    if (!clause_of_term(self->arena, term, self->rule->rank, &clause, diag))
        return false;
    bool *bound = ARENA_ZEROED(self->arena, bool, clause.variable_count);
    uint32_t first = (uint32_t)self->parents.count;
    if (!bound)
        return diag_out_of_memory(diag);
    for (uint32_t n = 0; n < 2 * clause.variable_count; n++)
        new_variable(self);
    for (uint32_t j = 0; j < self->rule->rank; j++)
        ask_for_predicate(self, &clause.predicates[j + 1], j, first, bound);
    ask_for_predicate(self, &clause.predicates[0], NONE, first, bound);
    for (uint32_t v = 0; v < clause.variable_count; v++)
        if (!bound[v])
            add_fact(self, ATOM_RANGE, (Term){0},
                     (const uint32_t[]){first + 2 * v, first + 2 * v + 1}, 2);
    return true;
}

static void rename_to_roots(const Asker *self, const IndexVector *variables) {
    for (size_t n = 0; n < variables->count; n++)
        variables->items[n] = union_find_root(self->parents.items, variables->items[n]);
}

static bool ask_for_tree(Asker *self, const Term *term, Diag *diag) {
    Rule one_sided = {.terms = &term, .rank = self->rule->rank};
    bool linear;
    if (!rule_check_linear(self->arena, &one_sided, 1, &linear))
        return diag_out_of_memory(diag);
    if (!linear)
        return refuse_nonlinear(diag);
    uint32_t begin = new_variable(self);
    end_range(self, begin, ask_for_trees(self, term, begin));
    return true;
}

static bool ask_for_side(Asker *self, const InputSide *side, Diag *diag) {
    const Term *term = self->rule->terms[side->interpretation];
    if (side->reading == READ_WORDS)
        return ask_for_words(self, term, diag);
    if (side->reading == READ_CLAUSE)
        return ask_for_clause(self, term, diag);
    if (side->reading == READ_TREE)
        return ask_for_tree(self, term, diag);
    return ask_for_terms(self, term, side->associative) || diag_out_of_memory(diag);
}

bool query_of_rule(Arena *arena, const Rule *rule, const InputSide *sides, size_t side_count,
                   Query *query, Diag *diag) {
    *query = (Query){0};
    Asker self = {arena, rule, query, .atoms = ARENA_ZEROED(arena, uint32_t, rule->rank)};
    if (!self.atoms)
        return diag_out_of_memory(diag);
    for (; self.side < side_count; self.side++)
        if (!ask_for_side(&self, &sides[self.side], diag))
            return false;
    if (self.failed)
        return diag_out_of_memory(diag);
    assert(self.parents.items); /* each side asks for some variable */
    query->variable_count = (uint32_t)self.parents.count;
    for (uint32_t variable = 0; variable < query->variable_count; variable++)
        query->exponent += self.parents.items[variable] == variable;
    query->exponent -= query->exponent > self.words ? self.words : query->exponent;
    rename_to_roots(&self, &query->head);
    for (size_t a = 0; a < query->atoms.count; a++)
        rename_to_roots(&self, &query->atoms.items[a].variables);
    return true;
}

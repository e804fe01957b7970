#include "parse/program.h"

#include "parse/join_order.h"

typedef struct Compiler {
    Arena *arena, scratch;
    Program *program;
    Table hooks;
    Buffer key;
    bool keeps_facts;
    Table virtual_states;
} Compiler;

/* An atom or a join, with the variable that stands at each place of its predicate. */
typedef struct Operand {
    uint32_t predicate;
    IndexVector variables;
} Operand;

static void add_numbers(Buffer *key, const uint32_t *numbers, size_t count) {
    buffer_add(key, TABLE_KEY(numbers, count));
}

static void spell_key(Buffer *key, AtomKind kind, uint32_t side, const Term *symbol,
                      uint32_t arity) {
    key->length = 0;
    add_numbers(key, (const uint32_t[]){kind, kind == ATOM_STATE ? 0 : side, arity, symbol->kind},
                4);
    buffer_add(key, term_name(symbol));
}

uint32_t program_find(const Program *program, Buffer *key, AtomKind kind, uint32_t side,
                      Term symbol, uint32_t arity) {
    spell_key(key, kind, side, &symbol, arity);
    const Entry *entry = table_find(&program->keys, buffer_text(key));
    return entry ? entry->id : NO_INDEX;
}

/* The predicate of the compiler's key. If it is new it is like `model`. */
static uint32_t intern(Compiler *self, Predicate model, bool *added) {
    Program *program = self->program;
    const Entry *entry =
        self->key.failed ? NULL : table_intern(&program->keys, buffer_text(&self->key), added);
    model.unary = model.as_left = model.as_right = model.hooks = NO_INDEX;
    return entry && (!*added || VECTOR_PUSH(self->arena, &program->predicates, model)) ? entry->id
                                                                                       : NO_INDEX;
}

static uint32_t intern_atom(Compiler *self, const Atom *atom) {
    bool added, is_state = atom->kind == ATOM_STATE;
    uint32_t arity = (uint32_t)atom->variables.count;
    spell_key(&self->key, atom->kind, atom->place, &atom->symbol, arity);
    uint32_t id = intern(self,
                         (Predicate){atom->symbol, atom->kind, arity, atom->place,
                                     .silent = !is_state && !self->keeps_facts},
                         &added);
    if (id != NO_INDEX && added && is_state) {
        Predicate *state = &self->program->predicates.items[id];
        Text name = term_name(&atom->symbol);
        state->is_virtual = table_find(&self->virtual_states, name) != NULL;
        state->is_unlimited =
            state->is_virtual || head_is_start(&self->program->grammar->head, name);
    }
    return id;
}

/* Where the left operand has each variable, or else the right. */
static uint32_t *places_of(Arena *arena, const IndexVector *wanted, const IndexVector *left,
                           const IndexVector *right) {
    uint32_t *places = ARENA_ARRAY(arena, uint32_t, wanted->count);
    for (size_t n = 0; places && n < wanted->count; n++) {
        places[n] = (uint32_t)indices_find(left, wanted->items[n]);
        if (places[n] == left->count && right)
            places[n] += (uint32_t)indices_find(right, wanted->items[n]);
    }
    return places;
}

static bool add_step(Compiler *self, Step step) {
    Predicate *predicates = self->program->predicates.items;
    uint32_t id = (uint32_t)self->program->steps.count;
    uint32_t *list =
        step.right == NO_INDEX ? &predicates[step.left].unary : &predicates[step.left].as_left;
    step.next_left = *list;
    *list = id;
    if (step.right != NO_INDEX) {
        step.next_right = predicates[step.right].as_right;
        predicates[step.right].as_right = id;
    }
    return VECTOR_PUSH(self->arena, &self->program->steps, step);
}

static uint32_t intern_hook(Compiler *self, uint32_t predicate, const IndexVector *places) {
    Program *program = self->program;
    bool added;
    self->key.length = 0;
    add_numbers(&self->key, &predicate, 1);
    add_numbers(&self->key, places->items, places->count);
    const Entry *entry =
        self->key.failed ? NULL : table_intern(&self->hooks, buffer_text(&self->key), &added);
    if (!entry || !added)
        return entry ? entry->id : NO_INDEX;
    Hook hook = {(const uint32_t *)(const void *)entry->key.bytes + 1, (uint32_t)places->count,
                 program->predicates.items[predicate].hooks};
    program->predicates.items[predicate].hooks = entry->id;
    return VECTOR_PUSH(self->arena, &program->hooks, hook) ? entry->id : NO_INDEX;
}

/* Without a right operand, the step picks the items that agree where a variable is repeated. */
static bool add_join(Compiler *self, const Operand *left, const Operand *right, Operand *joined) {
    Arena *scratch = &self->scratch;
    IndexVector shared = {0}, hook = {0};
    for (uint32_t place = 0; right && place < right->variables.count; place++) {
        uint32_t variable = right->variables.items[place];
        if (indices_find(&left->variables, variable) < left->variables.count &&
            !(VECTOR_PUSH(scratch, &shared, variable) && VECTOR_PUSH(scratch, &hook, place)))
            return false;
    }
    shared = right ? shared : left->variables;
    uint32_t arity = (uint32_t)joined->variables.count;
    Step step = {.left = left->predicate,
                 .right = right ? right->predicate : NO_INDEX,
                 .rule = NO_INDEX,
                 .take = places_of(scratch, &joined->variables, &left->variables,
                                   right ? &right->variables : NULL),
                 .agree = places_of(scratch, &shared, &left->variables, NULL)};
    if (!step.take || !step.agree)
        return false;
    self->key.length = 0;
    add_numbers(&self->key, (const uint32_t[]){ATOM_JOIN, step.left, step.right, arity}, 4);
    add_numbers(&self->key, step.take, arity);
    add_numbers(&self->key, step.agree, shared.count);
    add_numbers(&self->key, hook.items, hook.count);
    const Predicate *predicates = self->program->predicates.items;
    bool added, silent = predicates[step.left].silent && (!right || predicates[step.right].silent);
    joined->predicate = step.head =
        intern(self, (Predicate){.kind = ATOM_JOIN, .arity = arity, .silent = silent}, &added);
    if (step.head == NO_INDEX || !added)
        return step.head != NO_INDEX;
    step.take =
        (const uint32_t *)(const void *)table_key(&self->program->keys, step.head).bytes + 4;
    step.agree = step.take + arity;
    return (!right || (step.hook = intern_hook(self, step.right, &hook)) != NO_INDEX) &&
           add_step(self, step);
}

/* The children as a walk over the joins meets them, from the left. */
static const uint32_t *order_children(Compiler *self, const Query *query, const Bracketing *tree,
                                      uint32_t rank) {
    uint32_t *order = ARENA_ARRAY(self->arena, uint32_t, rank), *next = order;
    uint32_t *stack = ARENA_ARRAY(&self->scratch, uint32_t, tree->rank), height = 1;
    if (!order || !stack)
        return NULL;
    for (stack[0] = bracketing_root(tree); height;) {
        uint32_t node = stack[--height];
        if (!bracketing_is_leaf(tree, node)) {
            stack[height++] = bracketing_merge(tree, node).right;
            stack[height++] = bracketing_merge(tree, node).left;
        } else if (query->atoms.items[node].kind == ATOM_STATE) {
            *next++ = query->atoms.items[node].place;
        }
    }
    return order;
}

/* The steps that join the atoms of rule `index`, and the one that stands for the rule. */
static bool add_steps(Compiler *self, uint32_t index, const Query *query, const JoinOrder *order) {
    Program *program = self->program;
    const Rule *rule = &program->grammar->rules.items[index];
    Operand *operands = ARENA_ZEROED(&self->scratch, Operand, 2 * query->atoms.count), *last = NULL;
    if (!operands)
        return false;
    for (size_t a = 0; a < query->atoms.count; a++) {
        Operand atom = {intern_atom(self, &query->atoms.items[a]), query->atoms.items[a].variables};
        bool repeats = order->parts[a].count < atom.variables.count;
        *(last = &operands[a]) = repeats ? (Operand){0, order->parts[a]} : atom;
        if (atom.predicate == NO_INDEX || (repeats && !add_join(self, &atom, NULL, last)))
            return false;
    }
    for (uint32_t node = order->tree.rank; last && node < bracketing_node_count(&order->tree);
         node++) {
        Merge merge = bracketing_merge(&order->tree, node);
        (++last)->variables = order->parts[node];
        if (!add_join(self, &operands[merge.left], &operands[merge.right], last))
            return false;
    }
    program->exponent = query->exponent > program->exponent ? query->exponent : program->exponent;
    program->orders[index] = order_children(self, query, &order->tree, rule->rank);
    Step step = {
        .head =
            intern_atom(self, &(Atom){ATOM_STATE, 0, term_symbol_node(rule->lhs, 0), query->head}),
        .left = last ? last->predicate : NO_INDEX,
        .right = NO_INDEX,
        .rule = index,
        .take = last ? places_of(self->arena, &query->head, &last->variables, NULL) : NULL};
    return program->orders[index] && step.head != NO_INDEX && step.take && add_step(self, step);
}

static bool add_rule(Compiler *self, uint32_t index, Diag *diag) {
    const Irtg *grammar = self->program->grammar;
    const ProgramOptions *options = &self->program->options;
    const Rule *rule = &grammar->rules.items[index];
    Query query;
    JoinOrder order;
    arena_reset(&self->scratch);
    if (!query_of_rule(&self->scratch, rule, options->sides, options->side_count, &query, diag))
        return head_place_failure(&grammar->head, rule, diag);
    if (!join_order(&self->scratch, &query, options->as_written, &order, diag))
        return false;
    return add_steps(self, index, &query, &order) || diag_out_of_memory(diag);
}

static bool list_virtual_states(const Irtg *grammar, Table *states) {
    for (size_t r = 0; r < grammar->rules.count; r++) {
        const Rule *rule = &grammar->rules.items[r];
        if (rule->role != ROLE_PLAIN &&
            !table_intern(states, rule->role == ROLE_LINK ? rule->children[0] : rule->lhs, NULL))
            return false;
    }
    return true;
}

const Program *program_new(Arena *arena, const Irtg *grammar, const ProgramOptions *options,
                           Diag *diag) {
    Program *program = ARENA_ARRAY(arena, Program, 1);
    if (!program)
        return diag_out_of_memory_null(diag);
    *program = (Program){grammar,
                         *options,
                         {.arena = arena},
                         .orders = ARENA_ARRAY(arena, const uint32_t *, grammar->rules.count),
                         .label_prefix = irtg_label_prefix(arena, grammar)};
    if (!program->orders || !program->label_prefix.bytes)
        return diag_out_of_memory_null(diag);
    Compiler self = {arena, .program = program, .hooks.arena = arena,
                     .virtual_states.arena = arena};
    if (!list_virtual_states(grammar, &self.virtual_states))
        return diag_out_of_memory_null(diag);
    /* The words of a clause tell its alignment, and its ranges can be found in several ways. */
    for (size_t i = 0; i < options->side_count; i++)
        self.keeps_facts |= options->sides[i].reading == READ_CLAUSE;
    bool done = true;
    for (uint32_t r = 0; done && r < grammar->rules.count; r++)
        done = add_rule(&self, r, diag);
    arena_free(&self.scratch);
    buffer_free(&self.key);
    return done ? program : NULL;
}

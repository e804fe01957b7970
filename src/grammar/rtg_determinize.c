/* The construction takes one child at a time. So it finds sets of prefixes (see rtg_trie.h) along
 * with the sets of states, and an edge from each set of prefixes for each set of states that can
 * come next. The moves are then the paths from a symbol to a set of whole right sides. */
#include "grammar/rtg_determinize.h"

#include "grammar/rtg_trie.h"

typedef struct Edge {
    State child;     /* a set of states */
    uint32_t longer; /* a set of prefixes */
    const struct Edge *next;
} Edge;

/* What is known of a set of prefixes. */
typedef struct Node {
    const Edge *edges;
    Edge *last_edge;
    /* The rest is set if the prefixes are whole right sides. */
    State target;        /* the set of their left sides */
    uint32_t first_rule; /* the earliest of their rules */
    double weight;
} Node;

/* Sets are expanded in the order of their ids. Each set meets those of the other kind that were
 * expanded before it, and an entry's tag tells which set met it last. */
typedef struct Subsets {
    Work *work;
    Automaton *automaton;
    RuleTrie trie;
    Table prefix_sets, state_sets;
    IndexVector *with_prefix, *with_state; /* the expanded sets that hold each */
    VECTOR(Node) nodes;                    /* for each expanded set of prefixes */
    IndexVector found;
    IndexVector first_rules; /* for each move */
    bool has_merged_weights;
} Subsets;

static bool add_edge(Subsets *self, const Entry *prefixes, const Entry *states) {
    Work *work = self->work;
    if (!trie_extend(work, &self->trie, index_set_of(prefixes), index_set_of(states), &self->found))
        return false;
    const Entry *longer = index_set_intern(&self->prefix_sets, &self->found, NULL);
    Edge *edge = ARENA_ARRAY(work->arena, Edge, 1);
    if (!longer || !edge)
        return diag_out_of_memory(work->diag);
    Node *node = &self->nodes.items[prefixes->id];
    *edge = (Edge){states->id, longer->id, NULL};
    if (node->last_edge)
        node->last_edge->next = edge;
    else
        node->edges = edge;
    node->last_edge = edge;
    return true;
}

/* Makes the set of the left sides, if `prefixes` are whole right sides. */
static bool add_target(Subsets *self, IndexSet prefixes, Node *node) {
    const RuleTrie *trie = &self->trie;
    if (!trie_left_sides(self->work, trie, prefixes, &self->found))
        return false;
    if (!self->found.count)
        return true;
    const Entry *target = index_set_intern(&self->state_sets, &self->found, NULL);
    if (!target)
        return diag_out_of_memory(self->work->diag);
    node->target = target->id;
    node->first_rule = UINT32_MAX;
    size_t rules = 0;
    FOR_EACH_INDEX(prefix, prefixes) {
        FOR_EACH_INDEX(rule, groups_at(&trie->rules, *prefix)) {
            double weight = trie->rtg->rules[*rule].weight;
            if (rules++ && weight != node->weight)
                self->has_merged_weights = true;
            node->weight = weight;
            if (*rule < node->first_rule)
                node->first_rule = *rule;
        }
    }
    /* Two rules of one state derive one tree, and in a trimmed grammar that state is of use. */
    if (rules > self->found.count)
        self->automaton->is_source_ambiguous = true;
    return true;
}

static bool expand_prefixes(Subsets *self, const Entry *prefixes) {
    Work *work = self->work;
    if (!VECTOR_PUSH(work->arena, &self->nodes, (Node){.target = NO_STATE}))
        return diag_out_of_memory(work->diag);
    FOR_EACH_INDEX(prefix, index_set_of(prefixes)) {
        IndexSet longer = groups_at(&self->trie.longer, *prefix);
        if (longer.count && !VECTOR_PUSH(work->arena, &self->with_prefix[*prefix], prefixes->id))
            return diag_out_of_memory(work->diag);
        FOR_EACH_INDEX(next, longer) {
            const IndexVector *partners = &self->with_state[trie_last_child(&self->trie, *next)];
            if (!work_spend(work, 1 + partners->count))
                return false;
            for (size_t i = 0; i < partners->count; i++) {
                Entry *states = self->state_sets.entries.items[partners->items[i]];
                if (states->tag != prefixes->id + 1 && !add_edge(self, prefixes, states))
                    return false;
                states->tag = prefixes->id + 1;
            }
        }
    }
    return add_target(self, index_set_of(prefixes), &self->nodes.items[prefixes->id]);
}

static bool expand_states(Subsets *self, const Entry *states) {
    Work *work = self->work;
    IndexSet members = index_set_of(states);
    AutomatonState made = {members, index_set_has(members, self->trie.rtg->start)};
    if (!VECTOR_PUSH(work->arena, &self->automaton->states, made))
        return diag_out_of_memory(work->diag);
    FOR_EACH_INDEX(state, members) {
        if (!VECTOR_PUSH(work->arena, &self->with_state[*state], states->id))
            return diag_out_of_memory(work->diag);
        FOR_EACH_INDEX(prefix, groups_at(&self->trie.ending, *state)) {
            const IndexVector *partners = &self->with_prefix[trie_shorter(&self->trie, *prefix)];
            if (!work_spend(work, 1 + partners->count))
                return false;
            for (size_t i = 0; i < partners->count; i++) {
                Entry *prefixes = self->prefix_sets.entries.items[partners->items[i]];
                if (prefixes->tag != states->id + 1 && !add_edge(self, prefixes, states))
                    return false;
                prefixes->tag = states->id + 1;
            }
        }
    }
    return true;
}

/* The first sets of prefixes are the symbols alone, so such a set's id is its symbol's number. */
static bool find_subsets(Subsets *self) {
    const Automaton *automaton = self->automaton;
    for (uint32_t symbol = 0; symbol < automaton->alphabet.symbols.count; symbol++) {
        uint32_t root = trie_root(&self->trie, symbol);
        if (!table_intern(&self->prefix_sets, TABLE_KEY(&root, 1), NULL))
            return diag_out_of_memory(self->work->diag);
    }
    for (bool done = true; done;) {
        if (self->nodes.count < table_count(&self->prefix_sets))
            done = expand_prefixes(self, self->prefix_sets.entries.items[self->nodes.count]);
        else if (automaton->states.count < table_count(&self->state_sets))
            done = expand_states(self, self->state_sets.entries.items[automaton->states.count]);
        else
            return true;
    }
    return false;
}

/* Adds a move for each path from the symbol. No path ends early, since the grammar is trimmed.
 * `path` and `children` have room for the symbol's arity. */
static bool add_moves(Subsets *self, uint32_t number, const Edge **path, State *children) {
    const Term *symbol = self->automaton->alphabet.symbols.items[number];
    const Node *node = &self->nodes.items[number];
    for (uint32_t depth = 0;;) {
        for (; depth < symbol->arity; depth++) {
            path[depth] = node->edges;
            children[depth] = path[depth]->child;
            node = &self->nodes.items[path[depth]->longer];
        }
        RtgRule move = {symbol, children, node->weight, node->target, number};
        if (!work_add_rule(self->work, &self->automaton->moves, &move))
            return false;
        if (!VECTOR_PUSH(self->work->arena, &self->first_rules, node->first_rule))
            return diag_out_of_memory(self->work->diag);
        while (depth && !path[depth - 1]->next)
            depth--;
        if (!depth)
            return true;
        const Edge *edge = path[depth - 1] = path[depth - 1]->next;
        children[depth - 1] = edge->child;
        node = &self->nodes.items[edge->longer];
    }
}

/* Puts the moves in the order of the rules that they come from, since that order breaks ties
 * between derivations. */
static bool sort_moves(Subsets *self) {
    Arena *arena = self->work->arena;
    RtgRule *moves = self->automaton->moves.rules.items;
    size_t count = self->first_rules.count;
    if (!count)
        return true;
    const RtgRule *unsorted = arena_copy(arena, moves, count, sizeof *moves);
    Groups by_rule;
    if (!unsorted ||
        !groups_build(arena, self->first_rules.items, count, self->trie.rtg->rule_count, &by_rule))
        return diag_out_of_memory(self->work->diag);
    for (size_t i = 0; i < count; i++)
        moves[i] = unsorted[by_rule.items[i]];
    return true;
}

bool automaton_from_rtg(Work *work, const Rtg *rtg, Automaton *automaton) {
    Arena *arena = work->arena;
    rtg = rtg_trim(arena, rtg);
    if (!rtg)
        return diag_out_of_memory(work->diag);
    *automaton = (Automaton){rtg, .alphabet = alphabet_new(arena), .moves = {.arena = arena}};
    Subsets self = {work, automaton, .prefix_sets = {.arena = arena},
                    .state_sets = {.arena = arena}};
    if (!trie_build(work, rtg, &automaton->alphabet, &self.trie))
        return false;
    self.with_prefix = ARENA_ZEROED(arena, IndexVector, trie_size(&self.trie));
    self.with_state = ARENA_ZEROED(arena, IndexVector, rtg->state_count);
    const Edge **path = ARENA_ARRAY(arena, const Edge *, rtg_greatest_rank(rtg));
    State *children = ARENA_ARRAY(arena, State, rtg_greatest_rank(rtg));
    if (!self.with_prefix || !self.with_state || !path || !children)
        return diag_out_of_memory(work->diag);
    if (!find_subsets(&self))
        return false;
    for (uint32_t symbol = 0; symbol < automaton->alphabet.symbols.count; symbol++)
        if (!add_moves(&self, symbol, path, children))
            return false;
    if (automaton->is_source_ambiguous && rtg_is_weighted(rtg))
        automaton->loss = WEIGHTS_AMBIGUOUS;
    else if (self.has_merged_weights)
        automaton->loss = WEIGHTS_MERGED;
    return sort_moves(&self);
}

const Rtg *rtg_determinize(Arena *arena, const Rtg *rtg, WeightLoss *loss, Diag *diag) {
    Work work = work_begin("the deterministic automaton", arena, diag);
    Automaton automaton;
    if (!automaton_from_rtg(&work, rtg, &automaton))
        return NULL;
    *loss = automaton.loss;
    return automaton_rtg(&work, &automaton);
}

static const Rtg *unambiguous_rtg(Work *work, Automaton *automaton) {
    rtg_drop_weights(&automaton->moves);
    const Rtg *rtg = automaton_unnamed_rtg(work, automaton);
    if (!rtg)
        return NULL;
    rtg = rtg_trim(work->arena, rtg);
    return rtg ? rtg : diag_out_of_memory_null(work->diag);
}

static const Rtg *disambiguate(Arena *arena, const Rtg *rtg, Diag *diag) {
    Work work = work_begin("the unambiguous RTG", arena, diag);
    Automaton automaton;
    return automaton_from_rtg(&work, rtg, &automaton) ? unambiguous_rtg(&work, &automaton) : NULL;
}

const Rtg *rtg_disambiguate_weighted(Arena *arena, const Rtg *rtg, WeightLoss *loss, Diag *diag) {
    Work work = work_begin("the unambiguous RTG", arena, diag);
    Automaton automaton;
    if (!automaton_from_rtg(&work, rtg, &automaton))
        return NULL;
    if (!automaton.is_source_ambiguous && rtg_is_weighted(automaton.source)) {
        *loss = WEIGHTS_KEPT;
        return automaton.source;
    }
    *loss = automaton.loss;
    return unambiguous_rtg(&work, &automaton);
}

const Rtg *rtg_deterministic(Arena *arena, const Rtg *rtg, Diag *diag) {
    Table moves = {.arena = arena};
    Buffer key = {0};
    bool done = true, added = true;
    for (uint32_t r = 0; done && added && r < rtg->rule_count; r++) {
        key.length = 0;
        term_encode_symbol(&key, rtg->rules[r].symbol);
        buffer_add(&key, TABLE_KEY(rtg->rules[r].children, rtg->rules[r].symbol->arity));
        done = !key.failed && table_intern(&moves, buffer_text(&key), &added);
    }
    buffer_free(&key);
    if (!done)
        return diag_out_of_memory_null(diag);
    return added ? rtg : disambiguate(arena, rtg, diag);
}

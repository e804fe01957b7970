#include "translate/cube.h"

#include <stdlib.h>

#include "base/heap.h"

enum { FIRST_BATCH = 4 };

/* A cell of a bundle's cube. */
typedef struct Candidate {
    Hypothesis hypothesis;
    const Bundle *bundle;
    uint64_t cell;     /* a hash of the bundle and the places */
    uint32_t serial;   /* to break ties */
    uint32_t places[]; /* among each tail's hypotheses, and then among the rules */
} Candidate;

typedef struct Beam {
    VECTOR(Candidate *) kept; /* the first `ready` are sorted, and stay where they are */
    size_t ready, popped;
    size_t height; /* of its highest derivation */
    Heap heap;
    const Candidate *latest; /* popped, but its neighbours are not yet proposed */
    Pairs cells, states;
    IndexVector holders; /* for each of the states, its place in `kept` */
    bool started, exhausted;
} Beam;

typedef struct Searcher {
    Hypergraph *graph;
    Arena *arena;
    const Lm *lm;
    uint32_t *input_words; /* as the language model has them; then <s> and </s> */
    Beam *beams;
    uint32_t goal, depth;
    uint64_t edges;
    Diag *diag;
} Searcher;

static bool precedes(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    return a->hypothesis.score > b->hypothesis.score ||
           (a->hypothesis.score == b->hypothesis.score && a->serial < b->serial);
}

static int compare_candidates(const void *a, const void *b) {
    return precedes(*(Candidate *const *)a, *(Candidate *const *)b) ? -1 : 1;
}

static int compare_rules(const void *first, const void *second) {
    const ModelRule *a = *(const ModelRule *const *)first, *b = *(const ModelRule *const *)second;
    return a->estimate != b->estimate
               ? (a->estimate > b->estimate ? -1 : 1)
               : text_compare(TABLE_KEY(a->tokens, a->length), TABLE_KEY(b->tokens, b->length));
}

/* SplitMix64. */
static uint64_t scramble(uint64_t bits) {
    bits = (bits + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static bool gather_parts(const Searcher *self, Candidate *made) {
    const IndexVector *tails = &made->bundle->tails;
    Hypothesis *hypothesis = &made->hypothesis;
    for (size_t j = 0; j < tails->count; j++) {
        const Hypothesis *part =
            &self->beams[tails->items[j]].kept.items[made->places[j]]->hypothesis;
        hypothesis->part_count += part->rule ? 1 : part->part_count;
        hypothesis->score += part->score;
    }
    Hypothesis **next = hypothesis->parts =
        ARENA_ARRAY(self->arena, Hypothesis *, hypothesis->part_count);
    if (!next)
        return diag_out_of_memory(self->diag);
    for (size_t j = 0; j < tails->count; j++) {
        Hypothesis *part = &self->beams[tails->items[j]].kept.items[made->places[j]]->hypothesis;
        for (uint32_t n = 0; n < (part->rule ? 1 : part->part_count); n++)
            *next++ = part->rule ? part : part->parts[n];
    }
    return true;
}

static void apply_rule(const Searcher *self, Hypothesis *hypothesis) {
    const Model *model = self->graph->model;
    size_t known = table_count(&model->patterns.symbols);
    double change = 0;
    for (uint32_t n = 0; self->lm && n < hypothesis->rule->length; n++) {
        uint32_t token = hypothesis->rule->tokens[n], value = token_value(token);
        if (token_is_variable(token))
            lm_add_string(self->lm, &hypothesis->state, hypothesis->parts[value]->state, &change);
        else
            lm_add_word(self->lm, &hypothesis->state,
                        value < known ? model->lm_words[value] : self->input_words[value - known],
                        &change);
    }
    hypothesis->score += hypothesis->rule->score + model->weights[FEATURE_LM] * change;
}

/* The cell after `before` along an axis, or the bundle's corner if that is NULL. */
static bool propose(Searcher *self, Beam *beam, const Bundle *bundle, const Candidate *before,
                    size_t axis, uint64_t cell) {
    size_t count = bundle->tails.count;
    Candidate *made = arena_alloc(self->arena, 1, sizeof *made + (count + 1) * sizeof(uint32_t));
    if (!made)
        return diag_out_of_memory(self->diag);
    *made = (Candidate){.bundle = bundle, cell, (uint32_t)self->edges++};
    for (size_t j = 0; j <= count; j++)
        made->places[j] = before ? before->places[j] + (j == axis) : 0;
    for (size_t j = 0; !before && j < count; j++)
        if (beam->height <= self->beams[bundle->tails.items[j]].height)
            beam->height = self->beams[bundle->tails.items[j]].height + 1;
    if (!limit_check_derivation(beam->height, self->diag) || !gather_parts(self, made))
        return false;
    if (bundle->rules.count) {
        made->hypothesis.rule = bundle->rules.items[made->places[count]];
        apply_rule(self, &made->hypothesis);
    }
    return heap_push(self->arena, &beam->heap, made, precedes) || diag_out_of_memory(self->diag);
}

static bool fill(Searcher *self, uint32_t node, size_t wanted);

static inline bool demand(Searcher *self, uint32_t node, size_t wanted) {
    return self->beams[node].ready >= wanted || self->beams[node].exhausted ||
           fill(self, node, wanted);
}

static bool propose_corners(Searcher *self, uint32_t node) {
    const HyperNode *hyper_node = &self->graph->nodes.items[node];
    Beam *beam = &self->beams[node];
    *beam = (Beam){.cells.arena = self->arena, .states.arena = self->arena, .started = true};
    for (size_t b = 0; b < hyper_node->bundles.count; b++) {
        Bundle *bundle = hyper_node->bundles.items[b];
        bool possible = true;
        for (size_t j = 0; possible && j < bundle->tails.count; j++) {
            if (!demand(self, bundle->tails.items[j], 1))
                return false;
            possible = self->beams[bundle->tails.items[j]].ready;
        }
        if (bundle->rules.count > 1)
            qsort(bundle->rules.items, bundle->rules.count, sizeof(ModelRule *), compare_rules);
        if (possible && !propose(self, beam, bundle, NULL, 0, scramble(~(uint64_t)b)))
            return false;
    }
    return true;
}

static bool propose_neighbours(Searcher *self, Beam *beam, const Candidate *before) {
    const Bundle *bundle = before->bundle;
    for (size_t axis = 0; axis <= bundle->tails.count; axis++) {
        size_t wanted = (size_t)before->places[axis] + 2, seen = beam->cells.keys.count;
        bool is_tail = axis < bundle->tails.count;
        if (is_tail && !demand(self, bundle->tails.items[axis], wanted))
            return false;
        if ((is_tail ? self->beams[bundle->tails.items[axis]].ready : bundle->rules.count) < wanted)
            continue;
        uint64_t cell = before->cell + scramble(axis);
        uint32_t number = pairs_intern(&beam->cells, (uint32_t)(cell >> 32), (uint32_t)cell);
        if (number == NO_PAIR)
            return diag_out_of_memory(self->diag);
        if (number == seen && !propose(self, beam, bundle, before, axis, cell))
            return false;
    }
    return true;
}

/* Of two with one state, the worse becomes a rival. But one that is ready keeps its place. */
static bool keep(Searcher *self, uint32_t node, Candidate *popped) {
    Beam *beam = &self->beams[node];
    Hypothesis *hypothesis = &popped->hypothesis;
    LmState state = node == self->goal ? (LmState){0} : hypothesis->state;
    if (!hypothesis->rule)
        return VECTOR_PUSH(self->arena, &beam->kept, popped) || diag_out_of_memory(self->diag);
    uint32_t number = pairs_intern(&beam->states, state.left, state.right << 1 | state.full);
    if (number == NO_PAIR ||
        (number == beam->holders.count && !VECTOR_PUSH(self->arena, &beam->holders, UINT32_MAX)))
        return diag_out_of_memory(self->diag);
    uint32_t *place = &beam->holders.items[number];
    Hypothesis *holder = *place == UINT32_MAX ? NULL : &beam->kept.items[*place]->hypothesis;
    if (holder && holder->score >= hypothesis->score) {
        hypothesis->rival = holder->rival;
        holder->rival = hypothesis;
        return true;
    }
    if (holder && *place >= beam->ready) {
        hypothesis->rival = holder;
        beam->kept.items[*place] = popped;
        return true;
    }
    *place = (uint32_t)beam->kept.count;
    return VECTOR_PUSH(self->arena, &beam->kept, popped) || diag_out_of_memory(self->diag);
}

static void make_ready(Beam *beam) {
    if (beam->kept.count > beam->ready + 1)
        qsort(beam->kept.items + beam->ready, beam->kept.count - beam->ready, sizeof(Candidate *),
              compare_candidates);
    for (; beam->ready < beam->kept.count; beam->ready++) {
        LmState state = beam->kept.items[beam->ready]->hypothesis.state;
        uint32_t number =
            beam->exhausted ? NO_PAIR
                            : pairs_find(&beam->states, state.left, state.right << 1 | state.full);
        if (number != NO_PAIR)
            beam->holders.items[number] = (uint32_t)beam->ready;
    }
}

/* Pops until `end` have been popped in all. */
static bool pop_batch(Searcher *self, uint32_t node, size_t end, size_t limit) {
    Beam *beam = &self->beams[node];
    for (; beam->popped < end && beam->popped < limit; beam->popped++) {
        if ((beam->latest && !propose_neighbours(self, beam, beam->latest)) ||
            !hypergraph_may_grow(self->graph, self->diag))
            return false;
        if (!beam->heap.count)
            break;
        Candidate *best = heap_pop(&beam->heap, precedes);
        beam->latest = best;
        if (!keep(self, node, best))
            return false;
    }
    beam->exhausted = beam->popped < end || beam->popped == limit;
    make_ready(beam);
    return true;
}

static bool fill(Searcher *self, uint32_t node, size_t wanted) {
    Beam *beam = &self->beams[node];
    size_t limit = node == self->goal || !self->graph->search->pop_limit
                       ? SIZE_MAX
                       : self->graph->search->pop_limit;
    NodeKind kind = limit == SIZE_MAX ? NODE_PLAIN : self->graph->nodes.items[node].kind;
    if (!limit_check_derivation(++self->depth, self->diag))
        return false;
    bool done = beam->started || propose_corners(self, node);
    while (done && beam->ready < wanted && !beam->exhausted)
        done = pop_batch(self, node,
                         kind == NODE_PLAIN   ? limit
                         : kind == NODE_TUPLE ? wanted
                                              : 2 * beam->popped + FIRST_BATCH,
                         limit);
    self->depth--;
    return done;
}

/* Its one rule puts the root between <s> and </s>, unless the model's rules do. */
static bool add_goal(Searcher *self) {
    Hypergraph *graph = self->graph;
    uint32_t begin = (uint32_t)(table_count(&graph->model->patterns.symbols) + graph->words.count);
    const uint32_t spelt[] = {token_of_word(begin), token_of_variable(0), token_of_word(begin + 1)};
    const uint32_t *tokens = arena_copy(self->arena, spelt, 3, sizeof *spelt);
    ModelRule *rule = ARENA_ZEROED(self->arena, ModelRule, 1);
    if (!tokens || !rule || (self->goal = hypergraph_add_node(graph, NODE_PLAIN)) == NO_HYPERNODE)
        return diag_out_of_memory(self->diag);
    rule->tokens = tokens + graph->model->wraps;
    rule->length = graph->model->wraps ? 1 : 3;
    return hypergraph_add(graph, self->goal, (IndexVector){&graph->root, 1, 1}, rule, 1) ||
           diag_out_of_memory(self->diag);
}

bool cube_search(Hypergraph *graph, Hypothesis **best, uint64_t *edges, Diag *diag) {
    size_t count = graph->words.count;
    Searcher self = {graph, graph->arena, graph->model->lm,
                     ARENA_ARRAY(graph->arena, uint32_t, count + 2), .diag = diag};
    if (!add_goal(&self))
        return false;
    self.beams = ARENA_ZEROED(self.arena, Beam, graph->nodes.count);
    if (!self.input_words || !self.beams)
        return diag_out_of_memory(diag);
    if (self.lm) {
        for (size_t w = 0; w < count; w++)
            self.input_words[w] = lm_word(self.lm, graph->words.items[w]);
        self.input_words[count] = self.lm->begin;
        self.input_words[count + 1] = self.lm->end;
    }
    bool done = fill(&self, self.goal, 1);
    *edges = self.edges;
    *best = done && self.beams[self.goal].ready ? &self.beams[self.goal].kept.items[0]->hypothesis
                                                : NULL;
    return done;
}

#include "parse/deduction.h"

#include "parse/facts.h"

/* A junction is a hook with positions. It lists the left items that wait there, and the right. */
enum { WAITING, ARRIVED };

typedef struct Cell {
    uint32_t item, step, next;
} Cell;

/* Most of a large grammar needs words that the input lacks. This finds the joins whose two
 * predicates can occur at all, by a deduction without positions. */
bool deduction_find_steps(Deduction *self) {
    enum { DEAD, QUEUED, DONE };
    const Program *program = self->program;
    const Step *steps = program->steps.items;
    size_t count = program->predicates.count, length = 0;
    uint8_t *marks = ARENA_ZEROED(&self->arena, uint8_t, count);
    uint32_t *queue = ARENA_ARRAY(&self->arena, uint32_t, count);
    self->live_steps = ARENA_ARRAY(&self->arena, uint32_t, count);
    self->next_live = ARENA_ARRAY(&self->arena, uint32_t, program->steps.count);
    self->live_hooks = ARENA_ZEROED(&self->arena, bool, program->hooks.count);
    if (!marks || !queue || !self->live_steps || !self->next_live || !self->live_hooks)
        return false;
#define ENQUEUE(predicate) (marks[predicate] || (marks[queue[length++] = predicate] = QUEUED))
    FOR_EACH_DERIVED (item, self)
        (void)ENQUEUE(records_at(&self->items, item)->tag);
    for (size_t n = 0; n < length; n++) {
        const Predicate *predicate = &program->predicates.items[queue[n]];
        marks[queue[n]] = DONE;
        self->live_steps[queue[n]] = NO_INDEX;
        for (uint32_t s = predicate->unary; s != NO_INDEX; s = steps[s].next_left)
            (void)ENQUEUE(steps[s].head);
        for (int right = 0; right < 2; right++) {
            for (uint32_t s = right ? predicate->as_right : predicate->as_left; s != NO_INDEX;
                 s = right ? steps[s].next_right : steps[s].next_left) {
                const Step *step = &steps[s];
                if (marks[step->left] != DONE || marks[step->right] != DONE ||
                    (right && step->left == step->right))
                    continue;
                self->next_live[s] = self->live_steps[step->left];
                self->live_steps[step->left] = s;
                self->live_hooks[step->hook] = true;
                (void)ENQUEUE(step->head);
            }
        }
    }
#undef ENQUEUE
    return true;
}

static bool derive(Deduction *self, uint32_t s, uint32_t left, uint32_t right) {
    const Step *step = &self->program->steps.items[s];
    const Predicate *predicates = self->program->predicates.items, *head = &predicates[step->head];
    const uint32_t *first = records_at(&self->items, left)->positions;
    const uint32_t *second =
        right == NO_RECORD ? first : records_at(&self->items, right)->positions;
    uint32_t *positions = self->positions, split = predicates[step->left].arity;
    for (uint32_t n = 0; n < head->arity; n++)
        positions[n] = step->take[n] < split ? first[step->take[n]] : second[step->take[n] - split];
    if (self->task->span_limit && step->rule != NO_INDEX && !head->is_unlimited &&
        positions[1] - positions[0] > self->task->span_limit)
        return true;
    if (self->filter.admits && !self->filter.admits(self->filter.context, step->head, positions)) {
        self->work += right != NO_RECORD;
        return true;
    }
    uint32_t item = records_intern(&self->items, step->head, positions, head->arity);
    self->work += right != NO_RECORD;
    if (item == NO_RECORD || head->silent)
        return item != NO_RECORD;
    if (self->taker.take)
        return self->taker.take(self->taker.context, (Edge){s, left, right, item});
    if (!self->has_dropped_edges)
        return deduction_add_edge(self, (Edge){s, left, right, item});
    records_at(&self->items, item)->payload[0]++;
    return true;
}

static bool take_unary_steps(Deduction *self, uint32_t item, const Predicate *predicate) {
    const Step *steps = self->program->steps.items;
    for (uint32_t s = predicate->unary; s != NO_INDEX; s = steps[s].next_left) {
        const uint32_t *positions = records_at(&self->items, item)->positions;
        bool agrees = true;
        for (uint32_t n = 0; steps[s].agree && n < predicate->arity; n++)
            agrees &= positions[n] == positions[steps[s].agree[n]];
        if (agrees && !derive(self, s, item, NO_RECORD))
            return false;
    }
    return true;
}

/* Joins the item with those of the other role at its junction. `stays`: more of them may come. */
static bool meet(Deduction *self, uint32_t item, uint32_t step, uint32_t hook,
                 const uint32_t *places, bool stays) {
    uint32_t count = self->program->hooks.items[hook].count;
    int role = step == NO_INDEX ? ARRIVED : WAITING;
    for (uint32_t n = 0; n < count; n++)
        self->positions[n] = records_at(&self->items, item)->positions[places[n]];
    uint32_t offset = stays ? records_intern(&self->junctions, hook, self->positions, count)
                            : records_find(&self->junctions, hook, self->positions, count);
    if (offset == NO_RECORD)
        return !stays;
    Record *junction = records_at(&self->junctions, offset);
    if (stays) {
        Cell cell = {item, step, junction->payload[role]};
        junction->payload[role] = (uint32_t)(self->cells.length / sizeof cell);
        buffer_add(&self->cells, TABLE_KEY(&cell, 1));
    }
    const Cell *cells = (const Cell *)(const void *)self->cells.bytes;
    for (uint32_t c = junction->payload[!role]; !self->cells.failed && c != NO_RECORD;
         c = cells[c].next)
        if (role == WAITING ? !derive(self, step, item, cells[c].item)
                            : !derive(self, cells[c].step, cells[c].item, item))
            return false;
    return !self->cells.failed;
}

/* Where the facts are first on the agenda, no derived item has to wait for one. */
bool deduction_take_steps(Deduction *self, uint32_t item, Diag *diag) {
    const Program *program = self->program;
    uint32_t tag = records_at(&self->items, item)->tag;
    const Predicate *predicate = &program->predicates.items[tag];
    for (uint32_t h = predicate->hooks; h != NO_INDEX; h = program->hooks.items[h].next)
        if (self->live_hooks[h] &&
            !meet(self, item, NO_INDEX, h, program->hooks.items[h].places, true))
            return diag_out_of_memory(diag);
    for (uint32_t s = self->live_steps[tag]; s != NO_INDEX; s = self->next_live[s]) {
        const Step *step = &program->steps.items[s];
        bool stays = self->filter.admits || predicate->kind > ATOM_JOIN ||
                     program->predicates.items[step->right].kind <= ATOM_JOIN;
        if (!meet(self, item, s, step->hook, step->agree, stays))
            return diag_out_of_memory(diag);
        if (!facts_may_grow(self, diag))
            return false;
    }
    if (!take_unary_steps(self, item, predicate))
        return diag_out_of_memory(diag);
    return facts_may_grow(self, diag);
}

static void empty(Buffer *buffer) {
    if (buffer->failed)
        buffer_free(buffer);
    buffer->length = 0;
}

bool deduction_begin(Deduction *self, const ParseTask *task, Diag *diag) {
    records_clear(&self->items);
    records_clear(&self->junctions);
    empty(&self->edges);
    empty(&self->cells);
    empty(&self->key);
    arena_reset(&self->arena);
    self->task = task;
    self->goals = (IndexVector){0};
    self->unknown = (TextVector){0};
    self->work = self->other_bytes = 0;
    self->has_dropped_edges = false;
    for (size_t p = self->most_arity ? SIZE_MAX : 0; p < self->program->predicates.count; p++)
        if (self->program->predicates.items[p].arity > self->most_arity)
            self->most_arity = self->program->predicates.items[p].arity;
    self->positions = ARENA_ZEROED(&self->arena, uint32_t, self->most_arity + 2);
    if (!self->positions)
        return diag_out_of_memory(diag);
    return facts_add(self, diag);
}

bool deduction_run(Deduction *self, const ParseTask *task, Diag *diag) {
    if (!deduction_begin(self, task, diag))
        return false;
    if (!deduction_find_steps(self))
        return diag_out_of_memory(diag);
    FOR_EACH_DERIVED (item, self) {
        if (!deduction_take_steps(self, item, diag))
            return false;
        if (task->most_edges && self->edges.length > task->most_edges * sizeof(Edge)) {
            self->has_dropped_edges = true;
            self->edges.length = 0;
        }
    }
    return facts_find_goals(self) || diag_out_of_memory(diag);
}

void deduction_start_again(Deduction *self, EdgeTaker taker) {
    records_clear(&self->junctions);
    empty(&self->cells);
    self->work = 0;
    self->taker = taker;
}

void deduction_free(Deduction *self) {
    records_free(&self->items);
    records_free(&self->junctions);
    buffer_free(&self->edges);
    buffer_free(&self->cells);
    buffer_free(&self->key);
    arena_free(&self->arena);
}

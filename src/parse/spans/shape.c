#include "parse/spans/shape.h"

#include "grammar/rtg_components.h"

static bool is_span_step(const Program *program, const Step *step) {
    const Predicate *predicates = program->predicates.items, *left = &predicates[step->left];
    if (predicates[step->head].arity != 2 || step->take[0] != 0)
        return false;
    if (step->right == NO_INDEX)
        return step->rule != NO_INDEX &&
               (left->kind == ATOM_POSITION || (left->arity == 2 && step->take[1] == 1));
    const Hook *hook = &program->hooks.items[step->hook];
    return left->arity == 2 && predicates[step->right].arity == 2 && step->take[1] == 3 &&
           hook->count == 1 && hook->places[0] == 0 && step->agree[0] == 1;
}

static bool has_only_spans(const Program *program) {
    if (program->options.side_count != 1 || program->options.sides[0].reading != READ_WORDS)
        return false;
    for (size_t s = 0; s < program->steps.count; s++)
        if (!is_span_step(program, &program->steps.items[s]))
            return false;
    return true;
}

static bool is_empty_step(const SpanShape *self, const Step *step) {
    return self->predicates[step->left].nullable &&
           (step->right == NO_INDEX || self->predicates[step->right].nullable);
}

static bool find_nullable(Arena *arena, SpanShape *self) {
    const Program *program = self->program;
    const Step *steps = program->steps.items;
    uint32_t *queue = ARENA_ARRAY(arena, uint32_t, program->predicates.count), length = 0;
    if (!queue)
        return false;
    for (uint32_t p = 0; p < program->predicates.count; p++) {
        self->predicates[p].nullable = program->predicates.items[p].kind == ATOM_POSITION;
        if (self->predicates[p].nullable)
            queue[length++] = p;
    }
    for (uint32_t n = 0; n < length; n++) {
        const Predicate *found = &program->predicates.items[queue[n]];
        const uint32_t lists[] = {found->unary, found->as_left, found->as_right};
        for (size_t i = 0; i < COUNT_OF(lists); i++) {
            for (uint32_t s = lists[i]; s != NO_INDEX;
                 s = i == 2 ? steps[s].next_right : steps[s].next_left) {
                if (self->predicates[steps[s].head].nullable || !is_empty_step(self, &steps[s]))
                    continue;
                self->predicates[steps[s].head].nullable = true;
                queue[length++] = steps[s].head;
            }
        }
    }
    return true;
}

/* Lists the links from one predicate, unless that has been done. */
static bool add_links(Arena *arena, SpanShape *self, uint32_t from) {
    const Step *steps = self->program->steps.items;
    const Predicate *uses = &self->program->predicates.items[from];
    if (self->predicates[from].end_link)
        return true;
    self->predicates[from].first_link = (uint32_t)self->links.count;
    for (uint32_t s = uses->unary; s != NO_INDEX; s = steps[s].next_left)
        if (!VECTOR_PUSH(arena, &self->links, (SpanLink){from, steps[s].head, s, NO_INDEX}))
            return false;
    for (uint32_t s = uses->as_left; s != NO_INDEX; s = steps[s].next_left)
        if (self->predicates[steps[s].right].nullable &&
            !VECTOR_PUSH(arena, &self->links, (SpanLink){from, steps[s].head, s, steps[s].right}))
            return false;
    for (uint32_t s = uses->as_right; s != NO_INDEX; s = steps[s].next_right)
        if (self->predicates[steps[s].left].nullable &&
            !VECTOR_PUSH(arena, &self->links, (SpanLink){from, steps[s].head, s, steps[s].left}))
            return false;
    self->predicates[from].end_link = (uint32_t)self->links.count;
    return true;
}

static bool add_join(Arena *arena, SpanShape *self, const Step *step) {
    const Predicate *uses = &self->program->predicates.items[step->head];
    SpanPredicate *head = &self->predicates[step->head];
    SpanJoin join = {step->head, step->left, step->right, 0, 0};
    head->passes = !self->predicates[step->left].nullable &&
                   !self->predicates[step->right].nullable && uses->as_left == NO_INDEX &&
                   uses->as_right == NO_INDEX;
    if (head->passes) {
        if (!add_links(arena, self, step->head))
            return false;
        join.first_link = head->first_link;
        join.end_link = head->end_link;
    }
    return VECTOR_PUSH(arena, &self->joins, join);
}

static bool list_steps(Arena *arena, Arena *scratch, SpanShape *self) {
    const Program *program = self->program;
    const Step *steps = program->steps.items;
    PairVector by_head = {0};
    if (!VECTOR_RESERVE(arena, &self->links, program->steps.count))
        return false;
    for (uint32_t s = 0; s < program->steps.count; s++)
        if (!VECTOR_PUSH(scratch, &by_head, (Pair){steps[s].head, s}) ||
            (is_empty_step(self, &steps[s]) && !VECTOR_PUSH(arena, &self->empty_steps, s)))
            return false;
    for (size_t p = 0; p < program->predicates.count; p++)
        for (uint32_t s = program->predicates.items[p].as_left; s != NO_INDEX;
             s = steps[s].next_left)
            if (!add_join(arena, self, &steps[s]))
                return false;
    for (uint32_t p = 0; p < program->predicates.count; p++)
        if (!add_links(arena, self, p))
            return false;
    return lists_from_pairs(arena, &by_head, program->predicates.count, &self->steps_to);
}

static bool links_to_itself(const SpanShape *self, uint32_t predicate) {
    FOR_EACH_LINK (link, self, predicate)
        if (link->to == predicate)
            return true;
    return false;
}

static bool add_component(Arena *arena, SpanShape *self, const uint32_t *members, uint32_t size) {
    uint32_t cycle = NO_INDEX;
    if (size > 1 || links_to_itself(self, members[0])) {
        cycle = (uint32_t)self->cycles.count;
        if (!VECTOR_PUSH(arena, &self->cycles,
                         (Cycle){(uint32_t)self->kept.count, size, self->closure_size}))
            return false;
        self->closure_size += (size_t)size * size;
    }
    for (uint32_t m = 0; m < size; m++) {
        SpanPredicate *member = &self->predicates[members[m]];
        member->cycle = cycle;
        member->member = m;
        member->place = span_is_fact(self, members[m]) ? NO_INDEX : (uint32_t)self->order.count;
        if (member->place == NO_INDEX)
            continue;
        if (!VECTOR_PUSH(arena, &self->order, members[m]) ||
            (!member->passes && !VECTOR_PUSH(arena, &self->kept, members[m])))
            return false;
    }
    return true;
}

static bool put_in_order(Arena *arena, Arena *scratch, SpanShape *self) {
    RtgBuilder builder = {scratch, .state_count = (uint32_t)self->program->predicates.count};
    for (const SpanLink *link = self->links.items; builder.rules.count < self->links.count; link++)
        if (!rtg_add_plain(&builder, link->to, &RTG_NAMELESS[1], &link->from))
            return false;
    const Rtg *graph = rtg_finish(scratch, &builder, 0);
    IndexVector members, ends;
    if (!graph || !rtg_components(scratch, graph, &members, &ends))
        return false;
    for (uint32_t c = 0, first = 0; c < ends.count; first = ends.items[c++])
        if (!add_component(arena, self, members.items + first, ends.items[c] - first))
            return false;
    return true;
}

/* This is for an estimate, so one pass will do even where there are cycles. */
static bool count_long_joins(Arena *scratch, SpanShape *self) {
    const Program *program = self->program;
    bool *is_long = ARENA_ZEROED(scratch, bool, program->predicates.count);
    if (!is_long)
        return false;
    for (size_t n = 0; n < self->order.count; n++) {
        uint32_t predicate = self->order.items[n];
        is_long[predicate] |= program->predicates.items[predicate].kind == ATOM_JOIN;
        FOR_EACH_LINK (link, self, predicate)
            is_long[link->to] |= is_long[predicate];
    }
    for (size_t n = 0; n < self->joins.count; n++) {
        const SpanJoin *join = &self->joins.items[n];
        self->long_joins += is_long[join->left] && is_long[join->right];
    }
    return true;
}

static bool find_starts(Arena *arena, SpanShape *self) {
    const TextVector *names = &self->program->grammar->head.starts;
    Buffer key = {0};
    bool done = true;
    for (size_t n = 0; done && n < names->count; n++) {
        uint32_t start = program_find(self->program, &key, ATOM_STATE, 0,
                                      term_symbol_node(names->items[n], 0), 2);
        for (size_t before = 0; before < self->starts.count; before++)
            if (self->starts.items[before] == start)
                start = NO_INDEX;
        done = !key.failed && (start == NO_INDEX || VECTOR_PUSH(arena, &self->starts, start));
    }
    buffer_free(&key);
    return done;
}

bool span_shape_new(Arena *arena, const Program *program, const SpanShape **shape) {
    *shape = NULL;
    if (!program->steps.count || !has_only_spans(program))
        return true;
    SpanShape self = {program,
                      .predicates = ARENA_ZEROED(arena, SpanPredicate, program->predicates.count)};
    Arena scratch = {0};
    if (self.predicates && find_nullable(&scratch, &self) && list_steps(arena, &scratch, &self) &&
        put_in_order(arena, &scratch, &self) && count_long_joins(&scratch, &self) &&
        find_starts(arena, &self))
        *shape = arena_copy(arena, &self, 1, sizeof self);
    arena_free(&scratch);
    return *shape != NULL;
}

#include "grammar/rtg_components.h"

enum { UNSEEN = 0, FINISHED = INT32_MAX };

typedef struct Visit {
    State state;
    uint32_t rule, child; /* to look at next */
    uint32_t height;      /* of the stack, with the state on top */
} Visit;

/* Tarjan's algorithm, without recursion. */
typedef struct Search {
    const Rtg *rtg;
    uint32_t *lows;
    State *stack;
    Visit *path;
    IndexVector *states, *ends;
} Search;

static void search_from(const Search *self, State start) {
    const Rtg *rtg = self->rtg;
    uint32_t *lows = self->lows, height = lows[self->stack[0] = start] = 1;
    self->path[0] = (Visit){start, rtg->first[start], 0, 1};
    for (size_t depth = 1; depth;) {
        Visit *visit = &self->path[depth - 1];
        if (visit->rule == rtg->first[visit->state + 1]) {
            depth--;
            if (lows[visit->state] < visit->height)
                continue;
            while (height >= visit->height)
                lows[self->states->items[self->states->count++] = self->stack[--height]] = FINISHED;
            self->ends->items[self->ends->count++] = (uint32_t)self->states->count;
        } else if (visit->child == rtg->rules[visit->rule].symbol->arity) {
            visit->rule++;
            visit->child = 0;
        } else {
            State child = rtg->rules[visit->rule].children[visit->child];
            if (lows[child] == UNSEEN) {
                self->stack[height++] = child;
                self->path[depth++] = (Visit){child, rtg->first[child], 0, lows[child] = height};
            } else {
                lows[visit->state] =
                    lows[child] < lows[visit->state] ? lows[child] : lows[visit->state];
                visit->child++;
            }
        }
    }
}

bool rtg_components(Arena *arena, const Rtg *rtg, IndexVector *states, IndexVector *ends) {
    size_t count = rtg->state_count;
    *states = (IndexVector){ARENA_ARRAY(arena, uint32_t, count), 0, count};
    *ends = (IndexVector){ARENA_ARRAY(arena, uint32_t, count), 0, count};
    Search self = {rtg,
                   ARENA_ZEROED(arena, uint32_t, count),
                   ARENA_ARRAY(arena, State, count),
                   ARENA_ARRAY(arena, Visit, count),
                   states,
                   ends};
    if (!states->items || !ends->items || !self.lows || !self.stack || !self.path)
        return false;
    for (State state = 0; state < count; state++)
        if (self.lows[state] == UNSEEN)
            search_from(&self, state);
    return true;
}

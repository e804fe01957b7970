#include "parse/ways.h"

#include <float.h>
#include <math.h>

#include "grammar/rtg_inside.h"
#include "grammar/rtg_posterior.h"
#include "parse/facts.h"
#include "parse/replay.h"
#include "parse/spans/best_edges.h"

static bool keep_pieces(const Parsing *self) {
    Deduction *deduction = self->deduction;
    IndexVector items = {0};
    if (!chart_pieces(&deduction->arena, deduction, &items))
        return false;
    for (size_t n = 0; n < items.count; n++) {
        uint32_t size = records_after(0, deduction_predicate(deduction, items.items[n])->arity);
        const Record *piece = arena_copy(self->arena, records_at(&deduction->items, items.items[n]),
                                         size, sizeof(uint32_t));
        if (!piece || !VECTOR_PUSH(self->arena, &self->result->pieces, piece))
            return false;
    }
    return true;
}

/* Makes the result's chart from the deduction's edges. */
static bool keep_chart(const Parsing *self, ParseWay way) {
    Deduction *deduction = self->deduction;
    ParseResult *result = self->result;
    const TextVector *unknown = &deduction->unknown;
    *result = (ParseResult){way, .parsed = deduction->goals.count > 0};
    result->unknown =
        (TextVector){arena_copy(self->arena, unknown->items, unknown->count, sizeof(Text)),
                     unknown->count, unknown->count};
    if (!result->unknown.items || (!result->parsed && !keep_pieces(self)))
        return diag_out_of_memory(self->diag);
    if (!chart_new(self->arena, deduction, self->wishes.whole, &result->chart, self->diag))
        return false;
    if (self->engine->costs)
        result->costs = chart_costs(self->arena, &result->chart, self->engine->costs);
    return result->costs || !self->engine->costs || diag_out_of_memory(self->diag);
}

static bool rank(const Parsing *self) {
    ParseResult *result = self->result;
    result->ranking = rtg_rank(self->arena, result->chart.rtg, result->costs, self->diag);
    return result->ranking || diag_forgive_input(self->diag);
}

bool engine_chart_inside(Arena *arena, const ParseResult *result, InsideSum *inside, Diag *diag) {
    long double sum;
    if (!rtg_inside(arena, result->chart.rtg, result->costs, &sum, diag))
        return false;
    *inside = (InsideSum){(double)sum, (double)logl(sum)};
    if (!(fabs(inside->logarithm) > (double)-logl(LDBL_MIN)))
        return true;
    /* The sum may have passed the range of a long double. */
    if (rtg_log_inside(arena, result->chart.rtg, result->costs, &inside->logarithm, diag))
        return true;
    if (diag->kind != DIAG_INPUT)
        return false;
    diag_clear(diag);
    return true;
}

/* Grants the wishes from a chart with all edges, here so that threads share that work. A failure
 * that blames the input is forgiven: the caller meets it again when it asks the chart itself. */
static bool read_out(const Parsing *self, ParseWay way) {
    ParseResult *result = self->result;
    if (!keep_chart(self, way))
        return false;
    result->has_work = true;
    result->work = self->deduction->work;
    Arena scratch = {0};
    bool done = self->wishes.best != 1 || rank(self);
    if (done && self->wishes.inside) {
        result->has_inside = engine_chart_inside(&scratch, result, &result->inside, self->diag);
        done = result->has_inside || diag_forgive_input(self->diag);
        arena_reset(&scratch);
    }
    Count count = {0};
    if (done && self->wishes.count) {
        result->has_count = rtg_count_derivations(&scratch, result->chart.rtg, &count, self->diag);
        done = result->has_count || diag_forgive_input(self->diag);
    }
    if (result->has_count) {
        result->count.infinite = count.infinite;
        done = natural_add(self->arena, &result->count.number, &count.number) ||
               diag_out_of_memory(self->diag);
    }
    arena_free(&scratch);
    return done;
}

bool parse_by_deduction(const Parsing *self, ParseWay way, size_t megabytes, bool *settled) {
    ParseTask task = *self->task;
    if (megabytes < task.megabytes)
        task.megabytes = megabytes;
    bool done = way == PARSE_GENERAL
                    ? deduction_run(self->deduction, &task, self->diag)
                    : prediction_run(self->engine->corners, self->deduction, &task, self->diag);
    *settled = done;
    done = done && read_out(self, way);
    self->deduction->task = self->task;
    return done || (!*settled && limit_forgive(self->diag));
}

/* The rest of the work on a deduction that has dropped its edges. */
static bool replay(const Parsing *self, bool *settled) {
    Deduction *deduction = self->deduction;
    Replay found = {self->engine->costs, self->wishes.count, .wants_sum = self->wishes.inside};
    if (!deduction->goals.count) {
        FOR_EACH_DERIVED (item, deduction)
            records_at(&deduction->items, item)->payload[0] = NO_RECORD;
        found.is_known = true;
    } else if (!replay_run(self->arena, deduction, &found, self->diag)) {
        return false;
    }
    *settled = found.is_known;
    if (!*settled)
        return true;
    ParseResult *result = self->result;
    if (!keep_chart(self, PARSE_REPLAYING))
        return false;
    result->has_work = true;
    result->work = deduction->work;
    result->has_count = found.wants_count;
    result->count = found.count;
    result->has_inside = found.wants_sum;
    result->inside = (InsideSum){(double)found.sum, (double)logl(found.sum)};
    return true;
}

bool parse_by_replay(const Parsing *self, size_t most_edges, bool *settled) {
    ParseTask task = *self->task;
    task.most_edges = most_edges;
    if (!deduction_run(self->deduction, &task, self->diag)) {
        self->result->is_past_chart_limit = self->diag->kind == DIAG_LIMIT;
        return false;
    }
    self->deduction->task = self->task;
    *settled = !self->deduction->has_dropped_edges;
    return *settled ? read_out(self, PARSE_GENERAL) : replay(self, settled);
}

static bool grant_totals(const Parsing *self) {
    double cost = best_cost(self->dense);
    ParseResult *result = self->result;
    result->has_work = self->wishes.work;
    if (result->has_work)
        result->work = totals_work(self->dense);
    result->has_inside = self->wishes.inside || self->wishes.posteriors || !result->parsed;
    result->has_count = self->wishes.count || !result->parsed;
    result->inside = (InsideSum){0, -HUGE_VAL};
    if (!result->parsed)
        return true;
    if (result->has_inside && !totals_inside(self->dense, cost, &result->inside, self->diag))
        return false;
    if (self->wishes.posteriors &&
        !outside_posteriors(self->arena, self->dense, &result->posteriors, self->diag))
        return false;
    return !result->has_count || totals_count(self->arena, self->dense, &result->count, self->diag);
}

static bool fill_and_trace(const Parsing *self, bool *settled) {
    const SpanWeights *weights = self->engine->weights;
    Deduction *deduction = self->deduction;
    if (!deduction_begin(deduction, self->task, self->diag))
        return false;
    if (!dense_begin(self->dense, self->engine->corners->shape, weights, deduction))
        return diag_out_of_memory(self->diag);
    if (!dense_fill(self->dense, (Semiring){.kind = SEMIRING_COSTS}, &weights->best, self->diag))
        return false;
    double cost = best_cost(self->dense);
    bool has_all = true;
    size_t wanted = self->wishes.best ? self->wishes.best : 1;
    if (cost < HUGE_VAL && !best_edges_add(self->dense, wanted, deduction, &has_all, self->diag))
        return false;
    if (has_all && weights->has_zero) /* derivations of the weight 0 may be wanted */
        return true;
    if ((cost == HUGE_VAL && !best_pieces_add(self->dense, deduction)) ||
        !facts_find_goals(deduction))
        return diag_out_of_memory(self->diag);
    const Derivation *best = NULL;
    if (!keep_chart(self, PARSE_DENSE) || !rank(self) ||
        (self->result->ranking && !ranking_get(self->result->ranking, 0, &best, self->diag)))
        return false;
    /* If rounding has hidden a tie, the edges may go in a circle. */
    *settled = best || !self->result->parsed;
    return true;
}

bool parse_by_dense_chart(const Parsing *self, bool *settled) {
    *settled = false;
    bool done = fill_and_trace(self, settled) || limit_forgive(self->diag);
    if (*settled)
        return grant_totals(self);
    dense_free(self->dense); /* the next way may need the memory */
    return done;
}

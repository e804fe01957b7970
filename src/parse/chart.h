/* Charts: the derivations of one input, as an RTG.
 *
 * It is packed: its states are items, joins among them, and its rules are the program's steps. A
 * step that stands for a rule of the grammar has that rule's index for a tag, and any other has
 * NO_INDEX. Derivations correspond one to one with those in the grammar's own rules. */
#ifndef FURCA_PARSE_CHART_H
#define FURCA_PARSE_CHART_H

#include "parse/deduction.h"

typedef struct Chart {
    const Program *program;
    const Rtg *rtg;             /* trimmed, unless it is whole; its start is 0 */
    const Record *const *items; /* for each state; NULL for a start without a goal */
    uint32_t useful;            /* how many states, the first ones, some derivation has */
    const Segment *segments;    /* only `begin`, `end` and `side` */
    size_t segment_count;
} Chart;

/* A whole chart also has the items that lead nowhere. It marks the deduction's records, so it can
 * be made once for each run. */
bool chart_new(Arena *arena, Deduction *deduction, bool whole, Chart *chart, Diag *diag);

static inline const Predicate *chart_predicate(const Chart *chart, State state) {
    return chart->items[state] ? &chart->program->predicates.items[chart->items[state]->tag] : NULL;
}

/* Is state 0 no item, but there for the sake of several goals or none? */
static inline bool chart_has_own_start(const Chart *chart) {
    return !chart->items[0] || (chart->useful > 1 && chart->items[0] == chart->items[1]);
}

/* How many of an item's positions, the first ones, are ends of ranges. */
uint32_t chart_range_ends(const Program *program, const Predicate *state);

/* The items of states that cover the most words without overlapping, from the largest down. */
bool chart_pieces(Arena *arena, const Deduction *deduction, IndexVector *items);

/* The cost of each rule of the chart, from those of the grammar's rules. */
const double *chart_costs(Arena *arena, const Chart *chart, const double *costs);

#endif

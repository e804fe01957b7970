/* Bottom-up parsing: all the items that a program derives from the facts of an input.
 *
 * Each item is taken from the agenda once, and meets its partners through an index on the positions
 * that they share. So the time is linear in the number of ways to take a step: n³ for a binary CFG,
 * and n⁶ for a binary SCFG or a (2,2)-BRCG. An item holds all its ranges, which ties a source span
 * to its target span. */
#ifndef FURCA_PARSE_DEDUCTION_H
#define FURCA_PARSE_DEDUCTION_H

#include "grammar/rtg.h"
#include "parse/program.h"
#include "parse/records.h"

/* A string, one component of a tuple, a tree, or a decomposition. The segments of an input follow
 * the order of the sides, and share one line of positions, with a gap between each two. */
typedef struct Segment {
    uint32_t side;
    const Text *words;
    uint32_t count;
    const Term *trees;   /* for READ_TREE */
    const Rtg *terms;    /* for READ_TERMS; each of its terms has one derivation */
    uint32_t begin, end; /* are filled in */
} Segment;

typedef struct ParseTask {
    Segment *segments;
    size_t segment_count;
    uint32_t span_limit; /* unless 0: the most words in a state's first range */
    size_t megabytes;    /* the limit on the chart */
    size_t most_edges;   /* unless 0: past so many, all edges are dropped; see replay.h */
} ParseTask;

/* One way to derive an item, whose record has one less than their number in `payload[0]`. */
typedef struct Edge {
    uint32_t step, left, right, head;
} Edge;

/* Says which derived items to keep. */
typedef struct ItemFilter {
    bool (*admits)(const void *context, uint32_t predicate, const uint32_t *positions);
    const void *context;
} ItemFilter;

/* Gets each edge in place of the deduction. It is false when memory runs out. */
typedef struct EdgeTaker {
    bool (*take)(void *context, Edge edge);
    void *context;
} EdgeTaker;

/* Start one as `(Deduction){.program = program}`. It serves for one input after another. */
typedef struct Deduction {
    const Program *program;
    const ParseTask *task;
    Records items, junctions;
    Buffer edges, cells, key;
    IndexVector goals;  /* the items of start states over all of the input */
    TextVector unknown; /* the words and labels of the input that no rule has */
    uint64_t work;      /* the pairs of items that were joined */
    ItemFilter filter;  /* with one, facts need not be first on the agenda */
    EdgeTaker taker;
    bool has_dropped_edges; /* the records still have their numbers */
    size_t other_bytes;     /* in `arena`, that count as a part of the chart */

    Arena arena;                      /* for one input */
    uint32_t *live_steps, *next_live; /* for each predicate, the steps that this input can take */
    bool *live_hooks;
    uint32_t *positions; /* scratch space */
    size_t most_arity;
} Deduction;

/* Fails with DIAG_LIMIT if the chart grows too large. It borrows the task until the next run. */
bool deduction_run(Deduction *self, const ParseTask *task, Diag *diag);

/* The parts of a run, for a caller that has its own agenda. The first adds the facts, and the
 * second finds the `live_steps`. The third derives all that it can from one more item. */
bool deduction_begin(Deduction *self, const ParseTask *task, Diag *diag);
bool deduction_find_steps(Deduction *self);
bool deduction_take_steps(Deduction *self, uint32_t item, Diag *diag);

/* After a run: keeps the items, and lets each be taken once more, with its edges going to `taker`.
 */
void deduction_start_again(Deduction *self, EdgeTaker taker);

/* False when memory runs out. */
static inline bool deduction_add_edge(Deduction *self, Edge edge) {
    records_at(&self->items, edge.head)->payload[0]++;
    buffer_add(&self->edges, TABLE_KEY(&edge, 1));
    return !self->edges.failed;
}

static inline bool deduction_has_edge(const Deduction *self, uint32_t item) {
    return records_at(&self->items, item)->payload[0] != NO_RECORD;
}

static inline const Predicate *deduction_predicate(const Deduction *self, uint32_t item) {
    return &self->program->predicates.items[records_at(&self->items, item)->tag];
}

#define FOR_EACH_DERIVED_FROM(item, first, self)                                                   \
    for (uint32_t item = first; item < records_end(&(self)->items);                                \
         item = records_after(item, deduction_predicate(self, item)->arity))
#define FOR_EACH_DERIVED(item, self) FOR_EACH_DERIVED_FROM (item, 0, self)

void deduction_free(Deduction *self);

#endif

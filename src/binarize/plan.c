#include "binarize/plan.h"

#include <stdlib.h>

/* The pieces from `begin` to `end` of a side, which are one component of a node. */
typedef struct Span {
    uint32_t begin, end;
    uint32_t branch, component; /* as the node's parent sees it */
} Span;

typedef struct Spans {
    Span *items;
    uint32_t count;
} Spans;

/* The plan with a root, and with its nodes in the order of a Cut. */
typedef struct Layout {
    uint32_t rank, node_count;
    uint32_t *offsets; /* of each node's parts; the nodes count from `rank` */
    IndexVector parts;
    uint32_t *places; /* of each node, in preorder */
} Layout;

typedef struct SideCutter {
    Arena *arena, *scratch;
    const PlanSide *side;
    uint32_t *limits; /* for each piece, the end of its component */
    bool *absorbed;   /* for each word: a node has it at its edge */
    Spans *spans;     /* for each node */
    Tuple box;
    TermBuilder builder;
} SideCutter;

static bool word_at(const Tuple *tuple, uint32_t at) {
    return at < tuple->pieces.count && tuple->pieces.items[at].word;
}

/* With a merge of one node for each child that target words will join. */
static bool add_unary_merges(Arena *arena, const Plan *plan, const Tuple *target, Plan *full) {
    uint32_t *renamed = ARENA_ARRAY(arena, uint32_t, plan->rank + plan->merges.count);
    *full = (Plan){.rank = plan->rank};
    bool first = true;
    for (uint32_t i = 0; renamed && i < target->pieces.count; i++) {
        if (word_at(target, i))
            continue;
        uint32_t child = target->pieces.items[i].child;
        bool joined = word_at(target, i + 1) || (first && i);
        first = false;
        if ((renamed[child] = joined ? plan_merge(arena, full, child, NO_NODE) : child) == NO_NODE)
            return false;
    }
    for (size_t m = 0; renamed && m < plan->merges.count; m++) {
        Merge merge = plan->merges.items[m];
        renamed[plan->rank + m] =
            plan_merge(arena, full, renamed[merge.left], renamed[merge.right]);
        if (renamed[plan->rank + m] == NO_NODE)
            return false;
    }
    return renamed != NULL;
}

/* The top rule's children are the nodes left over, unless one merge has taken all. */
static bool add_root(Arena *arena, Layout *layout, const Tuple *first, uint32_t *roots) {
    bool *listed = ARENA_ZEROED(arena, bool, (size_t)layout->rank + layout->node_count);
    size_t before = layout->parts.count;
    for (size_t i = 0; listed && i < first->pieces.count; i++) {
        if (first->pieces.items[i].word)
            continue;
        uint32_t root = roots[first->pieces.items[i].child];
        if (!listed[root] && !VECTOR_PUSH(arena, &layout->parts, root))
            return false;
        listed[root] = true;
    }
    if (layout->parts.count > before + 1)
        layout->offsets[++layout->node_count] = (uint32_t)layout->parts.count;
    return listed != NULL;
}

/* A node's parts come before it, so sizes go up the nodes and places come down. */
static bool place_nodes(Arena *arena, Layout *layout) {
    uint32_t *sizes = ARENA_ARRAY(arena, uint32_t, layout->node_count);
    const uint32_t *parts = layout->parts.items, rank = layout->rank;
    layout->places = ARENA_ZEROED(arena, uint32_t, layout->node_count);
    if (!sizes || !layout->places)
        return false;
    for (uint32_t n = 0; n < layout->node_count; n++) {
        sizes[n] = 1;
        for (uint32_t p = layout->offsets[n]; p < layout->offsets[n + 1]; p++)
            sizes[n] += parts[p] < rank ? 0 : sizes[parts[p] - rank];
    }
    for (uint32_t n = layout->node_count; n--;) {
        uint32_t next = layout->places[n] + 1;
        for (uint32_t p = layout->offsets[n]; p < layout->offsets[n + 1]; p++) {
            if (parts[p] >= rank) {
                layout->places[parts[p] - rank] = next;
                next += sizes[parts[p] - rank];
            }
        }
    }
    return true;
}

/* The parts of a node are put in the order in which the first side has them. */
static bool lay_out(Arena *arena, const Plan *plan, const Tuple *first, Layout *layout) {
    uint32_t rank = plan->rank, count = (uint32_t)plan->merges.count;
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, (size_t)rank + count);
    uint32_t *roots = ARENA_ARRAY(arena, uint32_t, (size_t)rank + count);
    *layout = (Layout){rank, count, ARENA_ZEROED(arena, uint32_t, (size_t)count + 2), {0}, NULL};
    if (!starts || !roots || !layout->offsets ||
        !VECTOR_RESERVE(arena, &layout->parts, 2 * (size_t)count + 2) || !layout->parts.items)
        return false;
    for (uint32_t i = (uint32_t)first->pieces.count; i--;)
        if (!first->pieces.items[i].word)
            starts[first->pieces.items[i].child] = i;
    for (uint32_t m = 0; m < count; m++) {
        Merge merge = plan->merges.items[m];
        if (merge.right != NO_NODE && starts[merge.right] < starts[merge.left])
            merge = (Merge){merge.right, merge.left};
        starts[rank + m] = starts[merge.left];
        layout->parts.items[layout->parts.count++] = merge.left;
        if (merge.right != NO_NODE)
            layout->parts.items[layout->parts.count++] = merge.right;
        layout->offsets[m + 1] = (uint32_t)layout->parts.count;
    }
    for (uint32_t node = 0; node < rank + count; node++)
        roots[node] = node;
    for (uint32_t m = count; m--;)
        for (uint32_t p = layout->offsets[m]; p < layout->offsets[m + 1]; p++)
            roots[layout->parts.items[p]] = roots[rank + m];
    return add_root(arena, layout, first, roots) && place_nodes(arena, layout);
}

static bool find_leaf_spans(SideCutter *cutter, uint32_t rank) {
    const Tuple *tuple = &cutter->side->value;
    bool linear;
    const uint32_t *fanouts = tuple_child_fanouts(cutter->arena, tuple, rank, &linear);
    for (uint32_t j = 0; j < rank; j++)
        if (!fanouts ||
            !(cutter->spans[j] = (Spans){ARENA_ARRAY(cutter->arena, Span, fanouts[j]), fanouts[j]})
                 .items)
            return false;
    for (uint32_t c = 0, i = 0; c < tuple_fanout(tuple); c++) {
        for (; i < tuple->ends.items[c]; i++) {
            Piece piece = tuple->pieces.items[i];
            cutter->limits[i] = tuple->ends.items[c];
            if (!piece.word)
                cutter->spans[piece.child].items[piece.component] =
                    (Span){.begin = i, .end = i + 1};
        }
    }
    return true;
}

static int compare_spans(const void *a, const void *b) {
    return ((const Span *)a)->begin < ((const Span *)b)->begin ? -1 : 1;
}

/* The spans of a node's parts, from left to right. */
static Spans gather(const SideCutter *cutter, const uint32_t *parts, uint32_t count) {
    Spans all = {0};
    for (uint32_t b = 0; b < count; b++)
        all.count += cutter->spans[parts[b]].count;
    Span *next = all.items = ARENA_ARRAY(cutter->arena, Span, all.count);
    for (uint32_t b = 0; next && b < count; b++) {
        Spans own = cutter->spans[parts[b]];
        for (uint32_t c = 0; c < own.count; c++)
            *next++ = (Span){own.items[c].begin, own.items[c].end, b, c};
    }
    if (next && all.count > 2) {
        qsort(all.items, all.count, sizeof(Span), compare_spans);
    } else if (next && all.count == 2 && all.items[0].begin > all.items[1].begin) {
        Span first = all.items[1];
        all.items[1] = all.items[0];
        all.items[0] = first;
    }
    return all;
}

/* Adds the pieces from `begin` to `end` as a component, with the spans from `*next` on
 * as children. */
static bool add_component(SideCutter *cutter, uint32_t begin, uint32_t end, const Span **next,
                          const Span *last) {
    const Piece *pieces = cutter->side->value.pieces.items;
    while (begin < end) {
        const Span *span = *next != last && (*next)->begin == begin ? (*next)++ : NULL;
        if (!tuple_add(cutter->arena, &cutter->box,
                       span ? (Piece){NULL, span->branch, span->component} : pieces[begin]))
            return false;
        begin = span ? span->end : begin + 1;
    }
    return tuple_end_component(cutter->arena, &cutter->box);
}

static bool is_free_word(const SideCutter *cutter, uint32_t at) {
    return word_at(&cutter->side->value, at) && !cutter->absorbed[at];
}

/* The span from `*next` on that goes on for as long as only words part it from the one after. */
static Span join_spans(SideCutter *cutter, const Span *next, const Span *last, bool absorbs) {
    Span whole = *next;
    for (next++; next != last && next->begin < cutter->limits[whole.begin]; next++) {
        uint32_t at = whole.end;
        while (at < next->begin && word_at(&cutter->side->value, at))
            at++;
        if (at < next->begin)
            break;
        whole.end = next->end;
    }
    while (absorbs && whole.begin && is_free_word(cutter, whole.begin - 1))
        cutter->absorbed[--whole.begin] = true;
    while (absorbs && is_free_word(cutter, whole.end))
        cutter->absorbed[whole.end++] = true;
    return whole;
}

/* Binary and left-heavy over the children and the runs of words, as the string b-rule has it. */
static const Term *string_term(SideCutter *cutter, Diag *diag) {
    TermBuilder *builder = &cutter->builder;
    const Tuple *box = &cutter->box;
    for (uint32_t i = 1; i < box->pieces.count; i++)
        if (!word_at(box, i) || !word_at(box, i - 1))
            term_open_sequence(builder);
    for (uint32_t i = 0; i < box->pieces.count;) {
        bool first = !i;
        if (word_at(box, i)) {
            term_open_sequence(builder);
            while (word_at(box, i))
                term_add(builder, *box->pieces.items[i++].word);
            term_close_sequence(builder);
        } else {
            term_add(builder, term_variable_node(box->pieces.items[i++].child));
        }
        if (!first)
            term_close(builder);
    }
    return term_finish(builder, diag);
}

/* Making one takes several times its room. */
static const Term *tuple_term(SideCutter *cutter, Diag *diag) {
    arena_reset(cutter->scratch);
    const Term *term = tuple_to_term(cutter->scratch, &cutter->box, diag);
    return term ? term_copy(cutter->arena, term) : NULL;
}

static const Term *cut_node(SideCutter *cutter, const Layout *layout, uint32_t n, bool absorbs,
                            Diag *diag) {
    const Tuple *tuple = &cutter->side->value;
    Spans parts = gather(cutter, layout->parts.items + layout->offsets[n],
                         layout->offsets[n + 1] - layout->offsets[n]);
    Spans *own = &cutter->spans[layout->rank + n];
    *own = (Spans){parts.items, 0}; /* each takes the place of one that is used up */
    const Span *next = parts.items, *last = next ? next + parts.count : NULL;
    bool done = next != NULL, root = n + 1 == layout->node_count;
    cutter->box.pieces.count = cutter->box.ends.count = 0;
    for (uint32_t c = 0; done && root && c < tuple_fanout(tuple); c++)
        done = add_component(cutter, tuple_begin(tuple, c), tuple->ends.items[c], &next, last);
    while (done && next != last) {
        Span whole = join_spans(cutter, next, last, absorbs);
        done = add_component(cutter, whole.begin, whole.end, &next, last);
        own->items[own->count++] = whole;
    }
    return !done                     ? NULL
           : cutter->side->is_string ? string_term(cutter, diag)
                                     : tuple_term(cutter, diag);
}

static bool list_branches(Arena *arena, const Layout *layout, Cut *cut) {
    uint32_t count = layout->node_count,
             *offsets = ARENA_ZEROED(arena, uint32_t, (size_t)count + 1);
    Branch *branches = ARENA_ARRAY(arena, Branch, layout->parts.count);
    if (!offsets || !branches)
        return false;
    for (uint32_t n = 0; n < count; n++)
        offsets[layout->places[n] + 1] = layout->offsets[n + 1] - layout->offsets[n];
    for (uint32_t n = 0; n < count; n++)
        offsets[n + 1] += offsets[n];
    for (uint32_t n = 0; n < count; n++) {
        Branch *branch = branches + offsets[layout->places[n]];
        for (uint32_t p = layout->offsets[n]; p < layout->offsets[n + 1]; p++) {
            uint32_t part = layout->parts.items[p];
            *branch++ = part < layout->rank ? (Branch){false, part}
                                            : (Branch){true, layout->places[part - layout->rank]};
        }
    }
    *cut = (Cut){count, offsets, branches, NULL};
    return true;
}

bool plan_cut(Arena *arena, const Plan *plan, const PlanSide *sides, size_t side_count,
              Attaching attaching, Cut *cut, Diag *diag) {
    Plan full = *plan;
    Layout layout;
    bool low = attaching == ATTACH_LOW;
    if ((low && !add_unary_merges(arena, plan, &sides[side_count - 1].value, &full)) ||
        !lay_out(arena, &full, &sides[0].value, &layout) || !list_branches(arena, &layout, cut))
        return false;
    const Term **boxes = ARENA_ARRAY(arena, const Term *, layout.node_count *side_count);
    Spans *spans = ARENA_ARRAY(arena, Spans, (size_t)layout.rank + layout.node_count);
    Arena scratch = {0};
    bool done = boxes && spans;
    for (size_t i = 0; done && i < side_count; i++) {
        size_t length = sides[i].value.pieces.count;
        SideCutter cutter = {arena,
                             &scratch,
                             &sides[i],
                             ARENA_ARRAY(arena, uint32_t, length),
                             ARENA_ZEROED(arena, bool, length),
                             spans,
                             .builder.arena = arena};
        done = cutter.limits && cutter.absorbed && find_leaf_spans(&cutter, layout.rank);
        for (uint32_t n = 0; done && n < layout.node_count; n++) {
            bool unary = layout.offsets[n + 1] - layout.offsets[n] == 1;
            bool absorbs = low && unary == (i + 1 == side_count);
            done = !diag_interrupted(diag) && (boxes[layout.places[n] * side_count + i] =
                                                   cut_node(&cutter, &layout, n, absorbs, diag));
        }
    }
    arena_free(&scratch);
    cut->boxes = boxes;
    return done;
}

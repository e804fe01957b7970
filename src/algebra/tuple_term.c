/* From a tuple back to a term. */
#include "algebra/tuple.h"

/* The name of an operation, from a tuple whose pieces are all components of its arguments. */
static Text spell_pattern(Arena *arena, const Tuple *pattern, uint32_t arity) {
    uint32_t *uses = ARENA_ZEROED(arena, uint32_t, arity);
    bool *permuted = ARENA_ZEROED(arena, bool, arity);
    if (!uses || !permuted)
        return (Text){0};
    const Piece *pieces = pattern->pieces.items;
    for (size_t i = 0; i < pattern->pieces.count; i++)
        permuted[pieces[i].child] |= pieces[i].component != uses[pieces[i].child]++;
    Buffer out = {0};
    buffer_add_char(&out, '<');
    for (uint32_t c = 0, i = 0; c < tuple_fanout(pattern); c++) {
        buffer_add(&out, c ? TEXT(",") : TEXT(""));
        for (; pieces && i < pattern->ends.items[c]; i++) {
            buffer_add(&out, i || c ? TEXT(" ") : TEXT(""));
            buffer_add_index(&out, (uint64_t)pieces[i].child + 1);
            if (permuted[pieces[i].child]) {
                buffer_add_char(&out, '.');
                buffer_add_index(&out, (uint64_t)pieces[i].component + 1);
            }
        }
    }
    buffer_add_char(&out, '>');
    return buffer_finish(&out, arena);
}

static bool open_pattern(TermBuilder *builder, const Tuple *pattern, uint32_t arity) {
    Text name = spell_pattern(builder->arena, pattern, arity);
    term_open(builder, term_symbol_node(name, 0));
    return name.bytes != NULL;
}

/* A run of words of one component. */
typedef struct Run {
    uint32_t begin, end;
} Run;

static Run run_at(const Tuple *tuple, uint32_t begin, uint32_t component) {
    Run run = {begin, begin};
    while (run.end < tuple->ends.items[component] && tuple->pieces.items[run.end].word)
        run.end++;
    return run;
}

static void add_run(TermBuilder *builder, const Tuple *tuple, Run run) {
    term_open_sequence(builder);
    for (uint32_t i = run.begin; i < run.end; i++)
        term_add(builder, *tuple->pieces.items[i].word);
    term_close_sequence(builder);
}

const Term *tuple_to_term(Arena *arena, const Tuple *tuple, Diag *diag) {
    const Piece *pieces = tuple->pieces.items;
    uint32_t rank = 0;
    for (size_t i = 0; i < tuple->pieces.count; i++)
        rank = !pieces[i].word && pieces[i].child >= rank ? pieces[i].child + 1 : rank;
    uint32_t *numbers = ARENA_ZEROED(arena, uint32_t, rank); /* of the arguments, from 1 */
    VECTOR(Run) arguments = {0};                             /* a child by its first piece */
    Tuple pattern = {0};
    bool done = numbers != NULL;
    for (uint32_t c = 0, i = 0; done && c < tuple_fanout(tuple); c++) {
        /* An operation without arguments would be a word, so that gets an empty run. */
        for (bool idle = !tuple->pieces.count && !c; done && (idle || i < tuple->ends.items[c]);
             idle = false) {
            Run run = run_at(tuple, i, c);
            bool child = !idle && !pieces[i].word;
            if (!child || !numbers[pieces[i].child])
                done = VECTOR_PUSH(arena, &arguments, run);
            uint32_t number = (uint32_t)arguments.count;
            if (child && !numbers[pieces[i].child])
                numbers[pieces[i].child] = number;
            Piece item = child ? (Piece){NULL, numbers[pieces[i].child] - 1, pieces[i].component}
                               : (Piece){NULL, number - 1, 0};
            done = done && tuple_add(arena, &pattern, item);
            i = run.end + child;
        }
        done = done && tuple_end_component(arena, &pattern);
    }
    TermBuilder builder = {.arena = arena};
    if (!done || !open_pattern(&builder, &pattern, (uint32_t)arguments.count))
        return NULL;
    for (size_t n = 0; n < arguments.count; n++) {
        Run run = arguments.items[n];
        if (run.begin == run.end && tuple->pieces.count)
            term_add(&builder, term_variable_node(pieces[run.begin].child));
        else
            add_run(&builder, tuple, run);
    }
    term_close(&builder);
    return term_finish(&builder, diag);
}

const Term *tuple_flatten(Arena *arena, const Term *term, Diag *diag) {
    Tuple tuple;
    return tuple_of_term(arena, term, &tuple, diag) ? tuple_to_term(arena, &tuple, diag) : NULL;
}

/* A run of words, and the component that it is joined to. */
typedef struct Attachment {
    const struct Attachment *inner; /* the one that is joined before it */
    Run run;
    uint32_t component;
    bool before;
} Attachment;

static bool attach(Arena *arena, const Attachment **list, Attachment attachment) {
    attachment.inner = *list;
    return attachment.run.begin == attachment.run.end ||
           (*list = arena_copy(arena, &attachment, 1, sizeof attachment));
}

/* The outermost comes first in a term, and its words last. */
static bool open_attachments(TermBuilder *builder, const Attachment *list, uint32_t fanout) {
    for (; list; list = list->inner) {
        Arena *arena = builder->arena;
        Tuple pattern = {0};
        for (uint32_t c = 0; c < fanout; c++) {
            const Piece own = {NULL, 0, c}, words = {NULL, 1, 0};
            bool here = c == list->component;
            if ((here && list->before && !tuple_add(arena, &pattern, words)) ||
                !tuple_add(arena, &pattern, own) ||
                (here && !list->before && !tuple_add(arena, &pattern, words)) ||
                !tuple_end_component(arena, &pattern))
                return false;
        }
        if (!open_pattern(builder, &pattern, 2))
            return false;
    }
    return true;
}

static void close_attachments(TermBuilder *builder, const Tuple *tuple, const Attachment *list) {
    if (!list || builder->fault)
        return;
    close_attachments(builder, tuple, list->inner);
    add_run(builder, tuple, list->run);
    term_close(builder);
}

/* Words at either end of a component go above the pattern, and others to the child before them. */
const Term *tuple_separate_words(Arena *arena, const Tuple *tuple, uint32_t rank, Diag *diag) {
    const Attachment **own = ARENA_ZEROED(arena, const Attachment *, rank), *outer = NULL;
    bool linear;
    const uint32_t *fanouts = tuple_child_fanouts(arena, tuple, rank, &linear);
    Tuple pattern = {0};
    if (!own || !fanouts)
        return NULL;
    for (uint32_t c = 0; c < tuple_fanout(tuple); c++) {
        Run run = run_at(tuple, tuple_begin(tuple, c), c);
        if (!attach(arena, &outer, (Attachment){NULL, run, c, true}))
            return NULL;
        while (run.end < tuple->ends.items[c]) {
            Piece piece = tuple->pieces.items[run.end];
            run = run_at(tuple, run.end + 1, c);
            bool last = run.end == tuple->ends.items[c];
            if (!tuple_add(arena, &pattern, piece) ||
                !attach(arena, last ? &outer : &own[piece.child],
                        (Attachment){NULL, run, last ? c : piece.component, false}))
                return NULL;
        }
        if (!tuple_end_component(arena, &pattern))
            return NULL;
    }
    TermBuilder builder = {.arena = arena};
    if (!open_attachments(&builder, outer, tuple_fanout(tuple)) ||
        !open_pattern(&builder, &pattern, rank))
        return NULL;
    for (uint32_t j = 0; j < rank; j++) {
        if (!open_attachments(&builder, own[j], fanouts[j]))
            return NULL;
        term_add(&builder, term_variable_node(j));
        close_attachments(&builder, tuple, own[j]);
    }
    term_close(&builder);
    close_attachments(&builder, tuple, outer);
    return term_finish(&builder, diag);
}

/* The whole core without Lua: read, binarize, write, read back, verify, count and rank.
 * It is run again and again, with each of its allocations failing in turn. */
#include "all_splits.h"
#include "batch/sinks.h"
#include "batch/sources.h"
#include "batch/stages.h"
#include "binarize/verify/verify.h"
#include "grammar/rtg_count.h"
#include "grammar/rtg_determinize.h"
#include "unit.h"

static const char *const GRAMMARS[] = {
    "interpretation t: TreeAlgebra\ninterpretation s: StringAlgebra\n"
    "S! -> r(A,B,A,B) [0.5] [t] S(?1,P(?2,w,?3),?4) [s] *(*(?4,'a''b'),*(*(?3,?2),?1))\n"
    "S -> no(A,A,A,A) [t] S(?1,?2,?3,?4) [s] *(*(?2,?4),*(?1,?3))\n"
    "A -> a [t] a [s] a //@features f=1\nB -> b [t] b [s] *E*",
    "S -> A 'x' B A [0.5] | A B A [0.5]\nA -> 'f\xFCr' [1]\nB -> [1]",
    "[S] ||| [A,1] w [A,2] [A,3] z ||| z [3] [1] [2] ||| 1 ||| 4-0\n[A] ||| a ||| b",
    "S ( x0:A x1:A P ( \"p\" ) x2:A ) ||| x2 \"w\" x0 x1 ||| 1 ||| 2 ||| 0-0\nA ( \"a\" ) ||| ||| "
    "1",
    "S(x0:A x1:A x2:A) -> x2 x1 x0 ||| 0.5\nA(\"a\") -> \"b\"",
    "q\nq.S(x0:A x1: x2:) -> p.x0 p.x1 p.x2 # 0.5\np.A -> a",
};

typedef struct Trial {
    Arena arena;
    Reader readers[2];
    Irtg grammars[2];
    RuleStore stores[2];
    Report report;
    Buffer text;
    Output *output;
    size_t threads, cache_bytes;
    Diag diag;
} Trial;

static bool load(Trial *trial, size_t which, Text text) {
    Input *input = input_from_text("g", text);
    if (!input)
        return diag_out_of_memory(&trial->diag);
    return reader_open(&trial->readers[which], input, &(ReaderOptions){0}, &trial->diag) &&
           reader_load(&trial->readers[which], &trial->arena, &trial->grammars[which],
                       &trial->report.remarks, &trial->diag);
}

static bool binarize(Trial *trial) {
    static const SideSetup SIDES[] = {{.associative = true}, {.associative = true}};
    BRule brule = {TEXT("all"), TEXT(""), {.arena = &trial->arena}};
    Head head = trial->grammars[0].head;
    Interpretation sides[2];
    for (size_t i = 0; i < head.interpretation_count; i++)
        sides[i] = interpretation_of(head.interpretations[i].name, head.interpretations[i].algebra);
    head.interpretations = sides;
    Setup setup = {head.interpretation_count, SIDES, .context = &brule,
                   .expand = expand_all_splits};
    trial->output = output_to_buffer(&trial->text);
    if (!trial->output)
        return diag_out_of_memory(&trial->diag);
    ListSource source;
    FileSink sink;
    Target target = {format_named("irtg"), .head = head};
    Binarizing binarizing = {&setup, .makes_rules = true, .share = true,
                             .cache_bytes = trial->cache_bytes};
    Pipeline pipeline = {.source = source_of_grammar(&source, &trial->grammars[0]),
                         .stages = {stage_count_rules(), stage_binarize(&binarizing),
                                    stage_count_outcomes(false), stage_group_failures(&head),
                                    stage_replace(false)},
                         .stage_count = 5,
                         .sink = sink_to_file(&sink, &trial->arena, trial->output, target),
                         .threads = trial->threads};
    return pipeline_run(&pipeline, &trial->report, &trial->diag);
}

static bool store_rules(Trial *trial, size_t which) {
    const Irtg *grammar = &trial->grammars[which];
    trial->stores[which].term_count = grammar->head.interpretation_count;
    for (size_t r = 0; r < grammar->rules.count; r++)
        if (!rule_store_add(&trial->stores[which], &grammar->rules.items[r], &trial->diag))
            return false;
    return true;
}

static bool check(Trial *trial) {
    Arena *arena = &trial->arena;
    Verdict verdict;
    Count counts[2];
    static const bool NO_TUPLES[2] = {false, false};
    Verification task = {.before = {trial->grammars[0].head, &trial->stores[0]},
                         .after = {trial->grammars[1].head, &trial->stores[1]},
                         .before_has_tuples = NO_TUPLES,
                         .after_has_tuples = NO_TUPLES};
    if (!store_rules(trial, 0) || !store_rules(trial, 1) ||
        !verify(arena, &task, &verdict, &trial->diag))
        return false;
    assert_int_equal(verdict.difference, DIFFERENCE_NONE);
    assert_true(verdict.virtual_count > 0);
    for (size_t which = 0; which < 2; which++) {
        const Rtg *rtg = irtg_derivations(arena, &trial->grammars[which]);
        if (!rtg)
            return diag_out_of_memory(&trial->diag);
        Ranking *ranking = rtg_rank(arena, rtg, NULL, &trial->diag);
        const Derivation *third;
        WeightLoss loss;
        if (!ranking || !ranking_get(ranking, 2, &third, &trial->diag) ||
            !(rtg = rtg_disambiguate_weighted(arena, rtg, &loss, &trial->diag)) ||
            !rtg_count_derivations(arena, rtg, &counts[which], &trial->diag))
            return false;
        assert_null(third);
    }
    assert_int_equal(counts[0].number.items[0], counts[1].number.items[0]);
    return true;
}

static void trial_free(Trial *trial) {
    output_close(trial->output);
    reader_close(&trial->readers[0]);
    reader_close(&trial->readers[1]);
    rule_store_free(&trial->stores[0]);
    rule_store_free(&trial->stores[1]);
    report_free(&trial->report);
    buffer_free(&trial->text);
    arena_free(&trial->arena);
}

static bool run_trial(const char *grammar) {
    Trial trial = {0};
    bool done = load(&trial, 0, text_from(grammar)) && binarize(&trial) &&
                load(&trial, 1, buffer_text(&trial.text)) && check(&trial);
    if (!done && trial.diag.kind != DIAG_MEMORY)
        fail_msg("%s", trial.diag.cause);
    trial_free(&trial);
    return done;
}

TEST(a_failed_allocation_is_reported_and_never_changes_a_result) {
    for (size_t g = 0; g < COUNT_OF(GRAMMARS); g++)
        fail_each_allocation(run_trial, GRAMMARS[g]);
}

/* Enough rules for threads to share them, of many shapes. */
static void add_shuffled_rules(Buffer *out) {
    enum { RULES = 17 * SOURCE_CHUNK_RULES, RANK = 5 };
    for (uint32_t r = 0; r < RULES; r++) {
        char order[RANK] = {'1', '2', '3', '4', '5'};
        buffer_add(out, TEXT("[X] ||| [X,1] [X,2] [X,3] [X,4] [X,5] |||"));
        for (uint32_t left = RANK, code = r; left; code /= left--) {
            buffer_add(out, code % 7 ? TEXT(" [") : TEXT(" w ["));
            buffer_add_char(out, order[code % left]);
            buffer_add_char(out, ']');
            order[code % left] = order[left - 1];
        }
        buffer_add_char(out, '\n');
    }
}

TEST(a_cache_that_is_always_full_changes_no_byte_on_any_threads) {
    Trial trials[] = {
        {.threads = 1}, {.threads = 1, .cache_bytes = 1}, {.threads = 3, .cache_bytes = 1}};
    Buffer rules = {0};
    add_shuffled_rules(&rules);
    for (size_t t = 0; t < COUNT_OF(trials); t++) {
        assert_true(load(&trials[t], 0, buffer_text(&rules)) && binarize(&trials[t]));
        assert_true(trials[t].report.outcomes.binarized > 0);
        assert_true(text_equal(buffer_text(&trials[t].text), buffer_text(&trials[0].text)));
    }
    for (size_t t = 0; t < COUNT_OF(trials); t++)
        trial_free(&trials[t]);
    buffer_free(&rules);
}

int test_pipeline(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_allocation_is_reported_and_never_changes_a_result),
        cmocka_unit_test(a_cache_that_is_always_full_changes_no_byte_on_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

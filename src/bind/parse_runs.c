/* Running a parser from Lua, on one input or on several side by side. */
#include "algebra/algebra.h"
#include "bind/parser.h"
#include "grammar/rtg_determinize.h"

/* The stack of `bind_run_parser`. */
enum { PARSER = 1, TASKS, THREADS };

/* A run starts no more inputs after so long, or once their results hold so much. */
enum { RUN_SECONDS = 3, RUN_MEGABYTES = 128 };

typedef struct Job {
    ParseTask task;
    ParseWishes wishes;
    ChartObject *chart;
    bool has_run;
    Diag refusal; /* of the kind DIAG_LIMIT, or else unused */
} Job;

typedef struct Run {
    ParserObject *parser;
    Job *jobs;
    Job **order; /* in which they are started */
    double deadline;
    atomic_size_t bytes;
} Run;

/* The segment is on top: {side, trees}, {side, terms}, or {side, WORD...}. It keeps them alive. */
static void read_segment(lua_State *L, const Program *program, Arena *arena, Segment *segment) {
    int index = lua_gettop(L);
    bind_field(L, index, "side");
    *segment = (Segment){.side = (uint32_t)lua_tointeger(L, -1) - 1};
    luaL_argcheck(L, segment->side < program->options.side_count, 2, "no such side");
    Reading reading = program->options.sides[segment->side].reading;
    Diag diag;
    bind_diag(L, &diag);
    if (reading == READ_TREE) {
        bind_field(L, index, "trees");
        const Term *trees = term_copy(arena, bind_check_term(L, -1));
        if (!trees)
            bind_out_of_memory(L);
        segment->trees = algebra_admit(arena, ALGEBRA_TREE, trees, &diag);
        if (!segment->trees)
            bind_raise(L, &diag);
    } else if (reading == READ_TERMS) {
        bind_field(L, index, "terms");
        if (!(segment->terms = rtg_deterministic(arena, bind_check_rtg(L, -1), &diag)))
            bind_raise(L, &diag);
    } else {
        TextVector words = bind_check_words(L, index, arena);
        segment->words = words.items;
        segment->count = (uint32_t)words.count;
    }
    lua_settop(L, index);
}

/* The task is on top. */
static void read_job(lua_State *L, const Program *program, Arena *arena, Job *job) {
    static const char *const WAYS[] = {"any", "general", "predicting", "dense", "replaying", NULL};
    int index = lua_gettop(L);
    luaL_checktype(L, index, LUA_TTABLE);
    ParseTask *task = &job->task;
    task->span_limit = (uint32_t)bind_count_field(L, index, "span_limit", 0);
    task->megabytes = bind_count_field(L, index, "megabytes", LIMIT_CHART_MEGABYTES);
    task->segment_count = lua_rawlen(L, index);
    task->segments = ARENA_ARRAY(arena, Segment, task->segment_count);
    if (!task->segments)
        bind_out_of_memory(L);
    for (size_t s = 0; s < task->segment_count; s++, lua_pop(L, 1)) {
        lua_rawgeti(L, index, (lua_Integer)s + 1);
        read_segment(L, program, arena, &task->segments[s]);
    }
    bind_field(L, index, "wishes");
    job->wishes = (ParseWishes){.best = bind_count_field(L, -1, "best", 0),
                                .count = bind_flag_field(L, -1, "count"),
                                .inside = bind_flag_field(L, -1, "inside"),
                                .work = bind_flag_field(L, -1, "work"),
                                .posteriors = bind_flag_field(L, -1, "posteriors"),
                                .edges = bind_flag_field(L, -1, "edges"),
                                .whole = bind_flag_field(L, -1, "whole"),
                                .way = (ParseWay)bind_choice_field(L, -1, "way", WAYS)};
    lua_settop(L, index);
}

static uint32_t length_of(const Job *job) {
    return job->task.segment_count ? job->task.segments[0].count : 0;
}

/* A long input that starts last leaves the other threads idle. So within each window of inputs the
 * longer start first. The last window is a full one, so that it has short inputs to end with.
 * Results then wait for their turn, which only those of dense charts can afford. */
static void put_in_order(Run *run, size_t count) {
    enum { WINDOW = 32 };
    for (size_t n = 0; n < count; n++) {
        Job *job = &run->jobs[n];
        bool may_move =
            run->parser->engine.weights && !job->wishes.posteriors && !job->task.span_limit;
        size_t place = n;
        for (; may_move && (count - place) % WINDOW && place &&
               length_of(run->order[place - 1]) < length_of(job);
             place--)
            run->order[place] = run->order[place - 1];
        run->order[place] = job;
    }
}

static bool run_job(void *context, size_t thread, size_t index, Diag *diag) {
    Run *run = context;
    Job *job = run->order[index];
    if (job != run->jobs &&
        (bind_now() > run->deadline || atomic_load(&run->bytes) >> 20 >= RUN_MEGABYTES))
        return true;
    job->has_run = true;
    for (size_t s = 0; s < job->task.segment_count; s++)
        if (!limit_check_sentence(job->task.segments[s].count, &job->refusal))
            return true;
    ChartObject *chart = job->chart;
    if (engine_parse(&run->parser->engine, &run->parser->workspaces[thread], &job->task,
                     job->wishes, &chart->arena, &chart->result, diag)) {
        atomic_fetch_add(&run->bytes, chart->arena.size);
        return true;
    }
    arena_free(&chart->arena);
    if (diag->kind != DIAG_LIMIT)
        return false;
    job->refusal = *diag;
    diag_clear(diag);
    return true;
}

/* Adds to the table on top, which has the chart. */
static void set_results(lua_State *L, const Program *program, Buffer *scratch,
                        const ParseResult *result) {
    bind_set_flag(L, "parsed", result->parsed);
    bind_set_flag(L, "has_all_edges",
                  result->way == PARSE_GENERAL || result->way == PARSE_PREDICTING);
    bind_set_flag(L, "has_posteriors", result->posteriors.is_known);
    if (result->has_work)
        bind_set_integer(L, "work", result->work);
    if (result->has_count) {
        bind_push_counted(L, scratch, &result->count);
        lua_setfield(L, -2, "count");
    }
    if (result->has_inside) {
        lua_pushnumber(L, result->inside.value);
        lua_setfield(L, -2, "inside");
        lua_pushnumber(L, result->inside.logarithm);
        lua_setfield(L, -2, "log_inside");
    }
    lua_newtable(L);
    for (size_t n = 0; n < result->pieces.count; n++, bind_append(L))
        bind_push_item(L, program, result->pieces.items[n]);
    lua_setfield(L, -2, "pieces");
    bind_push_words(L, result->unknown.items, result->unknown.count);
    lua_setfield(L, -2, "unknown");
}

static void prepare(lua_State *L, ParserObject *parser, Diag *diag) {
    size_t size_before = parser->arena.size;
    if (!parser->is_prepared && !engine_prepare(&parser->arena, &parser->engine, diag))
        bind_raise(L, diag);
    parser->is_prepared = true;
    bind_account(L, parser->arena.size - size_before);
}

/* p:run({TASK...}, threads), where a task is {SEGMENT..., span_limit, megabytes, wishes}.
 *
 * Returns a table with an entry for the first task, and for as many others as there was time and
 * memory for. An entry is {chart, parsed, has_all_edges, has_posteriors, unknown, pieces} with
 * those of work, count, inside and log_inside that are known. Past a limit it has `refused` and
 * `is_chart_limit`, and no use for its chart. */
int bind_run_parser(lua_State *L) {
    Run run = {.parser = bind_check_parser(L, PARSER)};
    luaL_checktype(L, TASKS, LUA_TTABLE);
    size_t threads = (size_t)luaL_optinteger(L, THREADS, 0), count = lua_rawlen(L, TASKS);
    const Program *program = run.parser->engine.program;
    Scratch *scratch = bind_scratch(L);
    Diag diag;
    bind_diag(L, &diag);
    prepare(L, run.parser, &diag);
    run.jobs = ARENA_ZEROED(&scratch->arena, Job, count);
    run.order = ARENA_ARRAY(&scratch->arena, Job *, count);
    if (!run.jobs || !run.order)
        bind_out_of_memory(L);
    lua_newtable(L);
    for (size_t n = 0; n < count; n++, bind_append(L)) {
        lua_rawgeti(L, TASKS, (lua_Integer)n + 1);
        read_job(L, program, &scratch->arena, &run.jobs[n]);
        lua_pop(L, 1);
        lua_newtable(L);
        run.jobs[n].chart = bind_new_chart(L, PARSER);
        lua_setfield(L, -2, "chart");
    }
    put_in_order(&run, count);
    run.deadline = bind_now() + RUN_SECONDS;
    if (!threads_spread(threads, count, run_job, &run, &diag))
        bind_raise(L, &diag);
    for (size_t n = 0; n < count; n++) {
        const Job *job = &run.jobs[n];
        lua_rawgeti(L, -1, (lua_Integer)n + 1);
        if (job->refusal.kind == DIAG_LIMIT) {
            bind_set_text(L, "refused", text_from(job->refusal.cause));
            bind_set_flag(L, "is_chart_limit", job->chart->result.is_past_chart_limit);
        } else if (job->has_run) {
            set_results(L, program, &scratch->buffer, &job->chart->result);
        } else {
            lua_pushnil(L);
            lua_replace(L, -2);
        }
        lua_rawseti(L, -2, (lua_Integer)n + 1);
    }
    bind_account(L, atomic_load(&run.bytes));
    return 1;
}

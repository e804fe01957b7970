/* The batch path in Lua. */
#include "bind/translation.h"

/* The stack of `run`. */
enum { OPTIONS = 1, SOURCE, SETUP, PROGRESS, PATH, STATE };

typedef struct RunObject {
    Resource resource;
    Arena arena;
    Report report;
    Output *output;
    Buffer text;
    lua_State *L;
    Reader *reader;
    bool unmarked;
    size_t side_count;
    Supply supply;
} RunObject;

static void release(void *object) {
    RunObject *self = object;
    output_close(self->output);
    report_free(&self->report);
    buffer_free(&self->text);
    arena_free(&self->arena);
}

static const Class RUN = {"furca.run", release, NULL, NULL};

static int call_progress(lua_State *L) {
    RunObject *self = lua_touserdata(L, 1);
    double share = self->reader ? input_progress(self->reader->input) : -1;
    lua_pushinteger(L, (lua_Integer)self->report.tally.rules_in);
    if (share < 0)
        lua_pushnil(L);
    else
        lua_pushnumber(L, share);
    if (self->report.remarks.bad_lines.length)
        bind_push_remarks(L, &self->report.remarks);
    lua_call(L, lua_gettop(L) - 2, 0);
    return 0;
}

static bool progress(void *context, Diag *diag) {
    RunObject *self = context;
    return bind_protected(self->L, call_progress, self, PROGRESS, diag);
}

/* The function gets the remarks on the last reader, and keeps the next from being collected. */
static int call_next(lua_State *L) {
    RunObject *self = lua_touserdata(L, 1);
    self->reader = NULL;
    bind_push_remarks(L, &self->report.remarks);
    self->report.remarks.notices.count = 0;
    lua_call(L, 1, 2);
    ReaderObject *reader = bind_test_reader(L, -2);
    if (reader && reader->reader.head.interpretation_count != self->side_count)
        bind_fail(L, "a file has changed while it was being read");
    self->reader = reader ? &reader->reader : NULL;
    self->unmarked = lua_toboolean(L, -1);
    return 0;
}

static bool next_reader(void *context, Reader **reader, bool *unmarked, Diag *diag) {
    RunObject *self = context;
    bool done = bind_protected(self->L, call_next, self, SOURCE, diag);
    *reader = self->reader;
    *unmarked = self->unmarked;
    return done;
}

static void read_source(lua_State *L, RunObject *self, Job *job) {
    self->side_count = job->head->interpretation_count;
    if (lua_isfunction(L, SOURCE)) {
        job->next_reader = next_reader;
        bind_field(L, OPTIONS, "room");
        job->merge_room = (size_t)luaL_checkinteger(L, -1);
        lua_pop(L, 1);
        return;
    }
    ReaderObject *reader = bind_test_reader(L, SOURCE);
    job->reader = self->reader = reader ? &reader->reader : NULL;
    job->supply = bind_test_rule_table(L, SOURCE, &self->supply) ? &self->supply : NULL;
    job->grammar = reader || job->supply ? NULL : bind_check_grammar(L, SOURCE);
    size_t own = job_term_count(job);
    if ((job->recast == RECAST_TUPLE ? 1 : own) != self->side_count ||
        (job->recast == RECAST_FLAT && own != 2))
        bind_fail(L, "the head has another number of interpretations than the rules");
}

/* Sets `failures`, and `trees` as a string with eight bytes for each rule. */
static void set_findings(lua_State *L, const Report *report, size_t term_count) {
    bind_set_text(L, "trees", TABLE_KEY(report->trees.items, report->trees.count));
    lua_newtable(L);
    for (size_t f = 0; f < report->failures.count; f++) {
        const Failures *failures = &report->failures.items[f];
        lua_newtable(L);
        bind_set_text(L, "pattern", failures->pattern);
        bind_set_integer(L, "count", failures->count);
        bind_push_rule(L, &failures->example, term_count);
        lua_setfield(L, -2, "example");
        lua_rawseti(L, -2, (lua_Integer)f + 1);
    }
    lua_setfield(L, -2, "failures");
}

static void push_report(lua_State *L, Report *report) {
    const Tally *tally = &report->tally;
    bind_push_remarks(L, &report->remarks);
    bind_set_integer(L, "rules_in", tally->rules_in);
    bind_set_integer(L, "rules_out", tally->rules_out);
    bind_set_integer(L, "suprabinary", tally->suprabinary);
    bind_set_integer(L, "binarized", tally->binarized);
    bind_set_integer(L, "nonlinear", tally->nonlinear);
    bind_set_integer(L, "too_large", tally->too_large);
    bind_set_integer(L, "virtual_rules", tally->virtual_rules);
    lua_newtable(L);
    for (lua_Integer i = 0; i < NOTICE_LINES && tally->left_lines[i]; i++) {
        lua_pushinteger(L, (lua_Integer)tally->left_lines[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "left_lines");
    bind_set_integer(L, "lowered", tally->lowered);
    bind_set_integer(L, "greedy", tally->inexact);
    if (tally->before.fanout) {
        bind_set_integer(L, "fanout_before", tally->before.fanout);
        bind_set_integer(L, "fanout_after", tally->after.fanout);
        bind_set_integer(L, "exponent_before", tally->before.exponent);
        bind_set_integer(L, "exponent_after", tally->after.exponent);
    }
    lua_newtable(L);
    for (size_t rank = 0; rank < report->ranks.count; rank++) {
        const RankTally *own = &report->ranks.items[rank];
        if (!own->rules)
            continue;
        lua_newtable(L);
        bind_set_integer(L, "rules", own->rules);
        bind_set_integer(L, "unbinarizable", own->left);
        bind_set_integer(L, "flat_unbinarizable", own->flat_left);
        bind_set_integer(L, "monotone", own->monotone);
        lua_rawseti(L, -2, (lua_Integer)rank);
    }
    lua_setfield(L, -2, "spectrum");
}

static void read_job(lua_State *L, RunObject *self, Head *head, LuaSetup *setup, Job *job) {
    bind_field(L, OPTIONS, "head");
    bind_read_head(L, -1, &self->arena, head);
    lua_pop(L, 1);
    job->head = head;
    job->recast = (Recast)bind_choice_field(L, OPTIONS, "recast",
                                            (const char *const[]){"none", "flat", "tuple", NULL});
    read_source(L, self, job);
    if (!lua_isnil(L, SETUP)) {
        bind_read_setup(L, SETUP, head, &self->arena, setup);
        job->setup = &setup->setup;
    }
    job->share = bind_flag_field(L, OPTIONS, "share");
    job->drops = bind_flag_field(L, OPTIONS, "drop");
    bind_field(L, OPTIONS, "threads");
    job->threads = (size_t)luaL_optinteger(L, -1, 0);
    lua_pop(L, 1);
    job->wants_failures = bind_flag_field(L, OPTIONS, "failures");
    job->wants_trees = bind_flag_field(L, OPTIONS, "trees");
    job->wants_spectrum = bind_flag_field(L, OPTIONS, "spectrum") && head->interpretation_count > 1;
    job->wants_costs = bind_flag_field(L, OPTIONS, "costs");
    job->format = bind_format_field(L, OPTIONS, "format");
    job->progress = lua_isnil(L, PROGRESS) ? NULL : progress;
    job->context = self;
    self->L = L;
}

static bool collect_rule(void *sink, const Rule *rule, Diag *diag) {
    GrammarObject *grammar = sink;
    (void)diag;
    return irtg_add(&grammar->arena, &grammar->irtg, rule);
}

static bool pack_rule(void *model, const Rule *rule, Diag *diag) {
    return model_add(model, rule, diag);
}

/* core.run{source, head, setup, share, drop, strict, threads, progress, format, path, collect,
 * model, failures, trees, spectrum, costs, recast} returns the report, and then: with `collect`,
 * the grammar; with a format but no path, the text. To merge, `source` is a function that returns
 * each reader in turn, and there is `room`. Under `strict`, a file is not put in place if a
 * suprabinary rule is left. */
static int run(lua_State *L) {
    lua_settop(L, OPTIONS);
    bind_field(L, OPTIONS, "source");
    bind_field(L, OPTIONS, "setup");
    bind_field(L, OPTIONS, "progress");
    bind_field(L, OPTIONS, "path");
    RunObject *self = bind_new(L, &RUN, sizeof *self);
    lua_toclose(L, STATE);
    const char *path = luaL_optstring(L, PATH, NULL);
    bool strict = bind_flag_field(L, OPTIONS, "strict");
    Notation notation = bind_notation(L);
    Job job = {.notation = &notation};
    Head head;
    LuaSetup setup;
    read_job(L, self, &head, &setup, &job);

    Diag diag;
    bind_diag(L, &diag);
    GrammarObject *grammar = bind_flag_field(L, OPTIONS, "collect") ? bind_new_grammar(L) : NULL;
    if (grammar) {
        grammar->irtg.head = head;
        job.take = collect_rule;
        job.sink = grammar;
        if (!head_keep(&grammar->arena, &grammar->irtg.head))
            bind_raise(L, &diag);
    } else if (bind_field(L, OPTIONS, "model") != LUA_TNIL) {
        luaL_argcheck(L, head.interpretation_count == 2, OPTIONS, "not two sides");
        job.take = pack_rule;
        job.sink = bind_check_new_model(L, -1);
    } else if (job.format) {
        job.output = self->output = path ? output_open(path, &diag) : output_to_buffer(&self->text);
        if (!job.output)
            bind_raise(L, &diag);
    }
    if (!batch_run(&job, &self->report, &diag))
        bind_raise(L, &diag);
    const Tally *tally = &self->report.tally;
    if (job.output && !(strict && tally->binarized < tally->suprabinary) &&
        !output_commit(job.output, &diag))
        bind_raise(L, &diag);

    push_report(L, &self->report);
    if (job.wants_failures || job.wants_trees)
        set_findings(L, &self->report, head.interpretation_count);
    if (grammar) {
        bind_account(L, grammar->arena.size);
        lua_pushvalue(L, -2);
    } else {
        bind_push_buffer(L, &self->text);
    }
    return 2;
}

void bind_open_batch(lua_State *L) {
    bind_class(L, &RUN, NULL);
    lua_pushcfunction(L, run);
    lua_setfield(L, -2, "run");
}

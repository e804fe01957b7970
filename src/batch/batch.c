#include "base/threads.h"
#include "batch/crew.h"

/* Work that calls Lua for each rule stays on the calling thread, as does a small grammar. */
static bool can_spread(const Job *job) {
    enum { FEW_RULES = 16 * RUN_CHUNK_RULES };
    for (size_t i = 0; job->setup && i < job->setup->side_count; i++)
        if (job->setup->sides[i].normalizes && !job->setup->as_written)
            return false;
    if ((job->output && job->format->uses_lua) || (job->setup && job->setup->price))
        return false;
    return job->reader ? !job->reader->whole
                       : (job->supply ? job->supply->count : job->grammar->rules.count) > FEW_RULES;
}

static bool run_here(Run *run, Diag *diag) {
    Worker worker = {0};
    Parcel parcel = {0};
    bool done = run_equip(run, &worker, run->job->setup, NULL);
    while (done && !parcel.chunk.block.last) {
        parcel.first_ordinal += parcel.chunk.rules.count;
        done = run_fetch(run, &parcel, diag) && run_parse(run, &parcel, diag) &&
               worker_process(&worker, &parcel, diag) && run_commit(run, &parcel, diag);
    }
    parcel_free(&parcel);
    worker_free(&worker);
    return done;
}

static bool run_input(Run *run, Diag *diag) {
    const Job *job = run->job;
    size_t threads = !can_spread(job) ? 1 : job->threads ? job->threads : threads_core_count();
    bool spread = false;
    return (threads < 2 || crew_run(run, threads, &spread, diag)) &&
           (spread || run_here(run, diag));
}

static bool run_each_input(Run *run, Job *job, Diag *diag) {
    while (job->next_reader(job->context, &job->reader, &job->unmarked, diag)) {
        if (!job->reader)
            return true;
        run->target.head.file = job->reader->head.file;
        if (!run_input(run, diag))
            return false;
    }
    return false;
}

static bool attempt(Run *run, Job *job, Diag *diag) {
    return run_begin(run, diag) &&
           (job->next_reader ? run_each_input(run, job, diag) : run_input(run, diag)) &&
           run_end(run, diag);
}

bool batch_run(const Job *job, Report *report, Diag *diag) {
    Job own = *job;
    Run run = {.job = &own, .report = report};
    bool done = attempt(&run, &own, diag) || (run_retry(&run, diag) && attempt(&run, &own, diag));
    run_free(&run);
    return done;
}

void report_free(Report *report) {
    buffer_free(&report->remarks.bad_lines);
    arena_free(&report->arena);
}

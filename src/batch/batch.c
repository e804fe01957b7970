#include "batch/run.h"

enum { CACHE_BYTES = 32 << 20 };

static bool run_here(Run *run, Worker *worker, Parcel *parcel, Diag *diag) {
    const Job *job = run->job;
    if (!worker_init(worker, job, job->setup, job->output ? &run->target : NULL, &run->taken,
                     CACHE_BYTES))
        return false;
    do {
        parcel->first_ordinal += parcel->chunk.rules.count;
        if (!run_fetch(run, parcel, diag) || !run_parse(run, parcel, diag) ||
            !worker_process(worker, parcel, diag) || !run_commit(run, parcel, diag))
            return false;
    } while (!parcel->chunk.block.last);
    return true;
}

bool batch_run(const Job *job, Report *report, Diag *diag) {
    Run run = {.job = job, .report = report};
    Worker worker = {0};
    Parcel parcel = {0};
    bool done = run_begin(&run, diag) && run_here(&run, &worker, &parcel, diag);
    parcel_free(&parcel);
    worker_free(&worker);
    run_free(&run);
    return done;
}

void report_free(Report *report) {
    buffer_free(&report->remarks.bad_lines);
    arena_free(&report->arena);
}

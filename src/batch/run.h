/* The two ends of a batch run, which see the chunks in order: fetching and committing. */
#ifndef FURCA_BATCH_RUN_H
#define FURCA_BATCH_RUN_H

#include "batch/spill.h"
#include "batch/worker.h"

enum { RUN_CHUNK_RULES = 1024 }; /* of a grammar that is in memory */

typedef struct Run {
    const Job *job;
    Report *report;
    Arena arena;
    Target target;
    Taken taken;
    bool must_scan;      /* hoping that the input has no virtual names has failed */
    bool unseen_names;   /* the input may yet bring names that `taken` lacks */
    atomic_bool clashed; /* it has */
    size_t fetched;      /* rules of the job's grammar */
    DigestSet written;   /* virtual rules */
    Spill spill;         /* those for which a merge has no room */
    bool wrote_start;
} Run;

/* Looks through the input for virtual names, and writes the head. `run` is zeroed but for its job,
 * its report and `must_scan`, and must be freed in any case. */
bool run_begin(Run *run, Diag *diag);

/* `worker_init` for this run. */
bool run_equip(const Run *run, Worker *worker, const Setup *setup, const Worker *first);

/* The next chunk, unless the one before had `block.last` set. */
bool run_fetch(Run *run, Parcel *parcel, Diag *diag);

/* What a fetched chunk still needs before a worker can process it. Any thread may do this. */
bool run_parse(Run *run, Parcel *parcel, Diag *diag);

/* Passes on a processed parcel without the virtual rules that are there already. */
bool run_commit(Run *run, Parcel *parcel, Diag *diag);

/* Writes what has had to wait. */
bool run_end(Run *run, Diag *diag);

/* After a failure: did the run hope in vain? Then this sets it up to begin again. */
bool run_retry(Run *run, Diag *diag);

void run_free(Run *run);

#endif

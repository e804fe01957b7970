/* The two ends of a batch run, which see the chunks in order: fetching and committing. */
#ifndef FURCA_BATCH_RUN_H
#define FURCA_BATCH_RUN_H

#include "batch/worker.h"

enum { RUN_CHUNK_RULES = 1024 }; /* of a grammar that is in memory */

typedef struct Run {
    const Job *job;
    Report *report;
    Arena arena;
    Target target;
    Taken taken;
    bool unseen_names; /* a pipe may yet bring names that `taken` lacks */
    size_t fetched;    /* rules of the job's grammar */
    DigestSet written; /* virtual rules */
    bool wrote_start;
} Run;

/* Looks through the input for virtual names, and writes the head. `run` is zeroed but for its job
 * and report, and must be freed in any case. */
bool run_begin(Run *run, Diag *diag);

/* Sets up one of `count` workers, which divide the memory for caches among them. */
bool run_equip(const Run *run, Worker *worker, const Setup *setup, size_t count);

/* The next chunk, unless the one before had `block.last` set. */
bool run_fetch(Run *run, Parcel *parcel, Diag *diag);

/* What a fetched chunk still needs before a worker can process it. Any thread may do this. */
bool run_parse(const Run *run, Parcel *parcel, Diag *diag);

/* Passes on a processed parcel without the virtual rules that are there already. */
bool run_commit(Run *run, Parcel *parcel, Diag *diag);

void run_free(Run *run);

#endif

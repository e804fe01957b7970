/* A batch run on several threads.
 *
 * The calling thread reads chunks into a ring of parcels, and commits them in the same order. It
 * also puts the workers' questions to the b-rules, so no other thread ever touches Lua. */
#ifndef FURCA_BATCH_CREW_H
#define FURCA_BATCH_CREW_H

#include "batch/run.h"

/* One thread's reading and writing cannot feed more workers than this. */
enum { CREW_MAX = 16 };

/* Runs a begun job on up to `size` workers. If the system grants no thread at all, this succeeds
 * without having done anything, and `*started` is false. */
bool crew_run(Run *run, size_t size, bool *started, Diag *diag);

#endif

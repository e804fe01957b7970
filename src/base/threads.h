/* Starting threads, and spreading independent tasks over them. */
#ifndef FURCA_BASE_THREADS_H
#define FURCA_BASE_THREADS_H

#include <pthread.h>

#include "base/diag.h"

/* Those that this process may use, which a cluster's scheduler may have narrowed. */
size_t threads_core_count(void);

/* The thread has stack enough for LIMIT_NESTING, and leaves signals to the caller. */
bool threads_start(pthread_t *thread, void *(*run)(void *), void *context);

/* `thread` numbers the threads from 0, for the sake of their scratch space. */
typedef bool ThreadTask(void *context, size_t thread, size_t index, Diag *diag);

enum { THREADS_MOST = 64 };

/* Does each task below `count`, on the caller's thread and on others, up to `threads` in all or one
 * for each core if that is 0. Of several failures it reports the first task's. */
bool threads_spread(size_t threads, size_t count, ThreadTask *task, void *context, Diag *diag);

#endif

#include "base/threads.h"

#include <sched.h>
#include <signal.h>
#include <unistd.h>

enum { STACK_BYTES = 8 << 20 };

size_t threads_core_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

bool threads_start(pthread_t *thread, void *(*run)(void *), void *context) {
    pthread_attr_t attributes;
    sigset_t all, before;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(thread, &attributes, run, context) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

typedef struct Spread {
    ThreadTask *task;
    void *context;
    size_t count;
    const atomic_int *stop;
    atomic_size_t next_thread, next_task;
    pthread_mutex_t lock; /* over the next two */
    size_t failed;        /* the first such task, or `count` */
    Diag *failure;
} Spread;

static void *take_tasks(void *context) {
    Spread *self = context;
    size_t thread = atomic_fetch_add(&self->next_thread, 1);
    Diag diag = {.stop = self->stop};
    for (size_t index; (index = atomic_fetch_add(&self->next_task, 1)) < self->count;) {
        if (self->task(self->context, thread, index, &diag))
            continue;
        atomic_store(&self->next_task, self->count);
        pthread_mutex_lock(&self->lock);
        if (index < self->failed) {
            self->failed = index;
            *self->failure = diag;
        }
        pthread_mutex_unlock(&self->lock);
    }
    return NULL;
}

bool threads_spread(size_t threads, size_t count, ThreadTask *task, void *context, Diag *diag) {
    Spread self = {task, context, count, diag->stop, 0, 0, PTHREAD_MUTEX_INITIALIZER, count, diag};
    pthread_t others[THREADS_MOST - 1];
    size_t started = 0;
    threads = threads ? threads : threads_core_count();
    while (started + 1 < threads && started + 1 < count && started < COUNT_OF(others) &&
           threads_start(&others[started], take_tasks, &self))
        started++;
    take_tasks(&self);
    while (started)
        pthread_join(others[--started], NULL);
    pthread_mutex_destroy(&self.lock);
    return self.failed == count;
}

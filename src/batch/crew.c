#include "batch/crew.h"

#include <stdlib.h>
#include <time.h>

#include "base/threads.h"

enum {
    SPARE_SLOTS = 6,              /* beyond one for each worker */
    POLL_NANOSECONDS = 50000000L, /* a signal does not end a wait, so the waiter looks for it */
};

typedef struct Slot {
    Parcel parcel;
    Diag diag;
    bool done, failed;
} Slot;

/* A worker's question for a b-rule. */
typedef struct Question {
    size_t side;
    const Term *symbol;
    Diag *diag;
    const Expansion *answer;
} Question;

typedef struct Hand {
    struct Crew *crew;
    pthread_t thread;
    Worker worker;
    Setup setup;
    Question *question; /* NULL unless it waits for an answer */
} Hand;

/* Parcels are numbered from 0. Those before `committed` are gone, those before `taken` have a
 * worker, and those before `fetched` have been read. */
typedef struct Crew {
    Run *run;
    pthread_mutex_t lock; /* over the counters, each slot's `done`, and the questions */
    pthread_cond_t for_caller, for_hands, for_answers;
    atomic_int dismissed;
    uint64_t fetched, taken, committed;
    uint64_t numbered, ordinal; /* that many parcels have that many rules */
    bool ended;                 /* the last parcel has been fetched */
    size_t hand_count, slot_count;
    Hand hands[CREW_MAX];
    Slot slots[CREW_MAX + SPARE_SLOTS];
} Crew;

static Slot *slot_of(Crew *crew, uint64_t number) {
    return &crew->slots[number % crew->slot_count];
}

static void copy_failure(Diag *to, const Diag *from) {
    const atomic_int *stop = to->stop;
    *to = *from;
    to->stop = stop;
}

static const Expansion *ask(void *context, size_t side, const Term *symbol, Diag *diag) {
    Hand *hand = context;
    Crew *crew = hand->crew;
    Question question = {side, symbol, diag, NULL};
    pthread_mutex_lock(&crew->lock);
    hand->question = &question;
    pthread_cond_signal(&crew->for_caller);
    while (hand->question && !atomic_load(&crew->dismissed))
        pthread_cond_wait(&crew->for_answers, &crew->lock);
    hand->question = NULL;
    pthread_mutex_unlock(&crew->lock);
    return question.answer;
}

/* Unshared names depend on a rule's place, which is known once all earlier parcels are parsed. */
static void number_rules(Crew *crew, uint64_t number, Parcel *parcel) {
    pthread_mutex_lock(&crew->lock);
    while (crew->numbered != number && !atomic_load(&crew->dismissed))
        pthread_cond_wait(&crew->for_answers, &crew->lock);
    parcel->first_ordinal = crew->ordinal;
    crew->ordinal += parcel->chunk.rules.count;
    crew->numbered++;
    pthread_cond_broadcast(&crew->for_answers);
    pthread_mutex_unlock(&crew->lock);
}

static void process(Hand *hand, uint64_t number) {
    Crew *crew = hand->crew;
    Slot *slot = slot_of(crew, number);
    slot->failed = slot->failed || !run_parse(crew->run, &slot->parcel, &slot->diag);
    if (crew->run->job->setup && !crew->run->job->share)
        number_rules(crew, number, &slot->parcel);
    slot->failed = slot->failed || !worker_process(&hand->worker, &slot->parcel, &slot->diag);
}

static void *work(void *context) {
    Hand *hand = context;
    Crew *crew = hand->crew;
    pthread_mutex_lock(&crew->lock);
    while (!atomic_load(&crew->dismissed)) {
        if (crew->taken == crew->fetched) {
            pthread_cond_wait(&crew->for_hands, &crew->lock);
            continue;
        }
        uint64_t number = crew->taken++;
        pthread_mutex_unlock(&crew->lock);
        process(hand, number);
        pthread_mutex_lock(&crew->lock);
        slot_of(crew, number)->done = true;
        if (crew->fetched - crew->taken <=
            crew->hand_count) /* waking costs, so it waits for need */
            pthread_cond_signal(&crew->for_caller);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* The caller's three tasks. Each is called with the lock, and works without it. */

static bool answer_one(Crew *crew, const Diag *diag) {
    Hand *hand = crew->hands, *end = hand + crew->hand_count;
    while (hand != end && !hand->question)
        hand++;
    if (hand == end)
        return false;
    Question *question = hand->question;
    pthread_mutex_unlock(&crew->lock);
    const Setup *setup = crew->run->job->setup;
    Diag own = {.stop = diag->stop};
    question->answer = setup->expand(setup->context, question->side, question->symbol, &own);
    if (!question->answer)
        copy_failure(question->diag, &own);
    pthread_mutex_lock(&crew->lock);
    hand->question = NULL;
    pthread_cond_broadcast(&crew->for_answers);
    return true;
}

/* A failure waits in its slot, since an earlier parcel may fail too. */
static void fetch_one(Crew *crew, const Diag *diag) {
    Slot *slot = slot_of(crew, crew->fetched);
    pthread_mutex_unlock(&crew->lock);
    slot->diag.stop = diag->stop;
    slot->failed = !run_fetch(crew->run, &slot->parcel, &slot->diag);
    slot->diag.stop = &crew->dismissed;
    crew->ended = slot->failed || slot->parcel.chunk.block.last;
    pthread_mutex_lock(&crew->lock);
    crew->fetched++;
    pthread_cond_signal(&crew->for_hands);
}

static bool commit_one(Crew *crew, Diag *diag) {
    Slot *slot = slot_of(crew, crew->committed);
    pthread_mutex_unlock(&crew->lock);
    if (slot->failed)
        copy_failure(diag, &slot->diag);
    bool done = !slot->failed && run_commit(crew->run, &slot->parcel, diag);
    pthread_mutex_lock(&crew->lock);
    slot->done = false;
    crew->committed++;
    return done;
}

static void wait_a_little(Crew *crew) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long nanoseconds = until.tv_nsec + POLL_NANOSECONDS;
    until = (struct timespec){until.tv_sec + nanoseconds / 1000000000L, nanoseconds % 1000000000L};
    pthread_cond_timedwait(&crew->for_caller, &crew->lock, &until);
}

static bool lead(Crew *crew, Diag *diag) {
    bool fine = true;
    pthread_mutex_lock(&crew->lock);
    while (fine && !(crew->ended && crew->committed == crew->fetched)) {
        if (diag_interrupted(diag))
            fine = false;
        else if (answer_one(crew, diag))
            continue;
        else if (slot_of(crew, crew->committed)->done)
            fine = commit_one(crew, diag);
        else if (!crew->ended && crew->fetched - crew->committed < crew->slot_count)
            fetch_one(crew, diag);
        else
            wait_a_little(crew);
    }
    pthread_mutex_unlock(&crew->lock);
    return fine;
}

static bool equip(Crew *crew, size_t size) {
    const Setup *setup = crew->run->job->setup;
    for (Hand *hand = crew->hands; hand != crew->hands + size; hand++) {
        hand->crew = crew;
        if (setup) {
            hand->setup = *setup;
            hand->setup.context = hand;
            hand->setup.expand = ask;
        }
        if (!run_equip(crew->run, &hand->worker, setup ? &hand->setup : NULL,
                       hand == crew->hands ? NULL : &crew->hands->worker))
            return false;
    }
    return true;
}

static void hire(Crew *crew, size_t size) {
    for (Hand *hand = crew->hands;
         hand != crew->hands + size && threads_start(&hand->thread, work, hand); hand++)
        crew->hand_count++;
}

static void dismiss(Crew *crew) {
    pthread_mutex_lock(&crew->lock);
    atomic_store(&crew->dismissed, 1);
    pthread_cond_broadcast(&crew->for_hands);
    pthread_cond_broadcast(&crew->for_answers);
    pthread_mutex_unlock(&crew->lock);
    for (size_t i = 0; i < crew->hand_count; i++)
        pthread_join(crew->hands[i].thread, NULL);
    for (size_t i = 0; i < CREW_MAX; i++)
        worker_free(&crew->hands[i].worker);
    for (size_t i = 0; i < crew->slot_count; i++)
        parcel_free(&crew->slots[i].parcel);
    pthread_cond_destroy(&crew->for_caller);
    pthread_cond_destroy(&crew->for_hands);
    pthread_cond_destroy(&crew->for_answers);
    pthread_mutex_destroy(&crew->lock);
    free(crew);
}

bool crew_run(Run *run, size_t size, bool *started, Diag *diag) {
    Crew *crew = calloc(1, sizeof *crew);
    if (!crew)
        return false;
    size = size < CREW_MAX ? size : CREW_MAX;
    crew->run = run;
    crew->slot_count = size + SPARE_SLOTS;
    crew->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    crew->for_caller = crew->for_hands = crew->for_answers =
        (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    bool done = equip(crew, size);
    if (done)
        hire(crew, size);
    *started = crew->hand_count > 0;
    done = done && (!*started || lead(crew, diag));
    dismiss(crew);
    return done;
}

#include "sim/relay.h"

#include <pthread.h>
#include <semaphore.h>

#include "base/alloc.h"
#include "base/clock.h"

/* Enough to even out the batches, and few enough for their events to stay in the host's caches. */
enum { SLOTS = 4 };

/* A batch takes tens of microseconds, and so does waking a thread. So a thread stays awake for the
 * time of several batches, or of a sampling unit. */
#define PATIENCE 300e-6

/* Turns that one thread gives the other, on a line of the host's cache to themselves. */
typedef struct {
    sem_t turns;
    _Atomic double idle_seconds;
    char apart[128];
} Baton;

typedef void Half(Machine *machine, const Trace *batch);

struct Relay {
    Baton filled, emptied;
    Machine *machine;
    Half *own_half, *helpers_half;
    bool has_helper, ending;
    pthread_t helper;
    uint64_t given, returned;
    Trace batches[SLOTS];
    TraceRoom rooms[SLOTS];
};

static void await(Baton *baton)
{
    if (sem_trywait(&baton->turns) == 0)
        return;
    double began = clock_seconds(CLOCK_MONOTONIC), waited = 0;
    bool has_turn = false;
    for (; !has_turn && waited < PATIENCE; has_turn = sem_trywait(&baton->turns) == 0)
        waited = clock_seconds(CLOCK_MONOTONIC) - began;
    baton->idle_seconds = baton->idle_seconds + (waited < PATIENCE ? waited : PATIENCE);
    while (!has_turn)
        has_turn = sem_wait(&baton->turns) == 0;
}

static void *help(void *context)
{
    Relay *relay = context;
    for (uint64_t taken = 0;; taken++) {
        await(&relay->filled);
        if (relay->ending)
            return NULL;
        relay->helpers_half(relay->machine, &relay->batches[taken % SLOTS]);
        sem_post(&relay->emptied.turns);
    }
}

/* A helper that the host refuses is done without. */
Relay *relay_create(Machine *machine)
{
    Relay *relay = alloc_zeroed(1, sizeof *relay);
    relay->machine = machine;
    bool predicts_inline = machine_inline_branches(machine) != NULL;
    relay->own_half = predicts_inline ? machine_warm_predictors : machine_warm_caches;
    relay->helpers_half = predicts_inline ? machine_warm_caches : machine_warm_predictors;
    sem_init(&relay->filled.turns, 0, 0);
    sem_init(&relay->emptied.turns, 0, 0);
    relay->has_helper = pthread_create(&relay->helper, NULL, help, relay) == 0;
    return relay;
}

void relay_destroy(Relay *relay)
{
    if (!relay)
        return;
    relay_settle(relay);
    relay->ending = true;
    sem_post(&relay->filled.turns);
    if (relay->has_helper)
        pthread_join(relay->helper, NULL);
    sem_destroy(&relay->filled.turns);
    sem_destroy(&relay->emptied.turns);
    free(relay);
}

static void await_all_but(Relay *relay, uint64_t outstanding)
{
    for (; relay->given - relay->returned > outstanding; relay->returned++)
        await(&relay->emptied);
}

void relay_settle(Relay *relay)
{
    await_all_but(relay, 0);
}

TraceRoom *relay_lend_room(Relay *relay, Threads threads)
{
    bool helped = relay->has_helper && threads_allow(threads, 1);
    await_all_but(relay, helped ? SLOTS - 1 : 0);
    return helped ? &relay->rooms[relay->given % SLOTS] : NULL;
}

void relay_warm(Relay *relay, const Trace *batch)
{
    relay->batches[relay->given++ % SLOTS] = *batch;
    sem_post(&relay->filled.turns);
    relay->own_half(relay->machine, batch);
}

double relay_idle_seconds(const Relay *relay)
{
    return relay->filled.idle_seconds + relay->emptied.idle_seconds;
}

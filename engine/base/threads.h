/* The threads that a piece of work may use, its own included. They never change a number. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* Zeroed, it is one thread. */
typedef struct {
    unsigned most;
    /* Unless NULL, a further bound of at least 1, which its owner may change at any moment. */
    const atomic_uint *allowed;
    unsigned spoken_for; /* helpers that count against that bound, but do other work */
} Threads;

/* What is left for other work while the first helper is busy. */
static inline Threads threads_less_one(Threads threads)
{
    return (Threads){threads.most - (threads.most > 1), threads.allowed, threads.spoken_for + 1};
}

/* Whether a thread may run now. They are numbered from 0, which is the work's own. */
static inline bool threads_allow(Threads threads, unsigned hand)
{
    return !hand || (hand < threads.most && (!threads.allowed || hand + threads.spoken_for <
                                                                     atomic_load(threads.allowed)));
}

/* The threads that a piece of work may use, its own included. They never change a number. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* Zeroed, it is one thread. */
typedef struct {
    unsigned most;
    /* Unless NULL, a further bound of at least 1, which its owner may change at any moment. */
    const atomic_uint *allowed;
} Threads;

/* Whether a thread may run now. They are numbered from 0, which is the work's own. */
static inline bool threads_allow(Threads threads, unsigned hand)
{
    return !hand ||
           (hand < threads.most && (!threads.allowed || hand < atomic_load(threads.allowed)));
}

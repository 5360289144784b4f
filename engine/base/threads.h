/* The threads that a piece of work may use, its own included. They never change a number. */
#pragma once

#include <stdatomic.h>

/* Zeroed, it is one thread. */
typedef struct {
    unsigned most;
    /* Unless NULL, a further bound of at least 1, which its owner may change at any moment. */
    const atomic_uint *allowed;
} Threads;

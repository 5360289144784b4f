/* The host's steady clock, for deadlines and timeouts. */
#pragma once

#include <stdint.h>
#include <time.h>

static inline int64_t monotonic_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* A timeout for poll(): never negative. The deadline must be less than 24 days away. */
static inline int monotonic_until(int64_t deadline)
{
    int64_t left = deadline - monotonic_milliseconds();
    return left > 0 ? (int)left : 0;
}

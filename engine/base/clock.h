/* Host time, for costs and deadlines. No simulated number may depend on it. */
#pragma once

#include <time.h>

/* `clock` is CLOCK_MONOTONIC for wall time, or one of the CPU-time clocks. */
static inline double clock_seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#include "worker/stall.h"

#include <math.h>

#include "base/monotonic.h"

/* After a longer gap between looks it is the worker that was held up, and its child with it. */
enum { LONGEST_GAP_MILLISECONDS = 500, SHORTEST_GAP_MILLISECONDS = 100 };

/* Less of a core than this is not what a busy host leaves to a process that runs. */
#define LEAST_SHARE 0.02

/* NAN if the host does not tell. */
static double cpu_seconds_of(pid_t process)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return NAN;
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

StallWatch stall_watch_start(pid_t process)
{
    return (StallWatch){process, .looked_at = monotonic_milliseconds(),
                        .cpu_seconds = cpu_seconds_of(process)};
}

void stall_watch_look(StallWatch *watch)
{
    int64_t gap = monotonic_milliseconds() - watch->looked_at;
    if (gap < SHORTEST_GAP_MILLISECONDS)
        return;
    double cpu_seconds = cpu_seconds_of(watch->process), used = cpu_seconds - watch->cpu_seconds;
    if (used > 0 || watch->has_spoken)
        watch->still_milliseconds = 0;
    else
        watch->still_milliseconds +=
            gap < LONGEST_GAP_MILLISECONDS ? gap : LONGEST_GAP_MILLISECONDS;
    /* While its worker is held up, a simulator runs on until their channel is full. */
    if (used * 1000 < LEAST_SHARE * (double)gap)
        watch->lost_milliseconds += gap;
    else if (gap > LONGEST_GAP_MILLISECONDS && used * 1000 < (double)gap)
        watch->lost_milliseconds += gap - (int64_t)(used * 1000);
    watch->has_spoken = false;
    watch->looked_at += gap;
    watch->cpu_seconds = cpu_seconds;
}

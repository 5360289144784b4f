/* Tells a simulator that makes progress from one that is stopped or blocked. Some of its phases
 * report nothing for minutes, so the processor time that it uses is progress too. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
    pid_t process;
    bool has_spoken; /* the caller sets it for each message */
    int64_t looked_at;
    double cpu_seconds;
    int64_t still_milliseconds; /* since its last progress */
    int64_t lost_milliseconds;  /* in all, during which it barely ran */
} StallWatch;

StallWatch stall_watch_start(pid_t process);

/* Call it a few times a second. */
void stall_watch_look(StallWatch *watch);

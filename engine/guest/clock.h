/* Virtual time, in nanoseconds. Each retired instruction takes one, on any machine and in any
 * simulation mode. While all threads wait, the clock jumps ahead. */
#pragma once

#include "guest/guest.h"

#define NANOSECONDS_PER_SECOND UINT64_C(1000000000)
#define CLOCK_TICKS_PER_SECOND 1024                           /* of times() */
#define CLOCK_START_DATE (946684800 * NANOSECONDS_PER_SECOND) /* 2000-01-01 00:00 UTC */

/* What the monotonic clock reads at the start. Programs subtract from it, and C libraries refuse a
 * negative time. */
#define CLOCK_START_UPTIME (3600 * NANOSECONDS_PER_SECOND)

/* An infinite deadline: 146 years after the start. */
#define CLOCK_NEVER (UINT64_C(1) << 62)

typedef struct {
    uint64_t waited;
    unsigned shift; /* as in GuestSpec */
} Clock;

typedef struct {
    enum { ELAPSED_CLOCK, DATE_CLOCK, PROCESS_CLOCK, THREAD_CLOCK } kind;
    int thread; /* the ID, for THREAD_CLOCK */
} ClockId;

uint64_t clock_cpu_time(const Guest *guest);
uint64_t clock_elapsed(const Guest *guest);
uint64_t clock_uptime(const Guest *guest);
uint64_t clock_date(const Guest *guest);

/* The clock of a thread that has ended reads 0. */
uint64_t clock_read(const Guest *guest, ClockId clock);

/* The elapsed time after `duration` more, or CLOCK_NEVER. */
uint64_t clock_after(const Guest *guest, uint64_t duration);

/* Those that run in so long, or CLOCK_NEVER. */
uint64_t clock_instructions_in(const Guest *guest, uint64_t duration);

uint64_t clock_ticks_in(uint64_t time);

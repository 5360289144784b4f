/* Reading clocks. */
#include "guest/calls/calls.h"

enum {
    DATE_CLOCKS = 1 << 0 | 1 << 5 | 1 << 8 | 1 << 11,            /* REALTIME, and its variants */
    ELAPSED_CLOCKS = 1 << 1 | 1 << 4 | 1 << 6 | 1 << 7 | 1 << 9, /* MONOTONIC, likewise */
    OWN_PROCESS_CLOCK = 2,
    OWN_THREAD_CLOCK = 3,
};

/* A negative number is a CPU-time clock: ~id << 3, and a bit that says whether it is a thread's. */
static int find_cpu_clock(const Guest *guest, int number, ClockId *clock)
{
    enum { OF_THREAD = 4 };
    int id = ~number >> 3;
    const Thread *thread = thread_named(guest, id);
    if (number & OF_THREAD ? !thread : id != 0 && id != GUEST_PROCESS_ID)
        return -ALPHA_EINVAL;
    *clock =
        number & OF_THREAD ? (ClockId){THREAD_CLOCK, thread->id} : (ClockId){.kind = PROCESS_CLOCK};
    return 0;
}

int time_find_clock(const Guest *guest, uint64_t number, ClockId *clock)
{
    if ((int)number < 0)
        return find_cpu_clock(guest, (int)number, clock);
    unsigned bit = (int)number < 16 ? 1U << (int)number : 0;
    if (bit & DATE_CLOCKS)
        *clock = (ClockId){.kind = DATE_CLOCK};
    else if (bit & ELAPSED_CLOCKS)
        *clock = (ClockId){.kind = ELAPSED_CLOCK};
    else if ((int)number == OWN_PROCESS_CLOCK)
        *clock = (ClockId){.kind = PROCESS_CLOCK};
    else if ((int)number == OWN_THREAD_CLOCK)
        *clock = (ClockId){THREAD_CLOCK, thread_running(guest)->id};
    else
        return -ALPHA_EINVAL;
    return 0;
}

int64_t call_clock_gettime(Guest *guest, const uint64_t *args)
{
    ClockId clock;
    int failure = time_find_clock(guest, args[0], &clock);
    return failure ? failure : time_write(guest, args[1], TIME_SPEC, clock_read(guest, clock));
}

int64_t call_clock_getres(Guest *guest, const uint64_t *args)
{
    int failure = time_find_clock(guest, args[0], &(ClockId){0});
    return failure || !args[1] ? failure : time_write(guest, args[1], TIME_SPEC, 1);
}

static int get_time_of_day(Guest *guest, const uint64_t *args, TimeLayout layout)
{
    const int32_t utc[2] = {0};
    int failure = args[0] ? time_write(guest, args[0], layout, clock_date(guest)) : 0;
    return failure ? failure : copy_out_optional(guest, args[1], utc, sizeof utc);
}

int64_t call_gettimeofday(Guest *guest, const uint64_t *args)
{
    return get_time_of_day(guest, args, TIME_VALUE);
}

int64_t call_osf_gettimeofday(Guest *guest, const uint64_t *args)
{
    return get_time_of_day(guest, args, TIME_VALUE_OSF);
}

int64_t call_times(Guest *guest, const uint64_t *args)
{
    const uint64_t times[4] = {clock_ticks_in(clock_cpu_time(guest))};
    int failure = copy_out_optional(guest, args[0], times, sizeof times);
    return failure ? failure : (int64_t)clock_ticks_in(clock_elapsed(guest));
}

/* The user and system times, then counters, of which we keep the first: the peak resident size. */
static int get_usage(Guest *guest, const uint64_t *args, TimeLayout layout)
{
    enum { CHILDREN = -1, THREAD = 1, COUNTERS = 14, KILOBYTE = 1024 };
    uint64_t counters[COUNTERS] = {0}, time = 0, size = time_size(layout);
    int who = (int)args[0];
    if (who < CHILDREN || who > THREAD)
        return -ALPHA_EINVAL;
    if (who != CHILDREN) {
        space_note_peaks(guest);
        counters[0] = guest->process->space.peak_resident / KILOBYTE;
        time = clock_read(
            guest, (ClockId){who == THREAD ? THREAD_CLOCK : PROCESS_CLOCK, guest_thread_id(guest)});
    }
    int failure = time_write(guest, args[1], layout, time);
    if (failure || (failure = time_write(guest, args[1] + size, layout, 0)))
        return failure;
    return copy_out(guest, args[1] + 2 * size, counters, sizeof counters);
}

int64_t call_getrusage(Guest *guest, const uint64_t *args)
{
    return get_usage(guest, args, TIME_VALUE);
}

int64_t call_osf_getrusage(Guest *guest, const uint64_t *args)
{
    return get_usage(guest, args, TIME_VALUE_OSF);
}

/* Tru64's times() finds the clock rate and the boot time in this table. */
int64_t call_osf_table(Guest *guest, const uint64_t *args)
{
    enum { SYSTEM_INFORMATION = 12 };
    struct {
        uint64_t user, nice, system, idle, rate, profile_rate, boot_time, wait;
    } table = {clock_ticks_in(clock_cpu_time(guest)),
               .idle = clock_ticks_in(guest->process->clock.waited), CLOCK_TICKS_PER_SECOND,
               CLOCK_TICKS_PER_SECOND, CLOCK_START_DATE / NANOSECONDS_PER_SECOND};
    if (args[0] != SYSTEM_INFORMATION || args[1] != 0 || args[3] != 1)
        return -ALPHA_EINVAL;
    int failure = copy_out(guest, args[2], &table, smaller(args[4], sizeof table));
    return failure ? failure : 1;
}

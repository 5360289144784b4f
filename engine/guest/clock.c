#include "guest/clock.h"

#include "guest/process.h"

uint64_t clock_cpu_time(const Guest *guest)
{
    return guest->cpu.retired >> guest->process->clock.shift;
}

uint64_t clock_elapsed(const Guest *guest)
{
    return clock_cpu_time(guest) + guest->process->clock.waited;
}

uint64_t clock_uptime(const Guest *guest)
{
    return CLOCK_START_UPTIME + clock_elapsed(guest);
}

uint64_t clock_date(const Guest *guest)
{
    return CLOCK_START_DATE + clock_elapsed(guest);
}

uint64_t clock_read(const Guest *guest, ClockId clock)
{
    if (clock.kind == THREAD_CLOCK) {
        const Thread *thread = thread_find(guest, clock.thread);
        return thread ? thread_instructions(guest, thread) >> guest->process->clock.shift : 0;
    }
    return clock.kind == PROCESS_CLOCK ? clock_cpu_time(guest)
           : clock.kind == DATE_CLOCK  ? clock_date(guest)
                                       : clock_uptime(guest);
}

uint64_t clock_after(const Guest *guest, uint64_t duration)
{
    return smaller(clock_elapsed(guest) + smaller(duration, CLOCK_NEVER), CLOCK_NEVER);
}

uint64_t clock_instructions_in(const Guest *guest, uint64_t duration)
{
    unsigned shift = guest->process->clock.shift;
    return smaller(duration, CLOCK_NEVER >> shift) << shift;
}

uint64_t clock_ticks_in(uint64_t time)
{
    return (uint64_t)((unsigned __int128)time * CLOCK_TICKS_PER_SECOND / NANOSECONDS_PER_SECOND);
}

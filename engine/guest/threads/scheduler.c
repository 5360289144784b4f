#include "guest/threads/scheduler.h"

#include "guest/calls/calls.h"
#include "guest/threads/deadlock.h"

/* A thread spins if its registers are the same at two checks. Checks lie a multiple of this apart,
 * which every loop of up to 10 instructions divides, and each gap is twice the last. */
enum { FIRST_SPIN_GAP = 2520 };

void scheduler_yield(Guest *guest)
{
    guest->process->scheduler.slice_end = guest->cpu.retired;
}

static void restart_spin_checks(Guest *guest)
{
    Scheduler *scheduler = &guest->process->scheduler;
    scheduler->spin_gap = FIRST_SPIN_GAP;
    scheduler->spin_check = guest->cpu.retired + FIRST_SPIN_GAP;
    scheduler->spin_hash = 0;
}

/* Like a hypervisor's pause-loop exit, it keeps a spin wait from taking a whole slice. */
static void yield_if_spinning(Guest *guest)
{
    Scheduler *scheduler = &guest->process->scheduler;
    if (guest->process->threads.count == 1 || guest->cpu.retired < scheduler->spin_check)
        return;
    uint64_t hash = cpu_hash_registers(&guest->cpu, 0);
    if (hash == scheduler->spin_hash)
        scheduler_yield(guest);
    scheduler->spin_hash = hash;
    scheduler->spin_check = guest->cpu.retired + scheduler->spin_gap;
    scheduler->spin_gap *= 2;
}

/* The ready thread that has waited longest for a turn, or NULL. */
static const Thread *next_in_turn(const Guest *guest)
{
    const Thread *running = thread_running(guest), *next = NULL;
    FOR_EACH_THREAD (thread, guest)
        if (thread != running && (!next || thread->last_turn < next->last_turn) &&
            thread_is_ready(guest, thread))
            next = thread;
    return next || !thread_is_ready(guest, running) ? next : running;
}

/* Says whether any thread is ready. A signalled one gets only what is left of the slice, so signals
 * cannot starve the others. */
static bool choose_thread(Guest *guest)
{
    Scheduler *scheduler = &guest->process->scheduler;
    const Thread *next = scheduler->signalled ? thread_find(guest, scheduler->signalled) : NULL;
    scheduler->signalled = 0;
    if (next && thread_is_ready(guest, next)) {
        thread_switch(guest, next);
        return true;
    }
    if (guest->cpu.retired < scheduler->slice_end && thread_is_ready(guest, thread_running(guest)))
        return true;
    next = next_in_turn(guest);
    if (!next)
        return false;
    thread_switch(guest, next);
    scheduler->slice_end = guest->cpu.retired + MEAN_TIME_SLICE / 2 +
                           random_below(&scheduler->random, MEAN_TIME_SLICE);
    restart_spin_checks(guest);
    return true;
}

static void idle(Guest *guest)
{
    uint64_t now = clock_elapsed(guest),
             until = clock_after(guest, timers_time_to_next(guest, true));
    FOR_EACH_THREAD (thread, guest)
        if (thread->wait.kind != WAIT_NONE)
            until = smaller(until, thread->wait.deadline);
    if (until >= CLOCK_NEVER) {
        deadlock_stop(guest);
        return;
    }
    guest->process->clock.waited += until - now;
    timers_fire(guest);
}

static void plan_interrupt(Guest *guest)
{
    const Scheduler *scheduler = &guest->process->scheduler;
    uint64_t now = guest->cpu.retired,
             at = now + clock_instructions_in(guest, timers_time_to_next(guest, false));
    if (guest->process->threads.count > 1)
        at = smaller(at, smaller(scheduler->slice_end, scheduler->spin_check));
    guest->interrupt_at = larger(at, now + 1);
}

void scheduler_return_to_program(Guest *guest)
{
    timers_fire(guest);
    yield_if_spinning(guest);
    while (!guest_has_ended(guest)) {
        if (!choose_thread(guest)) {
            idle(guest);
            continue;
        }
        if (thread_running(guest)->wait.kind != WAIT_NONE)
            calls_dispatch(guest);
        const Thread *thread = thread_running(guest);
        if (thread->wait.kind == WAIT_NONE && !thread->exited)
            break;
    }
    signals_deliver(guest);
    plan_interrupt(guest);
}

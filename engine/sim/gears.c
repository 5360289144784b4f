/* Moves a Sim forward: a batch at a time in any gear, serving traps and the watcher in between. */
#include <string.h>

#include "sim/sim_parts.h"

/* A step is a batch of any gear, or less if it traps: at most about a millisecond. */
enum { DETAIL_BATCH = 1 << 15, STEPS_PER_POLL = 16 };
/* A shorter call would only wait for its batches to come back. */
enum { SHORTEST_RELAYED = 3 * TRACER_BATCH };
_Static_assert((int)PROBE_BATCH <= (int)TRACER_BATCH, "one warm batch must cover a probed one");

void sim_refresh_code(Sim *sim, bool only_writable)
{
    code_refresh(sim->code, &sim->guest->memory, only_writable);
    sim->code_epoch = sim->guest->memory.code_epoch;
}

/* What sim_counted is at the end of the region. */
static uint64_t region_end(const Sim *sim)
{
    const SimRegion *region = &sim->spec.region;
    return region->length > UINT64_MAX - region->skip ? UINT64_MAX : region->skip + region->length;
}

void sim_update_status(Sim *sim)
{
    const GuestEnding *ending = &sim->guest->ending;
    if (ending->state == GUEST_SIGNALLED || ending->state == GUEST_STOPPED) {
        sim->status = SIM_FAILED;
        sim->error = ending->error;
    } else if (ending->state == GUEST_EXITED || sim_counted(sim) == region_end(sim)) {
        sim->status = SIM_ENDED;
    }
}

static void serve_trap(Sim *sim, const Trap *trap)
{
    Guest *guest = sim->guest;
    if (trap->kind == TRAP_FENCE) {
        visits_take_stop(sim->visits, guest, (FenceStop)trap->detail);
        return;
    }
    guest->cpu.lock_address = 0;
    if (trap->kind == TRAP_CODE_BARRIER)
        sim_refresh_code(sim, true);
    else
        guest_take_trap(guest, trap);
    if (sim->visits)
        visits_follow_modules(sim->visits, guest_modules(guest));
    if (guest->memory.code_epoch != sim->code_epoch)
        sim_refresh_code(sim, false);
}

static Jit *jit_for(Sim *sim, Gear gear)
{
    if (!sim->jits[gear]) {
        bool only_warms = gear == GEAR_WARM || gear == GEAR_BETWEEN;
        TraceShape shape = gear == GEAR_OBSERVE ? sim->observer.shape
                           : only_warms         ? machine_quickest_shape(sim->machine)
                                                : machine_trace_shape(sim->machine);
        bool takes_census =
            gear == GEAR_WARM || (gear == GEAR_OBSERVE && sim->observer.takes_census);
        sim->jits[gear] = jit_create(&(JitSpec){
            .code = sim->code,
            .shape = gear == GEAR_SKIP ? NULL : &shape,
            .threshold = sim->spec.interpret ? JIT_NEVER : JIT_USUAL_THRESHOLD,
            .branches = only_warms ? machine_inline_branches(sim->machine) : NULL,
            .branch_counts = &machine_counters(sim->machine)->branch,
            .functions = takes_census ? &sim->ledger->map : NULL,
        });
    }
    return sim->jits[gear];
}

static void show_witness(Sim *sim, const Trace *batch)
{
    machine_witness(sim->machine, batch, sim->witness->mishaps);
    sim->witness->consume(sim->witness->context, batch);
}

static void show_observer(Sim *sim, const Trace *batch)
{
    const SimObserver *observer = &sim->observer;
    RelayLeg leg = observer->aside;
    if (sim->relays)
        relay_pass(sim->relay, leg, batch, sim->threads);
    else if (leg.consume)
        leg.consume(leg.context, batch);
    observer->consume(observer->context, batch);
}

static void warm_caches(void *machine, const Trace *batch)
{
    machine_warm_caches(machine, batch);
}

static void warm_predictors(void *machine, const Trace *batch)
{
    machine_warm_predictors(machine, batch);
}

/* The helper takes the costlier half: the predictors, unless translated code has updated them. */
static void warm_on_two_threads(Sim *sim, const Trace *batch)
{
    bool predicted = machine_inline_branches(sim->machine) != NULL;
    RelayLeg leg = {predicted ? warm_caches : warm_predictors, sim->machine, !predicted};
    relay_pass(sim->relay, leg, batch, sim->threads);
    (predicted ? warm_predictors : warm_caches)(sim->machine, batch);
}

static Trap run_batch(Sim *sim, Gear gear, uint64_t limit)
{
    Guest *guest = sim->guest;
    if (gear == GEAR_DETAIL)
        return detail_run(sim->detail, &guest->cpu, &guest->memory, sim->code,
                          limit < DETAIL_BATCH ? limit : DETAIL_BATCH);

    Jit *jit = jit_for(sim, gear);
    uint64_t position = sim_position(sim);
    Trap trap = jit_run(jit, &guest->cpu, &guest->memory, limit);
    if (gear == GEAR_SKIP)
        return trap;
    Trace *batch = &jit_tracer(jit)->batch;
    batch->position = position;
    if (gear == GEAR_OBSERVE)
        show_observer(sim, batch);
    else if (sim->relays)
        warm_on_two_threads(sim, batch);
    else if (gear == GEAR_WITNESS)
        show_witness(sim, batch);
    else
        machine_warm(sim->machine, batch);
    if (gear == GEAR_BETWEEN_PROBES)
        probe_warm(sim->probe, batch);
    return trap;
}

/* Times a batch on the probe, and then warms it for real. Both stop at the same trap. */
static Trap run_probed_batch(Sim *sim, uint64_t limit)
{
    Guest *guest = sim->guest;
    if (!sim->passes_by || probe_is_teaching(sim->probe)) {
        limit = limit < PROBE_BATCH ? limit : PROBE_BATCH;
        probe_run(sim->probe, &guest->cpu, &guest->memory, sim->code, limit);
    }
    return run_batch(sim, GEAR_WARM, limit);
}

static uint64_t *cost_of(SimCost *cost, Gear gear)
{
    return gear == GEAR_SKIP                           ? &cost->skipped
           : gear == GEAR_OBSERVE                      ? &cost->observed
           : gear == GEAR_DETAIL || gear == GEAR_PROBE ? &cost->detailed
                                                       : &cost->warmed;
}

bool sim_poll(Sim *sim)
{
    const SimWatcher *watcher = &sim->spec.watcher;
    bool may_go_on = sim->status == SIM_RUNNING || sim->status == SIM_ENDED;
    if (may_go_on && watcher->poll &&
        !watcher->poll(watcher->context, sim_position(sim), &sim->cost))
        sim->status = SIM_INTERRUPTED;
    return sim->status != SIM_INTERRUPTED;
}

static void step(Sim *sim, Gear gear, uint64_t limit)
{
    uint64_t before = sim->guest->cpu.retired;
    Trap trap = gear == GEAR_PROBE ? run_probed_batch(sim, limit) : run_batch(sim, gear, limit);
    uint64_t ran = sim->guest->cpu.retired - before;
    *cost_of(&sim->cost, gear) += ran;
    if (visits_are_between(sim->visits))
        sim->visits->outside += ran;
    if (trap.kind != TRAP_NONE)
        serve_trap(sim, &trap);
    sim_update_status(sim);
    if (++sim->steps % STEPS_PER_POLL == 0 && sim->status == SIM_RUNNING)
        sim_poll(sim);
}

/* Empties the pipeline, and keeps the filters of a gear that warms true to the machine. */
static void engage(Sim *sim, Gear gear)
{
    if (gear == GEAR_DETAIL)
        sim->true_filters = NULL;
    else
        detail_drain(sim->detail);
    if (gear == GEAR_PROBE && !sim->probe_is_placed)
        probe_place(sim->probe, sim->machine);
    sim->probe_is_placed = gear == GEAR_PROBE || gear == GEAR_BETWEEN_PROBES;
    if (gear == GEAR_SKIP || gear == GEAR_OBSERVE || gear == GEAR_DETAIL)
        return;
    Jit *jit = jit_for(sim, gear == GEAR_PROBE ? GEAR_WARM : gear);
    if (jit != sim->true_filters)
        tracer_forget(jit_tracer(jit));
    sim->true_filters = jit;
}

/* Runs on to the next visit, if none is under way, and counts no event. `gear` is the visit's. */
static void reach_visit(Sim *sim, Gear gear)
{
    if (!visits_are_between(sim->visits))
        return;
    Gear between = gear == GEAR_SKIP || gear == GEAR_OBSERVE    ? GEAR_SKIP
                   : gear == GEAR_PROBE && sim->probe_is_placed ? GEAR_BETWEEN_PROBES
                                                                : GEAR_BETWEEN;
    Counters counted = *sim_counters(sim);
    MemoryReads reads = sim_memory_reads(sim);
    engage(sim, between);
    while (sim->status == SIM_RUNNING && visits_are_between(sim->visits))
        step(sim, between, SIM_TO_END);
    *machine_counters(sim->machine) = counted;
    *machine_memory_reads(sim->machine) = reads;
}

/* Between visits the machine is needed too often. */
static bool should_relay(Sim *sim, Gear gear, uint64_t count)
{
    bool has_two_halves =
        gear == GEAR_WARM || (gear == GEAR_OBSERVE && sim->observer.aside.consume);
    if (!has_two_halves || count < SHORTEST_RELAYED || sim->visits || sim->threads.most < 2)
        return false;
    if (!sim->relay)
        sim->relay = relay_create();
    return true;
}

static bool advance(Sim *sim, Gear gear, uint64_t count)
{
    if (sim->status != SIM_RUNNING || count == 0)
        return sim->status == SIM_RUNNING;
    uint64_t start = sim_counted(sim);
    uint64_t end = count < region_end(sim) - start ? start + count : region_end(sim);
    sim->relays = should_relay(sim, gear, count);
    while (sim->status == SIM_RUNNING && sim_counted(sim) != end) {
        reach_visit(sim, gear);
        engage(sim, gear);
        if (sim->status == SIM_RUNNING)
            step(sim, gear, end - sim_counted(sim));
    }
    if (sim->relays)
        relay_settle(sim->relay);
    sim->relays = false;
    return sim_counted(sim) - start == count &&
           (sim->status == SIM_RUNNING || sim->status == SIM_ENDED);
}

void sim_reach_region(Sim *sim)
{
    Gear gear = sim->spec.region.warm ? GEAR_WARM : GEAR_SKIP;
    advance(sim, gear, sim->spec.region.skip);
    reach_visit(sim, gear);
}

bool sim_skip(Sim *sim, uint64_t count)
{
    return advance(sim, GEAR_SKIP, count);
}

bool sim_warm(Sim *sim, uint64_t count)
{
    return advance(sim, GEAR_WARM, count);
}

/* `totals` are the counters that the gear adds to. */
static bool measure(Sim *sim, Gear gear, uint64_t count, const Counters *totals, Counters *measured)
{
    Counters before = *totals;
    if (!sim->pools_costs)
        ledger_clear(sim->ledger);
    bool ran_all = advance(sim, gear, count);
    if (gear == GEAR_DETAIL && !sim->pools_costs)
        ledger_count_executed(sim->ledger);
    if (measured) {
        *measured = *totals;
        counters_subtract(measured, &before);
    }
    return ran_all;
}

bool sim_detail(Sim *sim, uint64_t count, Counters *measured)
{
    return measure(sim, GEAR_DETAIL, count, sim_counters(sim), measured);
}

void sim_begin_pooling_costs(Sim *sim)
{
    ledger_clear(sim->ledger);
    sim->pools_costs = true;
}

void sim_end_pooling_costs(Sim *sim)
{
    ledger_count_executed(sim->ledger);
    sim->pools_costs = false;
}

bool sim_probe(Sim *sim, uint64_t count, Counters *measured)
{
    if (!sim->probe)
        sim->probe = probe_create(sim->spec.config, sim->ledger);
    return measure(sim, GEAR_PROBE, count, probe_counters(sim->probe), measured);
}

bool sim_pass_by(Sim *sim, uint64_t count)
{
    sim->passes_by = true;
    bool ran_all = sim_probe(sim, count, NULL);
    sim->passes_by = false;
    return ran_all;
}

uint64_t sim_probe_overlap(const Sim *sim)
{
    return sim_learns_late(sim) ? PROBE_TEACHING : 0;
}

void sim_keep_probed_caches(Sim *sim)
{
    if (!sim->probe_is_placed)
        return;
    machine_copy_caches(sim->machine, probe_machine(sim->probe));
    sim->true_filters = NULL;
}

bool sim_observe(Sim *sim, uint64_t count, const SimObserver *observer)
{
    if (memcmp(&sim->observer.shape, &observer->shape, sizeof observer->shape) != 0 ||
        sim->observer.takes_census != observer->takes_census) {
        jit_destroy(sim->jits[GEAR_OBSERVE]);
        sim->jits[GEAR_OBSERVE] = NULL;
    }
    sim->observer = *observer;
    tracer_forget(jit_tracer(jit_for(sim, GEAR_OBSERVE)));
    return advance(sim, GEAR_OBSERVE, count);
}

bool sim_witness(Sim *sim, uint64_t count, const SimWitness *witness)
{
    sim->witness = witness;
    sim->true_filters = NULL;
    return advance(sim, GEAR_WITNESS, count);
}

#include "sim/sim.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "jit/jit.h"
#include "sim/detail.h"
#include "sim/probe.h"
#include "uarch/machine.h"

typedef enum {
    GEAR_SKIP,
    GEAR_WARM,
    GEAR_DETAIL,
    GEAR_OBSERVE,
    GEAR_PROBE,
    GEAR_WITNESS,
    GEAR_COUNT
} Gear;

/* A step is a batch of any gear, or less if it traps: at most about a millisecond. */
enum { DETAIL_BATCH = 1 << 15, STEPS_PER_POLL = 16 };
_Static_assert((int)PROBE_BATCH <= (int)TRACER_BATCH, "one warm batch must cover a probed one");

struct Sim {
    SimSpec spec;
    Guest *guest;
    Code *code;
    uint64_t code_epoch;
    Machine *machine;
    Detail *detail;
    Probe *probe;          /* made when first needed */
    Jit *jits[GEAR_COUNT]; /* each made when first needed */
    TraceShape observed_shape;
    SimObserver observer;
    const SimWitness *witness;
    bool warm_filters_are_stale;
    bool probe_is_placed; /* it has timed every instruction since it copied the machine */

    SimStatus status;
    Error error;
    SimCost cost;
    uint64_t steps;
    uint64_t delivered[3]; /* bytes of each output stream that some pass has passed on */
};

struct SimSnapshot {
    GuestSnapshot *guest;
};

static void pass_on_new_output(void *context, int stream, uint64_t offset, Bytes bytes)
{
    Sim *sim = context;
    uint64_t from = sim->delivered[stream] > offset ? sim->delivered[stream] : offset;
    uint64_t end = offset + bytes.size;
    if (from >= end || !sim->spec.output.write)
        return;
    sim->delivered[stream] = end;
    sim->spec.output.write(sim->spec.output.context, stream, from,
                           (Bytes){bytes.data + (from - offset), end - from});
}

static Guest *load_guest(Sim *sim, Error *error)
{
    return guest_create(sim->spec.guest, (GuestOutput){pass_on_new_output, sim}, error);
}

Sim *sim_create(const SimSpec *spec, Error *error)
{
    Sim *sim = alloc_zeroed(1, sizeof *sim);
    sim->spec = *spec;
    sim->guest = load_guest(sim, error);
    if (!sim->guest) {
        free(sim);
        return NULL;
    }
    sim->code = code_create();
    sim->machine = machine_create(spec->config);
    sim->detail = detail_create(sim->machine);
    return sim;
}

void sim_destroy(Sim *sim)
{
    if (!sim)
        return;
    for (Gear gear = 0; gear < GEAR_COUNT; gear++)
        jit_destroy(sim->jits[gear]);
    probe_destroy(sim->probe);
    detail_destroy(sim->detail);
    machine_destroy(sim->machine);
    code_destroy(sim->code);
    guest_destroy(sim->guest);
    free(sim);
}

static void refresh_code(Sim *sim, bool only_writable)
{
    code_refresh(sim->code, &sim->guest->memory, only_writable);
    sim->code_epoch = sim->guest->memory.code_epoch;
}

/* The guest's count of instructions at the end of the region. */
static uint64_t region_end(const Sim *sim)
{
    const SimRegion *region = &sim->spec.region;
    return region->length > UINT64_MAX - region->skip ? UINT64_MAX : region->skip + region->length;
}

static void update_status(Sim *sim)
{
    const GuestEnding *ending = &sim->guest->ending;
    if (ending->state == GUEST_SIGNALLED || ending->state == GUEST_STOPPED) {
        sim->status = SIM_FAILED;
        sim->error = ending->error;
    } else if (ending->state == GUEST_EXITED || sim->guest->cpu.retired == region_end(sim)) {
        sim->status = SIM_ENDED;
    }
}

static void serve_trap(Sim *sim, const Trap *trap)
{
    Guest *guest = sim->guest;
    guest->cpu.lock_address = 0;
    if (trap->kind == TRAP_CODE_BARRIER)
        refresh_code(sim, true);
    else
        guest_take_trap(guest, trap);
    if (guest->memory.code_epoch != sim->code_epoch)
        refresh_code(sim, false);
}

static Jit *jit_for(Sim *sim, Gear gear)
{
    if (!sim->jits[gear]) {
        TraceShape shape =
            gear == GEAR_OBSERVE ? sim->observed_shape : machine_trace_shape(sim->machine);
        sim->jits[gear] = jit_create(&(JitSpec){
            .code = sim->code,
            .shape = gear == GEAR_SKIP ? NULL : &shape,
            .threshold = sim->spec.interpret ? JIT_NEVER : JIT_USUAL_THRESHOLD,
            .branches = gear == GEAR_WARM ? machine_inline_branches(sim->machine) : NULL,
            .branch_counts = &machine_counters(sim->machine)->branch,
        });
    }
    return sim->jits[gear];
}

static void show_witness(Sim *sim, const Trace *batch)
{
    machine_witness(sim->machine, batch, sim->witness->mishaps);
    sim->witness->consume(sim->witness->context, batch);
}

static Trap run_batch(Sim *sim, Gear gear, uint64_t limit)
{
    Guest *guest = sim->guest;
    if (gear == GEAR_DETAIL)
        return detail_run(sim->detail, &guest->cpu, &guest->memory, sim->code,
                          limit < DETAIL_BATCH ? limit : DETAIL_BATCH);

    Jit *jit = jit_for(sim, gear);
    Trap trap = jit_run(jit, &guest->cpu, &guest->memory, limit);
    if (gear == GEAR_WARM)
        machine_warm(sim->machine, &jit_tracer(jit)->batch);
    else if (gear == GEAR_OBSERVE)
        sim->observer.consume(sim->observer.context, &jit_tracer(jit)->batch);
    else if (gear == GEAR_WITNESS)
        show_witness(sim, &jit_tracer(jit)->batch);
    return trap;
}

/* Times a batch on the probe, and then warms it for real. Both stop at the same trap. */
static Trap run_probed_batch(Sim *sim, uint64_t limit)
{
    Guest *guest = sim->guest;
    limit = limit < PROBE_BATCH ? limit : PROBE_BATCH;
    probe_run(sim->probe, &guest->cpu, &guest->memory, sim->code, limit);
    return run_batch(sim, GEAR_WARM, limit);
}

static void step(Sim *sim, Gear gear, uint64_t limit)
{
    uint64_t *costs[GEAR_COUNT] = {&sim->cost.skipped,  &sim->cost.warmed,   &sim->cost.detailed,
                                   &sim->cost.observed, &sim->cost.detailed, &sim->cost.warmed};
    uint64_t before = sim->guest->cpu.retired;
    Trap trap = gear == GEAR_PROBE ? run_probed_batch(sim, limit) : run_batch(sim, gear, limit);
    *costs[gear] += sim->guest->cpu.retired - before;
    if (trap.kind != TRAP_NONE)
        serve_trap(sim, &trap);
    update_status(sim);

    const SimWatcher *watcher = &sim->spec.watcher;
    if (++sim->steps % STEPS_PER_POLL == 0 && sim->status == SIM_RUNNING && watcher->poll &&
        !watcher->poll(watcher->context, sim_position(sim), &sim->cost))
        sim->status = SIM_INTERRUPTED;
}

/* Empties the pipeline, and keeps the warm gear's filters true to the machine. */
static void engage(Sim *sim, Gear gear)
{
    if (gear == GEAR_DETAIL)
        sim->warm_filters_are_stale = true;
    else
        detail_drain(sim->detail);
    if (gear == GEAR_PROBE && !sim->probe_is_placed)
        probe_place(sim->probe, sim->machine);
    sim->probe_is_placed = gear == GEAR_PROBE;
    if ((gear == GEAR_WARM || gear == GEAR_PROBE) && sim->warm_filters_are_stale) {
        tracer_forget(jit_tracer(jit_for(sim, GEAR_WARM)));
        sim->warm_filters_are_stale = false;
    }
}

static bool advance(Sim *sim, Gear gear, uint64_t count)
{
    if (sim->status != SIM_RUNNING || count == 0)
        return sim->status == SIM_RUNNING;
    engage(sim, gear);
    const Cpu *cpu = &sim->guest->cpu;
    uint64_t start = cpu->retired;
    uint64_t end = count < region_end(sim) - start ? start + count : region_end(sim);
    while (sim->status == SIM_RUNNING && cpu->retired != end)
        step(sim, gear, end - cpu->retired);
    return cpu->retired - start == count &&
           (sim->status == SIM_RUNNING || sim->status == SIM_ENDED);
}

/* Replaces a guest that has run. */
static bool reload_guest(Sim *sim)
{
    Guest *fresh = load_guest(sim, &sim->error);
    if (!fresh) {
        sim->status = SIM_FAILED;
        return false;
    }
    guest_destroy(sim->guest);
    sim->guest = fresh;
    refresh_code(sim, false);
    sim_cool(sim);
    return true;
}

bool sim_start(Sim *sim)
{
    if (sim->steps > 0 && !reload_guest(sim))
        return false;
    sim->status = SIM_RUNNING;

    const SimRegion *region = &sim->spec.region;
    advance(sim, region->warm ? GEAR_WARM : GEAR_SKIP, region->skip);
    *machine_counters(sim->machine) = (Counters){0};
    if (sim->guest->ending.state == GUEST_EXITED) {
        sim->status = SIM_FAILED;
        return error_in_field(&sim->error, "region.skip",
                              "the region starts after %" PRIu64 " instructions, but the program "
                              "ends after %" PRIu64 "; skip fewer than that",
                              region->skip, sim->guest->cpu.retired);
    }
    return sim->status == SIM_RUNNING;
}

bool sim_skip(Sim *sim, uint64_t count)
{
    return advance(sim, GEAR_SKIP, count);
}

bool sim_warm(Sim *sim, uint64_t count)
{
    return advance(sim, GEAR_WARM, count);
}

bool sim_detail(Sim *sim, uint64_t count, Counters *measured)
{
    Counters before = *sim_counters(sim);
    bool ran_all = advance(sim, GEAR_DETAIL, count);
    if (measured) {
        *measured = *sim_counters(sim);
        counters_subtract(measured, &before);
    }
    return ran_all;
}

bool sim_probe(Sim *sim, uint64_t count, Counters *measured)
{
    if (!sim->probe)
        sim->probe = probe_create(sim->spec.config);
    Counters before = *probe_counters(sim->probe);
    bool ran_all = advance(sim, GEAR_PROBE, count);
    *measured = *probe_counters(sim->probe);
    counters_subtract(measured, &before);
    return ran_all;
}

void sim_keep_probed_caches(Sim *sim)
{
    if (!sim->probe_is_placed)
        return;
    machine_copy_caches(sim->machine, probe_machine(sim->probe));
    sim->warm_filters_are_stale = true;
}

bool sim_observe(Sim *sim, uint64_t count, const SimObserver *observer)
{
    if (memcmp(&sim->observed_shape, &observer->shape, sizeof observer->shape) != 0) {
        jit_destroy(sim->jits[GEAR_OBSERVE]);
        sim->jits[GEAR_OBSERVE] = NULL;
        sim->observed_shape = observer->shape;
    }
    sim->observer = *observer;
    tracer_forget(jit_tracer(jit_for(sim, GEAR_OBSERVE)));
    return advance(sim, GEAR_OBSERVE, count);
}

bool sim_witness(Sim *sim, uint64_t count, const SimWitness *witness)
{
    sim->witness = witness;
    sim->warm_filters_are_stale = true;
    tracer_forget(jit_tracer(jit_for(sim, GEAR_WITNESS)));
    return advance(sim, GEAR_WITNESS, count);
}

void sim_cool(Sim *sim)
{
    detail_drain(sim->detail);
    machine_cool(sim->machine);
    sim->probe_is_placed = false;
    sim->warm_filters_are_stale = true;
}

void sim_save_machine(Sim *sim, Buffer *state)
{
    detail_drain(sim->detail);
    machine_save_state(sim->machine, state);
}

void sim_load_machine(Sim *sim, Bytes state)
{
    sim_cool(sim);
    machine_load_state(sim->machine, state);
}

SimSnapshot *sim_snapshot(const Sim *sim)
{
    SimSnapshot snapshot = {guest_snapshot(sim->guest)};
    return alloc_copy(&snapshot, sizeof snapshot);
}

bool sim_restore(Sim *sim, const SimSnapshot *snapshot)
{
    detail_drain(sim->detail);
    sim->probe_is_placed = false;
    sim->steps++;
    if (!guest_restore(sim->guest, snapshot->guest, &sim->error)) {
        sim->status = SIM_FAILED;
        return false;
    }
    refresh_code(sim, sim->guest->memory.code_epoch == sim->code_epoch);
    sim->status = SIM_RUNNING;
    update_status(sim);
    return true;
}

void sim_snapshot_free(SimSnapshot *snapshot)
{
    if (snapshot)
        guest_snapshot_free(snapshot->guest);
    free(snapshot);
}

SimStatus sim_status(const Sim *sim)
{
    return sim->status;
}

const Error *sim_error(const Sim *sim)
{
    return &sim->error;
}

uint64_t sim_position(const Sim *sim)
{
    uint64_t retired = sim->guest->cpu.retired;
    return retired > sim->spec.region.skip ? retired - sim->spec.region.skip : 0;
}

const Guest *sim_guest(const Sim *sim)
{
    return sim->guest;
}

const MachineConfig *sim_config(const Sim *sim)
{
    return sim->spec.config;
}

const SimSpec *sim_spec(const Sim *sim)
{
    return &sim->spec;
}

const SimCost *sim_cost(const Sim *sim)
{
    return &sim->cost;
}

void sim_add_cost(Sim *sim, const SimCost *cost)
{
    sim->cost.skipped += cost->skipped;
    sim->cost.warmed += cost->warmed;
    sim->cost.detailed += cost->detailed;
    sim->cost.observed += cost->observed;
}

const Counters *sim_counters(const Sim *sim)
{
    return machine_counters(sim->machine);
}

#include "sim/sim.h"

#include <inttypes.h>

#include "base/alloc.h"
#include "sim/sim_parts.h"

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
    sim_refresh_code(sim, false);
    sim_cool(sim);
    return true;
}

bool sim_start(Sim *sim)
{
    if (sim->steps > 0 && !reload_guest(sim))
        return false;
    sim->status = SIM_RUNNING;

    const SimRegion *region = &sim->spec.region;
    (region->warm ? sim_warm : sim_skip)(sim, region->skip);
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
    sim_refresh_code(sim, sim->guest->memory.code_epoch == sim->code_epoch);
    sim->status = SIM_RUNNING;
    sim_update_status(sim);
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

#include "sim/sim.h"

#include <inttypes.h>

#include "base/alloc.h"
#include "sim/checkpoint_hooks.h"
#include "sim/sim_internals.h"

void sim_pass_output(void *context, int stream, uint64_t offset, Bytes bytes)
{
    Sim *sim = context;
    if (sim->tap.write)
        sim->tap.write(sim->tap.context, stream, offset, bytes);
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
    return guest_create(sim->spec.guest, (GuestOutput){sim_pass_output, sim}, error);
}

static void restart_visits(Sim *sim)
{
    if (!sim->visits)
        return;
    visits_reset(sim->visits);
    visits_follow_modules(sim->visits, guest_modules(sim->guest));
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
    sim->code->clock_shift = spec->guest->clock_shift;
    sim->machine = machine_create(spec->config);
    sim->detail = detail_create(sim->machine);
    sim->function_profile = function_profile_create(guest_modules(sim->guest));
    detail_keep_function_profile(sim->detail, sim->function_profile);
    if (sim_region_has_visits(&spec->region)) {
        sim->visits = visits_create(spec->region.function);
        sim->code->breakpoints = &sim->visits->breakpoints;
        restart_visits(sim);
    }
    return sim;
}

void sim_destroy(Sim *sim)
{
    if (!sim)
        return;
    consumer_thread_destroy(sim->consumer_thread);
    for (SimMode mode = 0; mode < MODE_COUNT; mode++)
        jit_destroy(sim->jits[mode]);
    for (CopyId id = 0; id < COPY_COUNT; id++)
        machine_copy_destroy(sim->copies[id]);
    reference_caches_destroy(sim->reference_caches);
    detail_destroy(sim->detail);
    function_profile_destroy(sim->function_profile);
    visits_destroy(sim->visits);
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
    sim->function_profile->map.modules = guest_modules(fresh);
    if (sim->function_profile->map.memory)
        sim->function_profile->map.memory = &fresh->memory;
    restart_visits(sim);
    sim_refresh_code(sim, false);
    sim_flush(sim);
    return true;
}

/* For a program that has ended before its region. */
static bool explain_absence(Sim *sim)
{
    const SimRegion *region = &sim->spec.region;
    uint64_t length = sim->guest->cpu.retired;
    if (!sim->visits)
        return error_in_field(&sim->error, "region.skip",
                              "the region starts after %" PRIu64 " instructions, but the program "
                              "ends after %" PRIu64 "; skip fewer than that",
                              region->skip, length);
    if (sim->visits->begun)
        return error_in_field(&sim->error, "region.skip",
                              "the region starts after %" PRIu64 " instructions inside its visits, "
                              "but they hold only %" PRIu64 " of the program's %" PRIu64
                              "; skip fewer than that",
                              region->skip, sim_counted(sim), length);
    if (region->function)
        return error_in_field(&sim->error, "region.function",
                              "the program ends after %" PRIu64 " instructions, and has not called "
                              "\"%.200s\". If the compiler has inlined it, mark it noinline or use "
                              "region.marks",
                              length, region->function);
    return error_in_field(&sim->error, "region.marks",
                          "the program ends after %" PRIu64 " instructions, and has not reached "
                          "an AXPSIM_BEGIN()",
                          length);
}

bool sim_start(Sim *sim)
{
    sim->breakpoint.call = NULL;
    reference_caches_destroy(sim->reference_caches);
    sim->reference_caches = NULL;
    sim->runs_reference_caches = false;
    if (sim->steps > 0 && !reload_guest(sim))
        return false;
    sim->status = SIM_RUNNING;

    sim_reach_region(sim);
    *machine_counters(sim->machine) = (Counters){0};
    *machine_memory_reads(sim->machine) = (MemoryReads){0};
    for (size_t i = 0; i < sim->function_profile->map.count; i++)
        sim->function_profile->map.extents[i]->executed = 0;
    if (sim->guest->ending.state == GUEST_EXITED) {
        sim->status = SIM_FAILED;
        return explain_absence(sim);
    }
    return sim->status == SIM_RUNNING;
}

void sim_flush(Sim *sim)
{
    detail_drain(sim->detail);
    sim_drop_copies(sim);
    machine_clear(sim->machine);
    sim->valid_filters = NULL;
}

void sim_set_threads(Sim *sim, Threads threads)
{
    sim->threads = threads;
}

double sim_idle_seconds(const Sim *sim)
{
    return sim->consumer_thread ? consumer_thread_idle_seconds(sim->consumer_thread) : 0;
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
    uint64_t counted = sim_counted(sim);
    return counted > sim->spec.region.skip ? counted - sim->spec.region.skip : 0;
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
    sim->cost.audited += cost->audited;
}

const Counters *sim_counters(const Sim *sim)
{
    return machine_counters(sim->machine);
}

const FunctionCosts *sim_costs(const Sim *sim)
{
    return &sim->function_profile->costs;
}

void sim_function_counts(const Sim *sim, FunctionCosts *function_counts)
{
    const FunctionMap *map = &sim->function_profile->map;
    for (size_t i = 0; i < map->count; i++) {
        const CodeExtent *extent = map->extents[i];
        if (extent->executed)
            function_costs_add(
                function_counts,
                &(FunctionCost){extent->function, .costs.at[COST_INSTRUCTIONS] = extent->executed});
    }
}

struct SymbolCache *sim_symbols(Sim *sim)
{
    return sim->function_profile->map.symbols;
}

uint64_t sim_visits(const Sim *sim)
{
    return sim->visits ? sim->visits->begun : 0;
}

const char *sim_visits_warning(const Sim *sim)
{
    return sim->visits ? visits_warning(sim->visits) : NULL;
}

const ThreadCounts *sim_thread_counts(const Sim *sim)
{
    return &sim->thread_counts;
}

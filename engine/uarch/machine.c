#include <string.h>

#include "base/alloc.h"
#include "uarch/cache/copy_on_write.h"
#include "uarch/machine_internals.h"

Machine *machine_create(const MachineConfig *config)
{
    Machine *machine = alloc_zeroed(1, sizeof *machine);
    machine->config = *config;
    hierarchy_init(&machine->hierarchy, config, &machine->counters);
    branch_unit_init(&machine->branches, config, &machine->counters);
    cache_warming_init(&machine->cache_warming, &machine->hierarchy, config);
    predictor_warming_init(&machine->predictor_warming, &machine->branches, config);
    return machine;
}

void machine_destroy(Machine *machine)
{
    if (!machine)
        return;
    cache_warming_free(&machine->cache_warming);
    predictor_warming_free(&machine->predictor_warming);
    hierarchy_free(&machine->hierarchy);
    branch_unit_free(&machine->branches);
    free(machine);
}

void machine_flush_warming(Machine *machine)
{
    cache_warming_flush(&machine->cache_warming);
    predictor_warming_flush(&machine->predictor_warming);
}

void machine_flush_parts(Machine *machine)
{
    tables_flush(&machine->hierarchy.tables);
    tables_flush(&machine->branches.tables);
}

void machine_clear(Machine *machine)
{
    cache_warming_flush(&machine->cache_warming);
    machine->cache_warming.reads.next_lead = 0;
    predictor_warming_clear(&machine->predictor_warming);
    hierarchy_clear(&machine->hierarchy);
    branch_unit_clear(&machine->branches);
}

static void copy_all_but_caches(Machine *machine, Machine *source)
{
    cache_warming_flush(&machine->cache_warming);
    cache_warming_flush(&source->cache_warming);
    branch_unit_copy_state(&machine->branches, &source->branches);
    predictor_warming_copy_state(&machine->predictor_warming, &source->predictor_warming);
}

void machine_copy_state(Machine *machine, Machine *source)
{
    copy_all_but_caches(machine, source);
    hierarchy_copy_state(&machine->hierarchy, &source->hierarchy);
}

void machine_fork(Machine *copy, Machine *original)
{
    copy_all_but_caches(copy, original);
    copy_on_write_fork(&copy->hierarchy, &original->hierarchy);
}

void machine_end_fork(Machine *copy)
{
    copy_on_write_end(&copy->hierarchy);
}

size_t machine_fork_size(const Machine *machine)
{
    return copy_on_write_fork_size(&machine->hierarchy) + machine->branches.tables.size +
           tables_external_size(&machine->branches.tables);
}

Counters *machine_counters(Machine *machine)
{
    return &machine->counters;
}

MemoryReads *machine_memory_reads(Machine *machine)
{
    return &machine->cache_warming.reads.counts;
}

/* sim-outorder takes unop for a load, which keeps the top of the stack in the caches. */
static TraceShape shape_of(const Machine *machine, bool may_buffer)
{
    TraceShape shape = cache_warming_shape(&machine->cache_warming, may_buffer);
    shape.unop_touches = machine->config.quirks == QUIRKS_SIMPLESCALAR;
    return shape;
}

TraceShape machine_trace_shape(const Machine *machine)
{
    return shape_of(machine, false);
}

TraceShape machine_quickest_shape(const Machine *machine)
{
    return shape_of(machine, !machine->config.layout);
}

TraceShape machine_log_shape(const Machine *machine)
{
    return cache_warming_log_shape(&machine->cache_warming);
}

BranchUnit *machine_inline_branches(Machine *machine)
{
    bool in_place = machine->branches.fast_paths & FAST_IN_PLACE;
    return in_place && !machine_delays_history(machine) ? &machine->branches : NULL;
}

bool machine_delays_history(const Machine *machine)
{
    return machine->predictor_warming.lag != 0;
}

void machine_stop_recording_lags(Machine *copy)
{
    copy->predictor_warming.recorded_lags = NULL;
}

void machine_follow_lags(Machine *copy, const Machine *original)
{
    machine_stop_recording_lags(copy);
    copy->predictor_warming.known_lags = original->predictor_warming.lags;
}

void machine_warm_caches(Machine *machine, const Trace *trace)
{
    cache_warming_run(&machine->cache_warming, trace, NULL);
    tables_flush(&machine->hierarchy.tables);
}

void machine_warm_predictors(Machine *machine, const Trace *trace)
{
    counters_retire(&machine->counters, trace->classes);
    predictor_warming_run(&machine->predictor_warming, trace, &machine->counters.branch, NULL);
    tables_flush(&machine->branches.tables);
}

void machine_warm(Machine *machine, const Trace *trace)
{
    machine_warm_caches(machine, trace);
    machine_warm_predictors(machine, trace);
}

void machine_annotate(Machine *machine, const Trace *trace, MissFlags *miss_flags)
{
    memset(miss_flags, 0, trace->instructions * sizeof *miss_flags);
    counters_retire(&machine->counters, trace->classes);
    cache_warming_run(&machine->cache_warming, trace, miss_flags);
    predictor_warming_run(&machine->predictor_warming, trace, &machine->counters.branch,
                          miss_flags);
    machine_flush_parts(machine);
}

#include "uarch/core/instruction_timing.h"

Cycle occupy_unit(Pipeline *pipeline, const OperationTiming *timing, Cycle issue)
{
    Cycle last = issue;
    for (unsigned i = 1; i < timing->interval; i++)
        last = pipeline_book(core_of(pipeline), timing->pool, timing->pool, last + 1, NEVER);
    return last - (timing->interval - 1);
}

static Cycle charge_wait(Pipeline *pipeline, StackPart part, Cycle hit, Cycle arrival)
{
    pipeline_stall(core_of(pipeline), part, hit, arrival);
    return later(hit, arrival);
}

static uint64_t placed_pc(Pipeline *pipeline, const Instruction *instruction)
{
    return core_place(core_of(pipeline), pipeline_pc_of(pipeline, instruction));
}

Cycle time_translation_slowly(Pipeline *pipeline, const Instruction *instruction, uint64_t address,
                              AccessType type, Cycle now, Cycle hit)
{
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    Access access = {placed_pc(pipeline, instruction), address, type};
    /* sim-outorder translates a store as it commits, and does not wait. */
    if (pipeline->quirks && type == FOR_STORE) {
        port_translate(port, access, later(now + 1, cycle_of(pipeline->front.cursor.commit)));
        return hit;
    }
    Response translation = port_translate(port, access, now);
    return charge_wait(pipeline, translation.part, hit, translation.arrival);
}

Cycle time_load_slowly(Pipeline *pipeline, const Instruction *instruction, uint64_t address,
                       Cycle now, Cycle hit, bool forwarded)
{
    Access access = {placed_pc(pipeline, instruction), core_place(core_of(pipeline), address),
                     FOR_LOAD};
    const uint64_t *misses = &pipeline->machine->counters.l1d.misses, before = *misses;
    Response response = port_access(&pipeline->memory.ports[SIDE_DATA], access, now);
    if (*misses != before && pipeline->sites && instruction->class == CLASS_LOAD) {
        Site *site = site_counts_at(pipeline->sites, pipeline_pc_of(pipeline, instruction));
        site->misses++;
        site->miss_cycles += (double)(later(response.arrival, hit) - now);
    }
    if (forwarded ||
        operation_timing_of(&pipeline->timings, instruction)->timed_as == TIMED_PREFETCH)
        response.arrival = response.start;
    return charge_wait(pipeline, response.part, hit, response.arrival);
}

Cycle time_store_slowly(Pipeline *pipeline, const Instruction *instruction, uint64_t address,
                        Cycle now)
{
    Access access = {placed_pc(pipeline, instruction), core_place(core_of(pipeline), address),
                     FOR_STORE};
    Response response = port_access(&pipeline->memory.ports[SIDE_DATA], access, now);
    return charge_wait(pipeline, response.part, now - 1, (Cycle)response.start - 1) + 1;
}

#include "uarch/timing/routes.h"

Cycle route_keep_unit(Pipeline *pipeline, const Recipe *recipe, Cycle issue)
{
    Cycle last = issue;
    for (unsigned i = 1; i < recipe->interval; i++)
        last =
            calendar_book(&pipeline->calendar, false, recipe->pool, recipe->pool, last + 1, NEVER);
    return last - (recipe->interval - 1);
}

static Cycle charge_wait(Pipeline *pipeline, StackPart part, Cycle hit, Cycle arrival)
{
    pipeline_pass(pipeline, hit);
    pipeline_stall(pipeline, part, arrival);
    return later(hit, arrival);
}

Cycle route_load_slowly(Pipeline *pipeline, uint64_t pc, uint64_t address, Cycle now, Cycle hit,
                        bool needs_line)
{
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    Cycle finish = charge_wait(pipeline, STACK_DTLB, hit, port_translate(port, address, now));
    if (port_try_access(port, address, false, now))
        return finish;
    Service service = port_access(port, pc, address, false, now);
    return charge_wait(pipeline, service.part, finish,
                       needs_line ? service.arrival : (Cycle)service.start);
}

Cycle route_translate_slowly(Pipeline *pipeline, uint64_t address, Cycle now, Cycle hit)
{
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    if (!pipeline->quirks)
        return charge_wait(pipeline, STACK_DTLB, hit, port_translate(port, address, now));
    /* sim-outorder translates a store as it commits, and does not wait. */
    port_translate(port, address, later(now + 1, pace_peek(&pipeline->commit)));
    return hit;
}

Cycle route_store_slowly(Pipeline *pipeline, uint64_t pc, uint64_t address, Cycle now)
{
    Service service = port_access(&pipeline->memory.ports[SIDE_DATA], pc, address, true, now);
    return charge_wait(pipeline, service.part, now - 1, (Cycle)service.start - 1) + 1;
}

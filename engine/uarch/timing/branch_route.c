#include "uarch/timing/branch_route.h"

static void restart_fetch(Pipeline *pipeline, Cycle cycle)
{
    pipeline_hold_fetch(pipeline, cycle);
    pipeline_stall(pipeline, STACK_BRANCH, cycle + PIPELINE_DEPTH);
}

static Detour detour_to(const Pipeline *pipeline, uint64_t pc, Cycle resolved)
{
    const ReturnStack *returns = &pipeline->forecaster.unit->returns;
    return (Detour){pc, resolved, returns->top, returns->addresses[returns->top]};
}

/* Fetch knew that the branch would be taken but not where to, so decode has to tell it. */
static Detour misfetch(Pipeline *pipeline, const Resolution *branch)
{
    Cycle refetch = branch->dispatch + pipeline->refetch_delay;
    /* sim-outorder's decode knows the outcome as well. */
    if (branch->outcome.taken || pipeline->quirks) {
        restart_fetch(pipeline, refetch);
        return (Detour){0};
    }
    pipeline_hold_fetch(pipeline, refetch);
    return detour_to(pipeline, branch->taken_pc, branch->finish);
}

Detour branch_route_surprise(Pipeline *pipeline, const Resolution *branch, Forecast forecast,
                             uint32_t return_top)
{
    forecast_count_miss(forecast, branch->outcome, &pipeline->machine->counters.branch);
    if (!forecast.taken)
        return detour_to(pipeline, branch->outcome.pc + 4, branch->finish);

    pipeline_follow_branch(pipeline, branch->fetch);
    if (branch_is_direct(branch->outcome.kind) && forecast.target != branch->taken_pc)
        return misfetch(pipeline, branch);
    Detour detour = detour_to(pipeline, forecast.target, branch->finish);
    /* sim-outorder also undoes the mispredicted call's own push, or the return's pop. */
    if (pipeline->quirks)
        detour.return_top = return_top;
    return detour;
}

Detour branch_route_unpredicted(Pipeline *pipeline, const Resolution *branch)
{
    if (!branch->outcome.taken)
        return (Detour){0};
    if (pipeline->forecaster.unit->predictor->targets == TARGETS_IGNORED) {
        pipeline->machine->counters.branch.misses++;
        return detour_to(pipeline, branch->outcome.pc + 4, branch->finish);
    }
    /* sim-outorder's perfect predictor steers fetch only from dispatch. */
    if (pipeline->quirks)
        restart_fetch(pipeline, branch->dispatch);
    else
        pipeline_follow_branch(pipeline, branch->fetch);
    return (Detour){0};
}

void branch_route_recover(Pipeline *pipeline, const Detour *detour)
{
    ReturnStack *returns = &pipeline->forecaster.unit->returns;
    returns->top = detour->return_top;
    if (!pipeline->quirks)
        returns->addresses[returns->top] = detour->return_address;
    restart_fetch(pipeline, detour->resolved + pipeline->refetch_delay);
}

#include "uarch/timing/branch_route.h"

static void restart_fetch(Pipeline *pipeline, Cycle cycle)
{
    pace_hold(&pipeline->front.fetch, cycle);
    pipeline_stall(pipeline, STACK_BRANCH, cycle + PIPELINE_DEPTH);
}

static Detour detour_to(const Pipeline *pipeline, uint64_t pc, Cycle resolved)
{
    const ReturnStack *returns = &pipeline->forecaster.unit->returns;
    return (Detour){pc, resolved, returns->top, returns->addresses[returns->top]};
}

/* Fetch knew that the branch would be taken but not where to, so decode has to tell it. */
static Detour misfetch(Pipeline *pipeline, Visit visit, bool taken, Cycle finish)
{
    Cycle refetch = visit.dispatch + pipeline->refetch_delay;
    /* sim-outorder's decode knows the outcome as well. */
    if (taken || pipeline->quirks) {
        restart_fetch(pipeline, refetch);
        return (Detour){0};
    }
    pace_hold(&pipeline->front.fetch, refetch);
    return detour_to(pipeline, visit.pc + visit.instruction->immediate, finish);
}

Detour branch_route_surprise(Pipeline *pipeline, Visit visit, Forecast forecast, Outcome outcome,
                             Cycle finish, uint32_t return_top)
{
    forecast_count_miss(forecast, outcome, &pipeline->machine->counters.branch);
    if (!forecast.taken)
        return detour_to(pipeline, visit.pc + 4, finish);

    pipeline_follow_branch(pipeline, visit.fetch);
    if (branch_is_direct(outcome.kind) &&
        forecast.target != visit.pc + visit.instruction->immediate)
        return misfetch(pipeline, visit, outcome.taken, finish);
    Detour detour = detour_to(pipeline, forecast.target, finish);
    /* sim-outorder also undoes the mispredicted call's own push, or the return's pop. */
    if (pipeline->quirks)
        detour.return_top = return_top;
    return detour;
}

Detour branch_route_unpredicted(Pipeline *pipeline, Visit visit, bool taken, Cycle finish)
{
    if (!taken)
        return (Detour){0};
    if (pipeline->forecaster.unit->predictor->targets == TARGETS_IGNORED) {
        pipeline->machine->counters.branch.misses++;
        return detour_to(pipeline, visit.pc + 4, finish);
    }
    /* sim-outorder's perfect predictor steers fetch only from dispatch. */
    if (pipeline->quirks)
        restart_fetch(pipeline, visit.dispatch);
    else
        pipeline_follow_branch(pipeline, visit.fetch);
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

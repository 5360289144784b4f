#include "uarch/core/branch_timing.h"

static void restart_fetch(Pipeline *pipeline, Cycle cycle)
{
    pipeline_hold_fetch(core_of(pipeline), cycle);
    pipeline_stall(core_of(pipeline), STACK_BRANCH, 0, cycle + PIPELINE_DEPTH);
}

static Misprediction misprediction_to(const Pipeline *pipeline, uint64_t pc, Cycle resolved)
{
    const ReturnStack *returns = &pipeline->updates.unit->returns;
    return (Misprediction){pc, resolved, returns->top, returns->addresses[returns->top]};
}

static void count_at_site(Pipeline *pipeline, const Branch *branch)
{
    if (pipeline->sites)
        site_counts_at(pipeline->sites, core_address_of(core_of(pipeline), branch->pc))
            ->mispredictions++;
}

/* Fetch knew that the branch would be taken but not where to, so decode has to tell it. */
static Misprediction misfetch(Pipeline *pipeline, const Resolution *branch)
{
    Cycle refetch = branch->dispatch + pipeline->refetch_delay;
    /* sim-outorder's decode knows the outcome as well. */
    if (branch->outcome.taken || pipeline->quirks) {
        restart_fetch(pipeline, refetch);
        return (Misprediction){0};
    }
    pipeline_hold_fetch(core_of(pipeline), refetch);
    return misprediction_to(pipeline, branch->outcome.target, branch->finish);
}

void branch_time_misprediction(Pipeline *pipeline, const Resolution *branch, Prediction prediction,
                               uint32_t return_top, Misprediction *misprediction)
{
    prediction_count_miss(prediction, branch->outcome, &pipeline->machine->counters.branch);
    if (prediction.taken != branch->outcome.taken || !branch_is_direct(branch->outcome.kind))
        count_at_site(pipeline, &branch->outcome);
    if (!prediction.taken) {
        *misprediction = misprediction_to(pipeline, branch->outcome.pc + 4, branch->finish);
        return;
    }
    pipeline_follow_branch(core_of(pipeline), branch->fetch);
    if (branch_is_direct(branch->outcome.kind) && prediction.target != branch->outcome.target) {
        *misprediction = misfetch(pipeline, branch);
        return;
    }
    *misprediction = misprediction_to(pipeline, prediction.target, branch->finish);
    /* sim-outorder also undoes the mispredicted call's own push, or the return's pop. */
    if (pipeline->quirks)
        misprediction->return_top = return_top;
}

Misprediction branch_time_unpredicted(Pipeline *pipeline, const Resolution *branch)
{
    if (!branch->outcome.taken)
        return (Misprediction){0};
    if (pipeline->updates.unit->direction->targets == TARGETS_IGNORED) {
        pipeline->machine->counters.branch.misses++;
        count_at_site(pipeline, &branch->outcome);
        return misprediction_to(pipeline, branch->outcome.pc + 4, branch->finish);
    }
    /* sim-outorder's perfect predictor steers fetch only from dispatch. */
    if (pipeline->quirks)
        restart_fetch(pipeline, branch->dispatch);
    else
        pipeline_follow_branch(core_of(pipeline), branch->fetch);
    return (Misprediction){0};
}

void branch_recover(Pipeline *pipeline, const Misprediction *misprediction)
{
    ReturnStack *returns = &pipeline->updates.unit->returns;
    returns->top = misprediction->return_top;
    if (!pipeline->quirks)
        returns->addresses[returns->top] = misprediction->return_address;
    restart_fetch(pipeline, misprediction->resolved + pipeline->refetch_delay);
}

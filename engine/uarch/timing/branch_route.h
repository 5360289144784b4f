/* How a branch goes through the pipeline, and what it does to fetch. */
#pragma once

#include "uarch/timing/routes.h"

/* A misprediction: fetch is on a wrong path until the branch is resolved. */
typedef struct {
    uint64_t pc;         /* where the wrong path starts; 0 if fetch had nowhere to go */
    Cycle resolved;      /* 0 if there was no misprediction */
    uint32_t return_top; /* what recovery makes of the return stack */
    uint64_t return_address;
} Detour;

/* A right-path branch that needs more than the common case. */
typedef struct {
    Outcome outcome;
    uint64_t taken_pc; /* where a direct branch goes if taken */
    Cycle fetch, dispatch, finish;
} Resolution;

/* A branch that did not go as forecast. `return_top` is from before the forecast. */
Detour branch_route_surprise(Pipeline *pipeline, const Resolution *branch, Forecast forecast,
                             uint32_t return_top);

/* A branch on a machine with no real predictor. */
Detour branch_route_unpredicted(Pipeline *pipeline, const Resolution *branch);

/* Sends fetch back to the right path. */
void branch_route_recover(Pipeline *pipeline, const Detour *detour);

HOT_INLINE Resolution resolution_of(const Visit *visit, Outcome outcome, Cycle finish)
{
    return (Resolution){outcome, outcome.pc + visit->instruction->immediate, visit->fetch,
                        visit->dispatch, finish};
}

HOT_INLINE Cycle branch_route_execute(Pipeline *pipeline, const Visit *visit)
{
    Cycle ready = operands_ready(pipeline->ready, visit->instruction);
    pipeline_note_operands(pipeline, ready);
    ready = later(ready, visit->dispatch + 1);
    Cycle issue = route_issue(pipeline, visit, visit->recipe->pool, ready);
    pipeline_leave_queue(pipeline, visit_queue(visit), issue);
    /* A branch that goes first leaves the slot that it booked to the instruction it displaced. */
    return pipeline->ready[visit->instruction->rc] =
               route_finish(pipeline, visit->recipe, pipeline->core.branches_first ? ready : issue);
}

/* The lesson comes due as the branch finishes, unless the machine learns at another stage. */
HOT_INLINE void branch_route_learn(Pipeline *pipeline, const Visit *visit, Lesson lesson)
{
    UpdateStage stage = pipeline->machine->config.branch.update;
    if (stage == UPDATE_AT_FETCH) {
        forecaster_teach(pipeline->forecaster.unit, &lesson);
        return;
    }
    if (stage != UPDATE_AT_EXECUTE)
        lesson.due = stage == UPDATE_AT_COMMIT ? pipeline->clock : visit->dispatch;
    forecaster_postpone(&pipeline->forecaster, lesson);
}

/* Gives whether the branch was mispredicted. If so, the caller may run the wrong path that `detour`
 * describes, and must then recover. */
HOT_INLINE bool branch_route(Pipeline *pipeline, const Visit *visit, Outcome outcome,
                             Detour *detour)
{
    BranchUnit *unit = pipeline->forecaster.unit;
    BranchCounters *counts = &pipeline->machine->counters.branch;
    counts->conditional += outcome.kind == BRANCH_CONDITIONAL;
    counts->taken += outcome.taken;
    /* sim-outorder takes a branch to the next instruction for one that was not taken. */
    outcome.taken &= !(pipeline->quirks & (outcome.target == outcome.pc + 4));
    Cycle finish = branch_route_execute(pipeline, visit);
    pipeline_commit(pipeline, finish);
    if (RARELY(unit->predictor->targets != TARGETS_PREDICTED)) {
        Resolution branch = resolution_of(visit, outcome, finish);
        *detour = branch_route_unpredicted(pipeline, &branch);
        return detour->resolved;
    }

    uint32_t return_top = unit->returns.top;
    Forecast forecast = forecaster_predict(&pipeline->forecaster, outcome.pc, outcome.kind,
                                           outcome.taken, visit->fetch);
    if (RARELY(pipeline->machine->late.notes))
        late_warming_note(&pipeline->machine->late, outcome,
                          pipeline->forecaster.end - pipeline->forecaster.first,
                          forecast_is_wrong(forecast, outcome));
    branch_route_learn(pipeline, visit, lesson_of(unit, outcome, forecast, finish));
    if (RARELY(forecast_is_wrong(forecast, outcome))) {
        Resolution branch = resolution_of(visit, outcome, finish);
        *detour = branch_route_surprise(pipeline, &branch, forecast, return_top);
        return detour->resolved;
    }
    if (outcome.taken)
        pipeline_follow_branch(pipeline, visit->fetch);
    return false;
}

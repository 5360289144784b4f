/* How a branch goes through the pipeline, and what it does to fetch. */
#pragma once

#include "uarch/core/instruction_timing.h"

/* A misprediction: fetch is on a wrong path until the branch is resolved. */
typedef struct {
    uint64_t pc;         /* the place where the wrong path starts; 0 if fetch had nowhere to go */
    Cycle resolved;      /* 0 if there was no misprediction */
    uint32_t return_top; /* what recovery makes of the return stack */
    uint64_t return_address;
} Misprediction;

/* A right-path branch that needs more than the common case. */
typedef struct {
    Branch outcome;
    Cycle fetch, dispatch, finish;
} Resolution;

/* A branch that did not go as predicted. `return_top` is from before the prediction. */
void branch_time_misprediction(Pipeline *pipeline, const Resolution *branch, Prediction prediction,
                               uint32_t return_top, Misprediction *misprediction);

/* A branch on a machine with no real predictor. */
Misprediction branch_time_unpredicted(Pipeline *pipeline, const Resolution *branch);

/* Sends fetch back to the right path. */
void branch_recover(Pipeline *pipeline, const Misprediction *misprediction);

/* Copying it whole for a rare call would make the compiler keep every branch in memory. */
HOT_INLINE Branch branch_copy(Branch branch)
{
    return (Branch){branch.pc, branch.target, branch.kind, branch.taken};
}

HOT_INLINE Resolution resolution_of(const DynamicInstruction *dynamic, Branch outcome, Cycle finish)
{
    return (Resolution){branch_copy(outcome), dynamic->fetch, dynamic->dispatch, finish};
}

/* Takes a branch from dispatch to commit, and gives the cycle in which it is resolved. `integer` is
 * a promise that it tests an integer register. */
HOT_INLINE Cycle branch_execute(Core core, const DynamicInstruction *dynamic, bool integer)
{
    bool simple = integer && core.shape == SHAPE_PLAIN;
    Pipeline *pipeline = core.pipeline;
    Cycle ready = integer ? pipeline->ready[dynamic->instruction->ra]
                          : operands_ready(pipeline->ready, dynamic->instruction);
    pipeline_note_operands(core, ready);
    ready = later(ready, dynamic->dispatch + 1);
    Cycle issue = time_issue(core, dynamic,
                             simple ? pipeline_integer_pool(core) : dynamic->timing->pool, ready);
    /* A branch that goes first leaves the slot that it booked to the instruction it displaced.
     * That one is older, so the branch cannot commit until the slot has come. */
    Cycle start = CORE_CONSTANT(core, config.branches_first, true) ? ready : issue;
    Cycle finish = pipeline->ready[dynamic->instruction->rc] =
        simple ? start + 1 : time_finish(core, dynamic->timing, start);
    pipeline_commit(core, later(finish, issue));
    return finish;
}

HOT_INLINE void branch_schedule_update(Core core, const DynamicInstruction *dynamic, Branch outcome,
                                       Cycle finish)
{
    UpdateQueue *updates = &core.pipeline->updates;
    UpdateStage stage = CORE_CONSTANT(core, update_stage, UPDATE_AT_COMMIT);
    if (stage == UPDATE_AT_FETCH)
        update_queue_bypass(updates, outcome);
    else
        update_queue_push(updates, outcome,
                          stage == UPDATE_AT_COMMIT    ? cycle_of(core.cursor->current[-1].commit)
                          : stage == UPDATE_AT_EXECUTE ? finish
                                                       : dynamic->dispatch);
    if (core_updates_lazily(core))
        lazy_updates_note_push(&core.pipeline->lazy_updates, updates, outcome.pc, dynamic->fetch);
}

/* Its updates must be drained, or have caught up. */
HOT_INLINE Prediction branch_predict(Core core, uint64_t pc, BranchKind kind, bool taken)
{
    UpdateQueue *updates = &core.pipeline->updates;
    if (kind == BRANCH_CONDITIONAL && core_updates_lazily(core))
        return lazy_updates_predict(&core.pipeline->lazy_updates, updates, pc, taken);
    return branch_unit_predict(updates->unit, pc, kind, taken,
                               update_queue_note(updates, updates->end));
}

/* What fetch makes of a branch that is resolved in cycle `finish`. It gives whether the branch was
 * mispredicted. If so, the cursor is saved; the caller may run the wrong path that `misprediction`
 * describes, and must then recover. */
HOT_INLINE bool branch_steer_fetch(Core core, const DynamicInstruction *dynamic, Branch outcome,
                                   Cycle finish, Misprediction *misprediction)
{
    Pipeline *pipeline = core.pipeline;
    if (RARELY(!CORE_CONSTANT(core, predicts_targets, true))) {
        Resolution branch = resolution_of(dynamic, outcome, finish);
        *misprediction = branch_time_unpredicted(core_save(core), &branch);
        core_reload(core);
        return misprediction->resolved;
    }

    UpdateQueue *updates = &pipeline->updates;
    bool learnt = false;
    if (core_updates_lazily(core))
        learnt = lazy_updates_is_learnt(&pipeline->lazy_updates, updates, outcome, dynamic->fetch);
    else
        update_queue_drain(updates, dynamic->fetch);
    if (learnt && outcome.kind == BRANCH_CONDITIONAL) {
        if (outcome.taken)
            pipeline_follow_branch(core, dynamic->fetch);
        return false;
    }

    uint32_t return_top = updates->unit->returns.top;
    Prediction prediction = branch_predict(core, outcome.pc, outcome.kind, outcome.taken);
    if (core_is_observed(core) && prediction.taken)
        pipeline->observed.predicted_pc = core_address_of(core, prediction.target);
    if (RARELY(pipeline->machine->predictor_warming.recorded_lags))
        predictor_warming_record_lag(&pipeline->machine->predictor_warming, branch_copy(outcome),
                                     updates->end - updates->first,
                                     prediction_is_wrong(prediction, outcome));
    if (!learnt)
        branch_schedule_update(core, dynamic, outcome, finish);
    if (RARELY(prediction_is_wrong(prediction, outcome))) {
        Resolution branch = resolution_of(dynamic, outcome, finish);
        branch_time_misprediction(core_save(core), &branch, prediction, return_top, misprediction);
        core_reload(core);
        return misprediction->resolved;
    }
    if (outcome.taken)
        pipeline_follow_branch(core, dynamic->fetch);
    return false;
}

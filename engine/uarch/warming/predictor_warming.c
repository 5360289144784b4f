#include "uarch/warming/predictor_warming.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "uarch/warming/branch_batch.h"

enum { FILLING_BRANCHES = 32, PLACED_AT_ONCE = 512 };

static uint64_t lag_of(const BranchUnit *unit, const MachineConfig *config)
{
    if (config->branch.update == UPDATE_AT_FETCH || !unit->direction->trains_history)
        return 0;
    uint64_t window = config->core.fetch_queue;
    if (config->branch.update != UPDATE_AT_DECODE)
        window += config->core.reorder_buffer;
    return (window + 1) / 2;
}

void predictor_warming_init(PredictorWarming *warming, BranchUnit *unit,
                            const MachineConfig *config)
{
    *warming = (PredictorWarming){.lag = lag_of(unit, config),
                                  .quirks = config->quirks == QUIRKS_SIMPLESCALAR,
                                  .layout = config->layout};
    update_queue_init(&warming->updates, unit, warming->lag + LAG_MOST + 2);
    warming->lags = warming->lag ? alloc_zeroed(1, sizeof *warming->lags) : NULL;
    warming->known_lags = warming->lags;
}

void predictor_warming_free(PredictorWarming *warming)
{
    update_queue_free(&warming->updates);
    free(warming->lags);
}

void predictor_warming_clear(PredictorWarming *warming)
{
    predictor_warming_flush(warming);
    *warming = (PredictorWarming){warming->updates,          warming->lag,
                                  .quirks = warming->quirks, .layout = warming->layout,
                                  .lags = warming->lags,     .known_lags = warming->lags};
    if (warming->lags)
        lag_table_clear(warming->lags);
}

void predictor_warming_copy_state(PredictorWarming *warming, const PredictorWarming *source)
{
    update_queue_copy(&warming->updates, &source->updates);
    warming->clock = source->clock;
    warming->overdue = source->overdue;
    warming->path = source->path;
    warming->recorded_lags = source->lags;
    warming->filling = FILLING_BRANCHES;
}

void predictor_warming_flush(PredictorWarming *warming)
{
    update_queue_drain(&warming->updates, UINT64_MAX);
}

void predictor_warming_record_lag(PredictorWarming *warming, Branch branch, uint64_t lag,
                                  bool mispredicted)
{
    if (warming->filling)
        warming->filling--;
    else
        lag_table_record(warming->recorded_lags, &warming->path, branch.pc, lag);
    path_history_extend(&warming->path, branch, mispredicted);
}

static inline bool has_lags(const PredictorWarming *warming)
{
    return warming->known_lags && warming->known_lags->written;
}

/* Applies the updates that the pipeline would have applied before it predicts the branch at `pc`.
 */
HOT_INLINE void catch_up(UpdateQueue *updates, const PredictorWarming *warming,
                         const PathHistory *path, uint64_t pc, uint64_t now)
{
    int lag = has_lags(warming) ? lag_table_lookup(warming->known_lags, path, pc) : LAG_UNKNOWN;
    uint64_t pending = updates->end - updates->first;
    uint64_t due = lag == LAG_UNKNOWN ? warming->overdue : updates->end - smaller(lag, pending);
    while (updates->first < due)
        update_queue_apply_first(updates);
    if (lag == LAG_UNKNOWN)
        update_queue_drain(updates, now);
}

static MissFlags miss_flags_of_wrong(Prediction prediction, Branch branch)
{
    if (!prediction.taken || !branch_is_direct(branch.kind) || prediction.target == branch.target)
        return MISS_MISPREDICTION;
    return branch.taken ? MISS_MISFETCH : MISS_MISFETCH | MISS_MISPREDICTION;
}

/* Follows the pipeline as closely as it can without cycles. */
static void warm_in_order(PredictorWarming *warming, const Trace *trace, BranchCounters *counts,
                          MissFlags *miss_flags)
{
    UpdateQueue updates = warming->updates;
    PathHistory path = warming->path;
    uint64_t now = warming->clock, run_start = trace->first_pc;
    for (const Event *event = trace->branches.start; event < trace->branches.end; event++) {
        Branch branch = branch_of_event(event);
        now += (branch.pc - run_start) / 4 + 1;
        run_start = branch.taken ? branch.target : branch.pc + 4;
        if (RARELY(warming->layout))
            branch = branch_placed(warming->layout, branch);
        uint32_t return_top = updates.unit->returns.top;
        catch_up(&updates, warming, &path, branch.pc, now);
        Prediction prediction =
            update_queue_predict(&updates, branch.pc, branch.kind, branch.taken, 0);
        if (warming->lag)
            update_queue_push(&updates, branch, now + warming->lag);
        else
            update_queue_bypass(&updates, branch);
        counts->conditional += branch.kind == BRANCH_CONDITIONAL;
        counts->taken += branch.taken;
        if (has_lags(warming))
            path_history_extend(&path, branch, prediction_is_wrong(prediction, branch));
        if (RARELY(prediction_is_wrong(prediction, branch))) {
            prediction_count_miss(prediction, branch, counts);
            warming->overdue = updates.end;
            /* sim-outorder undoes a mispredicted call's own push, or a return's pop. */
            if (warming->quirks && !branch_is_direct(branch.kind))
                updates.unit->returns.top = return_top;
            if (miss_flags)
                miss_flags[now - warming->clock - 1] |= miss_flags_of_wrong(prediction, branch);
        }
    }
    warming->updates = updates;
    warming->path = path;
    warming->clock += trace->instructions;
    warming->recorded_lags = warming->lags;
    warming->filling = FILLING_BRANCHES;
}

/* The general path: each branch is predicted, and trains at once. */
static void warm_each(UpdateQueue *updates, EventList branches, BranchCounters *counts)
{
    for (const Event *event = branches.start; event < branches.end; event++) {
        Branch branch = branch_of_event(event);
        Prediction prediction =
            update_queue_predict(updates, branch.pc, branch.kind, branch.taken, 0);
        update_queue_bypass(updates, branch);
        counts->conditional += branch.kind == BRANCH_CONDITIONAL;
        counts->taken += branch.taken;
        prediction_count_miss(prediction, branch, counts);
    }
}

static void warm_at_once(PredictorWarming *warming, EventList branches, BranchCounters *counts)
{
    BranchUnit *unit = warming->updates.unit;
    if (unit->direction->targets == TARGETS_PREDICTED && !(unit->fast_paths & FAST_BATCH))
        warm_each(&warming->updates, branches, counts);
    else
        branch_batch_warm(unit, branches, counts);
}

/* The batch keeps the addresses as linked, for its other consumers. */
static void warm_placed(PredictorWarming *warming, EventList branches, BranchCounters *counts)
{
    Event placed[PLACED_AT_ONCE];
    while (branches.start < branches.end) {
        size_t count = smaller(branches.end - branches.start, PLACED_AT_ONCE);
        for (size_t i = 0; i < count; i++)
            placed[i] = branch_event_placed(warming->layout, branches.start++);
        warm_at_once(warming, (EventList){placed, placed + count}, counts);
    }
}

void predictor_warming_run(PredictorWarming *warming, const Trace *trace, BranchCounters *counts,
                           MissFlags *miss_flags)
{
    bool predicts = warming->updates.unit->direction->targets == TARGETS_PREDICTED;
    if (predicts && (warming->lag || miss_flags))
        warm_in_order(warming, trace, counts, miss_flags);
    else if (warming->layout)
        warm_placed(warming, trace->branches, counts);
    else
        warm_at_once(warming, trace->branches, counts);
}

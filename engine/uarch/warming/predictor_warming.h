/* Functional warming of the branch unit.
 *
 * A predictor whose history is updated after fetch predicts from a stale history. Tables trained
 * on fresh ones would mislead detailed simulation, and warming has no cycles. So it repeats the
 * lag that the pipeline last had on the same path. On a path not yet seen, a branch trains half a
 * window of instructions later, or at the next misprediction. */
#pragma once

#include "uarch/branch/update_queue.h"
#include "uarch/miss_flags.h"
#include "uarch/warming/lag_table.h"

typedef struct {
    UpdateQueue updates;
    uint64_t lag; /* in instructions; 0 where each branch trains at once */
    uint64_t clock;
    bool quirks;
    const Layout *layout; /* or NULL */
    uint64_t overdue;     /* the updates before this one precede a misprediction */
    PathHistory path;
    LagTable *lags;
    const LagTable *known_lags; /* those that warming repeats: `lags`, or another machine's */
    /* Where the pipeline records its lags: NULL until there has been warming, and for a copy the
     * original's table. */
    LagTable *recorded_lags;
    unsigned filling; /* branches to pass over while the pipeline fills */
} PredictorWarming;

void predictor_warming_init(PredictorWarming *warming, BranchUnit *unit,
                            const MachineConfig *config);
void predictor_warming_free(PredictorWarming *warming);
void predictor_warming_clear(PredictorWarming *warming);

/* `source` must outlive any further use of the copy. */
void predictor_warming_copy_state(PredictorWarming *warming, const PredictorWarming *source);

/* Applies every pending update. */
void predictor_warming_flush(PredictorWarming *warming);

/* For the pipeline, where `recorded_lags` is set: it predicted a branch with `lag` updates pending.
 */
void predictor_warming_record_lag(PredictorWarming *warming, Branch branch, uint64_t lag,
                                  bool mispredicted);

/* `miss_flags`, unless NULL, has an entry for each instruction of the batch. */
void predictor_warming_run(PredictorWarming *warming, const Trace *trace, BranchCounters *counts,
                           MissFlags *miss_flags);

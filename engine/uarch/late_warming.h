/* Warming for a predictor that learns late, and whose history is therefore stale when it is used.
 * Tables trained on fresh history would mislead the detail gear. Warming has no cycles, so it
 * counts instructions instead: a branch is learnt half a window later, or at the next
 * misprediction. */
#pragma once

#include "uarch/mishaps.h"
#include "uarch/timing/forecaster.h"

typedef struct {
    Forecaster forecaster;
    uint64_t lag; /* in instructions; 0 where branch_unit_warm will do */
    uint64_t clock;
    bool quirks;
} LateWarming;

void late_warming_init(LateWarming *late, BranchUnit *unit, const MachineConfig *config);
void late_warming_free(LateWarming *late);
void late_warming_copy_state(LateWarming *late, const LateWarming *source);

/* Teaches the unit whatever it has yet to learn. */
void late_warming_settle(LateWarming *late);

/* `mishaps`, unless NULL, has an entry for each instruction of the batch. */
void late_warming_run(LateWarming *late, const Trace *trace, BranchCounters *counts,
                      Mishaps *mishaps);

/* A sweep's plan: a draft and its `vary`, expanded into one draft for each run. */
#pragma once

#include "analysis/file_names.h"
#include "analysis/sweep/vary.h"

typedef struct {
    const cJSON *draft, *vary; /* borrowed */
    VaryShape shape;
    const FileNames *file_names; /* borrowed, and may be NULL */
    bool skips_invalid;
    bool keeps_policy; /* its machines get no checkpoint library unless they ask */
    cJSON *skipped;    /* a list of {varied, file_names, field, reason} */
} SweepPlan;

/* Normalises `vary` in place. Call sweep_plan_free even if it fails. */
bool sweep_plan_make(SweepPlan *plan, const cJSON *draft, cJSON *vary, uint64_t most_runs,
                     Error *error);
void sweep_plan_free(SweepPlan *plan);

/* After that: reads `skip_invalid`, if the object has it. */
bool sweep_plan_read_options(SweepPlan *plan, const cJSON *extras, Error *error);

/* Gets a run's draft, and the values that `vary` gave it by path. Both last only for the call. */
typedef bool SweepVisitor(void *context, const cJSON *draft, const cJSON *values, Error *error);

/* Visits the runs in order, until one fails. The error then names that run's values. With
 * `skips_invalid`, a run whose settings are at fault is listed instead, as long as one remains. */
bool sweep_plan_each_run(const SweepPlan *plan, SweepVisitor *visit, void *context, Error *error);

/* A canonical definition with the `name` and `labels` that the runs start from. The caller owns it.
 */
cJSON *sweep_plan_heading(const SweepPlan *plan);

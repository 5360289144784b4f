/* The way from a draft and its `vary` to a stored sweep. */
#pragma once

#include "analysis/sweep/plan.h"
#include "api/submit/submission.h"

/* Set up `runs`, and call sweep_submission_free at the end whatever happens. */
typedef struct {
    Submission runs;
    SweepPlan plan;
    /* NULL unless it comes from a bundle: what the plan borrows from, and NewSweep.bundle. */
    cJSON *manifest, *origin;
} SweepSubmission;

/* Checks every run. It borrows the draft and the object with `vary`. */
bool sweep_submission_check(SweepSubmission *sweep, const cJSON *draft, cJSON *extras,
                            Error *error);

/* Within a transaction that has stored the uploads. */
bool sweep_submission_store(SweepSubmission *sweep, int64_t *id, Error *error);

void sweep_submission_free(SweepSubmission *sweep);

/* A sweep on this host: what a server does with its queue and its database, in memory. */
#pragma once

#include "analysis/compare/comparison.h"
#include "cli/batch.h"

/* Set `local`, and call local_sweep_free at the end whatever happens. */
typedef struct {
    Local local;

    Batch batch;      /* the sweep's runs, and then the references that only they need */
    size_t run_count; /* a run's id is its place, from 1 */
    cJSON *notes;     /* for each run, its `file_names` and whether it is `named_by_case` */
    cJSON *skipped;   /* as a SweepPlan's */
} LocalSweep;

/* Checks every run. */
bool local_sweep_plan(LocalSweep *sweep, Error *error);

/* The canonical definition of each run, in a list that the caller owns. */
cJSON *local_sweep_definitions(const LocalSweep *sweep);

bool local_sweep_run(LocalSweep *sweep, Error *error);
size_t local_sweep_count_failures(const LocalSweep *sweep);

/* As comparison_make. */
cJSON *local_sweep_compare(const LocalSweep *sweep, const ComparisonSpec *spec, Error *error);

void local_sweep_free(LocalSweep *sweep);

/* Runs side by side: policies by their error and cost, or machines or builds by their speed-up.
 *
 * Fill in the Runs and call runs_classify. Give a definition to each run that needs one, and each
 * run its reference if the comparison needs those. Then call comparison_make. */
#pragma once

#include "analysis/compare/runs.h"

typedef enum { BY_POLICY, BY_CONFIG, BY_BINARY, BY_WHAT_VARIES } ComparisonBy;
typedef enum { COST_TIME, COST_INSTRUCTIONS } ComparisonCost;

/* NULL-terminated, and without BY_WHAT_VARIES. */
extern const char *const comparison_by_names[];
extern const char *const comparison_cost_names[];

typedef struct {
    ComparisonBy by;
    ComparisonCost cost;  /* on the Pareto frontier of policies */
    const char *baseline; /* a run's id or a row's title; NULL for the default */
} ComparisonSpec;

bool comparison_needs_references(const Runs *runs, const ComparisonSpec *spec);

/* {by, baseline, baselines, comparable, engine_versions, unshared, warnings, shared, rows,
 * excluded}, which the caller owns. NULL if the baseline names nothing. */
cJSON *comparison_make(Runs *runs, const ComparisonSpec *spec, Error *error);

/* Of what comparison_make gave. */
ComparisonBy comparison_by(const cJSON *comparison);

/* One table, whose first column tells a summary from a run and from an excluded run. */
void comparison_to_csv(Buffer *out, const cJSON *comparison);

void comparison_to_markdown(Buffer *out, const cJSON *comparison);

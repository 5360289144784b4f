/* The rows of a comparison, in JSON. */
#pragma once

#include "analysis/compare/comparison.h"

/* A table has a row for each kind of `compared`, and sets runs side by side that are of one kind of
 * `within`. */
typedef struct {
    FacetName compared, within;
} Axes;

/* Each kind of table is made in three steps, from runs that have titles. The first excludes the
 * runs that it cannot use, and gives the others their `counterpart`. Then comes mark_shared, and
 * the last gives an array that the caller owns. */

/* Errors and speed-ups are against the runs of the method `baseline`, or if that is NULL, against
 * each run's reference. */
void match_policies(Runs *runs, const Kind *baseline);
cJSON *compare_policies(const Runs *runs, ComparisonCost cost, bool comparable);

/* Speed-ups are over the runs of the machine or the build `baseline`. */
void match_speedups(Runs *runs, Axes axes, const Kind *baseline);
cJSON *compare_speedups(const Runs *runs, Axes axes, const Kind *baseline);

/* Whether all rows have, of one kind of `within`, a run for which `counts` holds. Rows with no such
 * run at all are passed over. */
bool rows_overlap(const Runs *runs, Axes axes, bool (*counts)(const Run *run));

/* Sets `in_mean` of the runs whose work all rows have. If there is no such work, it gives false,
 * and each row's mean is of its own runs. */
bool mark_shared(Runs *runs, Axes axes);

/* {title, settings}, added to `rows`. */
cJSON *row_start(cJSON *rows, const Kind *kind);

/* {id, name}, and the titles of its workload, machine and method but `left_out`, which may be
 * FACET_COUNT. */
cJSON *run_heading(const Runs *runs, const Run *run, FacetName left_out);

/* Adds {in_mean, exit_code, engine_version}. */
void run_add_standing(cJSON *json, const Run *run);

/* Of the runs of its kind along `within` that are also of the kind `baseline` along `compared`, and
 * not excluded: the one most like it in method and seed. NULL if there is none. */
const Run *run_counterpart(const Runs *runs, const Run *run, Axes axes, const Kind *baseline);

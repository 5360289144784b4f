/* The rows of a comparison, in JSON. Each function takes runs that have titles, excludes those that
 * it cannot use, and gives an array that the caller owns. */
#pragma once

#include "api/compare/runs.h"

typedef enum { COST_TIME, COST_INSTRUCTIONS } Cost;

/* Errors and speed-ups are against the runs of the method `baseline`, or if that is NULL, against
 * the stored detailed runs. */
cJSON *compare_policies(Runs *runs, Db *db, const Kind *baseline, Cost cost, Error *error);

/* Speed-ups are over the runs on the machine `baseline`. */
cJSON *compare_configs(Runs *runs, const Kind *baseline);

/* {id, name}, and the titles of its facets but `left_out`, which may be FACET_COUNT. */
cJSON *run_heading(const Runs *runs, const Run *run, FacetName left_out);

/* Of the runs of its kind along `within` that are also of the kind `baseline` along `compared`, and
 * not excluded: the one most like it in method and seed. NULL if there is none. */
const Run *run_counterpart(const Runs *runs, const Run *run, FacetName within, FacetName compared,
                           const Kind *baseline);

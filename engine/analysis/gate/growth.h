/* What grew from a baseline to a candidate. Both give a list of
 * {name, metric, baseline, candidate, growth, probably_inlined}, which the caller owns. */
#pragma once

#include "analysis/gate/metric.h"
#include "base/json.h"

/* From two tables of functions, the likeliest cause of the metric's rise first. A function whose
 * rise is within its sampling error is left out. Last come those that the candidate has probably
 * inlined. */
cJSON *growth_of_functions(const Metric *metric, const cJSON *candidate, const cJSON *baseline);

/* The parts of the CPI stack, in cycles, the largest rise first. */
cJSON *growth_of_stack(const Figures *candidate, const Figures *baseline);

/* What a report says after the name of an item of either list. It may be empty. */
const char *growth_remark(const cJSON *part);

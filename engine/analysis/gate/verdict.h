/* A figure against its limit: numbers in, a verdict out. */
#pragma once

#include "analysis/figures.h"

/* In rising order of precedence: a gate's verdict is the highest of its checks'. */
typedef enum {
    VERDICT_PASS,
    VERDICT_INCONCLUSIVE,
    VERDICT_INCOMPARABLE,
    VERDICT_FAIL,
} GateVerdict;

extern const char *const verdict_names[]; /* NULL-terminated */

/* Relative to the value. */
double interval_half_width(Interval interval);

/* The relative change, with an interval that allows for both errors. Unknown from a baseline of 0,
 * unless the candidate is 0 too. */
Interval verdict_change(Interval candidate, Interval baseline);

/* Pass if all of the interval is at or under the ceiling, and fail if all of it is over. */
GateVerdict verdict_of_ceiling(Interval figure, double ceiling);

/* Likewise for the change. Any rise from an exact 0 fails. */
GateVerdict verdict_of_threshold(Interval candidate, Interval baseline, double threshold);

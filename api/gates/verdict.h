/* A figure against its limit: numbers in, a verdict out. */
#pragma once

#include <math.h>

/* In rising order of precedence: a gate's verdict is the highest of its checks'. */
typedef enum {
    VERDICT_PASS,
    VERDICT_INCONCLUSIVE,
    VERDICT_INCOMPARABLE,
    VERDICT_FAIL,
} GateVerdict;

extern const char *const verdict_names[]; /* NULL-terminated */

/* A figure and its interval. What is not known is NAN. */
typedef struct {
    double value, low, high;
} Band;

#define BAND_UNKNOWN ((Band){NAN, NAN, NAN})

static inline Band band_exact(double value)
{
    return (Band){value, value, value};
}

/* Relative to the value. */
double band_half_width(Band band);

/* The relative change, with an interval that allows for both errors. Unknown from a baseline of 0,
 * unless the candidate is 0 too. */
Band verdict_change(Band candidate, Band baseline);

/* Pass if all of the interval is at or under the ceiling, and fail if all of it is over. */
GateVerdict verdict_of_ceiling(Band figure, double ceiling);

/* Likewise for the change. Any rise from 0 fails. */
GateVerdict verdict_of_threshold(Band candidate, Band baseline, double threshold);

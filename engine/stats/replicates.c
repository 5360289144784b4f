#include "stats/replicates.h"

#include <math.h>

#include "stats/distribution.h"

double replicates_excess_margin(const double *values, size_t count, double known, double confidence)
{
    double n = (double)count, offset = 0, squares = 0;
    /* Measured from the first, so that equal values have no scatter from rounding. */
    for (size_t i = 0; i < count; i++)
        offset += (values[i] - values[0]) / n;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] - values[0] - offset) * (values[i] - values[0] - offset);
    double sampling = known / normal_critical(confidence);
    double excess = squares / (n - 1) / n - sampling * sampling;
    return excess <= 0 ? 0 : student_critical(confidence, count - 1) * sqrt(excess);
}

/* The mean of a few independent replicates of a run, whose scatter has two causes: sampling error,
 * which is known, and whatever else was drawn anew for each. */
#pragma once

#include <stddef.h>

/* The half-width that the other cause adds, in quadrature, to `known`, which is that of the mean's
 * sampling error. With s^2 the variance of the n >= 2 values, it is
 *
 *     t(n - 1) * sqrt(max(0, s^2 / n - (known / z)^2)) */
double replicates_excess_margin(const double *values, size_t count, double known,
                                double confidence);

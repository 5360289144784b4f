/* Predicts the next value of a series from its last few. With x its deviations from its mean:
 *
 *     x(k) = sum over i of a(i) x(k - i)  +  sum over i < j of a(i, j) x(k - i) x(k - j)
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t order;      /* how many past values count */
    bool interactions; /* whether there are the a(i, j) */
    double ridge;      /* their penalty, above 0; at 1 it weighs as much as a typical observation */
} Autoregression;

/* Sets a(1) to a(order) by the Yule-Walker equations. They are 0 for a constant series. */
void autoregression_fit(const double *series, size_t count, size_t order, double *coefficients);

/* Fits the model to at least one value, oldest first. The prediction stays within their range. */
double autoregression_predict(const Autoregression *model, const double *series, size_t count);

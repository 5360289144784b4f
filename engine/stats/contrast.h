/* The ratio of two estimates, such as one program's CPI on two machines, with its interval.
 *
 * Runs that measure the same places err alike, and their ratio is then known better than either.
 * To tell how much better without keeping the samples, each run deals its samples' errors into
 * groups by a hash of their places: the random groups of survey sampling. A shared sample falls in
 * the same group of both runs, where it cancels, and any other adds its variance. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { ERROR_GROUPS = 64 };

typedef struct {
    double sums[ERROR_GROUPS];
} ErrorGroups;

/* `error` is a sample's signed part of the estimate's relative error: the squares of all such sum
 * to its variance. */
void error_groups_add(ErrorGroups *groups, uint64_t place, double error);

/* Its errors are relative half-widths. */
typedef struct {
    double value;
    double confidence;
    double half_width;         /* 0 if it is exact, and NAN if it has no bound */
    double sampling_error;     /* the part of that which is chance; or NAN */
    const ErrorGroups *groups; /* or NULL */
    double bias;               /* the part that allows for bias; 0 or NAN if that is not known */
} Estimate;

/* In natural logarithms, with NAN for errors that have no bound. The allowance for bias never
 * cancels, since warming's bias differs from one machine to the next. */
typedef struct {
    double log_ratio;
    double chance, bias; /* half-widths */
    double confidence;
} Contrast;

/* Of no terms, or of an estimate with itself. */
#define CONTRAST_ZERO ((Contrast){.confidence = 1})

/* Paired if both have groups. Otherwise their errors must not be opposed. */
Contrast contrast_of(const Estimate *numerator, const Estimate *denominator);

/* Adds a term to a weighted sum, such as the logarithm of a geometric mean. Biases add up in full,
 * and so does chance unless the term is `independent` of the sum so far. */
void contrast_add(Contrast *sum, Contrast term, double weight, bool independent);

typedef struct {
    double value, low, high;
} RatioInterval;

RatioInterval contrast_interval(Contrast contrast);

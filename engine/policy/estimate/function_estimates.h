/* Estimates each function's part of a run's totals, from the samples. The method is in
 * docs/methods/function-profiles.md. */
#pragma once

#include "policy/framework/policy.h"

typedef struct {
    uint64_t function;
    Costs costs;
    double cycles_error; /* one standard error; NAN if the result has no interval */
} FunctionEstimate;

typedef struct {
    FunctionEstimate *items; /* release them with free() */
    size_t count;
} FunctionEstimates;

/* Each count sums to that of the result, and each function's stack to its cycles. There are none if
 * nothing was timed. `confidence` is that of the result's interval. */
FunctionEstimates function_estimates(const PolicyResult *result, double confidence);

/* What the samples saw of each function, weighted as they are. A zeroed FunctionSums is empty. */
#pragma once

#include "sim/function_profile.h"

/* Sums over samples of products of a function's cycles y, its instructions n, and the length l of
 * the sample. They give the scatter of y about any multiple of n, or of l. */
typedef struct {
    double yy, yn, nn, yl;
} Products;

typedef struct {
    uint64_t function;
    uint64_t samples; /* in which it ran */
    double totals[COST_COUNT];
    Products by_weight, by_squared_weight;
} FunctionSum;

typedef struct {
    FunctionSum *items; /* in the order in which they were first seen */
    size_t count, capacity;
    KeyIndex index;
    SiteCounts sites;
    double ll_by_weight, ll_by_squared_weight;
} FunctionSums;

/* Adds one sample. */
void function_sums_add(FunctionSums *sums, double weight, const FunctionCosts *sample);

/* Adds all samples of `more`, with their weights multiplied by `scale`. */
void function_sums_merge(FunctionSums *sums, const FunctionSums *more, double scale);

/* The function's entry, made if need be. It stays where it is until the next call. */
FunctionSum *function_sums_at(FunctionSums *sums, uint64_t function);

void function_sums_free(FunctionSums *sums);

/* The mean of one policy's runs in several layouts. docs/methods/layouts.md has the method. */
#pragma once

#include "experiment/definition.h"
#include "policy/framework/policy.h"

/* What is kept of each layout's run. */
typedef struct {
    PolicyResult figures; /* without samples, texts or details */
    double bias;          /* the part of its half-width that is the same for every seed */
    double unseen;        /* the part that is a bound on what its samples have missed */
    uint64_t positions;   /* a hash of where its samples start */
} LayoutRun;

/* Zeroed, it is empty. */
typedef struct {
    LayoutRun *runs;
    size_t count, capacity;
} LayoutMean;

/* What each layout's run may spend, so that their mean keeps the definition's budget. */
Budget layout_mean_budget(const Definition *definition);

/* `first` is the first layout's run. It gathers the costs and the functions of each `run`. */
void layout_mean_add(LayoutMean *mean, PolicyRun *first, PolicyRun *run);

/* These need two runs. The first makes `result` their mean, with the intervals of sampling alone.
 * The second adds the layouts' scatter to those, and gives result.layouts. */
void layout_mean_take(const LayoutMean *mean, PolicyResult *result);
cJSON *layout_mean_widen(const LayoutMean *mean, const Definition *definition,
                         PolicyResult *result);

void layout_mean_free(LayoutMean *mean);

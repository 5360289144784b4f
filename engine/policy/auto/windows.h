/* The first phase of `auto`'s two-phase sample. Functional warming counts events only in windows,
 * one in each period. Those counts are regressed on what fast-forwarding counts everywhere, the
 * instructions of each class and of each loop, for an estimate of the whole run's.
 *
 * The misses of reference caches are far better covariates, but cost time. So the run has two
 * parts, each with a regression of its own: the periods that have them, and those that do not. */
#pragma once

#include "policy/estimate/run_estimate.h"
#include "sim/sampling.h"
#include "stats/contrast.h"
#include "stats/survey.h"

typedef struct {
    uint32_t covariate, count;
} WindowCount;

typedef struct {
    uint64_t start;
    double weight;
    bool has_reference;
    WindowCount *counts; /* those that are not zero, in order */
    size_t count_count;
    WarmCounts warmed;
    SurveyUnit units; /* the weighted sum of its units, as an estimate of the window alone */
} MeasuredWindow;

/* Something that is counted over the whole run. */
typedef struct {
    const CodeExtent *loop;   /* or NULL */
    uint64_t omitted;         /* its count leaves out the stretches of weight 0 */
    uint64_t opened_at;       /* its count where the latest window opened */
    uint64_t closed_at, seen; /* likewise where it closed, and the sum of the windows' counts */
    double sampled;           /* the weighted sum of the windows' counts */
    uint64_t changed_at;      /* where `has_reference` last changed */
    uint64_t parts[2];        /* the total of each part until then, by `has_reference` */
} WindowCovariate;

/* Zero it, and set `sim`. */
typedef struct {
    Sim *sim;
    MeasuredWindow *items;
    size_t count, capacity;
    WindowCovariate *covariates;
    size_t covariate_count, covariate_capacity;
    bool has_reference; /* the current period has */
    /* The share of what ran between the last two windows' ends that is in loops which few windows
     * have met. */
    double new_code;
    MeasuredWindow open;     /* with warming's running totals at its start */
    WarmCounts other_warmed; /* what was wholly warmed, but is not among the items */
} Windows;

void windows_free(Windows *windows);

/* Around a stretch of functional warming. `start` names it for a paired comparison. A weight of 1
 * adds no error, and only informs the regression. One of 0 does not even that. */
void windows_open(Windows *windows, uint64_t start);
void windows_add_unit(Windows *windows, double weight, const SurveyUnit *unit);
void windows_close(Windows *windows, double weight);

/* Starts or stops the reference caches. No window is open. */
void windows_use_reference(Windows *windows, bool use);

/* These estimate the run so far, and need a closed window. The first is of what functional warming
 * would have counted. */
WarmCounts windows_estimate(const Windows *windows);

/* The same from the windows' weights alone, which is what the units within them stand for. */
WarmCounts windows_weighted_sum(const Windows *windows);

/* Of the total of any response. Its `total` is only what the regression adds to the weighted sum.
 * It adds each window's part of the sampling error to `groups`, unless that is NULL. */
typedef double WindowResponse(const void *context, const MeasuredWindow *window);
SurveyEstimate windows_error(const Windows *windows, WindowResponse *response, const void *context,
                             double confidence, ErrorGroups *groups);

/* The `recent_variance` that this would give without reference caches. */
double windows_variance_without_reference(const Windows *windows, WindowResponse *response,
                                          const void *context);

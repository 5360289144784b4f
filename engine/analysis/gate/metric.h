/* The figures of a result that a gate can watch. Of each, less is better. */
#pragma once

#include "analysis/gate/run.h"

typedef enum {
    METRIC_CYCLES,
    METRIC_CPI,
    METRIC_CYCLES_PER_VISIT,
    METRIC_INSTRUCTIONS,
    /* The rest exist once for each structure. */
    METRIC_MISSES,
    METRIC_MPKI,
    METRIC_MISS_RATE,
} MetricKind;

enum { METRIC_NAME_SIZE = 24 };

typedef struct {
    char name[METRIC_NAME_SIZE];
    const char *unit;
    MetricKind kind;
    /* What explains a rise: its name, and its path within a row of the table of functions. */
    char count[METRIC_NAME_SIZE], count_path[METRIC_NAME_SIZE];
    size_t structure;
} Metric;

const Metric *metric_find(const char *name, const char *field, Error *error);

static inline bool metric_is_timed(const Metric *metric)
{
    return metric->kind < METRIC_INSTRUCTIONS;
}

/* From the run's result, or from one of its LayoutFigures. The value is NAN if the run lacks it. So
 * are the bounds of an estimate that has none. */
Interval metric_read(const Metric *metric, const GateRun *run, const cJSON *figures);

/* The name of the cache or TLB that the metric is of, if the run's machine lacks it; or NULL. */
const char *metric_absent_structure(const Metric *metric, const Figures *figures);

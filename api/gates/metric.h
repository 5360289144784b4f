/* The figures of a result that a gate can watch. Of each, less is better. */
#pragma once

#include "api/gates/verdict.h"
#include "base/json.h"

typedef struct {
    const char *name;
    const char *unit;
    const char *path;  /* within a result */
    const char *group; /* the member of a result that holds `path` as its own key, or NULL */
    bool sampled;      /* it has an interval, which more samples narrow */
    /* What explains a rise: its name, and its path within a row of the table of functions. */
    const char *count, *count_path;
} Metric;

const Metric *metric_find(const char *name, const char *field, Error *error);

/* The value is NAN if the result lacks it. So are the bounds of an estimate that has none. */
Band metric_read(const Metric *metric, const cJSON *result);

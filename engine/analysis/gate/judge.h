/* A whole gate with no series, for a caller that can run an experiment to its end. The service
 * takes the same steps one at a time, in api/gates/. */
#pragma once

#include "analysis/file_names.h"
#include "analysis/gate/run.h"
#include "base/options/limits.h"

typedef struct {
    /* Fills in a zeroed run; one that fails is still a run. Gives false if the draft is refused, or
     * with ERROR_CANCELLED. `id` is the runner's own, and no report shows it. */
    bool (*run)(void *context, const cJSON *draft, GateRun *run, Error *error);
    /* The run's table of functions, or NULL. The caller owns it. */
    cJSON *(*functions)(void *context, const GateRun *run);
    void *context;
    const Limits *limits;
    const FileNames *file_names; /* to name a suite's benchmarks by; or NULL */
} GateRunner;

/* `fields` are those of gate_fields, and give each benchmark a program as its baseline. The answer
 * is a Gate of openapi.yaml, less what only a server has, or NULL. The caller owns it. */
cJSON *gate_judge(const cJSON *draft, const cJSON *fields, const GateRunner *runner, Error *error);

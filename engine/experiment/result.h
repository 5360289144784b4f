/* Writes what a policy found as the result and the samples that users see. */
#pragma once

#include "experiment/definition.h"
#include "policy/framework/policy.h"

/* What the runner knows and the policy does not. */
typedef struct {
    double cpu_seconds, wall_seconds;
    Digest binary;
    const char *libraries; /* their identity, or NULL */
    Digest output_digest;  /* of standard output */
    uint64_t output_bytes, error_bytes;
} RunRecord;

/* The caller owns each. The first has just a result's `instructions`, `cycles`, `cpi`, `ipc` and
 * `miss_rates`. */
cJSON *result_figures(const Definition *definition, const PolicyResult *found);
cJSON *result_to_json(const Definition *definition, const PolicyRun *run, const RunRecord *record);
cJSON *result_samples(const PolicyRun *run);

/* Each rule of a gate, applied to its runs. */
#pragma once

#include "api/gates/rules.h"
#include "api/gates/run.h"

typedef struct {
    Rule rule;
    Band candidate, baseline, change;
    GateVerdict verdict;
} GateCheck;

/* Without a baseline, a threshold passes. */
GateCheck check_apply(Rule rule, const GateRun *candidate, const GateRun *baseline);

/* Appends a sentence that gives the figures and what they mean. */
void check_describe(const GateCheck *check, Buffer *out);

cJSON *check_to_json(const GateCheck *check);

/* Six digits at most, or all of a whole number. */
void figure_append(Buffer *out, double figure);

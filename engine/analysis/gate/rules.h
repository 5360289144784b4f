/* What a gate takes besides an experiment. */
#pragma once

#include "analysis/extras.h"
#include "analysis/gate/metric.h"
#include "base/json.h"
#include "base/text_list.h"

extern const ExtraField gate_fields[];

typedef struct {
    const Metric *metric;
    bool is_ceiling;
    double allowed; /* the ceiling, or the relative rise */
} Rule;

/* Zeroed, it is ready for rules_read. Call rules_free whatever that gives. */
typedef struct {
    char *series, *base_branch, *base_commit, *baseline;
    double threshold;
    TextList metrics;
    unsigned rounds;
    cJSON *vary; /* NULL unless the gate is a suite */

    /* What the above come to. */
    Rule *items;
    size_t count, capacity;
    int64_t baseline_id;   /* an experiment, or 0 */
    bool baseline_program; /* `baseline` names a binary */
    bool ignores_pin;
    TextList warnings; /* about doubtful input */
} Rules;

bool rules_read(Rules *rules, const cJSON *fields, Error *error);
void rules_free(Rules *rules);

/* Adds a warning, unless it is there. */
void rules_warn(Rules *rules, const char *warning);

/* Reading it back gives the same rules, but for their warnings. The caller owns it. */
cJSON *rules_to_json(const Rules *rules);

/* Whether any is a threshold. */
bool rules_need_baseline(const Rules *rules);

/* The least threshold of a timed metric: INFINITY if there is none. */
double rules_tightest(const Rules *rules);

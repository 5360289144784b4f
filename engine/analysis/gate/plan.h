/* A gate's benchmarks, and the drafts of their first runs. Without `vary` there is one. */
#pragma once

#include "analysis/file_names.h"
#include "analysis/gate/rules.h"
#include "analysis/gate/run.h"
#include "base/options/limits.h"

enum { MOST_BENCHMARKS = 100 };

typedef struct {
    char *name;    /* NULL unless the gate is a suite */
    char *program; /* which of a suite's programs it runs, in any commit; empty if there is one */
    cJSON *varied; /* NULL unless the gate is a suite */
    cJSON *drafts[GATE_SIDES]; /* the baseline's only if that is given as a program */
    uint64_t cap;              /* budget.instructions, or 0 */
} PlannedBenchmark;

/* Zeroed, it is ready to be made. Call gate_plan_free whatever that gives. */
typedef struct {
    Rules rules;    /* whose warnings are those of all the input */
    cJSON *heading; /* a definition with the gate's name and labels */
    PlannedBenchmark *items;
    size_t count, capacity;
} GatePlan;

/* `fields` are those of gate_fields. `file_names`, unless NULL, name benchmarks. */
bool gate_plan_make(GatePlan *plan, const cJSON *draft, const cJSON *fields,
                    const FileNames *file_names, const Limits *limits, Error *error);
void gate_plan_free(GatePlan *plan);

/* Says, in an error about one of the benchmark's drafts, which that is. Gives false. */
bool gate_plan_blame(const PlannedBenchmark *benchmark, GateSide side, Error *error);

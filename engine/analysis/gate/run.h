/* An experiment that has ended, as a gate sees it. */
#pragma once

#include "analysis/figures.h"
#include "base/json.h"

typedef enum { SIDE_CANDIDATE, SIDE_BASELINE, GATE_SIDES } GateSide;

typedef struct {
    const char *lost; /* "deleted" or "cancelled", and then it has nothing else */
    int64_t id;
    bool stored;       /* `id` is that of a server's experiment */
    cJSON *definition; /* canonical, but perhaps of an earlier release */
    cJSON *failure;    /* NULL or JSON's null if it has none */
    cJSON *result;     /* NULL if it has none */
    Figures figures;
    Digest work;
    bool current;        /* it ran on this engine version and these libraries */
    Digest files;        /* of all the files that it wrote */
    uint64_t file_bytes; /* likewise */
} GateRun;

/* Sets `result` and `figures` from a result's text, which is NULL for a run that has none. */
void gate_run_read_result(GateRun *run, const char *result);
void gate_run_free(GateRun *run);

/* Whether they are of one binary, input, region and machine. */
bool gate_runs_are_of_one_work(const GateRun *a, const GateRun *b);

/* How many layouts its figures are the mean of; 0 for the program as linked. */
unsigned gate_run_layouts(const GateRun *run);

/* Its figures with the intervals of sampling alone: the result, or a LayoutFigures. */
const cJSON *gate_run_sampled(const GateRun *run);

/* Over all visits, the skipped ones too. NAN for a region that has none. */
double gate_run_instructions_per_visit(const GateRun *run);

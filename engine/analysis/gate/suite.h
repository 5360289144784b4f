/* A gate as a whole: the rulings on its benchmarks, joined in one verdict. */
#pragma once

#include "analysis/gate/ruling.h"

typedef struct {
    const char *name; /* borrowed; NULL unless the gate is a suite */
    GateRun runs[GATE_SIDES];
    GateState state; /* which points to those */
    Ruling ruling;
} Benchmark;

/* The caller fills in each benchmark's name, runs and state, and calls suite_free. */
typedef struct {
    Benchmark *items;
    size_t count;
    Ruling whole; /* the verdict, the summary, and notes and warnings of no one benchmark */
} Suite;

Suite suite_create(const Rules *rules, size_t count);
void suite_free(Suite *suite);

/* Whether every candidate ended so badly that no baseline is needed. It rules on those that did. */
bool suite_is_settled_by_endings(Suite *suite);

/* Rules on every benchmark afresh. Gives whether any has drafts to run. */
bool suite_rule(Suite *suite);

/* For a benchmark whose drafts cannot run: its verdict stands as it is. */
void suite_give_up(Benchmark *benchmark, const Error *refusal);

/* Gives a run's table of functions, or NULL; the caller owns it. Returns false on failure. */
typedef bool FunctionsLoader(void *context, const GateRun *run, cJSON **table, Error *error);

/* Once there is nothing more to run: explains the failures, and fills in `whole`. */
bool suite_conclude(Suite *suite, FunctionsLoader *load, void *context, Error *error);

/* {checks, functions, cpi_stack, notes, warnings, benchmarks}, as the reports read them. Each of
 * `benchmarks` has its name, verdict and summary. The caller owns it. */
cJSON *suite_findings(const Suite *suite);

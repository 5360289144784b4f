/* Runs experiments inside a test's own process. */
#pragma once

#include "experiment/run.h"

/* On this machine the guest two_phases runs at CPI 0.9 * 1 + 0.1 * 5. */
#define TWO_PHASES_MACHINE                                                            \
    "config.core.issue_width=1 config.operations.multiply.latency=5 config.l1i=none " \
    "config.itlb=none config.branch=perfect config.core.integer_queue=2 "

typedef struct {
    const char *guest;    /* a program of tests/guests/experiment */
    const char *settings; /* "path=value ...", split as by a shell */
    const char *standard_input;
    const char *limits; /* likewise */
    unsigned cancel_at; /* the progress report that cancels the run, from 1 */
    Store store;
    unsigned threads;
    const char *module_field, *module; /* the second is a file, or NULL */
} TrialSpec;

typedef struct {
    Outcome outcome;
    Buffer output; /* both streams */
    TextMap files;
} Trial;

/* Fails the test if the definition is refused, but not if the run fails. */
Trial trial_run(TrialSpec spec);
void trial_free(Trial *trial);

/* From the result, by dotted path; NAN for null. Fails the test if the run failed. */
double trial_number(const Trial *trial, const char *path);
bool trial_warns(const Trial *trial, const char *part);

/* The result and the samples as text, without what depends on time. The caller frees it. */
char *trial_statistics(const Trial *trial);

/* The same with the functions, the output and the files. It frees the trial. */
char *trial_everything(Trial trial);

/* Like policy_kinds, without `plan`, whose samples must be written for each program. */
const VariantKind *const *automatic_policies(void);

/* A definition of example:compress with the settings applied, or NULL and the error. */
Definition *definition_with(const char *settings, Error *error);

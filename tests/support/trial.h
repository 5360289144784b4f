/* Runs experiments inside a test's own process. */
#pragma once

#include "experiment/run.h"

typedef struct {
    const char *guest;    /* a program of tests/guests/experiment */
    const char *settings; /* "path=value ...", split as by a shell */
    const char *standard_input;
    const char *limits; /* likewise */
    unsigned cancel_at; /* the progress report that cancels the run, from 1 */
    Store store;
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

/* A definition of example:compress with the settings applied, or NULL and the error. */
Definition *definition_with(const char *settings, Error *error);

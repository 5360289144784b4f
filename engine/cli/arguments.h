/* The options of `axpsim run`, for every command that simulates a program. */
#pragma once

#include "base/options/limits.h"

typedef struct {
    char *experiment, *config, *policy, *folder, *standard_input;
    char *result_path, *samples_path, *functions_path, *output_folder, *sysroot, *store;
    char *server;
    TextList settings;      /* PATH=VALUE */
    TextList file_settings; /* PATH=FILE */
    TextList varied;        /* PATH=A,B */
    Limits limits;
    uint64_t threads;       /* 0 if it is not given */
    uint64_t retry_seconds; /* likewise */
    uint64_t hottest;       /* functions to show */
    bool quiet, dry_run, interpret;
} Arguments;

extern const Option argument_options[];

/* For a sweep or a gate: with --vary, and without the options for the outputs of a single run. */
extern const Option multiple_run_options[];

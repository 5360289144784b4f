/* A result in a few lines, for people. */
#pragma once

#include <stdio.h>

#include "base/json.h"

/* The result may be from a server of an earlier release, and so lack members. */
void summary_print(FILE *out, const char *policy, const char *preset, const cJSON *result);

/* The first `count` of a table of functions, and its notes; nothing if `count` is 0. */
void summary_print_functions(FILE *out, const cJSON *result, const cJSON *table, uint64_t count);

/* Of a result, or of anything else that has `warnings`. */
void summary_print_warnings(FILE *out, const cJSON *document);

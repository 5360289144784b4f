/* A result in a few lines, for people. */
#pragma once

#include <stdio.h>

#include "experiment/definition.h"

void summary_print(FILE *out, const Definition *definition, const cJSON *result);
void summary_print_warnings(FILE *out, const cJSON *result);

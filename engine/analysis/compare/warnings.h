/* What a reader must know before trusting a comparison's figures. */
#pragma once

#include "analysis/compare/tables.h"

/* Adds `warnings`, `comparable`, `unshared` and `engine_versions`. Call it after mark_shared. */
void warnings_add(cJSON *comparison, const Runs *runs, Axes axes);

/* Whether a count of instructions decided where the run's region starts or ends. */
bool region_is_set_by_count(const cJSON *definition, const Figures *figures);

#define COUNTED_REGION_WARNING                                                               \
    "region.skip and region.length count instructions, so these builds did different work. " \
    "Measure whole runs, a function, or the code between marks."

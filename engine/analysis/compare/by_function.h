/* Two runs, function by function. */
#pragma once

#include "analysis/figures.h"
#include "base/json.h"

typedef struct {
    int64_t id;
    cJSON *definition, *table; /* the table is that of function_table.h */
    Figures figures;
} ProfiledRun;

/* The largest change in cycles comes first, be it a gain or a loss. The caller owns it. */
cJSON *compare_functions(const ProfiledRun *candidate, const ProfiledRun *baseline);

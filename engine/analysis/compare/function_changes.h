/* Two tables of functions, joined by name and module. A compiler's clones of a function come and go
 * between builds, so they count as the function. */
#pragma once

#include "base/json.h"

typedef struct {
    double count, instructions;
    bool listed;
} FunctionSide;

/* It borrows from the tables. */
typedef struct {
    const char *name, *module; /* the module is empty for the program itself */
    int length;                /* of the name without the marks of a clone */
    FunctionSide candidate, baseline;
    double variance;   /* of the difference of the counts, as far as it is known */
    bool has_no_error; /* a table gives no standard error for it */
    bool probably_inlined;
} FunctionChange;

typedef struct {
    FunctionChange *items; /* owned, and in order of their names */
    size_t count, capacity;
} FunctionChanges;

/* `count_path` is where an item has what is counted, such as "cycles". Only if the tables are of
 * `two_builds` can a function have been inlined. */
FunctionChanges function_changes(const cJSON *candidate, const cJSON *baseline,
                                 const char *count_path, bool two_builds);

static inline double function_change_rise(const FunctionChange *change)
{
    return change->candidate.count - change->baseline.count;
}

/* How much of a rise or a fall sampling could explain. */
double function_change_noise(const FunctionChange *change);

/* For qsort. */
int function_change_by_name(const void *first, const void *second);

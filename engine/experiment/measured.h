/* Compares a result with that of a `detailed` run of the same work. */
#pragma once

#include "base/json.h"

/* Signed. It is not finite if only the reference is 0, or either is NAN. */
double relative_error(double value, double reference);

/* Fills in error.measured (signed and relative: cpi, and each miss rate by its name) and
 * speedup.measured of `result`. They stay null unless both runs are "complete" and the reference is
 * "exact". */
void result_add_measured(cJSON *result, const cJSON *reference);

/* The members of `result` that it reads or changes. The list ends with NULL. */
extern const char *const measured_members[];

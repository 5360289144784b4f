/* Short names that tell the kinds of a comparison apart, such as "ev6 (l2.size=256KB)". */
#pragma once

#include "analysis/compare/runs.h"

/* Gives each program, input, workload, machine and method a title unlike any other: its file,
 * preset or policy, or the name of its case, and then the settings that vary. What all runs have in
 * common goes into runs->shared. */
void titles_give(Runs *runs);

/* The kind that has this title. Failing that, the one that it describes without its defaults, as
 * "ev6" does "ev6 (l2.size=2MB)". NULL if there is none. */
const Kind *titles_find(const Runs *runs, FacetName facet, const char *title);

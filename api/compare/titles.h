/* Short names that tell the kinds of a comparison apart, such as "ev6 (l2.size=256KB)". */
#pragma once

#include "api/compare/runs.h"

/* Gives each workload, machine and method its definition, and a title unlike any other: its
 * binary, preset or policy, with the settings that are neither its defaults nor shared by all. */
bool titles_give(Runs *runs, Db *db, Error *error);

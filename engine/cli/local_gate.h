/* A gate on this host, whose baselines are programs. */
#pragma once

#include "cli/compose.h"
#include "cli/console.h"

/* Checks the rules and the first runs of both sides, and then judges as gate_judge does. With
 * --dry-run it gives those runs' definitions instead, each candidate's before its baseline's. */
cJSON *local_gate_run(Composition *composition, Console *console, Error *error);

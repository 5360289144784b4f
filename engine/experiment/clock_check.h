/* Runs a program again under a slower clock, to see whether its work depends on the time. */
#pragma once

#include "policy/framework/policy.h"

/* For a run that has ended. Gives result.clock_check, or NULL if the watcher stopped it. */
cJSON *clock_check_run(PolicyRun *run);

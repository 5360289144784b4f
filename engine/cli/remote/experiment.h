/* One experiment on a server, with its outputs brought back as if it had run here. */
#pragma once

#include "cli/compose.h"
#include "cli/console.h"
#include "cli/outputs.h"

/* Passes the program's output to the console and its files to the folder. The outcome gets the
 * result, and the samples and functions if the arguments ask for them. Gives the Experiment of
 * openapi.yaml, with a `failure` if there is no result; the caller owns it. */
cJSON *remote_experiment_run(const Composition *composition, Console *console, OutputFolder *folder,
                             Outcome *outcome, Error *error);

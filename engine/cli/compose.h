/* Turns the command line of `axpsim run` into a definition. */
#pragma once

#include "cli/arguments.h"
#include "cli/artifacts.h"
#include "experiment/definition.h"

/* Reads the host files that the arguments name into `artifacts`. */
Definition *compose_definition(const Arguments *arguments, Artifacts *artifacts, Error *error);

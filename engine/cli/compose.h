/* Turns the command line of `axpsim run` into a definition. */
#pragma once

#include "cli/arguments.h"
#include "cli/host_files.h"
#include "experiment/definition.h"

/* Reads the host files that the arguments name into `host_files`. */
Definition *compose_definition(const Arguments *arguments, HostFiles *host_files, Error *error);

/* The user's own parts in a definition, and in a run of it. */
#pragma once

#include "experiment/run.h"
#include "module/module.h"

/* Puts parameters in their canonical form, and drops those of a machine without modules. */
bool modules_normalise_parameters(MachineConfig *config, Error *error);

typedef struct {
    ModuleImage *images[MOST_MODULES];
    size_t count;
} LoadedModules;

/* Starts the modules of `config`, which is a copy of the run's, and notes them there. Whether or
 * not this succeeds, call modules_unload after the last machine has gone. */
bool modules_load(const RunSpec *run, MachineConfig *config, LoadedModules *modules, Error *error);
void modules_unload(LoadedModules *modules);

bool modules_have_failed(const LoadedModules *modules, Error *error);
void modules_add_logs(const LoadedModules *modules, TextMap *files);

/* A user's own part: an Alpha program, which runs in a guest of its own. docs/guides/modules.md is
 * the user's side of it. */
#pragma once

#include "uarch/registry.h"

/* Tells without running it whether the file can be a module. The error is in the site's field. */
bool module_check(const ModuleSite *site, Bytes binary, Error *error);

typedef struct ModuleImage ModuleImage;

typedef struct {
    Bytes binary;            /* borrowed */
    uint64_t memory, output; /* limits, in bytes */
    bool interpret;
} ModuleSpec;

/* Runs the module's start, and notes the image in the site's choice. Each machine of that
 * configuration then gets an instance. Ask module_has_failed whether that went well. */
ModuleImage *module_load(const MachineConfig *config, const ModuleSite *site,
                         const ModuleSpec *spec);

/* After the last machine that uses it. */
void module_unload(ModuleImage *image);

/* The names of those that it has asked for, and then NULL. */
const char *const *module_parameters(const ModuleImage *image);

/* Whether any instance has crashed, hung or answered nonsense, and if so the first cause. From then
 * on its machines give numbers that mean nothing. */
bool module_has_failed(ModuleImage *image, Error *error);

/* Adds the end of what it has printed, if anything, as a file named after its field. */
void module_add_log(ModuleImage *image, TextMap *files);

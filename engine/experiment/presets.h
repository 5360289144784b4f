/* Named machines: those of the papers, and sim-outorder's own. */
#pragma once

#include "uarch/config.h"

#define DEFAULT_PRESET "ev6"
#define SIMPLESCALAR_PRESET "simplescalar"

typedef struct {
    const char *name;
    const char *description;
    const char *base;     /* the preset that it changes; NULL for the options' own defaults */
    const char *settings; /* for options_set_all */
} Preset;

/* Ends with one that has no name. */
extern const Preset presets[];

/* The error is in the field "config.preset", and suggests a name. */
const Preset *preset_find(const char *name, Error *error);

MachineConfig preset_config(const Preset *preset);

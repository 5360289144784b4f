/* One facet of a definition as a flat list of dotted paths and values, written for people. */
#pragma once

#include "base/json.h"
#include "base/text_list.h"

typedef enum { PART_PROGRAM, PART_INPUT, PART_MACHINE, PART_METHOD } DefinitionPart;

typedef struct {
    char *path;      /* from the top of the definition */
    char *text;      /* shortened, and with an upload's name in place of its hash */
    char *key;       /* equal only for equal values */
    bool is_default; /* of its preset or its policy */
} Setting;

/* In order of their paths. */
typedef struct {
    Setting *items;
    size_t count, capacity;
} Settings;

/* What the settings are read from. `defaults` starts as an empty object, and saves work between
 * calls. */
typedef struct {
    const cJSON *definition, *file_names;
    cJSON *defaults;
} SettingsSource;

/* Those that are not defaults, those that an earlier release implied, and those whose paths are
 * keys of `wanted`, which may be NULL. */
Settings settings_of(SettingsSource source, DefinitionPart part, const TextMap *wanted);
void settings_free(Settings *settings);

/* NULL if it is not among them. */
const Setting *settings_find(const Settings *settings, const char *path);

/* The setting that all others of the part are changes to, such as "config.preset"; or "". */
const char *settings_head_path(DefinitionPart part);

/* Without the "config.", "policy." or "input." that a title leaves out. */
const char *settings_short_path(const char *path);

/* The part that a top-level field of a definition belongs to. False for those such as `name`. */
bool settings_part_of_field(const char *field, DefinitionPart *part);

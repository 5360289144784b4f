/* The top-level fields that a route takes beside a definition, such as a sweep's `vary`. They are
 * gathered in a JSON object, under the names of their rows and as the user wrote them. */
#pragma once

#include "base/json.h"

/* How a form sets the field. Text that starts with '{' or '[' is JSON, except for EXTRA_TEXT. */
typedef enum {
    EXTRA_TEXT,    /* NAME=TEXT */
    EXTRA_VALUE,   /* also NAME.A.B=TEXT, which nests */
    EXTRA_PROGRAM, /* like EXTRA_VALUE, but an upload is stored and stands as "sha256:HEX" */
    EXTRA_ARCHIVE, /* likewise, but it is unpacked and not stored */
    EXTRA_LISTS,   /* NAME.PATH=TEXT has all of PATH as its key; repeated, it makes a list */
} ExtraKind;

/* A table of them ends with a row that has no name. */
typedef struct {
    const char *name;
    ExtraKind kind;
} ExtraField;

/* The row that the dotted `path` starts with, or NULL. */
const ExtraField *extras_find(const ExtraField *table, const char *path);

/* Sets what `path` names, from a form's text. */
bool extras_set(cJSON *extras, const ExtraField *field, const char *path, const char *text,
                Error *error);

/* Moves the table's fields out of `draft`. What `extras` holds already wins over them. */
bool extras_take(cJSON *extras, const ExtraField *table, cJSON *draft, Error *error);

/* Turns a command line into a draft, and into the extra fields of a sweep or a gate. */
#pragma once

#include "analysis/extras.h"
#include "cli/arguments.h"
#include "cli/host_files.h"
#include "experiment/definition.h"

/* Set the first two members, and call composition_free at the end whatever happens. */
typedef struct {
    const Arguments *arguments;
    const ExtraField *fields; /* that the command takes beside a definition's; may be NULL */

    TextList settings; /* from compose_option */
    HostFiles files;   /* all that the command line names */
    cJSON *draft, *extras;
} Composition;

/* Notes that an option of the command's own sets a field, unless `text` is NULL. --set wins. */
void compose_option(Composition *composition, const char *path, const char *text);

/* `program` is BINARY and its arguments, or empty, and ends with NULL. */
bool compose(Composition *composition, char **program, Error *error);

/* Names a draft that has no name after its binary's file, as the API does for an upload. */
void compose_default_name(Composition *composition);

/* Parses the draft, or one that was made from it, and unpacks its archive. */
Definition *compose_definition(Composition *composition, const cJSON *draft, Error *error);

void composition_free(Composition *composition);

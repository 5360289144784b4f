/* Host files as the values of fields, as uploads are in a form. */
#pragma once

#include "cli/compose.h"

/* Reads `file`, and gives what `field` is set to: "sha256:HEX", or the file's text. The
 * caller frees it. */
char *file_value_read(Composition *composition, const char *field, const char *file, Error *error);

/* Replaces each value of the extra fields that names a file: "@FILE" for any field that takes one,
 * and a bare "FILE" for a program or an input. */
bool file_values_resolve(Composition *composition, Error *error);

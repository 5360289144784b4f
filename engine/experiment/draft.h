/* A draft is a definition as the user gave it: a JSON object, not yet checked. Start from
 * cJSON_CreateObject or draft_decode, change it here, and hand it to definition_parse. */
#pragma once

#include "base/options/limits.h"

/* Reads a JSON object from a file or a request's body, in any form that json_parse_document takes.
 */
cJSON *draft_decode(Bytes file, const Limits *limits, Error *error);

/* Sets the field at a dotted path, such as "config.l1d.size" or "labels.branch", from text.
 * - "args", "stdin", "env", "files" and "archive" are short for the fields of "input".
 * - Text that starts with '{' or '[' is JSON, where the field is not itself text.
 * - "config" also takes whatever draft_set_config does, and "args" is split as by a shell.
 * The order of calls does not matter: "policy" after "policy.unit" keeps the unit. */
bool draft_set(cJSON *draft, const char *path, const char *text, Error *error);

/* Likewise from a text file, in any encoding that text_decode reads. */
bool draft_set_file(cJSON *draft, const char *path, Bytes file, Error *error);

/* Likewise from a JSON value, which is copied. */
bool draft_set_json(cJSON *draft, const char *path, const cJSON *value, Error *error);

/* Sets "config" from a file: a preset's name, a JSON object, or sim-outorder flags. */
bool draft_set_config(cJSON *draft, Bytes file, Error *error);

/* Appends the text that draft_set_file would set the field at `path` to. */
bool draft_decode_field(const char *path, Bytes file, Buffer *text, Error *error);

/* With "input." before it, if it is short for that. The caller frees it. */
char *draft_full_path(const char *path);

/* The row of the field at `path`: NULL for a name in a map, or one that is not known. */
const Option *draft_option(const char *path);

/* What becomes of a file that is given for the field at `path`. */
typedef enum {
    DRAFT_FILE_TEXT,     /* the field gets its text */
    DRAFT_FILE_ARTIFACT, /* it is kept as it is, and the field gets its digest */
    DRAFT_FILE_ARCHIVE,  /* the field gets its digest, and it is unpacked */
} DraftFile;

DraftFile draft_file_kind(const char *path);

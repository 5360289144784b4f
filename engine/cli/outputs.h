/* What `axpsim run` writes on the host: the guest's files, and JSON documents. */
#pragma once

#include "base/json.h"
#include "guest/guest.h"

typedef struct {
    char *path; /* owned; NULL until a temporary folder has been made */
    size_t saved;
    Error error; /* the first failure, if its kind is not ERROR_NONE */
} OutputFolder;

/* Makes the folder now, so that a bad path shows before the run. With a NULL `path`, the first file
 * makes a new temporary folder. */
bool output_folder_open(OutputFolder *folder, const char *path, Error *error);
void output_folder_save(OutputFolder *folder, const GuestFile *file);
void output_folder_close(OutputFolder *folder);

/* Whether output_json could write there. It changes nothing. */
bool output_check_path(const char *path, Error *error);

/* A `path` of "-" is standard output. */
bool output_bytes(const char *path, Bytes contents, Error *error);
bool output_json(const char *path, const cJSON *document, Error *error);

/* Likewise, or as CSV if the name ends in .csv. That has no rows unless they are a list. */
bool output_samples(const char *path, const cJSON *samples, Error *error);

/* Prints a report, and writes its JSON to `json_path` unless that is NULL. If that is standard
 * output, only the JSON goes there. */
bool output_report(Bytes text, const cJSON *json, const char *json_path, Error *error);

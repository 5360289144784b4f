/* The names that files had when they were given. A definition holds only their hashes or their
 * text, which tell a reader nothing. */
#pragma once

#include "experiment/definition.h"

/* Zeroed, it knows none. */
typedef struct {
    TextMap by_value;
    TextMap paths; /* likewise: the field that each name came with */
    char *config;  /* of the file that set "config" outside `vary` */
} FileNames;

/* The file `name` gave `value`, which is "sha256:HEX" or its text, to the field at `path`. Within
 * `vary` that starts with "vary.". A name that is not fit to show is passed over. */
void file_names_note(FileNames *names, const char *path, const char *value, const char *name);

/* NULL if no file gave this value. */
const char *file_names_find(const FileNames *names, const cJSON *value);
const char *file_names_of_digest(const FileNames *names, const Digest *digest);

/* {PATH: NAME} for one run, which the caller owns: its program, standard input, archive, modules
 * and machine, and each of the `varied` values. Any of the three may be NULL. */
cJSON *file_names_of_run(const FileNames *names, const Definition *definition, const cJSON *draft,
                         const cJSON *varied);

void file_names_free(FileNames *names);

/* Host files read into memory, and found again by their digests. A zeroed Artifacts is empty. */
#pragma once

#include "base/hash.h"
#include "base/limits.h"

typedef struct {
    Digest digest;
    Buffer contents;
} Artifact;

typedef struct {
    Artifact *items;
    size_t count, capacity;
    uint64_t input_bytes;
} Artifacts;

/* A `path` of "-" is standard input. */
bool artifacts_add_binary(Artifacts *artifacts, const char *path, const Limits *limits,
                          Digest *digest, Error *error);
bool artifacts_add_input(Artifacts *artifacts, const char *path, const Limits *limits,
                         Digest *digest, Error *error);

/* Adds every regular file below `folder`, following links, and lists each by its relative path with
 * its digest in the object `files`. */
bool artifacts_add_folder(Artifacts *artifacts, const char *folder, const Limits *limits,
                          cJSON *files, Error *error);

bool artifacts_find(const Artifacts *artifacts, const Digest *digest, Bytes *contents,
                    Error *error);
void artifacts_free(Artifacts *artifacts);

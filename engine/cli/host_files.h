/* Host files read into memory, and found again by their digests. A zeroed HostFiles is empty. */
#pragma once

#include "base/hash.h"
#include "base/limits.h"

typedef struct {
    Digest digest;
    Buffer contents;
} HostFile;

typedef struct {
    HostFile *items;
    size_t count, capacity;
    uint64_t input_bytes;
} HostFiles;

/* A `path` of "-" is standard input. */
bool host_files_add_binary(HostFiles *host_files, const char *path, const Limits *limits,
                           Digest *digest, Error *error);
bool host_files_add_input(HostFiles *host_files, const char *path, const Limits *limits,
                          Digest *digest, Error *error);

/* Adds every regular file below `folder`, following links, and lists each by its relative path with
 * its digest in the object `files`. */
bool host_files_add_folder(HostFiles *host_files, const char *folder, const Limits *limits,
                           cJSON *files, Error *error);

bool host_files_find(const HostFiles *host_files, const Digest *digest, Bytes *contents,
                     Error *error);
void host_files_free(HostFiles *host_files);

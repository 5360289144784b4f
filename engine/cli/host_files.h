/* Host files read into memory, and found again by their digests. A zeroed HostFiles is empty. */
#pragma once

#include "analysis/file_names.h"
#include "base/hash.h"
#include "base/options/limits.h"

typedef struct {
    Digest digest;
    Bytes contents;
    Buffer owned; /* empty for a file of an archive */
} HostFile;

typedef struct {
    Digest digest;
    Buffer contents; /* of all its files */
    TextMap files;   /* their paths, with their digests */
} HostArchive;

typedef struct {
    HostFile *items;
    size_t count, capacity;
    HostArchive *archives; /* those that have been unpacked */
    size_t archive_count, archive_capacity;
    uint64_t input_bytes;
    FileNames names;
    cJSON *from_files; /* the same for a server, as FromFiles of openapi.yaml; or NULL */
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

/* Reads an archive, whose files count against the limits only once it is unpacked. */
bool host_files_add_archive(HostFiles *host_files, const char *path, const Limits *limits,
                            Digest *digest, Error *error);

/* Adds the files of the archive with that digest, and returns a map from path to digest, which
 * lasts until the next call. */
const TextMap *host_files_unpack(HostFiles *host_files, const Digest *archive, const Limits *limits,
                                 Error *error);

/* As file_names_note, for the file at the path `file`. */
void host_files_note_name(HostFiles *host_files, const char *field, const char *value,
                          const char *file);

bool host_files_find(const HostFiles *host_files, const Digest *digest, Bytes *contents,
                     Error *error);
void host_files_free(HostFiles *host_files);

/* The files that came with a request, known by their digests. They stay in the request's spool
 * until it has proved valid, so that a refusal stores nothing. Zeroed, the set is empty. */
#pragma once

#include "analysis/file_names.h"
#include "api/http/spool.h"
#include "base/hash.h"
#include "base/text_list.h"
#include "db/client/db.h"

typedef struct {
    Digest digest;
    Extent extent;
    bool is_new; /* set by uploads_store */
} Upload;

/* An archive of inputs is stored as its files, and itself only after uploads_keep_archives. */
typedef struct {
    Digest digest;
    Extent packed; /* with no spool if it did not come with the request */
    bool is_unpacked;
    TextMap files; /* path to digest */
} InputArchive;

/* The files of all archives together. */
typedef struct {
    Spool contents;
    uint64_t size, count;
} Unpacked;

typedef struct {
    Upload *items; /* in the order of their digests */
    size_t count, capacity;
    InputArchive *archives;
    size_t archive_count, archive_capacity;
    Unpacked *unpacked; /* NULL until the first archive */
    FileNames names;    /* also of the stored artifacts that have been looked up */
} Uploads;

bool uploads_add(Uploads *uploads, Extent extent, Digest *digest, Error *error);
const Upload *uploads_find(const Uploads *uploads, const Digest *digest);

bool uploads_add_archive(Uploads *uploads, Extent extent, Digest *digest, Error *error);

/* Finds the record of an archive, or starts it. It is valid until the next is added. */
InputArchive *uploads_archive(Uploads *uploads, const Digest *digest);

/* Makes uploads of the archives that came with the request. */
bool uploads_keep_archives(Uploads *uploads, Error *error);

/* Notes the name of a stored artifact, unless the request has given it one. */
bool uploads_recall_name(Uploads *uploads, Db *db, const Digest *digest, Error *error);

/* Appends a stored artifact to an empty spool. */
bool uploads_copy_stored(Db *db, const Digest *digest, Spool *copy, Error *error);

/* Within a transaction: stores those that the database lacks, and the names of all. */
bool uploads_store(Uploads *uploads, Db *db, Error *error);
void uploads_free(Uploads *uploads);

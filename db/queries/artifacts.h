/* Binaries and inputs, stored once by content, in chunks so that none is ever in memory whole. */
#pragma once

#include "base/hash.h"
#include "db/client/db.h"

enum { CHUNK_SIZE = 1 << 20 };

/* `size` is -1 if there is no such artifact. Like artifacts_create, it counts as a use: so an
 * artifact that a submission has found is still there when the submission refers to it. */
bool artifacts_size(Db *db, const Digest *digest, int64_t *size, Error *error);

/* Within a transaction. If `is_new`, the caller then adds the chunks. Transactions that create
 * several must go in the order of their digests, or they may deadlock. */
bool artifacts_create(Db *db, const Digest *digest, uint64_t size, bool *is_new, Error *error);
bool artifacts_add_chunk(Db *db, const Digest *digest, uint64_t start, Bytes chunk, Error *error);

/* The name that it was last uploaded under. Reading appends it, if there is one. */
bool artifacts_set_name(Db *db, const Digest *digest, const char *name, Error *error);
bool artifacts_read_name(Db *db, const Digest *digest, Buffer *name, Error *error);

/* Appends the chunk that begins at `start`: nothing, at the artifact's end. */
bool artifacts_read_chunk(Db *db, const Digest *digest, uint64_t start, Buffer *chunk,
                          Error *error);

/* Deletes some of the artifacts that no experiment, sweep or gate refers to and that nobody has
 * used for `grace_seconds`. Call it again until `deleted` is 0. */
bool artifacts_collect(Db *db, uint64_t grace_seconds, int64_t *deleted, Error *error);

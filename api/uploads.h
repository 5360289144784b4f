/* The files that came with a request, known by their digests. They stay in the request's spool
 * until it has proved valid, so that a refusal stores nothing. Zeroed, the set is empty. */
#pragma once

#include "api/http/spool.h"
#include "base/hash.h"
#include "db/db.h"

typedef struct {
    Digest digest;
    Extent extent;
    bool is_new; /* set by uploads_store */
} Upload;

typedef struct {
    Upload *items; /* in the order of their digests */
    size_t count, capacity;
} Uploads;

bool uploads_add(Uploads *uploads, Extent extent, Digest *digest, Error *error);
const Upload *uploads_find(const Uploads *uploads, const Digest *digest);

/* Within a transaction: stores those that the database lacks. */
bool uploads_store(Uploads *uploads, Db *db, Error *error);
void uploads_free(Uploads *uploads);

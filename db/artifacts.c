#include "db/artifacts.h"

bool artifacts_size(Db *db, const Digest *digest, int64_t *size, Error *error)
{
    return db_query_integer(db,
                            SQL("SELECT coalesce(max(size), -1) FROM artifacts WHERE sha256 = $1",
                                DB_TEXT(digest->hex)),
                            size, error);
}

bool artifacts_create(Db *db, const Digest *digest, uint64_t size, bool *is_new, Error *error)
{
    int64_t created;
    if (!db_query_integer(db,
                          SQL("INSERT INTO artifacts (sha256, size) VALUES ($1, $2) "
                              "ON CONFLICT DO NOTHING RETURNING 1",
                              DB_TEXT(digest->hex), DB_INTEGER(size)),
                          &created, error))
        return false;
    *is_new = created;
    return true;
}

bool artifacts_add_chunk(Db *db, const Digest *digest, uint64_t start, Bytes chunk, Error *error)
{
    return db_execute(db,
                      SQL("INSERT INTO artifact_chunks VALUES ($1, $2, $3)", DB_TEXT(digest->hex),
                          DB_INTEGER(start), DB_BYTES(chunk)),
                      error);
}

bool artifacts_read_chunk(Db *db, const Digest *digest, uint64_t start, Buffer *chunk, Error *error)
{
    return db_query_bytes(db,
                          SQL("SELECT data FROM artifact_chunks WHERE sha256 = $1 AND start = $2",
                              DB_TEXT(digest->hex), DB_INTEGER(start)),
                          chunk, error);
}

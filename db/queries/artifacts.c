#include "db/queries/artifacts.h"

#include "db/queries/chunk_cache.h"

/* A use this soon after the last is not written down, so that the submissions of one binary do not
 * wait for each other's lock on its row. */
#define STALE "used_at < now() - interval '1 minute'"

bool artifacts_size(Db *db, const Digest *digest, int64_t *size, Error *error)
{
    /* The update waits for a collector that has chosen the row, and then finds it gone. */
    DbStatement use =
        SQL("WITH touched AS ("
            "    UPDATE artifacts SET used_at = now() WHERE sha256 = ("
            "        SELECT sha256 FROM artifacts WHERE sha256 = $1 AND " STALE ")"
            "    RETURNING size)"
            "SELECT coalesce((SELECT size FROM touched),"
            "                (SELECT size FROM artifacts WHERE sha256 = $1 AND NOT " STALE "), -1)",
            DB_TEXT(digest->hex));
    return db_query_integer(db, db_planned_once(use), size, error);
}

bool artifacts_create(Db *db, const Digest *digest, uint64_t size, bool *is_new, Error *error)
{
    DbStatement insert = SQL("INSERT INTO artifacts (sha256, size) VALUES ($1, $2) "
                             "ON CONFLICT DO NOTHING RETURNING 1",
                             DB_TEXT(digest->hex), DB_INTEGER(size));
    int64_t stored_size;
    int64_t created = 0;
    if (!artifacts_size(db, digest, &stored_size, error))
        return false;
    if (stored_size < 0 &&
        !(db_check_room(db, size, error) && db_query_integer(db, insert, &created, error)))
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

bool artifacts_set_name(Db *db, const Digest *digest, const char *name, Error *error)
{
    DbStatement update =
        SQL("UPDATE artifacts SET name = $2 WHERE sha256 = $1 AND name IS DISTINCT FROM $2",
            DB_TEXT(digest->hex), DB_TEXT(name));
    return db_execute(db, db_planned_once(update), error);
}

bool artifacts_read_name(Db *db, const Digest *digest, Buffer *name, Error *error)
{
    DbStatement read = SQL("SELECT convert_to(name, 'UTF8') FROM artifacts "
                           "WHERE sha256 = $1 AND name IS NOT NULL",
                           DB_TEXT(digest->hex));
    return db_query_bytes(db, db_planned_once(read), name, error);
}

bool artifacts_read_chunk(Db *db, const Digest *digest, uint64_t start, Buffer *chunk, Error *error)
{
    DbStatement read = SQL("SELECT data FROM artifact_chunks WHERE sha256 = $1 AND start = $2",
                           DB_TEXT(digest->hex), DB_INTEGER(start));
    size_t before = chunk->size;
    if (chunk_cache_get(digest, start, chunk))
        return true;
    if (!db_query_bytes(db, read, chunk, error))
        return false;
    if (chunk->size > before)
        chunk_cache_put(digest, start, (Bytes){chunk->data + before, chunk->size - before});
    return true;
}

bool artifacts_collect(Db *db, uint64_t grace_seconds, int64_t *deleted, Error *error)
{
    /* Should an experiment come to refer to one meanwhile, its foreign key refuses the deletion. */
    DbStatement collect =
        SQL("WITH gone AS (DELETE FROM artifacts WHERE sha256 = ANY (ARRAY("
            "    SELECT sha256 FROM artifacts WHERE " STALE " - make_interval(secs => $1)"
            "    AND NOT EXISTS (SELECT FROM experiment_artifacts WHERE sha256 = artifacts.sha256)"
            "    AND NOT EXISTS (SELECT FROM named_artifacts WHERE sha256 = artifacts.sha256)"
            "    LIMIT 100 FOR UPDATE SKIP LOCKED)) RETURNING 1)"
            "SELECT count(*) FROM gone",
            DB_INTEGER(grace_seconds));
    return db_query_integer(db, collect, deleted, error);
}

#include "db/queue.h"

#include <inttypes.h>

#define LAST_FAULT "faults >= 2"

/* Requeues a running experiment, or on its third fault ends it with the failure $1. */
#define RETRY                                                                          \
    "UPDATE experiments SET faults = faults + 1, lease_until = NULL, progress = NULL," \
    "    status = CASE WHEN " LAST_FAULT " THEN 'failed' ELSE 'queued' END,"           \
    "    failure = CASE WHEN " LAST_FAULT " THEN $1::json END,"                        \
    "    finished_at = CASE WHEN " LAST_FAULT " THEN now() END "

bool queue_claim(Db *db, int64_t worker, unsigned lease_seconds, Claim *claim, Error *error)
{
    /* Unless materialised, the choice may be made again for each row, and claim several. */
    DbStatement take =
        SQL("WITH chosen AS MATERIALIZED ("
            "    SELECT id FROM experiments WHERE status = 'queued'"
            "    ORDER BY id LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED),"
            "cleared AS (DELETE FROM outputs WHERE experiment_id = (SELECT id FROM chosen))"
            "UPDATE experiments SET status = 'running', attempt = attempt + 1, worker_id = $1,"
            "    started_at = now(), lease_until = now() + make_interval(secs => $2)"
            "WHERE id = (SELECT id FROM chosen) RETURNING id, attempt, definition, limits",
            DB_INTEGER(worker), DB_INTEGER(lease_seconds));
    *claim = (Claim){0};
    DbRows *rows = db_query(db, take, error);
    if (!rows)
        return false;
    if (db_row_count(rows))
        *claim = (Claim){.id = db_integer(rows, 0, "id"),
                         .attempt = db_integer(rows, 0, "attempt"),
                         .definition = alloc_text(db_text(rows, 0, "definition")),
                         .limits = alloc_text(db_text(rows, 0, "limits"))};
    db_rows_free(rows);
    return true;
}

void claim_free(Claim *claim)
{
    free(claim->definition);
    free(claim->limits);
    *claim = (Claim){0};
}

bool queue_renew(Db *db, const Claim *claim, unsigned lease_seconds, const char *progress,
                 Error *error)
{
    /* A worker that freezes in this transaction would keep the row locked past its lease, so the
     * server is told to end the session by then. */
    DbStatement renew =
        SQL("UPDATE experiments SET progress = coalesce($4, progress),"
            "    lease_until = now() + make_interval(secs => $3::integer)"
            "WHERE id = $1 AND attempt = $2 AND status = 'running' "
            "RETURNING 1, set_config('idle_in_transaction_session_timeout', $3 || 's', true)",
            DB_INTEGER(claim->id), DB_INTEGER(claim->attempt), DB_INTEGER(lease_seconds),
            DB_TEXT(progress));
    int64_t held;
    if (!db_query_integer(db, renew, &held, error))
        return false;
    return held ||
           error_set(error, ERROR_CANCELLED,
                     "experiment %" PRId64 " was cancelled, or given to another worker", claim->id);
}

bool queue_finish(Db *db, const Claim *claim, const char *result, const Digest *work, Error *error)
{
    DbStatement finish =
        SQL("WITH stored AS (INSERT INTO results (experiment_id, result) VALUES ($1, $2))"
            "UPDATE experiments SET status = 'done', work = $3, finished_at = now(),"
            "    lease_until = NULL, progress = NULL WHERE id = $1",
            DB_INTEGER(claim->id), DB_TEXT(result), DB_TEXT(work->hex));
    return db_execute(db, finish, error);
}

bool queue_fail(Db *db, const Claim *claim, const char *failure, Error *error)
{
    DbStatement fail = SQL("UPDATE experiments SET status = 'failed', failure = $2,"
                           "    finished_at = now(), lease_until = NULL WHERE id = $1",
                           DB_INTEGER(claim->id), DB_TEXT(failure));
    return db_execute(db, fail, error);
}

bool queue_retry(Db *db, const Claim *claim, const char *failure, Error *error)
{
    return db_execute(db, SQL(RETRY "WHERE id = $2", DB_TEXT(failure), DB_INTEGER(claim->id)),
                      error);
}

bool queue_release(Db *db, const Claim *claim, Error *error)
{
    DbStatement release = SQL("UPDATE experiments SET status = 'queued', lease_until = NULL,"
                              "    progress = NULL WHERE id = $1",
                              DB_INTEGER(claim->id));
    return db_execute(db, release, error);
}

bool queue_expire(Db *db, const char *failure, Error *error)
{
    DbStatement expire = SQL(RETRY "WHERE id IN (SELECT id FROM experiments"
                                   "    WHERE status = 'running' AND lease_until < now()"
                                   "    FOR NO KEY UPDATE SKIP LOCKED)",
                             DB_TEXT(failure));
    return db_execute(db, expire, error);
}

#include "db/queries/queue.h"

#include <inttypes.h>

#include "db/client/topic.h"

/* Requeues a running experiment and raises `count`, or ends it with the failure $1 if that reaches
 * $2. */
#define RETRY(count)                                                                         \
    "UPDATE experiments SET lease_until = NULL, progress = NULL, " count " = " count " + 1," \
    "    status = CASE WHEN " count " + 1 >= $2 THEN 'failed' ELSE 'queued' END,"            \
    "    failure = CASE WHEN " count " + 1 >= $2 THEN $1::json END,"                         \
    "    finished_at = CASE WHEN " count " + 1 >= $2 THEN now() END "

/* Apart from the claim itself: a worker that froze while a large answer was being sent would keep
 * that statement from committing, and the experiment locked without a lease. */
static bool read_claim(Db *db, Claim *claim, Error *error)
{
    DbRows *rows = db_query(db,
                            SQL("SELECT definition, limits, owner, engine_version,"
                                "       json_build_array(owner, program, limits) AS isolation_key,"
                                "       (SELECT $2::bigint <> ANY (faulted_workers) FROM queue"
                                "        WHERE id = $1) AS faulted_elsewhere "
                                "FROM experiments WHERE id = $1",
                                DB_INTEGER(claim->id), DB_INTEGER(claim->worker)),
                            error);
    if (!rows)
        return false;
    if (db_row_count(rows)) {
        claim->definition = alloc_text(db_text(rows, 0, "definition"));
        claim->limits = alloc_text(db_text(rows, 0, "limits"));
        claim->owner = alloc_text(db_text(rows, 0, "owner"));
        claim->engine_version = alloc_text(db_text(rows, 0, "engine_version"));
        claim->faulted_elsewhere = db_boolean(rows, 0, "faulted_elsewhere");
        claim->isolation_key = hash_bytes(bytes_of_text(db_text(rows, 0, "isolation_key")));
    }
    db_rows_free(rows);
    return true;
}

static bool take(Db *db, DbStatement statement, int64_t worker, Claim *claim, Error *error)
{
    DbRows *rows = db_query(db, statement, error);
    if (!rows)
        return false;
    *claim = (Claim){.id = db_integer(rows, 0, "claimed"),
                     .attempt = db_integer(rows, 0, "claimed_attempt"),
                     .worker = worker};
    db_rows_free(rows);
    return true;
}

bool queue_claim(Db *db, int64_t worker, unsigned lease_seconds, Claim *claim, Error *error)
{
    DbStatement next = SQL("SELECT * FROM claim_next($1, make_interval(secs => $2))",
                           DB_INTEGER(worker), DB_INTEGER(lease_seconds));
    *claim = (Claim){0};
    do { /* again, if it is deleted between the two steps */
        if (!take(db, next, worker, claim, error) || (claim->id && !read_claim(db, claim, error)))
            return false;
    } while (claim->id && !claim->definition);
    return true;
}

bool queue_preempt(Db *db, const Claim *claim, unsigned lease_seconds, Claim *successor,
                   Error *error)
{
    DbStatement preempt =
        SQL("SELECT * FROM preempt($1, make_interval(secs => $2), $3)", DB_INTEGER(claim->worker),
            DB_INTEGER(lease_seconds), DB_INTEGER(claim->id));
    *successor = (Claim){0};
    bool asked = db_begin(db, error) && queue_renew(db, claim, lease_seconds, NULL, error) &&
                 take(db, preempt, claim->worker, successor, error);
    if (db_end(db, asked, error) && (!successor->id || read_claim(db, successor, error)) &&
        (!successor->id || successor->definition))
        return true;
    claim_free(successor);
    return false;
}

bool queue_undo(Db *db, const Claim *claim, Error *error)
{
    return db_execute(db, SQL("SELECT undo_attempt($1)", DB_INTEGER(claim->id)), error);
}

bool queue_decline(Db *db, const Claim *claim, Error *error)
{
    DbStatement note = SQL("UPDATE queue SET declined_by = declined_by || $2::bigint WHERE id = $1",
                           DB_INTEGER(claim->id), DB_INTEGER(claim->worker));
    bool declined = db_begin(db, error) && queue_renew(db, claim, 0, NULL, error) &&
                    db_execute(db, note, error) && queue_undo(db, claim, error);
    return db_end(db, declined, error);
}

bool queue_is_drained(Db *db, int64_t worker, bool *drained, Error *error)
{
    DbStatement look = SQL(
        "SELECT (EXISTS (SELECT FROM queue job"
        "                WHERE NOT running AND can_run((SELECT find_worker($1)), job)"
        "                  AND (SELECT running FROM queue WHERE id = job.after_id) IS NOT FALSE)"
        "     OR EXISTS (SELECT FROM experiments"
        "                WHERE status = 'running' AND lease_until < now()))::int",
        DB_INTEGER(worker));
    int64_t remains;
    if (!db_query_integer(db, look, &remains, error))
        return false;
    *drained = !remains;
    return true;
}

void claim_free(Claim *claim)
{
    free(claim->definition);
    free(claim->limits);
    free(claim->owner);
    free(claim->engine_version);
    *claim = (Claim){0};
}

static bool renew_lease(Db *db, DbStatement renew, const Claim *claim, Error *error)
{
    int64_t held;
    if (!db_query_integer(db, renew, &held, error))
        return false;
    return held ||
           error_set(error, ERROR_CANCELLED,
                     "experiment %" PRId64 " was cancelled, or given to another worker", claim->id);
}

bool queue_renew(Db *db, const Claim *claim, unsigned lease_seconds, const char *progress,
                 Error *error)
{
    DbStatement renew =
        SQL("UPDATE experiments SET progress = coalesce($4, progress),"
            "    lease_until = now() + make_interval(secs => $3::integer)"
            "WHERE id = $1 AND attempt = $2 AND worker_id = $5 AND status = 'running' "
            "RETURNING 1",
            DB_INTEGER(claim->id), DB_INTEGER(claim->attempt), DB_INTEGER(lease_seconds),
            DB_TEXT(progress), DB_INTEGER(claim->worker));
    return renew_lease(db, renew, claim, error);
}

bool queue_renew_cancelled(Db *db, const Claim *claim, unsigned lease_seconds, Error *error)
{
    DbStatement renew =
        SQL("UPDATE experiments SET lease_until = now() + make_interval(secs => nullif($3::int, 0))"
            "WHERE id = $1 AND attempt = $2 AND worker_id = $4 AND status = 'cancelled'"
            "    AND lease_until IS NOT NULL RETURNING 1",
            DB_INTEGER(claim->id), DB_INTEGER(claim->attempt), DB_INTEGER(lease_seconds),
            DB_INTEGER(claim->worker));
    DbStatement announce =
        SQL("SELECT pg_notify('axpsim', $1)", DB_TEXT(topic_of_experiment(claim->id).text));
    return renew_lease(db, renew, claim, error) &&
           (lease_seconds || db_execute(db, announce, error));
}

bool queue_finish(Db *db, const Claim *claim, const char *result, const Digest *work, Error *error)
{
    /* A result of another version is not the one that the identity names, so none may reuse it. */
    DbStatement finish =
        SQL("WITH stored AS (INSERT INTO results (experiment_id, result) VALUES ($1, $2)"
            "                RETURNING engine_version)"
            "UPDATE experiments SET status = 'done', work = $3, finished_at = now(),"
            "    identity = CASE WHEN engine_version = (TABLE stored) THEN identity END,"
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
    DbStatement note = SQL("UPDATE queue SET faulted_workers = faulted_workers || $2::bigint,"
                           "    faulted_hosts = faulted_hosts || (find_worker($2)).host "
                           "WHERE id = $1",
                           DB_INTEGER(claim->id), DB_INTEGER(claim->worker));
    return db_execute(db, note, error) &&
           db_execute(db,
                      SQL(RETRY("faults") "WHERE id = $3", DB_TEXT(failure),
                          DB_INTEGER(QUEUE_MOST_FAULTS), DB_INTEGER(claim->id)),
                      error);
}

bool queue_release(Db *db, const Claim *claim, Error *error)
{
    DbStatement release = SQL("UPDATE experiments SET status = 'queued', lease_until = NULL,"
                              "    progress = NULL WHERE id = $1",
                              DB_INTEGER(claim->id));
    return db_execute(db, release, error);
}

bool queue_expire(Db *db, int64_t dead_worker, unsigned grace_seconds, const char *failure,
                  Error *error)
{
    DbStatement notice =
        SQL("UPDATE queue SET overdue_since = now() WHERE id = ANY (ARRAY("
            "    SELECT id FROM queue WHERE running AND (SELECT lease_until"
            "        BETWEEN overdue_since AND now() FROM experiments WHERE id = queue.id)"
            "    FOR NO KEY UPDATE SKIP LOCKED))");
    DbStatement expire =
        SQL(RETRY("lapses") "WHERE id = ANY (ARRAY("
                            "    SELECT id FROM experiments e WHERE status = 'running' AND "
                            "(worker_id = $3 OR ("
                            "        SELECT greatest(overdue_since, (SELECT backend_start"
                            "                   FROM pg_stat_get_activity(pg_backend_pid())))"
                            "               <= now() - make_interval(secs => $4)"
                            "        FROM queue WHERE id = e.id AND overdue_since > e.lease_until))"
                            "    FOR NO KEY UPDATE SKIP LOCKED))",
            DB_TEXT(failure), DB_INTEGER(QUEUE_MOST_LAPSES), DB_INTEGER(dead_worker),
            DB_INTEGER(grace_seconds));
    return db_execute(db, notice, error) && db_execute(db, expire, error);
}

bool queue_release_stragglers(Db *db, Error *error)
{
    /* It reads one index entry for each leader, however many follow it. */
    DbStatement release =
        SQL("WITH RECURSIVE leaders AS ("
            "    SELECT 0::bigint AS id"
            "    UNION ALL"
            "    SELECT (SELECT min(after_id) FROM queue WHERE after_id > leaders.id)"
            "    FROM leaders WHERE id IS NOT NULL)"
            "SELECT release_followers(id) FROM leaders "
            "WHERE id > 0 AND (SELECT id FROM queue WHERE id = leaders.id) IS NULL");
    return db_execute(db, release, error);
}

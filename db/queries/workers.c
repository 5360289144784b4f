#include "db/queries/workers.h"

bool workers_announce(Db *db, WorkerEntry *worker, unsigned seconds, Error *error)
{
    /* An expired row stays while it holds an experiment, whose lapse needs its host. */
    DbStatement announce =
        SQL("WITH expired AS (DELETE FROM workers WHERE id IN ("
            "    SELECT id FROM workers WHERE expires_at < now() AND id <> $1"
            "        AND id <> ALL (ARRAY(SELECT worker_id FROM experiments"
            "                             WHERE status = 'running'))"
            "    FOR UPDATE SKIP LOCKED))"
            "INSERT INTO workers (id, host, pid, engine_version, expires_at, core_pool, pid_space,"
            "    has_libraries, problem)"
            "OVERRIDING SYSTEM VALUE VALUES ("
            "    coalesce(nullif($1, 0), nextval('workers_id_seq')), $2, $3, $4,"
            "    now() + make_interval(secs => $5), $6, $7, $8, $9)"
            "ON CONFLICT (id) DO UPDATE SET seen_at = now(), expires_at = excluded.expires_at,"
            "    has_libraries = $8, problem = $9 "
            "RETURNING id",
            DB_INTEGER(worker->id), DB_TEXT(worker->host), DB_INTEGER(worker->pid),
            DB_TEXT(worker->engine_version), DB_INTEGER(seconds), DB_TEXT(worker->core_pool.hex),
            DB_TEXT(worker->pid_space.hex), DB_BOOLEAN(worker->has_libraries),
            DB_TEXT(worker->problem));
    return db_query_integer(db, announce, &worker->id, error);
}

bool workers_withdraw(Db *db, int64_t id, Error *error)
{
    return db_execute(db, SQL("DELETE FROM workers WHERE id = $1", DB_INTEGER(id)), error);
}

DbRows *workers_in_pid_space(Db *db, const Digest *pid_space, Error *error)
{
    return db_query(
        db,
        SQL("SELECT id, pid, expires_at > now() AS listed FROM workers WHERE pid_space = $1",
            DB_TEXT(pid_space->hex)),
        error);
}

bool workers_share_cores(Db *db, const WorkerEntry *worker, unsigned cores, unsigned *share,
                         Error *error)
{
    /* Adding each worker's rank before dividing distributes the remainder. */
    DbStatement divide =
        SQL("WITH others AS ("
            "    SELECT id, id = ANY (ARRAY(SELECT worker_id FROM experiments"
            "                               WHERE status = 'running')) AS busy"
            "    FROM workers WHERE core_pool = $2 AND id <> $1 AND is_fit(workers)),"
            "competing AS ("
            "    SELECT id FROM others WHERE busy UNION ALL"
            "    (SELECT 0 FROM queue WHERE NOT running AND turn IS NOT NULL"
            "       AND declined_by = '{}'"
            "     ORDER BY owner, turn LIMIT (SELECT count(*) FROM others WHERE NOT busy)))"
            "SELECT greatest(1, ($3 + count(*) FILTER (WHERE id > $1)) / (count(*) + 1)) "
            "FROM competing",
            DB_INTEGER(worker->id), DB_TEXT(worker->core_pool.hex), DB_INTEGER(cores));
    int64_t part;
    if (!db_query_integer(db, divide, &part, error))
        return false;
    *share = (unsigned)part;
    return true;
}

DbRows *workers_list(Db *db, Error *error)
{
    DbStatement list =
        SQL("SELECT id, host, pid, engine_version, has_libraries, problem,"
            "    rfc3339(started_at) AS started_at, rfc3339(seen_at) AS seen_at,"
            "    (SELECT max(id) FROM experiments"
            "     WHERE status = 'running' AND worker_id = workers.id) AS experiment "
            "FROM workers WHERE expires_at > now() ORDER BY id");
    return db_query(db, list, error);
}

DbRows *workers_summarise_load(Db *db, Error *error)
{
    DbStatement count =
        SQL("SELECT count(*) FILTER (WHERE NOT running) AS queued,"
            "    count(*) FILTER (WHERE running) AS running,"
            "    count(*) FILTER (WHERE NOT running AND CASE"
            "        WHEN NOT EXISTS (SELECT FROM workers w WHERE is_fit(w)) THEN true"
            "        WHEN declined_by = '{}' AND (dynamic IS NOT TRUE OR EXISTS ("
            "            SELECT FROM workers w WHERE is_fit(w) AND has_libraries)) THEN false"
            "        ELSE NOT EXISTS (SELECT FROM workers w WHERE is_fit(w) AND can_run(w, job))"
            "        END) AS unclaimable,"
            "    (SELECT count(*) FROM workers WHERE expires_at > now()) AS workers,"
            "    (SELECT count(*) FROM workers w WHERE is_fit(w)) AS fit_workers "
            "FROM queue job");
    return db_query(db, db_planned_once(count), error);
}

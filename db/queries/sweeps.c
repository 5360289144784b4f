#include "db/queries/sweeps.h"

#include "db/queries/experiments.h"

bool sweeps_create(Db *db, const NewSweep *sweep, int64_t *id, Error *error)
{
    DbStatement insert =
        SQL("INSERT INTO sweeps (owner, name, labels, definition, vary, fields, skipped, bundle)"
            "VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING id",
            DB_TEXT(sweep->owner), DB_TEXT(sweep->name), DB_TEXT(sweep->labels),
            DB_TEXT(sweep->definition), DB_TEXT(sweep->vary), DB_TEXT(sweep->fields),
            DB_TEXT(sweep->skipped), DB_TEXT(sweep->bundle));
    return db_query_integer(db, insert, id, error);
}

DbRows *sweeps_select(Db *db, const SweepFilter *filter, Error *error)
{
    DbStatement select = SQL(
        "SELECT id, name, labels, owner, fields, rfc3339(created_at) AS created_at, runs.*,"
        "    CASE WHEN $1 > 0 THEN definition END AS definition,"
        "    CASE WHEN $1 > 0 THEN vary END AS vary,"
        "    CASE WHEN $1 > 0 THEN skipped END AS skipped, bundle, amiss.*,"
        "    json_array_length(skipped) AS skipped_count,"
        "    CASE WHEN s.cancelled THEN 'cancelled'"
        "         WHEN queued + running + \"references\" = 0 THEN 'done'"
        "         WHEN elapsed IS NULL AND queued > 0 THEN 'queued' ELSE 'running' END AS status,"
        "    CASE WHEN s.cancelled OR queued + running + \"references\" = 0"
        "         THEN rfc3339(coalesce(last_end, created_at)) END AS finished_at "
        "FROM (SELECT * FROM sweeps WHERE ($1::bigint = 0 OR id = $1)"
        "        AND ($2::bigint = 0 OR id < $2) AND ($3::text IS NULL OR owner = $3)"
        "      ORDER BY id DESC LIMIT $4) s, LATERAL ("
        "    SELECT count(*) AS total, count(*) FILTER (WHERE status = 'queued') AS queued,"
        "        count(*) FILTER (WHERE status = 'running') AS running,"
        "        count(*) FILTER (WHERE status = 'done') AS done,"
        "        count(*) FILTER (WHERE status = 'failed') AS failed,"
        "        count(*) FILTER (WHERE status = 'cancelled') AS cancelled,"
        "        count(reused_from) AS reused,"
        "        count(DISTINCT reference_id) FILTER (WHERE reference_id <> e.id"
        "            AND status NOT IN ('failed', 'cancelled') AND reference_id IN ("
        "                SELECT id FROM experiments WHERE policy = 'detailed' AND " UNFINISHED "))"
        "            AS \"references\","
        "        extract(epoch FROM now() - min(started_at)) AS elapsed,"
        "        max(finished_at) AS last_end"
        "    FROM experiments e WHERE sweep_id = s.id) runs, LATERAL ("
        "    SELECT count(*) FILTER (WHERE NOT complete) AS cut_short,"
        "        count(*) FILTER (WHERE exit_code > 0) AS nonzero_exit"
        "    FROM experiments e JOIN results ON experiment_id = e.id"
        "    WHERE sweep_id = s.id AND (NOT complete OR exit_code > 0)) amiss "
        "ORDER BY id DESC",
        DB_INTEGER(filter->id), DB_INTEGER(filter->before), DB_TEXT(filter->owner),
        DB_INTEGER(filter->limit));
    return db_query(db, select, error);
}

DbRows *sweeps_select_runs(Db *db, int64_t sweep, int64_t after, size_t limit, Error *error)
{
    DbStatement select =
        SQL("SELECT id, program, json_build_object('id', id, 'status', status, 'varied', varied,"
            "    'file_names', file_names, 'definition', definition, 'failure', failure,"
            "    'result', (SELECT result FROM results WHERE experiment_id = id)) AS run "
            "FROM experiments WHERE sweep_id = $1 AND id > $2 ORDER BY id LIMIT $3",
            DB_INTEGER(sweep), DB_INTEGER(after), DB_INTEGER(limit));
    return db_query(db, select, error);
}

DbRows *sweeps_select_reproduced(Db *db, int64_t sweep, int64_t after, size_t limit, Error *error)
{
    DbStatement select =
        SQL("SELECT id, figures, (SELECT result FROM results WHERE experiment_id = id) AS result "
            "FROM experiments JOIN bundled_results ON experiment_id = id "
            "WHERE sweep_id = $1 AND id > $2 AND status IN ('done', 'failed') ORDER BY id LIMIT $3",
            DB_INTEGER(sweep), DB_INTEGER(after), DB_INTEGER(limit));
    return db_query(db, select, error);
}

DbRows *sweeps_select_artifacts(Db *db, int64_t sweep, Error *error)
{
    DbStatement select =
        SQL("SELECT sha256, size FROM artifacts WHERE sha256 IN ("
            "    SELECT sha256 FROM named_artifacts WHERE sweep_id = $1 UNION"
            "    SELECT sha256 FROM experiment_artifacts JOIN experiments ON id = experiment_id"
            "    WHERE sweep_id = $1) ORDER BY sha256",
            DB_INTEGER(sweep));
    return db_query(db, select, error);
}

bool sweeps_cancel(Db *db, int64_t id, Error *error)
{
    int64_t count;
    bool done =
        db_begin(db, error) &&
        experiments_cancel_all(db, &(ExperimentFilter){.sweep = id}, &count, error) &&
        db_execute(db, SQL("UPDATE sweeps SET cancelled = true WHERE id = $1", DB_INTEGER(id)),
                   error);
    return db_end(db, done, error);
}

bool sweeps_delete(Db *db, int64_t id, Error *error)
{
    int64_t count;
    bool done = db_begin(db, error) &&
                experiments_delete_all(db, &(ExperimentFilter){.sweep = id}, &count, error) &&
                db_execute(db, SQL("DELETE FROM sweeps WHERE id = $1", DB_INTEGER(id)), error);
    return db_end(db, done, error);
}

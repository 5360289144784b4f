#include "db/experiments.h"

#define UNFINISHED "status IN ('queued', 'running')"
#define CANCEL \
    "UPDATE experiments SET status = 'cancelled', finished_at = now(), lease_until = NULL "

bool experiments_create(Db *db, const NewExperiment *experiment, int64_t *id, Error *error)
{
    DbStatement insert =
        SQL("WITH created AS ("
            "    INSERT INTO experiments (definition, name, labels, program, preset, policy,"
            "                             limits, work, exhaustive, implicit)"
            "    SELECT d, d ->> 'name', (d -> 'labels')::jsonb, d ->> 'binary',"
            "           d #>> '{config,preset}', d #>> '{policy,name}', $2, $3, $4, $5"
            "    FROM CAST($1 AS json) AS d RETURNING id),"
            "linked AS ("
            "    INSERT INTO experiment_artifacts"
            "    SELECT DISTINCT id, unnest(string_to_array($6, ',')) FROM created)"
            "SELECT id FROM created",
            DB_TEXT(experiment->definition), DB_TEXT(experiment->limits),
            DB_TEXT(experiment->work.hex), DB_BOOLEAN(experiment->exhaustive),
            DB_BOOLEAN(experiment->implicit), DB_TEXT(experiment->artifacts));
    return db_query_integer(db, insert, id, error);
}

/* Makes those who add, cancel or delete references of one piece of work take turns. */
static bool lock_work(Db *db, int64_t id, Error *error)
{
    DbStatement lock = SQL("SELECT pg_advisory_xact_lock(hashtextextended(work, 0)) "
                           "FROM experiments WHERE id = $1",
                           DB_INTEGER(id));
    return db_execute(db, lock, error);
}

static bool find_reference(Db *db, int64_t id, const Digest *work, int64_t *found, Error *error)
{
    DbStatement find = SQL("SELECT id FROM experiments LEFT JOIN results ON experiment_id = id "
                           "WHERE policy = 'detailed' AND work = $1"
                           "  AND ((complete AND exact) OR (exhaustive AND " UNFINISHED "))"
                           "ORDER BY id <> $2, complete IS NULL, id LIMIT 1",
                           DB_TEXT(work->hex), DB_INTEGER(id));
    return db_query_integer(db, find, found, error);
}

bool experiments_attach_reference(Db *db, int64_t id, const NewExperiment *reference, Error *error)
{
    int64_t reference_id;
    if (!lock_work(db, id, error) ||
        !find_reference(db, id, &reference->work, &reference_id, error))
        return false;
    if (!reference_id && !experiments_create(db, reference, &reference_id, error))
        return false;
    DbStatement attach = SQL("UPDATE experiments SET reference_id = $2 WHERE id = $1",
                             DB_INTEGER(id), DB_INTEGER(reference_id));
    return db_execute(db, attach, error);
}

/* Each statement is planned for its own values, so a condition that is not used costs nothing. */
#define MATCHING                                                            \
    "WHERE ($1::bigint = 0 OR e.id = $1) AND ($2::bigint = 0 OR e.id < $2)" \
    "  AND ($3::text IS NULL OR e.status = $3)"                             \
    "  AND ($4::text IS NULL OR e.policy = $4)"                             \
    "  AND ($5::text IS NULL OR e.program = $5)"                            \
    "  AND ($6::text IS NULL OR e.name = $6)"                               \
    "  AND ($7::jsonb IS NULL OR e.labels @> $7) "                          \
    "ORDER BY e.id DESC LIMIT $8"

static DbRows *select_matching(Db *db, const char *sql, const ExperimentFilter *filter,
                               Error *error)
{
    DbStatement select =
        SQL(sql, DB_INTEGER(filter->id), DB_INTEGER(filter->before), DB_TEXT(filter->status),
            DB_TEXT(filter->policy), DB_TEXT(filter->binary), DB_TEXT(filter->name),
            DB_TEXT(filter->labels), DB_INTEGER(filter->limit));
    return db_query(db, select, error);
}

DbRows *experiments_select(Db *db, const ExperimentFilter *filter, Error *error)
{
    static const char sql[] =
        "SELECT e.id, status, definition, progress, failure, own.result, attempt, reference_id,"
        "       rfc3339(created_at) AS created_at, rfc3339(started_at) AS started_at,"
        "       rfc3339(finished_at) AS finished_at,"
        "       (SELECT " UNFINISHED " FROM experiments WHERE id = e.reference_id)"
        "           AS awaits_reference,"
        "       other.experiment_id AS measured_against, other.result AS reference_result "
        "FROM (SELECT * FROM experiments e " MATCHING ") e "
        "LEFT JOIN results own ON own.experiment_id = e.id "
        "LEFT JOIN results other ON other.experiment_id ="
        "    (SELECT measured_against FROM measurements WHERE experiment_id = e.id AND "
        "own.complete)"
        "ORDER BY e.id DESC";
    return select_matching(db, sql, filter, error);
}

DbRows *experiments_select_metrics(Db *db, const ExperimentFilter *filter, Error *error)
{
    return select_matching(db, "SELECT * FROM metrics e " MATCHING, filter, error);
}

static bool release_reference(Db *db, int64_t id, Error *error)
{
    DbStatement cancel =
        SQL(CANCEL "WHERE id = (SELECT reference_id FROM experiments WHERE id = $1)"
                   "  AND implicit AND " UNFINISHED " AND NOT EXISTS ("
                   "    SELECT FROM experiments other"
                   "    WHERE other.reference_id = experiments.id AND other.id <> $1"
                   "      AND other.status NOT IN ('failed', 'cancelled'))",
            DB_INTEGER(id));
    return db_execute(db, cancel, error);
}

bool experiments_cancel(Db *db, int64_t id, Error *error)
{
    DbStatement cancel = SQL(CANCEL "WHERE id = $1 AND " UNFINISHED " RETURNING 1", DB_INTEGER(id));
    int64_t cancelled;
    bool done = db_begin(db, error) && lock_work(db, id, error) &&
                db_query_integer(db, cancel, &cancelled, error) &&
                (!cancelled || release_reference(db, id, error));
    return db_end(db, done, error);
}

bool experiments_delete(Db *db, int64_t id, bool *existed, Error *error)
{
    DbStatement erase = SQL("DELETE FROM experiments WHERE id = $1 RETURNING 1", DB_INTEGER(id));
    int64_t deleted = 0;
    bool done = db_begin(db, error) && lock_work(db, id, error) &&
                release_reference(db, id, error) && db_query_integer(db, erase, &deleted, error);
    *existed = deleted;
    return db_end(db, done, error);
}

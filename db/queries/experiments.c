#include "db/queries/experiments.h"

/* A worker keeps its lease until it has stored the last of the run's output. */
#define CANCEL "UPDATE experiments e SET status = 'cancelled', finished_at = now() "

#define LOCK_REFERENCES "SELECT pg_advisory_xact_lock(hashtext('axpsim references')) "

bool experiments_lock_references(Db *db, Error *error)
{
    return db_execute(db, SQL(LOCK_REFERENCES), error);
}

bool experiments_replan(Db *db, Error *error)
{
    return db_execute(db, SQL("DISCARD PLANS"), error);
}

bool experiments_find_unfinished(Db *db, const ExperimentFilter *filter, int64_t *id, Error *error)
{
    DbStatement find =
        SQL("WITH matching AS MATERIALIZED ("
            "    SELECT id, status, reference_id FROM experiments e WHERE " FILTER_CONDITION ")"
            "SELECT max(id) FROM matching m WHERE " UNFINISHED " OR (status = 'done' AND"
            "    (SELECT " UNFINISHED " FROM experiments WHERE id = m.reference_id))",
            FILTER_VALUES(filter));
    return db_query_integer(db, find, id, error);
}

/* Cancels the implicit references that only the matching experiments need. */
static bool release_references(Db *db, const ExperimentFilter *filter, Error *error)
{
    DbStatement cancel =
        SQL("WITH leaving AS MATERIALIZED (SELECT id, reference_id FROM experiments e"
            "    WHERE " FILTER_CONDITION " AND reference_id IS NOT NULL),"
            "staying AS (SELECT id, reference_id FROM experiments"
            "    WHERE reference_id = ANY (ARRAY(SELECT reference_id FROM leaving))"
            "      AND status NOT IN ('failed', 'cancelled') EXCEPT SELECT * FROM leaving)" CANCEL
            "WHERE implicit AND " UNFINISHED " AND id = ANY (ARRAY("
            "    SELECT reference_id FROM leaving EXCEPT SELECT reference_id FROM staying))",
            FILTER_VALUES(filter));
    return db_execute(db, cancel, error);
}

static bool prepare_change(Db *db, const ExperimentFilter *filter, Error *error)
{
    DbStatement lock =
        SQL(LOCK_REFERENCES "WHERE EXISTS (SELECT FROM experiments e WHERE " FILTER_CONDITION
                            "AND (reference_id IS NOT NULL OR policy = 'detailed'))",
            FILTER_VALUES(filter));
    return db_execute(db, lock, error) && (filter->id || experiments_replan(db, error));
}

bool experiments_cancel_all(Db *db, const ExperimentFilter *filter, int64_t *count, Error *error)
{
    DbStatement cancel = SQL("WITH cancelled AS (" CANCEL "WHERE " FILTER_CONDITION
                             "AND " UNFINISHED " RETURNING 1) SELECT count(*) FROM cancelled",
                             FILTER_VALUES(filter));
    return prepare_change(db, filter, error) && db_query_integer(db, cancel, count, error) &&
           ((filter->id && !*count) || release_references(db, filter, error));
}

bool experiments_delete_all(Db *db, const ExperimentFilter *filter, int64_t *count, Error *error)
{
    DbStatement erase = SQL("WITH deleted AS (DELETE FROM experiments e WHERE " FILTER_CONDITION
                            "RETURNING 1) SELECT count(*) FROM deleted",
                            FILTER_VALUES(filter));
    return prepare_change(db, filter, error) && release_references(db, filter, error) &&
           db_query_integer(db, erase, count, error);
}

bool experiments_cancel(Db *db, int64_t id, Error *error)
{
    int64_t count;
    bool done = db_begin(db, error) &&
                experiments_cancel_all(db, &(ExperimentFilter){.id = id}, &count, error);
    return db_end(db, done, error);
}

bool experiments_delete(Db *db, int64_t id, bool *existed, Error *error)
{
    int64_t count = 0;
    bool done = db_begin(db, error) &&
                experiments_delete_all(db, &(ExperimentFilter){.id = id}, &count, error);
    *existed = count;
    return db_end(db, done, error);
}

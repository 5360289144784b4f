#include "db/queries/comparisons.h"

#define IDS "string_to_array($1, ',')::bigint[]"

DbRows *comparisons_select_runs(Db *db, const ExperimentFilter *filter, Error *error)
{
    DbStatement select = SQL(
        "SELECT * FROM (SELECT id, name, status, failure ->> 'message' AS failure, seed, program,"
        "                      workload, machine, method, work, policy = 'detailed' AS detailed,"
        "                      varied -> 'name' IS NOT NULL AS named_by_case"
        "               FROM experiments e WHERE " FILTER_CONDITION "LIMIT $13) e "
        "ORDER BY id",
        FILTER_VALUES(filter), DB_INTEGER(filter->limit));
    return db_query(db, select, error);
}

DbRows *comparisons_select_results(Db *db, const char *ids, Error *error)
{
    DbStatement select =
        SQL("SELECT (SELECT result FROM results WHERE experiment_id = id) AS result "
            "FROM unnest(" IDS ") WITH ORDINALITY AS wanted (id, place) ORDER BY place",
            DB_TEXT(ids));
    return db_query(db, select, error);
}

DbRows *comparisons_select_definitions(Db *db, const char *ids, Error *error)
{
    return db_query(db,
                    SQL("SELECT id, definition, file_names FROM experiments WHERE id = ANY (" IDS
                        ")",
                        DB_TEXT(ids)),
                    error);
}

DbRows *comparisons_select_references(Db *db, const char *ids, Error *error)
{
    /* OFFSET keeps the planner from looking each reference up twice. */
    DbStatement select =
        SQL("SELECT * FROM (SELECT experiment_id AS id, measured_against FROM measurements"
            "               WHERE experiment_id = ANY (" IDS ") OFFSET 0) pairs "
            "WHERE measured_against IS NOT NULL ORDER BY measured_against",
            DB_TEXT(ids));
    return db_query(db, select, error);
}

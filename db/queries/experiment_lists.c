/* A list is read in two steps: an index gives the ids of one page, and only those rows are
 * widened. */
#include "db/queries/experiments.h"

const SortKey experiment_sort_keys[] = {
    {"id", SORT_INTEGER, false},
    {"name", SORT_TEXT, false},
    {"status", SORT_TEXT, false},
    {"program", SORT_TEXT, false},
    {"preset", SORT_TEXT, false},
    {"policy", SORT_TEXT, false},
    {"instructions", SORT_INTEGER, true},
    {"cycles", SORT_NUMBER, true},
    {"cpi", SORT_NUMBER, true},
    {"estimated_error", SORT_NUMBER, true},
    {"estimated_speedup", SORT_NUMBER, true},
    {"cpu_seconds", SORT_NUMBER, true},
    {0},
};

/* A run that does not know its length takes it from a finished run of the same workload. */
#define PROGRESS                                                                            \
    "e.progress, CASE WHEN e.status = 'running'"                                            \
    "    THEN extract(epoch FROM now() - e.pass_started_at) END AS pass_seconds,"           \
    "CASE WHEN e.status = 'running' THEN ("                                                 \
    "    SELECT instructions FROM experiments same JOIN results ON experiment_id = same.id" \
    "    WHERE same.workload = e.workload AND same.status = 'done' AND complete LIMIT 1)"   \
    "END AS known_length "

/* Of the result `other`, the part that errors and speed-ups are measured against. */
#define RATE(name) "'" name "', json_build_object('value', other." name "_miss_rate)"
#define CACHE_RATES RATE("l1i") "," RATE("l1d") "," RATE("l2") "," RATE("l3")
#define TLB_RATES RATE("itlb") "," RATE("dtlb") "," RATE("stlb")
#define RATES CACHE_RATES "," TLB_RATES "," RATE("branch")
#define REFERENCE_RESULT                                                  \
    "json_build_object('complete', other.complete, 'exact', other.exact," \
    "    'cpi', json_build_object('value', other.cpi),"                   \
    "    'cost', json_build_object('cpu_seconds', other.cpu_seconds),"    \
    "    'miss_rates', json_build_object(" RATES ")) AS reference_result,"

/* Each reads the one experiment `page.id`. */
static const char *const views[] = {
    [VIEW_FULL] =
        "SELECT e.id, status, owner, definition, failure, own.result, attempt, reference_id,"
        "       reused_from IS NOT NULL AS reused, reused_from, sweep_id, varied, file_names,"
        "       name, program, preset, policy, own.instructions, own.cycles, own.cpi, "
        "own.estimated_error,"
        "       own.estimated_speedup, own.cpu_seconds,"
        "       rfc3339(created_at) AS created_at, rfc3339(started_at) AS started_at,"
        "       rfc3339(finished_at) AS finished_at,"
        "       (SELECT " UNFINISHED " FROM experiments WHERE id = e.reference_id)"
        "           AS awaits_reference,"
        "       other.experiment_id AS measured_against, " REFERENCE_RESULT PROGRESS
        "FROM experiments e LEFT JOIN results own ON own.experiment_id = e.id "
        "LEFT JOIN results other ON other.experiment_id = (SELECT measured_against"
        "    FROM measurements WHERE experiment_id = e.id AND own.complete)"
        "WHERE e.id = page.id",
    [VIEW_METRICS] = "SELECT * FROM metrics WHERE id = page.id",
    [VIEW_VARIED] =
        "SELECT m.*, e.varied, e.file_names,"
        "    (SELECT result -> 'cpi_stack' FROM results WHERE experiment_id = id) AS cpi_stack "
        "FROM metrics m JOIN experiments e USING (id) WHERE id = page.id",
    [VIEW_SUMMARY] = "SELECT m.*, e.varied, e.file_names, " PROGRESS
                     "FROM metrics m JOIN experiments e USING (id) WHERE id = page.id",
};

/* Appends the tables that hold the key. A sweep is read whole and sorted: the planner would rather
 * walk the key's index, which it does to the end if the sweep's runs have no value yet. */
static void append_tables(Buffer *sql, const ExperimentFilter *filter, const SortKey *key,
                          const char *join)
{
    bool whole = filter->sweep && key != experiment_sort_keys;
    buffer_append_text(sql, whole ? "(SELECT * FROM experiments WHERE sweep_id = $2 OFFSET 0) e "
                                  : "experiments e ");
    if (key->of_result)
        buffer_printf(sql,
                      whole ? "%s LATERAL (SELECT * FROM results WHERE experiment_id = id"
                              "    AND status = 'done' OFFSET 0) r ON true "
                            : "%s results ON experiment_id = id AND status = 'done' ",
                      join);
}

/* $13 is the limit, and $14 and $15 are the last id and value. The rows that lack the key are
 * looked for only if the others do not fill the page. */
static void append_page(Buffer *sql, const ExperimentFilter *filter, const SortKey *key,
                        bool ascending)
{
    static const char *const types[] = {
        [SORT_TEXT] = "text", [SORT_INTEGER] = "bigint", [SORT_NUMBER] = "float8"};
    const char *direction = ascending ? "ASC" : "DESC", *beyond = ascending ? ">" : "<";
    const char *column = key->column, *id = key->of_result ? "experiment_id" : "id";
    buffer_printf(sql, "WITH keyed AS (SELECT id, %s AS key FROM ", column);
    append_tables(sql, filter, key, "JOIN");
    buffer_printf(sql,
                  "WHERE %s AND %s IS NOT NULL AND ($14::bigint = 0"
                  "    OR ($15::%s IS NOT NULL AND (%s, %s) %s ($15, $14)))"
                  "ORDER BY %s %s, %s %s LIMIT $13),",
                  FILTER_CONDITION, column, types[key->type], column, id, beyond, column, direction,
                  id, direction);
    buffer_append_text(sql, "keyless AS (SELECT id FROM ");
    append_tables(sql, filter, key, "LEFT JOIN");
    buffer_printf(sql,
                  "WHERE %s AND %s IS NULL AND ($14 = 0 OR $15 IS NOT NULL OR id %s $14)"
                  "ORDER BY id %s LIMIT $13),"
                  "page AS (SELECT * FROM keyed UNION ALL"
                  "    (SELECT id, NULL FROM keyless ORDER BY id %s"
                  "     LIMIT $13 - (SELECT count(*) FROM keyed)))",
                  FILTER_CONDITION, column, beyond, direction, direction);
}

DbRows *experiments_list(Db *db, const ExperimentFilter *filter, const ExperimentOrder *order,
                         ExperimentView view, Error *error)
{
    const char *direction = order->ascending ? "ASC" : "DESC";
    Buffer sql = {0};
    append_page(&sql, filter, order->key, order->ascending);
    /* OFFSET keeps the planner from joining whole tables in place of looking each row up. */
    buffer_printf(&sql,
                  "SELECT wide.* FROM page, LATERAL (%s OFFSET 0) wide "
                  "ORDER BY page.key %s NULLS LAST, page.id %s",
                  views[view], direction, direction);
    DbRows *rows = db_query(db,
                            SQL(buffer_text(&sql), FILTER_VALUES(filter), DB_INTEGER(filter->limit),
                                DB_INTEGER(order->last_id), DB_TEXT(order->last_value)),
                            error);
    buffer_free(&sql);
    return rows;
}

DbRows *experiments_select(Db *db, int64_t id, Error *error)
{
    char *sql = alloc_format("SELECT wide.* FROM (SELECT $1::bigint AS id) page, LATERAL (%s) wide",
                             views[VIEW_FULL]);
    DbRows *rows = db_query(db, db_planned_once(SQL(sql, DB_INTEGER(id))), error);
    free(sql);
    return rows;
}

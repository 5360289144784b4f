#include "db/queries/gates.h"

/* A push to the base branch is its own merge base, which says nothing. */
bool gates_create(Db *db, const NewGate *gate, int64_t *id, Error *error)
{
    DbStatement insert =
        SQL("INSERT INTO gates (series_id, owner, by_admin, rules, warnings, name, branch, commit,"
            "                   base_branch, base_commit, baseline_source) "
            "VALUES (nullif($1::bigint, 0), $2, $3, $4, $5, $6, nullif($7, ''), $8,"
            "        coalesce($9, 'main'), CASE WHEN same_commit($8, $10) IS NOT TRUE THEN $10 END,"
            "        CASE WHEN $11 THEN 'given' END) RETURNING id",
            DB_INTEGER(gate->series), DB_TEXT(gate->owner), DB_BOOLEAN(gate->by_admin),
            DB_TEXT(gate->rules), DB_TEXT(gate->warnings), DB_TEXT(gate->name),
            DB_TEXT(gate->branch), DB_TEXT(gate->commit), DB_TEXT(gate->base_branch),
            DB_TEXT(gate->base_commit), DB_BOOLEAN(gate->baseline_is_given));
    return db_query_integer(db, insert, id, error);
}

bool gates_add_benchmark(Db *db, const NewBenchmark *benchmark, Error *error)
{
    DbStatement insert =
        SQL("INSERT INTO gate_benchmarks (gate_id, position, name, program, varied, cap,"
            "                             baseline_id, has_baseline) "
            "VALUES ($1, $2, $3, $4, $5, nullif($6::bigint, 0), nullif($7::bigint, 0), $7 <> 0)",
            DB_INTEGER(benchmark->gate), DB_INTEGER(benchmark->position), DB_TEXT(benchmark->name),
            DB_TEXT(benchmark->program), DB_TEXT(benchmark->varied),
            DB_INTEGER(benchmark->cap <= INT64_MAX ? benchmark->cap : 0),
            DB_INTEGER(benchmark->baseline));
    return db_execute(db, insert, error);
}

bool gates_delete(Db *db, int64_t id, Error *error)
{
    return db_execute(db, SQL("DELETE FROM gates WHERE id = $1", DB_INTEGER(id)), error);
}

static bool finds_a_row(Db *db, DbStatement select, bool *found, Error *error)
{
    int64_t one = 0;
    bool asked = db_query_integer(db, select, &one, error);
    *found = one;
    return asked;
}

bool gates_hold_experiment(Db *db, int64_t experiment, bool *exists, Error *error)
{
    DbStatement hold =
        SQL("SELECT 1 FROM experiments WHERE id = $1 FOR KEY SHARE", DB_INTEGER(experiment));
    return finds_a_row(db, hold, exists, error);
}

#define MATCHING                                                              \
    "(SELECT *, gates AS whole FROM gates"                                    \
    " WHERE ($1::bigint = 0 OR id = $1) AND ($2::bigint = 0 OR id < $2)"      \
    "   AND ($3::bigint = 0 OR series_id = $3 OR ($8 AND series_id IS NULL))" \
    "   AND ($4::text IS NULL OR verdict = $4)"                               \
    "   AND ($5::text IS NULL OR coalesce(branch, base_branch) = $5)"         \
    "   AND ($6::text IS NULL OR commit = $6)"                                \
    " ORDER BY id DESC LIMIT $7) g "

static DbRows *select_matching(Db *db, const char *sql, const GateFilter *filter, Error *error)
{
    DbStatement select =
        SQL(sql, DB_INTEGER(filter->id), DB_INTEGER(filter->before), DB_INTEGER(filter->series),
            DB_TEXT(filter->verdict), DB_TEXT(filter->branch), DB_TEXT(filter->commit),
            DB_INTEGER(filter->limit), DB_BOOLEAN(filter->series == IN_NO_SERIES));
    return db_query(db, select, error);
}

DbRows *gates_select(Db *db, const GateFilter *filter, Error *error)
{
    static const char sql[] =
        "SELECT g.id, g.owner, status, verdict, summary, g.name, branch, commit,"
        "       coalesce(s.name, '') AS series,"
        "       rfc3339(g.created_at) AS created_at, rfc3339(finished_at) AS finished_at, rules,"
        "       experiment_id, round, set_baseline, accepted_by, findings, warnings, benchmarks,"
        "       accepted_rank IS NOT NULL AS accepted, g.id = pinned_id AS pinned,"
        "       CASE WHEN accepted_rank IS NOT NULL"
        "            THEN g.id = latest_accepted(s.id, g.base_branch) END AS is_baseline,"
        "       pinned_id AS series_pin, s.owner AS series_owner,"
        "       to_json(coalesce(members, '{}')) AS series_members,"
        "       CASE WHEN status = 'running' THEN gate_ahead_of(whole) END AS waiting_for,"
        "       CASE WHEN status = 'running' THEN ("
        "           SELECT bool_and(e.status = 'queued')"
        "           FROM gate_runs r JOIN experiments e ON e.id = r.experiment_id"
        "           WHERE gate_id = g.id AND e.status IN ('queued', 'running')) END AS queued,"
        "       CASE WHEN baseline_source IS NOT NULL THEN json_build_object("
        "           'source', baseline_source, 'gate_id', baseline_gate_id,"
        "           'commit', (SELECT commit FROM gates WHERE id = g.baseline_gate_id),"
        "           'experiment_id', baseline_id) END AS baseline,"
        "       (SELECT json_agg(run) FROM ("
        "           SELECT r.experiment_id, side, r.round, b.name AS benchmark"
        "           FROM gate_runs r JOIN gate_benchmarks b USING (gate_id, position)"
        "           WHERE gate_id = g.id ORDER BY r.experiment_id) run) AS runs "
        "FROM " MATCHING "LEFT JOIN series s ON s.id = series_id, LATERAL ("
        "    SELECT (array_agg(candidate_id ORDER BY position))[1] AS experiment_id,"
        "           (array_agg(baseline_id ORDER BY has_baseline DESC, position))[1] AS "
        "baseline_id,"
        "           max(round) AS round, coalesce(json_agg(json_build_object("
        "               'name', name, 'varied', varied, 'experiment_id', candidate_id,"
        "               'baseline_experiment_id', baseline_id, 'round', round) ORDER BY position)"
        "               FILTER (WHERE name IS NOT NULL), '[]') AS benchmarks"
        "    FROM gate_benchmarks WHERE gate_id = g.id) parts "
        "ORDER BY g.id DESC";
    return select_matching(db, sql, filter, error);
}

#define FIGURE(path, name) "(item #>> '{" path "}')::float8 AS " name

DbRows *gates_select_checks(Db *db, const GateFilter *filter, Error *error)
{
    // clang-format off
    static const char sql[] =
        "SELECT id AS gate_id, created_at, name, branch, commit, status, verdict,"
        "       item ->> 'metric' AS metric, item ->> 'kind' AS kind,"
        FIGURE("candidate,value", "value,") FIGURE("candidate,low", "low,")
        FIGURE("candidate,high", "high,") FIGURE("baseline,value", "baseline,")
        FIGURE("change,value", "change,") FIGURE("threshold", "threshold,")
        FIGURE("limit", "limit,") "summary, item ->> 'benchmark' AS benchmark,"
        "       (SELECT string_agg(value, ' ') FROM jsonb_array_elements_text(warnings)) AS warnings "
        "FROM " MATCHING
        "LEFT JOIN json_array_elements(findings -> 'checks') WITH ORDINALITY AS checks (item, place)"
        "    ON true "
        "ORDER BY id DESC, place";
    // clang-format on
    return select_matching(db, sql, filter, error);
}

bool gates_hold_candidate(Db *db, int64_t id, bool *fit, Error *error)
{
    DbStatement hold = SQL("SELECT FROM experiments e JOIN gate_benchmarks ON candidate_id = e.id "
                           "WHERE gate_id = $1 FOR KEY SHARE OF e",
                           DB_INTEGER(id));
    return db_execute(db, hold, error) &&
           finds_a_row(db, SQL("SELECT 1 WHERE gate_is_fit($1)", DB_INTEGER(id)), fit, error);
}

DbRows *gates_end(Db *db, int64_t id, const GateEnding *ending, Error *error)
{
    DbStatement end =
        SQL("WITH ended AS ("
            "    UPDATE gates SET verdict = $2, summary = $3, findings = $4, set_baseline = $5,"
            "        warnings = warnings || coalesce(($4::json -> 'warnings')::jsonb, '[]'),"
            "        status = CASE WHEN $2::text IS NULL THEN 'cancelled' ELSE 'done' END,"
            "        accepted_rank = CASE WHEN $5 THEN id END,"
            "        accepted_at = CASE WHEN $5 THEN clock_timestamp() END,"
            "        finished_at = clock_timestamp()"
            "    WHERE id = $1 AND status = 'running' RETURNING id)"
            "SELECT e.id FROM ended JOIN gate_runs ON gate_id = ended.id "
            "JOIN experiments e ON e.id = experiment_id WHERE e.status IN ('queued', 'running')",
            DB_INTEGER(id), DB_TEXT(ending->verdict), DB_TEXT(ending->summary),
            DB_TEXT(ending->findings), DB_BOOLEAN(ending->sets_baseline));
    return db_query(db, end, error);
}

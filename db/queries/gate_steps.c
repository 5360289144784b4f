#include "db/queries/gate_steps.h"

#include "db/queries/outputs.h"

bool gate_steps_find_due(Db *db, int64_t after, int64_t *id, Error *error)
{
    DbStatement find =
        SQL("SELECT id FROM due_gates WHERE id > $1 ORDER BY id LIMIT 1", DB_INTEGER(after));
    return db_query_integer(db, find, id, error);
}

DbRows *gate_steps_load(Db *db, int64_t id, Error *error)
{
    DbStatement load =
        SQL("SELECT owner, rules, on_base, base_commit, baseline_source, baseline_gate_id,"
            "       (SELECT commit FROM gates WHERE id = g.baseline_gate_id) AS baseline_commit,"
            "       b.name, candidate_id, baseline_id, has_baseline, round, matched, cap, spent.* "
            "FROM gates g JOIN gate_benchmarks b ON gate_id = id, LATERAL ("
            "    SELECT sum(detailed_instructions) FILTER (WHERE side = 'candidate')"
            "               AS spent_on_candidate,"
            "           sum(detailed_instructions) FILTER (WHERE side = 'baseline')"
            "               AS spent_on_baseline"
            "    FROM gate_runs r JOIN results USING (experiment_id)"
            "    WHERE r.gate_id = $1 AND r.position = b.position) spent "
            "WHERE id = $1 AND EXISTS (SELECT FROM due_gates WHERE id = $1) ORDER BY position",
            DB_INTEGER(id));
    return db_query(db, load, error);
}

bool gate_steps_choose_baseline(Db *db, int64_t id, bool ignoring_pin, Error *error)
{
    DbStatement choose =
        SQL("WITH choices AS MATERIALIZED ("
            "    SELECT gate_of_base_commit(g) AS fork, CASE WHEN NOT $2 THEN pinned_id END AS pin,"
            "           latest_accepted(s.id, g.base_branch, g.id) AS latest"
            "    FROM gates g JOIN series s ON s.id = series_id"
            "    WHERE g.id = $1 AND baseline_source IS NULL),"
            "chosen AS ("
            "    UPDATE gates SET baseline_gate_id = coalesce(fork, pin, latest),"
            "        baseline_source = CASE WHEN fork IS NOT NULL THEN 'commit'"
            "                               WHEN pin IS NOT NULL THEN 'pinned' ELSE 'latest' END"
            "    FROM choices WHERE id = $1 AND coalesce(fork, pin, latest) IS NOT NULL"
            "    RETURNING baseline_gate_id),"
            "pairs AS ("
            "    SELECT DISTINCT ON (own.position) own.position, other.candidate_id"
            "    FROM chosen JOIN gate_benchmarks other ON other.gate_id = baseline_gate_id"
            "    JOIN gate_benchmarks own ON own.gate_id = $1 AND own.program = other.program"
            "    ORDER BY own.position, own.name IS DISTINCT FROM other.name, other.position)"
            "UPDATE gate_benchmarks b SET baseline_id = pairs.candidate_id, has_baseline = true "
            "FROM pairs WHERE gate_id = $1 AND b.position = pairs.position AND NOT has_baseline",
            DB_INTEGER(id), DB_BOOLEAN(ignoring_pin));
    return db_execute(db, choose, error);
}

DbRows *gate_steps_load_run(Db *db, int64_t experiment, Error *error)
{
    DbStatement load =
        SQL("SELECT status, definition, result, failure, work, written.* "
            "FROM experiments e LEFT JOIN results ON experiment_id = id, LATERAL ("
            "    SELECT encode(sha256(coalesce(string_agg(convert_to(name, 'UTF8') || sha256(data),"
            "                                             '' ORDER BY name, start), '')), 'hex')"
            "               AS files,"
            "           sum(length(data)) AS file_bytes"
            "    FROM outputs JOIN output_chunks USING (experiment_id, number)"
            "    WHERE experiment_id = coalesce(e.reused_from, e.id)"
            "      AND starts_with(outputs.name, $2)) written "
            "WHERE id = $1 FOR KEY SHARE OF e",
            DB_INTEGER(experiment), DB_TEXT(OUTPUT_FILES));
    return db_query(db, load, error);
}

bool gate_steps_advance(Db *db, int64_t id, size_t position, const char *matched, Error *error)
{
    DbStatement advance = SQL("UPDATE gate_benchmarks SET matched = coalesce($3, matched),"
                              "    round = round + ($3::text IS NULL)::integer "
                              "WHERE gate_id = $1 AND position = $2",
                              DB_INTEGER(id), DB_INTEGER(position), DB_TEXT(matched));
    return db_execute(db, advance, error);
}

bool gate_steps_add_run(Db *db, int64_t id, size_t position, bool of_baseline, int64_t experiment,
                        Error *error)
{
    DbStatement add =
        SQL("WITH moved AS ("
            "    UPDATE gate_benchmarks SET has_baseline = has_baseline OR $3,"
            "        candidate_id = CASE WHEN $3 THEN candidate_id ELSE $4 END,"
            "        baseline_id = CASE WHEN $3 THEN $4 ELSE baseline_id END"
            "    WHERE gate_id = $1 AND position = $2 RETURNING position, round)"
            "INSERT INTO gate_runs (gate_id, position, round, side, experiment_id) "
            "SELECT $1, position, round, CASE WHEN $3 THEN 'baseline' ELSE 'candidate' END, $4 "
            "FROM moved",
            DB_INTEGER(id), DB_INTEGER(position), DB_BOOLEAN(of_baseline), DB_INTEGER(experiment));
    return db_execute(db, add, error);
}

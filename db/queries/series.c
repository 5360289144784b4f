#include "db/queries/series.h"

/* A server that froze with a series locked would stop its gates for good. */
#define LIMIT_IDLING "set_config('idle_in_transaction_session_timeout', '60s', true)"

#define SERIES_OF_GATE "id = (SELECT series_id FROM gates WHERE id = $1)"

DbRows *series_open(Db *db, const char *name, const char *owner, const char *base_branch,
                    Error *error)
{
    DbStatement open =
        SQL("INSERT INTO series (name, owner, base_branch) VALUES ($1, $2, $3) "
            "ON CONFLICT (name) DO UPDATE SET base_branch = coalesce(series.base_branch, CASE"
            /* Another base branch would cost the series the baseline that it has. */
            "    WHEN $2 = ANY (series.members || series.owner)"
            "         OR latest_accepted(series.id, 'main') IS NULL THEN $3 END) "
            "RETURNING id, coalesce(base_branch, 'main') AS base_branch, " LIMIT_IDLING,
            DB_TEXT(name), DB_TEXT(owner), DB_TEXT(base_branch));
    return db_query(db, open, error);
}

bool series_lock_for_gate(Db *db, int64_t gate, Error *error)
{
    DbStatement lock =
        SQL("SELECT " LIMIT_IDLING " FROM series WHERE " SERIES_OF_GATE " FOR NO KEY UPDATE",
            DB_INTEGER(gate));
    DbStatement lock_alone = SQL("SELECT " LIMIT_IDLING " FROM gates "
                                 "WHERE id = $1 AND series_id IS NULL FOR NO KEY UPDATE",
                                 DB_INTEGER(gate));
    return db_execute(db, lock, error) && db_execute(db, lock_alone, error);
}

#define MARK(gate)                                                                              \
    "(SELECT json_build_object('gate_id', id, 'experiment_id', candidate_id, 'commit', commit," \
    "    'verdict', verdict, 'created_at', rfc3339(created_at))"                                \
    " FROM gates JOIN gate_benchmarks ON gate_id = id AND position = 0"                         \
    " WHERE id = (SELECT " gate "))"

/* The odd condition for the latest gate keeps the planner from walking back through all gates. */
DbRows *series_select(Db *db, const char *name, const char *branch, int64_t before, size_t limit,
                      Error *error)
{
    // clang-format off
    static const char sql[] =
        "SELECT id, name, owner, base AS base_branch, rfc3339(created_at) AS created_at,"
        "       to_json(members) AS members,"
        MARK("latest_accepted(s.id, base)") " AS baseline,"
        MARK("pinned_id") " AS pinned,"
        MARK("id FROM gates WHERE (series_id, id) < (s.id + 1, 0) AND series_id >= s.id "
             "ORDER BY series_id DESC, id DESC LIMIT 1") " AS latest "
        "FROM series s, LATERAL (SELECT coalesce("
        "    (SELECT base_branch FROM gates"
        "     WHERE series_id = s.id AND coalesce(branch, base_branch) = $4"
        "     ORDER BY id DESC LIMIT 1), s.base_branch, 'main') AS base OFFSET 0) chosen "
        "WHERE ($1::text IS NULL OR name = $1) AND ($2::bigint = 0 OR id < $2) "
        "ORDER BY id DESC LIMIT $3";
    // clang-format on
    return db_query(
        db, SQL(sql, DB_TEXT(name), DB_INTEGER(before), DB_INTEGER(limit), DB_TEXT(branch)), error);
}

/* It steps along the index from one branch to the next, and so reads no gate twice. */
DbRows *series_select_branches(Db *db, int64_t id, Error *error)
{
    DbStatement select =
        SQL("WITH RECURSIVE found (name) AS ("
            "    SELECT min(coalesce(branch, base_branch)) FROM gates WHERE series_id = $1"
            "    UNION ALL"
            "    SELECT (SELECT min(coalesce(branch, base_branch)) FROM gates"
            "            WHERE series_id = $1 AND coalesce(branch, base_branch) > found.name)"
            "    FROM found WHERE name IS NOT NULL)"
            "SELECT coalesce(json_agg(name), '[]') AS branches FROM found WHERE name IS NOT NULL",
            DB_INTEGER(id));
    return db_query(db, select, error);
}

bool series_set_members(Db *db, int64_t id, const char *members, Error *error)
{
    DbStatement set =
        SQL("WITH changed AS ("
            "    UPDATE series SET members = ARRAY("
            "        SELECT DISTINCT value FROM json_array_elements_text($2) ORDER BY value)"
            "    WHERE id = $1)"
            /* Gates that waited for a former member's may now be due. */
            "SELECT pg_notify('axpsim', 'gate ' || id) FROM gates "
            "WHERE series_id = $1 AND status = 'running'",
            DB_INTEGER(id), DB_TEXT(members));
    return db_execute(db, set, error);
}

DbRows *series_delete(Db *db, int64_t id, Error *error)
{
    DbStatement erase = SQL("WITH gone AS (DELETE FROM series WHERE id = $1)"
                            "SELECT e.id FROM gates g JOIN gate_runs ON gate_id = g.id "
                            "JOIN experiments e ON e.id = experiment_id "
                            "WHERE series_id = $1 AND g.status = 'running'"
                            "  AND e.status IN ('queued', 'running')",
                            DB_INTEGER(id));
    return db_query(db, erase, error);
}

bool series_accept(Db *db, int64_t gate, const char *by, Error *error)
{
    DbStatement accept =
        SQL("WITH moved AS (UPDATE series SET pinned_id = $1"
            "               WHERE " SERIES_OF_GATE " AND pinned_id IS NOT NULL)"
            "UPDATE gates g SET accepted_at = clock_timestamp(), accepted_by = $2,"
            "    accepted_rank = (SELECT max(id) FROM gates WHERE series_id = g.series_id)"
            "WHERE id = $1",
            DB_INTEGER(gate), DB_TEXT(by));
    return db_execute(db, accept, error);
}

bool series_pin(Db *db, int64_t gate, Error *error)
{
    return db_execute(
        db, SQL("UPDATE series SET pinned_id = $1 WHERE " SERIES_OF_GATE, DB_INTEGER(gate)), error);
}

bool series_unpin(Db *db, int64_t gate, Error *error)
{
    DbStatement unpin =
        SQL("UPDATE series SET pinned_id = NULL WHERE " SERIES_OF_GATE " AND pinned_id = $1",
            DB_INTEGER(gate));
    return db_execute(db, unpin, error);
}

bool series_resting_on(Db *db, int64_t experiment, Buffer *name, Error *error)
{
    DbStatement find =
        SQL("SELECT convert_to(series_resting_on($1), 'UTF8')", DB_INTEGER(experiment));
    return db_query_bytes(db, find, name, error);
}

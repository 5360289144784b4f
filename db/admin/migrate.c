#include "db/admin/migrate.h"

#include <inttypes.h>

#include "base/embed.h"
#include "base/hash.h"

EMBED_TEXT(migration_001, "db/migrations/001_experiments.sql");
EMBED_TEXT(migration_002, "db/migrations/002_profiles.sql");
EMBED_TEXT(migration_003, "db/migrations/003_queue.sql");
EMBED_TEXT(migration_004, "db/migrations/004_access.sql");
EMBED_TEXT(migration_005, "db/migrations/005_sweeps.sql");
EMBED_TEXT(migration_006, "db/migrations/006_gates.sql");
EMBED_TEXT(migration_007, "db/migrations/007_parts_and_versions.sql");
EMBED_TEXT(migration_008, "db/migrations/008_prefetchers_and_storage.sql");
EMBED_TEXT(migration_009, "db/migrations/009_queue_table.sql");
EMBED_TEXT(migration_010, "db/migrations/010_suites.sql");
EMBED_TEXT(migration_011, "db/migrations/011_names_and_bundles.sql");

EMBED_TEXT(schema_experiments, "db/schema/experiments.sql");
EMBED_TEXT(schema_artifacts, "db/schema/artifacts.sql");
EMBED_TEXT(schema_queue, "db/schema/queue.sql");
EMBED_TEXT(schema_claims, "db/schema/claims.sql");
EMBED_TEXT(schema_results, "db/schema/results.sql");
EMBED_TEXT(schema_gates, "db/schema/gates.sql");
EMBED_TEXT(schema_search, "db/schema/search.sql");

/* A migration's number is its place here, from 1. Once released, it never changes. */
static const char *const migrations[] = {
    migration_001, migration_002, migration_003, migration_004, migration_005, migration_006,
    migration_007, migration_008, migration_009, migration_010, migration_011,
};

static const char *const schema_files[] = {schema_experiments, schema_artifacts, schema_queue,
                                           schema_claims,      schema_results,   schema_gates,
                                           schema_search};

static Digest schema_digest(void)
{
    Hasher hasher;
    hasher_init(&hasher);
    for (size_t i = 0; i < COUNT_OF(schema_files); i++)
        hasher_add(&hasher, bytes_of_text(schema_files[i]));
    return hasher_finish(&hasher);
}

static bool read_version(Db *db, int64_t *version, Error *error)
{
    if (!db_query_integer(db, SQL("SELECT max(version) FROM schema_migrations"), version, error))
        return false;
    if (*version > (int64_t)COUNT_OF(migrations))
        return error_set(error, ERROR_INPUT,
                         "the database has schema version %" PRId64 ", but this program knows only "
                         "up to %zu: upgrade axpsim",
                         *version, COUNT_OF(migrations));
    return true;
}

static bool check_encoding(Db *db, Error *error)
{
    int64_t is_utf8;
    if (!db_query_integer(db, SQL("SELECT (current_setting('server_encoding') = 'UTF8')::int"),
                          &is_utf8, error))
        return false;
    return is_utf8 || error_set(error, ERROR_INPUT,
                                "the database's encoding is not UTF8: create one with "
                                "`createdb --encoding=UTF8 --template=template0 NAME`");
}

bool migrate_find_schema(Db *db, bool *found, Error *error)
{
    int64_t count = 0;
    bool asked = db_query_integer(
        db,
        SQL("SELECT count(*) FROM pg_class migrations JOIN pg_class sibling USING (relnamespace) "
            "WHERE migrations.oid = to_regclass('schema_migrations')"
            "  AND sibling.relname = 'experiment_artifacts'"),
        &count, error);
    *found = count;
    return asked;
}

/* The statement gives a row if something is in the way, with the message in the column `cause`. */
static bool refuse_if(Db *db, DbStatement statement, Error *error)
{
    DbRows *rows = db_query(db, statement, error);
    bool clear = rows && (!db_row_count(rows) ||
                          error_set(error, ERROR_INPUT, "%s", db_text(rows, 0, "cause")));
    db_rows_free(rows);
    return clear;
}

static bool check_may_create(Db *db, Error *error)
{
    return refuse_if(
        db,
        SQL("SELECT format('the user %1$I may not create tables in the database %2$I: as its "
            "owner, run `GRANT USAGE, CREATE ON SCHEMA %3$I TO %1$I` there', current_user,"
            "    current_database(), coalesce(current_schema(), 'public')) AS cause "
            "WHERE has_schema_privilege(current_schema(), 'CREATE') IS NOT TRUE"),
        error);
}

static bool check_owns_tables(Db *db, Error *error)
{
    return refuse_if(
        db,
        SQL("SELECT format('axpsim''s tables belong to the user %1$s, and %2$I may not change "
            "them: connect as %1$s, or run `GRANT %1$s TO %2$I`', relowner::regrole, current_user)"
            "    AS cause FROM pg_class "
            "WHERE oid = to_regclass('schema_migrations') AND NOT pg_has_role(relowner, 'USAGE')"),
        error);
}

static bool create_migrations_table(Db *db, Error *error)
{
    DbStatement find_another =
        SQL("SELECT 'the table ' || current_schema() || '.schema_migrations is another "
            "program''s: give axpsim a database of its own, or run `CREATE SCHEMA axpsim` and add "
            "options=-csearch_path%3Daxpsim to the URL' AS cause "
            "WHERE to_regclass(quote_ident(current_schema()) || '.schema_migrations') IS NOT NULL");
    return refuse_if(db, find_another, error) &&
           db_execute_script(db,
                             "CREATE TABLE schema_migrations (version integer PRIMARY KEY,"
                             "    applied_at timestamptz NOT NULL DEFAULT now())",
                             error);
}

static bool lock_schema(Db *db, Error *error)
{
    return db_execute_script(db,
                             "SET LOCAL lock_timeout = 0; SET LOCAL statement_timeout = 0;"
                             "SET LOCAL idle_in_transaction_session_timeout = '30s';"
                             "SELECT pg_advisory_xact_lock(hashtext('axpsim schema'))",
                             error);
}

/* Running programs lock these in other orders. Taking them all before any change means that a
 * deadlock with one of those costs only another try. */
static bool lock_relations(Db *db, Error *error)
{
    return db_execute_script(
        db,
        "DO $$ DECLARE names text := (SELECT string_agg(to_regclass(name)::text, ',')"
        "    FROM unnest('{metrics, measurements, due_gates, experiments, queue, results, gates,"
        "                  experiment_artifacts, artifacts, sweeps, named_artifacts,"
        "                  workers, schema_migrations}'::text[]) AS name);"
        "BEGIN LOOP"
        "    BEGIN EXECUTE 'LOCK TABLE ' || names; RETURN;"
        "    EXCEPTION WHEN deadlock_detected THEN NULL; END;"
        "END LOOP; END $$",
        error);
}

/* A database has an extension once, and another program may have put it in any schema. */
static bool add_trigrams_to_path(Db *db, Error *error)
{
    return db_execute(
        db,
        SQL("SELECT set_config('search_path', current_setting('search_path') || ',' ||"
            "                  extnamespace::regnamespace, true) "
            "FROM pg_extension WHERE extname = 'pg_trgm'"),
        error);
}

static bool apply_migrations(Db *db, int64_t version, Error *error)
{
    for (size_t next = (size_t)version; next < COUNT_OF(migrations); next++)
        if (!db_execute_script(db, migrations[next], error) ||
            !db_execute(db, SQL("INSERT INTO schema_migrations VALUES ($1)", DB_INTEGER(next + 1)),
                        error))
            return false;
    return true;
}

static bool apply_schema_files(Db *db, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(schema_files); i++)
        if (!db_execute_script(db, schema_files[i], error))
            return false;
    Digest digest = schema_digest();
    return db_execute(db,
                      SQL("UPDATE schema_migrations SET schema_digest = $1 WHERE version = $2",
                          DB_TEXT(digest.hex), DB_INTEGER(COUNT_OF(migrations))),
                      error);
}

static bool is_current(Db *db)
{
    bool exists;
    int64_t version, matches;
    Digest digest = schema_digest();
    DbStatement match =
        SQL("SELECT count(*) FROM schema_migrations WHERE version = $1 AND schema_digest = $2",
            DB_INTEGER(COUNT_OF(migrations)), DB_TEXT(digest.hex));
    return migrate_find_schema(db, &exists, NULL) && exists && read_version(db, &version, NULL) &&
           version == (int64_t)COUNT_OF(migrations) &&
           db_query_integer(db, match, &matches, NULL) && matches;
}

/* Another program may have done it while this one waited for the lock. */
static bool upgrade(Db *db, Error *error)
{
    bool exists;
    int64_t version = 0;
    if (!lock_schema(db, error) || !migrate_find_schema(db, &exists, error))
        return false;
    if (exists && (!check_owns_tables(db, error) || !read_version(db, &version, error)))
        return false;
    if (is_current(db))
        return true;
    return check_may_create(db, error) &&
           (exists ? lock_relations(db, error) : create_migrations_table(db, error)) &&
           add_trigrams_to_path(db, error) && apply_migrations(db, version, error) &&
           apply_schema_files(db, error);
}

bool migrate_schema(Db *db, Error *error)
{
    if (!db_check_pooling(db, error) || !check_encoding(db, error))
        return false;
    return is_current(db) || db_end(db, db_begin(db, error) && upgrade(db, error), error);
}

bool migrate_check_schema(Db *db, Error *error)
{
    int64_t version;
    return read_version(db, &version, error);
}

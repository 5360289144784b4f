/* The libpq wrapper, migrations and the collection of artifacts, against a real private cluster. */
#include "tests/support/expect.h"

#include <glob.h>
#include <poll.h>

#include "db/admin/migrate.h"
#include "db/queries/artifacts.h"
#include "tests/support/batch.h"
#include "tests/support/database.h"

enum { PATIENCE_MILLISECONDS = 30000, DAY = 86400 };

/* The last migration, and the digest of db/schema/ that goes with it. */
#define LATEST_SCHEMA "11 54828dcf84b84756"

static void *migrate(void *context)
{
    Rival *rival = context;
    rival->successes = migrate_schema(rival->db, NULL);
    return NULL;
}

static void programs_that_start_together_migrate_once(void **state)
{
    Database *fixture = *state;
    assert_int_equal(database_race(fixture, migrate), RIVALS);
    assert_int_equal(
        database_number(fixture->db, "SELECT count(*) - max(version) FROM schema_migrations"), 0);
}

static int64_t last_write_of_schema(Db *db)
{
    return database_number(db, "SELECT xmin::text FROM pg_proc WHERE proname = 'rfc3339'");
}

static void the_schema_files_are_applied_only_when_they_differ_and_are_not_older(void **state)
{
    Db *db = ((Database *)*state)->db;
    Error error;
    int64_t written = last_write_of_schema(db);
    assert_true(migrate_schema(db, NULL));
    assert_int_equal(last_write_of_schema(db), written);

    database_run(db, "UPDATE schema_migrations SET schema_digest = 'other' || schema_digest;"
                     "INSERT INTO schema_migrations VALUES (999)");
    assert_false(migrate_schema(db, &error));
    assert_contains(error.message, "upgrade axpsim");
    assert_int_equal(last_write_of_schema(db), written);

    database_run(db, "DELETE FROM schema_migrations WHERE version = 999;"
                     "CREATE VIEW a_users_own AS SELECT cpi FROM metrics");
    assert_true(migrate_schema(db, NULL));
    assert_int_not_equal(last_write_of_schema(db), written);
    database_run(db, "DROP VIEW a_users_own");
}

/* Else a function that db/schema/ no longer defines would live on as an old migration left it. */
static void the_schema_files_define_every_function_trigger_and_view(void **state)
{
    Db *db = ((Database *)*state)->db;
    const char *not_rewritten =
        "SELECT count(*) FROM ("
        "    SELECT xmin FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND probin IS "
        "NULL"
        "    UNION ALL SELECT xmin FROM pg_trigger WHERE NOT tgisinternal"
        "    UNION ALL SELECT rule.xmin FROM pg_rewrite rule JOIN pg_class ON pg_class.oid = "
        "ev_class"
        "              WHERE relnamespace = 'public'::regnamespace) AS objects "
        "WHERE NOT xmin = (SELECT xmin FROM schema_migrations ORDER BY version DESC LIMIT 1)";
    database_run(db, "UPDATE schema_migrations SET schema_digest = NULL");
    assert_true(migrate_schema(db, NULL));
    assert_int_equal(database_number(db, not_rewritten), 0);
}

/* Two releases with the same migrations would each apply their own files over the other's. */
static void the_schema_files_change_only_with_a_new_migration(void **state)
{
    Db *db = ((Database *)*state)->db;
    DbRows *rows = db_query(db,
                            SQL("SELECT version || ' ' || left(schema_digest, 16) AS latest "
                                "FROM schema_migrations ORDER BY version DESC LIMIT 1"),
                            NULL);
    if (strcmp(db_text(rows, 0, "latest"), LATEST_SCHEMA) != 0)
        fail_msg("Unless the last migration has yet to be released, add one, even if it is empty. "
                 "Then make LATEST_SCHEMA \"%s\".",
                 db_text(rows, 0, "latest"));
    db_rows_free(rows);
}

static void a_transaction_with_a_failed_statement_does_not_report_success(void **state)
{
    Db *db = ((Database *)*state)->db;
    Error error;
    assert_true(db_begin(db, NULL));
    assert_true(db_execute(db, SQL("CREATE TABLE lost ()"), NULL));
    assert_false(db_execute(db, SQL("SELECT 1 / 0"), NULL));
    assert_false(db_end(db, true, &error));
    assert_int_equal(error.kind, ERROR_SYSTEM);
    assert_int_equal(database_number(db, "SELECT count(to_regclass('lost'))"), 0);
}

static void a_slow_statement_is_waited_for(void **state)
{
    Db *db = ((Database *)*state)->db;
    assert_int_equal(database_number(db, "SELECT 7 FROM pg_sleep(2.2)"), 7);
}

static Db *connect_with(const Database *fixture, const char *settings)
{
    char *url = alloc_format("%s&%s", cluster_url(fixture->cluster), settings);
    Db *db = db_create(url);
    free(url);
    return db;
}

static void expect_refusal(Db *db, const char *remedy)
{
    Error error;
    assert_false(migrate_schema(db, &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, remedy);
}

static void a_database_that_is_set_up_for_others_is_refused_with_a_remedy_that_works(void **state)
{
    const Database *fixture = *state;
    Db *owner = connect_with(fixture, "dbname=template1");
    Db *guest =
        connect_with(fixture, "dbname=template1&user=guest&options=-csearch_path%3Daxpsim,public");
    database_run(owner, "CREATE TABLE schema_migrations AS SELECT 3 AS version;"
                        "CREATE USER guest; REVOKE CREATE ON SCHEMA public FROM PUBLIC;"
                        "ALTER USER guest SET default_transaction_isolation = 'repeatable read'");
    expect_refusal(owner, "public.schema_migrations is another program's");
    expect_refusal(guest, "GRANT USAGE, CREATE ON SCHEMA public TO guest");
    database_run(owner, "CREATE SCHEMA axpsim; GRANT USAGE, CREATE ON SCHEMA axpsim TO guest");
    assert_true(migrate_schema(guest, NULL));
    assert_int_equal(database_number(owner, "SELECT sum(version) FROM public.schema_migrations"),
                     3);
    assert_true(database_number(
        guest, "SELECT (current_setting('transaction_isolation') = 'read committed')::int"));
    db_destroy(guest);
    db_destroy(owner);
}

static void apply_released_migrations(Db *db)
{
    glob_t files;
    assert_int_equal(glob("db/migrations/00[1-6]_*.sql", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        Buffer script = {0};
        assert_true(buffer_read_file(&script, files.gl_pathv[i], SIZE_MAX, NULL));
        database_run(db, buffer_text(&script));
        buffer_free(&script);
    }
    globfree(&files);
    database_run(db, "CREATE TABLE schema_migrations AS SELECT 6 AS version");
}

static void those_who_have_accepted_or_pinned_become_members_of_the_series(void **state)
{
    database_run(((Database *)*state)->db, "CREATE DATABASE released TEMPLATE template0");
    Db *db = connect_with(*state, "dbname=released");
    apply_released_migrations(db);
    database_run(db, "INSERT INTO series (name, owner) VALUES ('s', 'ann');"
                     "INSERT INTO gates (series_id, rules, base_branch, owner, accepted_by) "
                     "SELECT 1, '{}', 'main', * FROM (VALUES ('pinner', NULL), ('ann', 'ann'),"
                     "    ('bob', 'bob'), ('submitter', NULL), ('', '')) AS people;"
                     "UPDATE series SET pinned_id = 1");
    Error error;
    if (!migrate_schema(db, &error))
        fail_msg("%s", error.message);
    assert_true(database_number(db, "SELECT (members = '{bob,pinner}')::int FROM series"));
    db_destroy(db);
}

static void bytes_survive_nuls_and_invalid_utf8(void **state)
{
    Db *db = ((Database *)*state)->db;
    const uint8_t bytes[] = {'a', 0, 0xff, '\\', 0};
    Buffer back = {0};
    assert_true(db_query_bytes(
        db, SQL("SELECT $1::bytea", DB_BYTES(((Bytes){bytes, sizeof bytes}))), &back, NULL));
    assert_int_equal(back.size, sizeof bytes);
    assert_memory_equal(back.data, bytes, sizeof bytes);
    buffer_free(&back);
}

static void cut_off(const Database *fixture, Db *victim)
{
    int64_t backend = database_number(victim, "SELECT pg_backend_pid()");
    DbStatement terminate = SQL("SELECT pg_terminate_backend($1, $2)", DB_INTEGER(backend),
                                DB_INTEGER(PATIENCE_MILLISECONDS));
    assert_true(db_execute(fixture->db, terminate, NULL));
}

static void a_transaction_does_not_go_on_over_a_new_connection(void **state)
{
    Database *fixture = *state;
    Db *db = db_create(cluster_url(fixture->cluster));
    assert_true(db_begin(db, NULL));
    cut_off(fixture, db);
    assert_false(db_execute(db, SQL("CREATE TABLE stray ()"), NULL));
    assert_false(db_execute(db, SQL("CREATE TABLE stray ()"), NULL));
    assert_false(db_end(db, true, NULL));
    assert_int_equal(database_number(db, "SELECT count(to_regclass('stray'))"), 0);
    db_destroy(db);
}

static void note_topic(void *heard, const char *topic)
{
    buffer_printf(heard, "[%s]", topic ? topic : "any");
}

static void a_listener_that_was_cut_off_is_told_so_and_hears_again(void **state)
{
    Database *fixture = *state;
    Db *db = db_create(cluster_url(fixture->cluster));
    Buffer heard = {0};
    db_listen(db);
    assert_true(db_each_notification(db, note_topic, &heard, NULL));
    cut_off(fixture, db);
    assert_true(db_each_notification(db, note_topic, &heard, NULL));
    assert_true(db_execute(fixture->db, SQL("NOTIFY axpsim, 'news'"), NULL));
    poll(&(struct pollfd){.fd = db_socket(db), .events = POLLIN}, 1, PATIENCE_MILLISECONDS);
    assert_true(db_each_notification(db, note_topic, &heard, NULL));
    assert_string_equal(buffer_text(&heard), "[any][any][news]");
    buffer_free(&heard);
    db_destroy(db);
}

static void a_full_disk_is_named_as_the_cause(void **state)
{
    Db *db = ((Database *)*state)->db;
    Error error;
    assert_false(db_execute_script(db, "DO $$ BEGIN RAISE disk_full; END $$", &error));
    assert_contains(error.message, "disk is full");
    assert_true(db_check_room(db, 1, NULL));
    assert_false(db_check_room(db, UINT64_C(1) << 60, &error));
    assert_contains(error.message, "disk is full");
}

static Digest store_old_artifact(Db *db, const char *text)
{
    bool is_new;
    Digest digest = hash_bytes(bytes_of_text(text));
    assert_true(artifacts_create(db, &digest, strlen(text), &is_new, NULL));
    assert_true(artifacts_add_chunk(db, &digest, 0, bytes_of_text(text), NULL));
    database_run(db, "UPDATE artifacts SET used_at = now() - interval '2 days'");
    return digest;
}

static int64_t collect(Db *db, uint64_t grace)
{
    int64_t deleted = -1;
    assert_true(artifacts_collect(db, grace, &deleted, NULL));
    return deleted;
}

static void an_artifact_is_collected_only_when_unreferenced_and_long_unused(void **state)
{
    const Database *fixture = *state;
    Db *db = fixture->db;
    int64_t size;
    Digest kept = store_old_artifact(db, "referenced");
    Digest asked_for = store_old_artifact(db, "asked for");
    Digest idle = store_old_artifact(db, "idle");
    assert_true(db_execute(db,
                           SQL("INSERT INTO experiment_artifacts VALUES ($1, $2)",
                               DB_INTEGER(batch_submit(db, BATCH("x", 1, 0))), DB_TEXT(kept.hex)),
                           NULL));
    assert_true(artifacts_size(db, &asked_for, &size, NULL));
    assert_int_equal(size, 9);
    assert_int_equal(collect(db, 3 * DAY), 0);
    assert_int_equal(collect(db, DAY), 1);
    assert_true(artifacts_size(db, &idle, &size, NULL));
    assert_int_equal(size, -1);
    assert_int_equal(database_number(db, "SELECT count(*) FROM artifact_chunks"), 2);

    database_run(db, "DELETE FROM experiments");
    assert_int_equal(collect(db, DAY), 0);
}

static void an_old_artifact_that_is_being_submitted_again_is_not_collected(void **state)
{
    const Database *fixture = *state;
    Db *db = fixture->db;
    database_run(db, "DELETE FROM artifacts");
    Db *submitter = db_create(cluster_url(fixture->cluster));
    Digest digest = store_old_artifact(db, "again");
    bool is_new = true;
    assert_true(db_begin(submitter, NULL) &&
                artifacts_create(submitter, &digest, 5, &is_new, NULL));
    assert_false(is_new);
    assert_int_equal(collect(db, DAY), 0);
    assert_true(db_end(submitter, true, NULL));
    assert_int_equal(collect(db, DAY), 0);
    db_destroy(submitter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programs_that_start_together_migrate_once),
        cmocka_unit_test(the_schema_files_are_applied_only_when_they_differ_and_are_not_older),
        cmocka_unit_test(the_schema_files_define_every_function_trigger_and_view),
        cmocka_unit_test(the_schema_files_change_only_with_a_new_migration),
        cmocka_unit_test(a_transaction_with_a_failed_statement_does_not_report_success),
        cmocka_unit_test(a_slow_statement_is_waited_for),
        cmocka_unit_test(a_database_that_is_set_up_for_others_is_refused_with_a_remedy_that_works),
        cmocka_unit_test(those_who_have_accepted_or_pinned_become_members_of_the_series),
        cmocka_unit_test(bytes_survive_nuls_and_invalid_utf8),
        cmocka_unit_test(a_transaction_does_not_go_on_over_a_new_connection),
        cmocka_unit_test(a_listener_that_was_cut_off_is_told_so_and_hears_again),
        cmocka_unit_test(a_full_disk_is_named_as_the_cause),
        cmocka_unit_test(an_artifact_is_collected_only_when_unreferenced_and_long_unused),
        cmocka_unit_test(an_old_artifact_that_is_being_submitted_again_is_not_collected),
    };
    return cmocka_run_group_tests(tests, database_start, database_stop);
}

/* The libpq wrapper and the migrations, against a real private cluster. */
#include "tests/support/expect.h"

#include <poll.h>

#include "db/migrate.h"
#include "tests/support/database.h"

enum { PATIENCE_MILLISECONDS = 30000 };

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programs_that_start_together_migrate_once),
        cmocka_unit_test(a_transaction_with_a_failed_statement_does_not_report_success),
        cmocka_unit_test(bytes_survive_nuls_and_invalid_utf8),
        cmocka_unit_test(a_transaction_does_not_go_on_over_a_new_connection),
        cmocka_unit_test(a_listener_that_was_cut_off_is_told_so_and_hears_again),
        cmocka_unit_test(a_full_disk_is_named_as_the_cause),
    };
    return cmocka_run_group_tests(tests, database_start, database_stop);
}

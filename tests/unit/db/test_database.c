/* The libpq wrapper and the queue, against a real private cluster. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ftw.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "db/cluster.h"
#include "db/experiments.h"
#include "db/migrate.h"
#include "db/queue.h"

enum { LEASE = 30, RIVALS = 6, JOBS = 120, PATIENCE_MILLISECONDS = 30000 };

typedef struct {
    char folder[32];
    Cluster *cluster;
    Db *db;
} Fixture;

static int start_cluster(void **state)
{
    Fixture *fixture = *state = alloc_zeroed(1, sizeof *fixture);
    Error error = {0};
    snprintf(fixture->folder, sizeof fixture->folder, "/tmp/axpsim-test-XXXXXX");
    if (mkdtemp(fixture->folder))
        fixture->cluster = cluster_start(fixture->folder, &error);
    if (!fixture->cluster) {
        print_error("%s\n", error.message);
        return -1;
    }
    fixture->db = db_create(cluster_url(fixture->cluster));
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static int stop_cluster(void **state)
{
    Fixture *fixture = *state;
    db_destroy(fixture->db);
    cluster_stop(fixture->cluster);
    int removed = nftw(fixture->folder, remove_entry, FOPEN_MAX, FTW_DEPTH | FTW_PHYS);
    free(fixture);
    return removed;
}

static int64_t number(Db *db, const char *sql)
{
    int64_t value = -1;
    assert_true(db_query_integer(db, SQL(sql), &value, NULL));
    return value;
}

typedef struct {
    Db *db;
    pthread_t thread;
    int successes;
} Rival;

/* Runs `act` on several connections at once, and gives the sum of their successes. */
static int race(const Fixture *fixture, void *(*act)(void *rival))
{
    Rival rivals[RIVALS] = {0};
    for (int i = 0; i < RIVALS; i++) {
        rivals[i].db = db_create(cluster_url(fixture->cluster));
        assert_int_equal(pthread_create(&rivals[i].thread, NULL, act, &rivals[i]), 0);
    }
    int successes = 0;
    for (int i = 0; i < RIVALS; i++) {
        pthread_join(rivals[i].thread, NULL);
        db_destroy(rivals[i].db);
        successes += rivals[i].successes;
    }
    return successes;
}

static void *migrate(void *context)
{
    Rival *rival = context;
    rival->successes = migrate_schema(rival->db, NULL);
    return NULL;
}

static void programs_that_start_together_migrate_once(void **state)
{
    Fixture *fixture = *state;
    assert_int_equal(race(fixture, migrate), RIVALS);
    assert_int_equal(number(fixture->db, "SELECT count(*) - max(version) FROM schema_migrations"),
                     0);
}

static void a_transaction_with_a_failed_statement_does_not_report_success(void **state)
{
    Db *db = ((Fixture *)*state)->db;
    Error error;
    assert_true(db_begin(db, NULL));
    assert_true(db_execute(db, SQL("CREATE TABLE lost ()"), NULL));
    assert_false(db_execute(db, SQL("SELECT 1 / 0"), NULL));
    assert_false(db_end(db, true, &error));
    assert_int_equal(error.kind, ERROR_SYSTEM);
    assert_int_equal(number(db, "SELECT count(to_regclass('lost'))"), 0);
}

static void bytes_survive_nuls_and_invalid_utf8(void **state)
{
    Db *db = ((Fixture *)*state)->db;
    const uint8_t bytes[] = {'a', 0, 0xff, '\\', 0};
    Buffer back = {0};
    assert_true(db_query_bytes(
        db, SQL("SELECT $1::bytea", DB_BYTES(((Bytes){bytes, sizeof bytes}))), &back, NULL));
    assert_int_equal(back.size, sizeof bytes);
    assert_memory_equal(back.data, bytes, sizeof bytes);
    buffer_free(&back);
}

static void cut_off(const Fixture *fixture, Db *victim)
{
    int64_t backend = number(victim, "SELECT pg_backend_pid()");
    DbStatement terminate = SQL("SELECT pg_terminate_backend($1, $2)", DB_INTEGER(backend),
                                DB_INTEGER(PATIENCE_MILLISECONDS));
    assert_true(db_execute(fixture->db, terminate, NULL));
}

static void a_transaction_does_not_go_on_over_a_new_connection(void **state)
{
    Fixture *fixture = *state;
    Db *db = db_create(cluster_url(fixture->cluster));
    assert_true(db_begin(db, NULL));
    cut_off(fixture, db);
    assert_false(db_execute(db, SQL("CREATE TABLE stray ()"), NULL));
    assert_false(db_execute(db, SQL("CREATE TABLE stray ()"), NULL));
    assert_false(db_end(db, true, NULL));
    assert_int_equal(number(db, "SELECT count(to_regclass('stray'))"), 0);
    db_destroy(db);
}

static void note_topic(void *heard, const char *topic)
{
    buffer_printf(heard, "[%s]", topic ? topic : "any");
}

static void a_listener_that_was_cut_off_is_told_so_and_hears_again(void **state)
{
    Fixture *fixture = *state;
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

static void queue_afresh(Db *db, int count)
{
    NewExperiment experiment = {
        .definition = "{\"binary\": \"b\", \"labels\": {}, \"policy\": {\"name\": \"p\"}}",
        .limits = "{}",
        .artifacts = ""};
    int64_t id;
    assert_true(db_begin(db, NULL) && db_execute(db, SQL("DELETE FROM experiments"), NULL));
    for (int i = 0; i < count; i++)
        assert_true(experiments_create(db, &experiment, &id, NULL));
    assert_true(db_end(db, true, NULL));
}

static void *claim_all(void *context)
{
    Rival *rival = context;
    for (Claim claim; queue_claim(rival->db, 1, LEASE, &claim, NULL) && claim.id;) {
        rival->successes++;
        claim_free(&claim);
    }
    return NULL;
}

static void rival_workers_claim_each_experiment_once(void **state)
{
    Fixture *fixture = *state;
    queue_afresh(fixture->db, JOBS);
    assert_int_equal(race(fixture, claim_all), JOBS);
    assert_int_equal(number(fixture->db, "SELECT count(*) FROM experiments WHERE attempt = 1"),
                     JOBS);
}

static void a_later_claim_voids_an_expired_one(void **state)
{
    Db *db = ((Fixture *)*state)->db;
    Claim first;
    Claim second;
    Error error;
    queue_afresh(db, 1);
    assert_true(queue_claim(db, 1, 0, &first, NULL));
    assert_true(queue_expire(db, "{}", NULL));
    assert_true(queue_claim(db, 2, LEASE, &second, NULL));
    assert_true(queue_expire(db, "{}", NULL));
    assert_int_equal(second.id, first.id);
    assert_false(queue_renew(db, &first, LEASE, NULL, &error));
    assert_int_equal(error.kind, ERROR_CANCELLED);
    assert_true(queue_renew(db, &second, LEASE, NULL, NULL));
    claim_free(&first);
    claim_free(&second);
}

static void a_worker_frozen_in_a_transaction_blocks_nobody_past_its_lease(void **state)
{
    Fixture *fixture = *state;
    Db *frozen = db_create(cluster_url(fixture->cluster));
    Claim claim;
    queue_afresh(fixture->db, 1);
    assert_true(queue_claim(frozen, 1, 1, &claim, NULL));
    assert_true(db_begin(frozen, NULL) && queue_renew(frozen, &claim, 1, NULL, NULL));
    assert_true(db_execute(fixture->db, SQL("SET lock_timeout = '30s'"), NULL));
    assert_true(experiments_cancel(fixture->db, claim.id, NULL));
    assert_false(db_end(frozen, queue_release(frozen, &claim, NULL), NULL));
    claim_free(&claim);
    db_destroy(frozen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programs_that_start_together_migrate_once),
        cmocka_unit_test(a_transaction_with_a_failed_statement_does_not_report_success),
        cmocka_unit_test(bytes_survive_nuls_and_invalid_utf8),
        cmocka_unit_test(a_transaction_does_not_go_on_over_a_new_connection),
        cmocka_unit_test(a_listener_that_was_cut_off_is_told_so_and_hears_again),
        cmocka_unit_test(rival_workers_claim_each_experiment_once),
        cmocka_unit_test(a_later_claim_voids_an_expired_one),
        cmocka_unit_test(a_worker_frozen_in_a_transaction_blocks_nobody_past_its_lease),
    };
    return cmocka_run_group_tests(tests, start_cluster, stop_cluster);
}

/* The order of claims, leases, faults, pre-emption and the sharing of cores. */
#include "tests/support/expect.h"

#include "db/admin/migrate.h"
#include "db/queries/experiments.h"
#include "db/queries/queue.h"
#include "db/queries/workers.h"
#include "tests/support/batch.h"
#include "tests/support/database.h"

enum { LEASE = 30, JOBS = 120, DAY = 86400 };

static Database *database;
static Db *db;

static int64_t submit(Batch batch)
{
    return batch_submit(db, batch);
}

static void end_all_running(void)
{
    database_run(db, "UPDATE experiments SET status = 'done' WHERE status = 'running'");
}

typedef enum { ONE_WORKER, MANY_WORKERS } Workers;

/* `expected` has the letter of each claim in turn, or a dot where there is nothing to claim. */
static void expect_claims(Workers workers, const char *expected)
{
    Buffer order = {0};
    while (order.size < strlen(expected)) {
        Claim claim;
        assert_true(queue_claim(db, 1, LEASE, &claim, NULL));
        buffer_append(&order, claim.id ? claim.definition + 1 : ".", 1);
        claim_free(&claim);
        if (workers == ONE_WORKER)
            end_all_running();
    }
    assert_string_equal(buffer_text(&order), expected);
    buffer_free(&order);
}

TEST(single_experiments_run_by_priority_and_then_in_order)
{
    const char *const names[] = {"a", "b", "c", "d", "e", "f"};
    for (int i = 0; i < 6; i++)
        submit((Batch){names[i], 1, "", i % 3, 0});
    expect_claims(ONE_WORKER, "cfbead.");
}

TEST(a_newcomer_goes_ahead_of_a_sweep_and_then_takes_turns_with_it)
{
    submit(BATCH("s", 100, 0));
    expect_claims(ONE_WORKER, "sss");
    submit(BATCH("g", 3, 0));
    expect_claims(ONE_WORKER, "gsgsgss");
}

TEST(a_stream_of_single_experiments_does_not_starve_a_sweep)
{
    submit(BATCH("s", 100, 0));
    expect_claims(ONE_WORKER, "s");
    for (int i = 0; i < 4; i++)
        submit(BATCH("x", 1, 0));
    expect_claims(ONE_WORKER, "xsxsxsxs");
}

TEST(a_higher_priority_overtakes_a_backlog_of_single_experiments)
{
    for (int i = 0; i < 4; i++)
        submit((Batch){"l", 1, "", LOW, 0});
    expect_claims(ONE_WORKER, "l");
    submit(BATCH("n", 1, 0));
    submit((Batch){"h", 1, "", HIGH, 0});
    expect_claims(ONE_WORKER, "hnl");
}

TEST(a_sweep_of_high_priority_yields_one_turn_in_seventeen)
{
    submit((Batch){"h", 100, "", HIGH, 0});
    submit(BATCH("n", 2, 0));
    expect_claims(ONE_WORKER, "hhhhhhhhhhhhhhhhn"
                              "hhhhhhhhhhhhhhhhn");
}

TEST(owners_take_turns_whatever_their_priorities)
{
    submit((Batch){"a", 100, "ann", HIGH, 0});
    expect_claims(ONE_WORKER, "aa");
    submit((Batch){"b", 3, "bob", LOW, 0});
    submit((Batch){"c", 1, "cy", NORMAL, 0});
    expect_claims(ONE_WORKER, "bcababaa");
}

TEST(a_free_worker_goes_to_the_owner_who_holds_the_fewest)
{
    submit((Batch){"a", 100, "ann", NORMAL, 0});
    expect_claims(MANY_WORKERS, "aaa");
    submit((Batch){"b", 100, "bob", NORMAL, 0});
    expect_claims(MANY_WORKERS, "bbbabab");
}

TEST(followers_wait_until_their_leader_ends_or_is_deleted)
{
    bool existed;
    bool drained;
    submit(BATCH("f", 2, submit(BATCH("l", 1, 0))));
    expect_claims(MANY_WORKERS, "l.");
    assert_true(queue_is_drained(db, 1, &drained, NULL));
    assert_false(drained);
    end_all_running();
    expect_claims(ONE_WORKER, "ff.");

    int64_t cancelled = submit(BATCH("l", 1, 0));
    int64_t deleted = submit(BATCH("l", 1, 0));
    submit(BATCH("c", 1, cancelled));
    submit(BATCH("d", 1, deleted));
    assert_true(experiments_cancel(db, cancelled, NULL));
    assert_true(experiments_delete(db, deleted, &existed, NULL));
    submit(BATCH("e", 1, cancelled));
    expect_claims(ONE_WORKER, "cde.");
    assert_true(queue_is_drained(db, 1, &drained, NULL));
    assert_true(drained);
}

TEST(a_follower_that_is_committed_after_its_leader_has_ended_is_not_stranded)
{
    Db *slow = db_create(cluster_url(database->cluster));
    int64_t leader = submit(BATCH("l", 1, 0));
    assert_true(db_begin(slow, NULL));
    batch_submit(slow, BATCH("f", 1, leader));
    expect_claims(ONE_WORKER, "l");
    assert_true(db_end(slow, true, NULL));
    assert_true(queue_release_stragglers(db, NULL));
    expect_claims(ONE_WORKER, "f.");
    db_destroy(slow);
}

TEST(a_declined_experiment_is_left_as_it_was_for_other_workers)
{
    Claim claim;
    bool drained;
    int64_t unreadable = submit(BATCH("u", 1, 0));
    submit(BATCH("f", 1, unreadable));
    submit(BATCH("r", 1, 0));
    assert_true(queue_claim(db, 1, LEASE, &claim, NULL) && queue_decline(db, &claim, NULL));
    claim_free(&claim);
    expect_claims(ONE_WORKER, "r.");
    assert_true(queue_is_drained(db, 1, &drained, NULL) && drained);
    assert_true(queue_is_drained(db, 2, &drained, NULL) && !drained);

    assert_true(queue_claim(db, 2, LEASE, &claim, NULL));
    assert_int_equal(claim.id, unreadable);
    assert_int_equal(claim.attempt, 1);
    claim_free(&claim);
    end_all_running();
    expect_claims(ONE_WORKER, "f.");
}

static void expect_a_cheap_round(void)
{
    const char *rows_read =
        "SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE oid IN ("
        "    SELECT indexrelid FROM pg_index WHERE indrelid = ANY ('{experiments, "
        "queue}'::regclass[])"
        "    UNION SELECT unnest('{experiments, queue}'::regclass[]))";
    assert_true(db_begin(db, NULL));
    int64_t before = database_number(db, rows_read);
    expect_claims(MANY_WORKERS, "a");
    submit((Batch){"a", 1, "ann", NORMAL, 0});
    assert_true(queue_release_stragglers(db, NULL));
    assert_in_range(database_number(db, rows_read) - before, 1, 50);
    assert_true(db_end(db, true, NULL));
}

TEST(a_claim_reads_a_few_rows_of_a_long_queue_with_old_plans_or_new)
{
    database_run(db, "VACUUM ANALYZE experiments, queue");
    for (int i = 0; i < 8; i++) {
        submit(BATCH("x", 1, 0));
        expect_claims(ONE_WORKER, "x");
    }
    submit(BATCH("f", 1000, submit(BATCH("l", 1, 0))));
    submit((Batch){"a", 1000, "ann", NORMAL, 0});
    expect_claims(MANY_WORKERS, "al");
    expect_a_cheap_round();
    database_run(db, "ANALYZE experiments, queue");
    expect_a_cheap_round();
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

TEST(rival_workers_claim_each_experiment_once)
{
    submit((Batch){"a", JOBS / 2, "ann", NORMAL, 0});
    submit((Batch){"b", JOBS / 2, "bob", NORMAL, 0});
    assert_int_equal(database_race(database, claim_all), JOBS);
    assert_int_equal(database_number(db, "SELECT count(*) FROM experiments WHERE attempt = 1"),
                     JOBS);
}

TEST(a_later_claim_voids_an_expired_one)
{
    Claim first;
    Claim second;
    Error error;
    submit(BATCH("x", 2, 0));
    assert_true(queue_claim(db, 1, 0, &first, NULL));
    assert_true(queue_expire(db, 0, 0, "{}", NULL));
    assert_true(queue_claim(db, 2, LEASE, &second, NULL));
    assert_true(queue_expire(db, 0, 0, "{}", NULL));
    assert_int_equal(second.id, first.id);
    assert_false(queue_renew(db, &first, LEASE, NULL, &error));
    assert_int_equal(error.kind, ERROR_CANCELLED);
    assert_true(queue_renew(db, &second, LEASE, NULL, NULL));
    claim_free(&first);
    claim_free(&second);
}

static bool expires(Db *connection, unsigned grace_seconds)
{
    assert_true(queue_expire(connection, 0, grace_seconds, "{}", NULL));
    return database_number(db, "SELECT count(*) FROM experiments WHERE status = 'queued'");
}

TEST(after_an_outage_a_lease_has_time_to_be_renewed)
{
    const char *hour_ago = "UPDATE experiments SET lease_until = now() - interval '1 hour'";
    const char *seen_since = "UPDATE queue SET overdue_since = now() - interval '1 minute'";
    Claim claim;
    submit(BATCH("x", 1, 0));
    assert_true(queue_claim(db, 1, LEASE, &claim, NULL));
    database_run(db, "SELECT pg_sleep_until(backend_start + '1s') FROM pg_stat_activity "
                     "WHERE pid = pg_backend_pid()");
    database_run(db, hour_ago);
    assert_false(expires(db, 1));

    database_run(db, seen_since);
    Db *reconnected = db_create(cluster_url(database->cluster));
    assert_false(expires(reconnected, 30));
    db_destroy(reconnected);
    assert_true(queue_renew(db, &claim, LEASE, NULL, NULL));
    assert_false(expires(db, 1));

    database_run(db, hour_ago);
    assert_true(expires(db, 1));
    claim_free(&claim);
}

TEST(an_experiment_that_loses_ten_workers_fails)
{
    submit(BATCH("x", 1, 0));
    for (int attempt = 1; attempt <= 10; attempt++) {
        expect_claims(MANY_WORKERS, "x");
        assert_true(queue_expire(db, 1, DAY, "{}", NULL));
    }
    assert_int_equal(database_number(db, "SELECT attempt FROM experiments WHERE status = 'failed'"),
                     10);
}

TEST(a_worker_frozen_in_a_transaction_blocks_nobody_past_its_lease)
{
    Db *frozen = db_create(cluster_url(database->cluster));
    Claim claim;
    submit(BATCH("x", 1, 0));
    db_set_timeout(frozen, 1);
    assert_true(queue_claim(frozen, 1, 1, &claim, NULL));
    assert_true(db_begin(frozen, NULL) && queue_renew(frozen, &claim, 1, NULL, NULL));
    database_run(db, "SET lock_timeout = '30s'");
    assert_true(experiments_cancel(db, claim.id, NULL));
    assert_false(db_end(frozen, queue_release(frozen, &claim, NULL), NULL));
    claim_free(&claim);
    db_destroy(frozen);
}

static WorkerEntry register_worker(const char *pool)
{
    WorkerEntry worker = {.host = pool,
                          .engine_version = "",
                          .has_libraries = true,
                          .core_pool = hash_bytes(bytes_of_text(pool))};
    assert_true(workers_announce(db, &worker, DAY, NULL));
    return worker;
}

static void give_job(const WorkerEntry *worker)
{
    Claim claim;
    submit(BATCH("x", 1, 0));
    assert_true(queue_claim(db, worker->id, LEASE, &claim, NULL));
    claim_free(&claim);
}

static unsigned share_of(const WorkerEntry *worker, unsigned cores)
{
    unsigned share = 0;
    assert_true(workers_share_cores(db, worker, cores, &share, NULL));
    return share;
}

TEST(the_cores_are_split_among_the_workers_that_have_work)
{
    WorkerEntry here[] = {register_worker("here"), register_worker("here"), register_worker("here"),
                          register_worker("here")};
    WorkerEntry elsewhere = register_worker("elsewhere");
    give_job(&elsewhere);
    give_job(&here[0]);
    assert_int_equal(share_of(&here[0], 8), 8);
    give_job(&here[1]);
    give_job(&here[2]);
    assert_int_equal(share_of(&here[0], 8), 3);
    assert_int_equal(share_of(&here[1], 8), 3);
    assert_int_equal(share_of(&here[2], 8), 2);
    submit(BATCH("s", 100, 0));
    assert_int_equal(share_of(&here[0], 8), 2);
    assert_int_equal(share_of(&here[0], 4), 1);
    assert_int_equal(share_of(&here[2], 2), 1);
    assert_int_equal(share_of(&elsewhere, 8), 8);
}

/* The letter of what it claims, or a dot. `claim` may hold an earlier one. */
static char claim_as(const WorkerEntry *worker, Claim *claim)
{
    claim_free(claim);
    assert_true(queue_claim(db, worker->id, LEASE, claim, NULL));
    return *(claim->id ? claim->definition + 1 : ".");
}

TEST(a_worker_without_libraries_claims_only_static_programs)
{
    WorkerEntry bare = register_worker("bare"), whole = register_worker("whole");
    Claim claim = {0};
    bare.has_libraries = false;
    assert_true(workers_announce(db, &bare, DAY, NULL));
    submit(BATCH("d", 1, 0));
    database_run(db, "UPDATE queue SET dynamic = true");
    submit(BATCH("s", 1, 0));
    assert_int_equal(claim_as(&bare, &claim), 's');
    assert_int_equal(claim_as(&bare, &claim), '.');
    assert_int_equal(claim_as(&whole, &claim), 'd');
    claim_free(&claim);
}

static void has_a_fault(const WorkerEntry *worker)
{
    Claim claim = {0};
    assert_int_equal(claim_as(worker, &claim), 'x');
    assert_true(queue_retry(db, &claim, "{}", NULL));
    claim_free(&claim);
}

TEST(a_retry_goes_to_another_host_then_to_another_worker_and_the_third_fault_is_final)
{
    WorkerEntry first = register_worker("a"), neighbour = register_worker("a");
    WorkerEntry distant = register_worker("b"), unfit = register_worker("c");
    Claim none = {0};
    unfit.problem = "unfit";
    assert_true(workers_announce(db, &unfit, DAY, NULL));
    submit(BATCH("x", 1, 0));
    has_a_fault(&first);
    assert_int_equal(claim_as(&first, &none), '.');
    assert_int_equal(claim_as(&neighbour, &none), '.');
    has_a_fault(&distant);
    assert_int_equal(claim_as(&first, &none), '.');
    assert_int_equal(claim_as(&distant, &none), '.');
    has_a_fault(&neighbour);
    assert_int_equal(database_number(db, "SELECT faults FROM experiments WHERE status = 'failed'"),
                     3);
}

TEST(an_experiment_that_has_lost_two_workers_goes_to_another_host)
{
    WorkerEntry healthy = register_worker("b"), restarted = register_worker("a");
    Claim claim = {0};
    submit(BATCH("x", 1, 0));
    for (int lapse = 0; lapse < 2; lapse++) {
        assert_int_equal(claim_as(&restarted, &claim), 'x');
        database_run(db, "UPDATE workers SET expires_at = '2000-01-01' WHERE host = 'a'");
        restarted = register_worker("a");
        assert_true(queue_expire(db, claim.worker, DAY, "{}", NULL));
    }
    assert_int_equal(claim_as(&restarted, &claim), '.');
    assert_int_equal(claim_as(&healthy, &claim), 'x');
    claim_free(&claim);
}

TEST(an_undone_claim_counts_no_attempt_and_is_void)
{
    WorkerEntry unfit = register_worker("a"), fit = register_worker("b");
    Claim undone = {0}, next = {0};
    submit(BATCH("x", 1, 0));
    claim_as(&unfit, &undone);
    assert_true(queue_undo(db, &undone, NULL));
    assert_int_equal(claim_as(&fit, &next), 'x');
    assert_int_equal(next.attempt, 1);
    assert_false(queue_renew(db, &undone, LEASE, NULL, NULL));
    claim_free(&undone);
    claim_free(&next);
}

typedef struct {
    WorkerEntry workers[4];
    Claim claims[4];
    size_t count;
} Busy;

static Busy occupy(size_t count)
{
    Busy busy = {.count = count};
    for (size_t i = 0; i < count; i++) {
        busy.workers[i] = register_worker("here");
        assert_int_not_equal(claim_as(&busy.workers[i], &busy.claims[i]), '.');
    }
    return busy;
}

/* Each worker asks, as often as there are workers. `expected` has what each then runs. */
static void expect_after_preemption(Busy *busy, const char *expected)
{
    char letters[COUNT_OF(busy->claims) + 1] = "";
    for (size_t turn = 0; turn < busy->count * busy->count; turn++) {
        Claim *claim = &busy->claims[turn % busy->count], successor;
        assert_true(queue_preempt(db, claim, LEASE, &successor, NULL));
        if (successor.id) {
            claim_free(claim);
            *claim = successor;
        }
        letters[turn % busy->count] = claim->definition[1];
    }
    assert_string_equal(letters, expected);
}

static void dismiss(Busy *busy)
{
    for (size_t i = 0; i < busy->count; i++)
        claim_free(&busy->claims[i]);
}

TEST(a_higher_priority_takes_the_worker_twice_at_most_and_costs_no_attempt)
{
    submit((Batch){"l", 1, "", LOW, 0});
    Busy busy = occupy(1);
    submit((Batch){"e", 1, "", LOW, 0});
    expect_after_preemption(&busy, "l");
    for (int round = 0; round < 2; round++) {
        submit(BATCH("n", 1, 0));
        expect_after_preemption(&busy, "n");
        end_all_running();
        assert_int_equal(claim_as(busy.workers, busy.claims), 'l');
        assert_int_equal(busy.claims[0].attempt, 1);
    }
    submit((Batch){"h", 1, "", HIGH, 0});
    expect_after_preemption(&busy, "l");
    dismiss(&busy);
}

TEST(a_preempted_experiment_waits_for_all_runs_of_the_higher_priority_and_not_for_its_equals)
{
    submit((Batch){"l", 1, "", LOW, 0});
    submit((Batch){"e", 1, "", LOW, 0});
    Busy busy = occupy(1);
    submit((Batch){"h", 5, "", HIGH, 0});
    expect_after_preemption(&busy, "h");
    expect_claims(ONE_WORKER, "hhhhle.");
    dismiss(&busy);
}

TEST(one_waiting_experiment_takes_one_worker_and_none_while_another_is_idle)
{
    submit((Batch){"l", 1, "", LOW, 0});
    submit(BATCH("n", 1, 0));
    Busy busy = occupy(2);
    WorkerEntry idle = register_worker("here");
    submit((Batch){"h", 1, "", HIGH, 0});
    expect_after_preemption(&busy, "nl");
    assert_true(workers_withdraw(db, idle.id, NULL));
    expect_after_preemption(&busy, "nh");
    dismiss(&busy);
}

TEST(an_owner_gives_up_the_workers_beyond_their_share_and_loses_the_least_work)
{
    submit((Batch){"a", 100, "ann", HIGH, 0});
    Busy busy = occupy(4);
    submit((Batch){"b", 100, "bob", LOW, 0});
    expect_after_preemption(&busy, "aabb");
    dismiss(&busy);
}

TEST(a_lone_worker_goes_to_the_later_owner_unless_that_is_low_and_is_not_taken_back)
{
    submit((Batch){"a", 3, "ann", NORMAL, 0});
    Busy busy = occupy(1);
    submit((Batch){"c", 1, "cy", LOW, 0});
    expect_after_preemption(&busy, "a");
    submit((Batch){"b", 1, "bob", NORMAL, 0});
    expect_after_preemption(&busy, "b");
    expect_after_preemption(&busy, "b");
    dismiss(&busy);
}

static int start(void **state)
{
    if (database_start(state) != 0)
        return -1;
    database = *state;
    db = database->db;
    return !migrate_schema(db, NULL);
}

static int empty(void **state)
{
    (void)state;
    return !db_execute_script(
        db, "DELETE FROM experiments; DELETE FROM shares; DELETE FROM workers", NULL);
}

#define AFRESH(test) cmocka_unit_test_setup(test, empty)

int main(void)
{
    const struct CMUnitTest tests[] = {
        AFRESH(single_experiments_run_by_priority_and_then_in_order),
        AFRESH(a_newcomer_goes_ahead_of_a_sweep_and_then_takes_turns_with_it),
        AFRESH(a_stream_of_single_experiments_does_not_starve_a_sweep),
        AFRESH(a_higher_priority_overtakes_a_backlog_of_single_experiments),
        AFRESH(a_sweep_of_high_priority_yields_one_turn_in_seventeen),
        AFRESH(owners_take_turns_whatever_their_priorities),
        AFRESH(a_free_worker_goes_to_the_owner_who_holds_the_fewest),
        AFRESH(followers_wait_until_their_leader_ends_or_is_deleted),
        AFRESH(a_follower_that_is_committed_after_its_leader_has_ended_is_not_stranded),
        AFRESH(a_declined_experiment_is_left_as_it_was_for_other_workers),
        AFRESH(a_claim_reads_a_few_rows_of_a_long_queue_with_old_plans_or_new),
        AFRESH(rival_workers_claim_each_experiment_once),
        AFRESH(a_later_claim_voids_an_expired_one),
        AFRESH(after_an_outage_a_lease_has_time_to_be_renewed),
        AFRESH(an_experiment_that_loses_ten_workers_fails),
        AFRESH(a_worker_frozen_in_a_transaction_blocks_nobody_past_its_lease),
        AFRESH(the_cores_are_split_among_the_workers_that_have_work),
        AFRESH(a_worker_without_libraries_claims_only_static_programs),
        AFRESH(a_retry_goes_to_another_host_then_to_another_worker_and_the_third_fault_is_final),
        AFRESH(an_experiment_that_has_lost_two_workers_goes_to_another_host),
        AFRESH(an_undone_claim_counts_no_attempt_and_is_void),
        AFRESH(a_higher_priority_takes_the_worker_twice_at_most_and_costs_no_attempt),
        AFRESH(
            a_preempted_experiment_waits_for_all_runs_of_the_higher_priority_and_not_for_its_equals),
        AFRESH(one_waiting_experiment_takes_one_worker_and_none_while_another_is_idle),
        AFRESH(an_owner_gives_up_the_workers_beyond_their_share_and_loses_the_least_work),
        AFRESH(a_lone_worker_goes_to_the_later_owner_unless_that_is_low_and_is_not_taken_back),
    };
    return cmocka_run_group_tests(tests, start, database_stop);
}

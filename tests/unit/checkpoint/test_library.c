#include "base/random.h"
#include "checkpoint/design.h"
#include "store/profile.h"
#include "tests/support/expect.h"
#include "tests/support/memory_store.h"
#include "tests/support/trial.h"

/* About 2.4M instructions, and a cap that allows about 80 of the shortest points, and two audits.
 */
#define EVENTFUL "args=300 policy.library=true budget.instructions=530K "

/* In the order in which a first run saves them. */
enum { LENGTH, CHAIN, OUTPUT, INDEX, ENTRIES };

static Trial run(MemoryStore *stored, const char *settings, unsigned threads)
{
    return trial_run(
        (TrialSpec){"eventful", settings, .threads = threads, .store = store_in_memory(stored)});
}

static bool is_from_a_library(const Trial *trial)
{
    return cJSON_IsTrue(json_get(json_get(trial->outcome.result, "policy"), "library"));
}

/* All that a user gets from a run, but for its cost. It frees the trial. */
static char *everything(Trial trial)
{
    cJSON_DeleteItemFromObject(trial.outcome.result, "cost");
    return trial_everything(trial);
}

static void assert_gives(Trial trial, const char *expected)
{
    char *given = everything(trial);
    assert_string_equal(given, expected);
    free(given);
}

TEST(the_interval_has_room_for_chance_and_for_the_bias_that_audits_measure)
{
    Trial trial = run(NULL, EVENTFUL "config=wide8", 1);
    assert_true(is_from_a_library(&trial));
    assert_near(trial_number(&trial, "policy.audits.of_timing"), 2, 0);
    double chance = hypot(trial_number(&trial, "policy.sampling_error"),
                          trial_number(&trial, "policy.unseen_error"));
    assert_true(trial_number(&trial, "policy.audit_error") > 0);
    assert_true(trial_number(&trial, "error.estimated") >=
                hypot(chance, trial_number(&trial, "policy.audit_error")) - 1e-12);
    assert_true(trial_number(&trial, "miss_rates.l1d.low") <
                trial_number(&trial, "miss_rates.l1d.high"));
    trial_free(&trial);
}

TEST(neither_the_store_nor_the_first_machine_nor_threads_change_anything)
{
    char *unstored = everything(run(NULL, EVENTFUL "config=wide8", 1));
    MemoryStore by_wide8 = {0}, by_ev6 = {0};
    assert_gives(run(&by_wide8, EVENTFUL "config=wide8", 3), unstored);
    free(everything(run(&by_ev6, EVENTFUL, 1)));
    assert_int_equal(by_ev6.count, ENTRIES);
    for (size_t i = 0; i < ENTRIES; i++) {
        assert_int_equal(by_ev6.entries[i].size, by_wide8.entries[i].size);
        assert_memory_equal(by_ev6.entries[i].data, by_wide8.entries[i].data,
                            by_ev6.entries[i].size);
    }
    for (unsigned threads = 1; threads <= 3; threads++) {
        Trial further = run(&by_ev6, EVENTFUL "config=wide8", threads);
        assert_near(trial_number(&further, "cost.skipped"), 0, 0);
        assert_in_range(trial_number(&further, "cost.warmed"), 1, 53000);
        assert_in_range(trial_number(&further, "cost.detailed"), 400000, 530000);
        assert_gives(further, unstored);
    }
    free(unstored);
    char *on_forks = everything(run(&by_ev6, EVENTFUL "config=modern config.l3.size=3MB", 1));
    assert_gives(run(&by_ev6, EVENTFUL "config=modern config.l3.size=3MB", 3), on_forks);
    free(on_forks);
    memory_store_free(&by_wide8);
    memory_store_free(&by_ev6);
}

static void assert_same(const Trial *a, const Trial *b, const char *path)
{
    if (!cJSON_Compare(json_get(a->outcome.result, path), json_get(b->outcome.result, path), true))
        fail_msg("%s differs", path);
}

static double share_of(const Trial *trial, const char *function)
{
    const cJSON *item;
    cJSON_ArrayForEach(item, json_get(trial->outcome.functions, "items"))
    {
        if (strcmp(json_get_text(item, "name"), function) == 0)
            return json_get_number(item, "share");
    }
    return NAN;
}

/* The tolerances are for a few short units. */
TEST(one_library_agrees_with_detailed_runs_on_machines_of_every_kind)
{
    const char *machines[] = {
        "config=ev6",
        "config=beers",
        "config=inorder",
        "config=power4 config.memory.page_placement=random",
        "config=modern config.l3.size=64MB config.l3.ways=16 config.l3.replacement=ship",
        "config.unified=l1 config.branch=perfect config.l1d.prefetcher=stride config.dtlb=none",
    };
    MemoryStore stored = {0};
    double errors = 0;
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        char *sampling = alloc_format(EVENTFUL "%s", machines[i]);
        char *detailing = alloc_format("args=300 policy=detailed %s", machines[i]);
        Trial sampled = run(&stored, sampling, 2), detailed = run(NULL, detailing, 1);
        assert_true(is_from_a_library(&sampled));
        double cpi = trial_number(&detailed, "cpi.value");
        assert_true(trial_number(&sampled, "cpi.low") <= cpi);
        assert_true(trial_number(&sampled, "cpi.high") >= cpi);
        errors += fabs(trial_number(&sampled, "cpi.value") / cpi - 1);
        double misses = trial_number(&detailed, "miss_rates.l1d.mpki");
        assert_near(trial_number(&sampled, "miss_rates.l1d.mpki"), misses, 0.06 * misses);
        assert_near(share_of(&sampled, "scatter"), share_of(&detailed, "scatter"), 0.06);

        assert_true(trial_warns(&sampled, "System call 9999"));
        const char *exact[] = {"instructions", "instruction_mix", "guest"};
        for (size_t j = 0; j < COUNT_OF(exact); j++)
            assert_same(&sampled, &detailed, exact[j]);
        assert_near(trial_number(&sampled, "guest.exit_code"), 7, 0);
        assert_string_equal(buffer_text(&sampled.output), buffer_text(&detailed.output));
        assert_string_equal(text_map_get(&sampled.files, "results/state.txt"),
                            text_map_get(&detailed.files, "results/state.txt"));
        assert_string_equal(text_map_get(&sampled.files, "empty"), "");
        trial_free(&sampled);
        trial_free(&detailed);
        free(sampling);
        free(detailing);
    }
    size_t count = COUNT_OF(machines);
    assert_near(errors / (double)count, 0, 0.03);
    memory_store_free(&stored);
}

static double counter_of(const Trial *trial, const char *name)
{
    return cJSON_GetNumberValue(json_get(json_get(trial->outcome.result, "counters"), name));
}

/* `counter` is one that the machine's trait drives. It is held to a full pass of warming, which
 * like a library has run no wrong paths before a sample. */
static void assert_agrees_with_detail(const char *common, const char *counter, double tolerance)
{
    char *sampling = alloc_format("%s policy.library=true budget.instructions=2M", common);
    char *detailing = alloc_format("%s policy=detailed", common);
    Trial sampled = run(NULL, sampling, 1), detailed = run(NULL, detailing, 1);
    assert_true(is_from_a_library(&sampled));
    assert_near(trial_number(&sampled, "cpi.value"), trial_number(&detailed, "cpi.value"),
                fmin(trial_number(&sampled, "error.estimated"), 0.02) *
                    trial_number(&sampled, "cpi.value"));
    char *warming = alloc_format("%s budget.instructions=2M", common);
    Trial warmed = run(NULL, warming, 1);
    double count = counter_of(&warmed, counter);
    assert_true(count > 0);
    assert_near(counter_of(&sampled, counter), count, tolerance * count);
    trial_free(&warmed);
    free(warming);
    trial_free(&sampled);
    trial_free(&detailed);
    free(sampling);
    free(detailing);
}

TEST(live_points_hold_what_the_wrong_paths_of_a_large_window_read)
{
    assert_agrees_with_detail(
        "binary=example:join args=10 region.skip=40M region.length=5M config.core.fetch_width=8 "
        "config.core.decode_width=8 config.core.issue_width=12 config.core.commit_width=8 "
        "config.core.fetch_branches=2 config.core.fetch_queue=144 config.core.reorder_buffer=512 "
        "config.core.load_store_queue=304 config.core.integer_queue=160 "
        "config.core.load_ordering=oracle config.units.integer_alus=6 config.units.memory_ports=4 "
        "config.branch=gshare config.branch.penalty=13 config.l1d.outstanding_misses=16 "
        "config.l2.outstanding_misses=48 config.memory.latency=300 config.memory.bus_width=8",
        "l2.wrong_path_misses", 0.1);
}

TEST(a_stride_prefetcher_is_trained_with_the_pcs_of_its_accesses)
{
    assert_agrees_with_detail("binary=example:stencil args=8 region.skip=20M region.length=5M "
                              "config.l2.prefetcher=stride config.l2.prefetch_degree=4",
                              "l2.prefetches", 0.1);
}

TEST(any_entry_that_is_lost_or_damaged_is_made_again)
{
    MemoryStore stored = {0};
    char *expected = everything(run(&stored, EVENTFUL, 1));
    for (size_t i = 0; i < ENTRIES; i++) {
        Buffer *entry = &stored.entries[i];
        size_t size = entry->size;
        if (i % 2)
            entry->data[size / 2] ^= 1;
        else
            buffer_clear(entry);
        Trial trial = run(&stored, EVENTFUL, 2);
        assert_near(trial_number(&trial, "cost.skipped"), trial_number(&trial, "instructions"), 0);
        assert_gives(trial, expected);
        assert_int_equal(entry->size, size);
    }
    Trial mended = run(&stored, EVENTFUL, 1);
    assert_near(trial_number(&mended, "cost.skipped"), 0, 0);
    assert_gives(mended, expected);
    free(expected);
    memory_store_free(&stored);
}

/* Changes a few bytes of an entry, and recomputes its checksum. */
static void forge(MemoryStore *stored, size_t entry, Random *random)
{
    Profiles profiles = {.store = store_in_memory(stored)};
    ProfileKey key = {.digest = stored->keys[entry]};
    Buffer record = {0};
    assert_true(profile_read(&profiles, &key, &record));
    for (uint64_t changes = 1 + random_below(random, 3); changes; changes--)
        record.data[random_below(random, record.size)] = (uint8_t)random_next(random);
    profile_save(&profiles, &key, buffer_bytes(&record));
    buffer_free(&record);
}

TEST(entries_that_are_wrong_under_a_right_checksum_still_give_a_result)
{
    const char *settings = "args=140 policy.library=true budget.instructions=270K";
    Random random = {1};
    MemoryStore stored = {0};
    free(everything(run(&stored, settings, 1)));
    for (size_t round = 0; round < 18; round++) {
        size_t entry = 1 + round % 3; /* the one chain, the output and the index */
        Buffer original = {0};
        Store store = store_in_memory(&stored);
        store.get(&stored, &stored.keys[entry], &original);
        forge(&stored, entry, &random);
        Trial trial = run(&stored, settings, 1);
        assert_true(trial_number(&trial, "cpi.value") > 0);
        trial_free(&trial);
        store.put(&stored, &stored.keys[entry], buffer_bytes(&original));
        buffer_free(&original);
    }
    memory_store_free(&stored);
}

TEST(outside_its_range_the_result_is_that_of_plain_auto_with_the_reason)
{
    const char *cases[][2] = {
        {"config.l1d.line=16", "shorter than 32 bytes"},
        {"config.dtlb.page=1KB", "TLB"},
        {"config.core.reorder_buffer=2048 args=140 budget.instructions=270K", "reorder buffer"},
        {"budget.seconds=1000", "budget.seconds"},
        {"region.skip=1000 region.warm=true", "region.warm"},
        {"region.function=scatter", "one piece"},
        {"", "too short"},
        {"args=140 budget.instructions=30M", "the whole run in detail"},
        {"args=140 budget.instructions=100K", "budget.instructions"},
        {"args=400 budget.error=2.2% config.l1d=8KB config.l2=32KB config.memory.latency=9000",
         "budget.error"},
        {"binary=example:stencil args=36 region.skip=30M region.length=11M "
         "config.l1d.prefetcher=stride config.l1d.replacement=srrip config.l1d.ways=8 "
         "config.l2.replacement=ship",
         "audits found"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *without = alloc_format("args=10 %s", cases[i][0]);
        char *with = alloc_format("%s policy.library=true", without);
        Trial plain = run(NULL, without, 1), declined = run(NULL, with, 1);
        assert_false(is_from_a_library(&declined));
        if (!trial_warns(&declined, cases[i][1]))
            fail_msg("no warning of %s", cases[i][1]);
        assert_same(&declined, &plain, "counters");
        assert_string_equal(buffer_text(&declined.output), buffer_text(&plain.output));
        trial_free(&plain);
        trial_free(&declined);
        free(with);
        free(without);
    }
}

TEST(a_region_is_sampled_alone_and_the_program_does_not_exit)
{
    const char *settings = EVENTFUL "region.skip=100K region.length=1100K";
    MemoryStore stored = {0};
    char *built = everything(run(&stored, settings, 1));
    Trial further = run(&stored, settings, 1);
    assert_true(is_from_a_library(&further));
    assert_near(trial_number(&further, "instructions"), 1100000, 0);
    assert_true(isnan(trial_number(&further, "guest.exit_code")));
    assert_gives(further, built);
    free(built);
    memory_store_free(&stored);
}

TEST(a_cancelled_run_stops_and_leaves_no_library_that_looks_whole)
{
    MemoryStore stored = {0};
    TrialSpec spec = {"eventful", EVENTFUL, .cancel_at = 200, .store = store_in_memory(&stored)};
    Trial building = trial_run(spec);
    assert_int_equal(building.outcome.failure.error.kind, ERROR_CANCELLED);
    assert_in_range(stored.count, LENGTH + 1, CHAIN + 1);
    free(everything(run(&stored, EVENTFUL, 1)));

    spec.cancel_at = 1;
    Trial replaying = trial_run(spec);
    assert_int_equal(replaying.outcome.failure.error.kind, ERROR_CANCELLED);
    trial_free(&building);
    trial_free(&replaying);
    memory_store_free(&stored);
}

TEST(strata_double_from_one_unit_and_together_are_the_region)
{
    enum { UNIT = 5000, COUNT = 4096, UNITS = 100 * COUNT };
    Design design = {.length = (uint64_t)UNITS * UNIT};
    design_add_strata(&design, COUNT, (PointShape){1000, UNIT}, &(Random){5});
    assert_int_equal(design.count, COUNT);
    double first = 0;
    int quarters[4] = {0};
    for (size_t i = 0; i < COUNT; i++) {
        const DesignPoint *point = &design.points[i];
        double unit = (double)(point->start + point->detailed_warming) / UNIT;
        assert_true(first - 1 < unit && unit < first + point->weight);
        assert_in_range(point->detailed_warming, i ? 750 : 0, 1250);
        if (i < 7 * 64)
            assert_near(point->weight, 1 << i / 64, 0);
        else
            quarters[(int)(4 * (unit + 0.5 - first) / (point->weight + 1))]++;
        first += point->weight;
    }
    assert_near(first, UNITS, 1e-3);
    for (int i = 0; i < 4; i++)
        assert_in_range(quarters[i], 912 - 100, 912 + 100);
    design_free(&design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interval_has_room_for_chance_and_for_the_bias_that_audits_measure),
        cmocka_unit_test(neither_the_store_nor_the_first_machine_nor_threads_change_anything),
        cmocka_unit_test(one_library_agrees_with_detailed_runs_on_machines_of_every_kind),
        cmocka_unit_test(live_points_hold_what_the_wrong_paths_of_a_large_window_read),
        cmocka_unit_test(a_stride_prefetcher_is_trained_with_the_pcs_of_its_accesses),
        cmocka_unit_test(any_entry_that_is_lost_or_damaged_is_made_again),
        cmocka_unit_test(entries_that_are_wrong_under_a_right_checksum_still_give_a_result),
        cmocka_unit_test(outside_its_range_the_result_is_that_of_plain_auto_with_the_reason),
        cmocka_unit_test(a_region_is_sampled_alone_and_the_program_does_not_exit),
        cmocka_unit_test(a_cancelled_run_stops_and_leaves_no_library_that_looks_whole),
        cmocka_unit_test(strata_double_from_one_unit_and_together_are_the_region),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

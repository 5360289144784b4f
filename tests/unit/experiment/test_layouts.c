/* Random placements of code and data, and the mean over them. */
#include "base/random.h"
#include "guest/loader/layout.h"
#include "guest/memory/address_space.h"
#include "policy/registry.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

#define SMALL "config.l1i.size=1KB config.l1d.size=2KB config.l2.size=16KB config.dtlb.entries=4 "

static Trial run_with(const char *guest, const char *settings, const char *more)
{
    char *all = alloc_format("%s %s", settings, more);
    Trial trial = trial_run((TrialSpec){guest, .settings = all});
    free(all);
    return trial;
}

TEST(every_address_has_a_place_of_its_own_and_keeps_its_alignment)
{
    static const char *const files[] = {"hello-static", "hello-stripped", "hello-pie", "tru64",
                                        "hello.o"};
    Random random = {1};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *path = alloc_format("build/guests/%s", files[i]);
        Buffer file = {0};
        assert_true(buffer_read_file(&file, path, SIZE_MAX, NULL));
        Layout *layout = layout_create(buffer_bytes(&file), i);
        for (int trial = 0; trial < 20000; trial++) {
            uint64_t reach = trial % 2 ? 1 << 20 : layout->image_size + 64;
            uint64_t address = trial % 5 ? PROGRAM_BASE + random_below(&random, reach)
                                         : PROGRAM_BASE - 1 - random_below(&random, reach);
            uint64_t place = layout_place(layout, address);
            assert_int_equal(place % 4, address % 4);
            assert_int_equal(layout_address_of(layout, place), address);
        }
        assert_int_equal(layout_place(layout, MAPPINGS_BASE + 8), MAPPINGS_BASE + 8);
        layout_destroy(layout);
        buffer_free(&file);
        free(path);
    }
}

/* Translated code, the interpreter and the pipeline each place addresses by themselves. */
TEST(warming_and_detail_see_the_same_layouts)
{
    static const char *const machines[] = {
        SMALL "config.core.wrong_path=false",
        SMALL "config.core.wrong_path=false config.branch=tage_sc_l config.l1d.prefetcher=stride",
    };
    static const char *const counts[] = {"l1i", "l1d", "l2", "itlb", "dtlb", "branch"};
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        Trial linked = run_with("visits", machines[i], "args='recurse 40' policy=cache");
        Trial warm = run_with("visits", machines[i], "args='recurse 40' layouts=2 policy=cache");
        Trial timed =
            run_with("visits", machines[i], "args='recurse 40' layouts=2 policy=detailed");
        for (size_t j = 0; j < COUNT_OF(counts); j++) {
            char *path = alloc_format("miss_rates.%s.mpki", counts[j]);
            assert_near(trial_number(&timed, path), trial_number(&warm, path), 0);
            if (strstr(path, "tlb"))
                assert_near(trial_number(&warm, path), trial_number(&linked, path), 0);
            free(path);
        }
        assert_true(trial_number(&warm, "miss_rates.l1d.mpki") !=
                    trial_number(&linked, "miss_rates.l1d.mpki"));
        assert_string_equal(buffer_text(&timed.output), buffer_text(&linked.output));
        trial_free(&linked);
        trial_free(&warm);
        trial_free(&timed);
    }
}

/* For two values, s / sqrt(2) is half their distance; and t(1) is 12.706 at 95%. */
TEST(the_result_is_the_mean_and_its_interval_is_students)
{
    Trial trial = run_with("visits", SMALL, "args='recurse 9' layouts=2 budget.confidence=0.95");
    const cJSON *runs = json_get_path(trial.outcome.result, "layouts.runs");
    double first = json_get_number(runs->child, "cycles.value");
    double second = json_get_number(runs->child->next, "cycles.value");
    assert_true(first != second);
    assert_near(trial_number(&trial, "cycles.value"), (first + second) / 2, 0.5);
    assert_near(trial_number(&trial, "cycles.high") - trial_number(&trial, "cycles.value"),
                12.706 * fabs(first - second) / 2, 2);
    assert_false(cJSON_IsTrue(json_get(trial.outcome.result, "exact")));
    assert_near(trial_number(&trial, "layouts.systematic_error"), 0, 0);
    double sum = 0;
    for (const cJSON *row = json_get(trial.outcome.functions, "items")->child; row; row = row->next)
        sum += json_get_number(row, "cycles");
    assert_near(sum, trial_number(&trial, "cycles.value"), 0);
    trial_free(&trial);
}

TEST(every_policy_shares_its_cap_among_the_layouts)
{
    for (const VariantKind *const *kind = automatic_policies(); *kind; kind++) {
        char *policy = alloc_format("policy=%s", (*kind)->name);
        Trial trial =
            run_with("mixed", "layouts=2 region.length=300K budget.instructions=100K", policy);
        assert_near(trial_number(&trial, "instructions"), 300000, 0);
        assert_true(trial_number(&trial, "cost.detailed") <= 100000);
        if (*kind != &functional_policy.kind)
            assert_near(trial_number(&trial, "layouts.count"), 2, 0);
        trial_free(&trial);
        free(policy);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_address_has_a_place_of_its_own_and_keeps_its_alignment),
        cmocka_unit_test(warming_and_detail_see_the_same_layouts),
        cmocka_unit_test(the_result_is_the_mean_and_its_interval_is_students),
        cmocka_unit_test(every_policy_shares_its_cap_among_the_layouts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

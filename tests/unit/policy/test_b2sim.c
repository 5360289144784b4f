#include "tests/support/expect.h"
#include "tests/support/trial.h"

static Trial simulate(const char *guest, const char *policy, const char *settings)
{
    char *all = alloc_format("config=inorder policy=%s %s", policy, settings);
    Trial trial = trial_run((TrialSpec){guest, .settings = all});
    free(all);
    return trial;
}

static double number_of(const char *guest, const char *policy, const char *settings,
                        const char *path)
{
    Trial trial = simulate(guest, policy, settings);
    double number = trial_number(&trial, path);
    trial_free(&trial);
    return number;
}

TEST(a_short_program_is_exact)
{
    Trial trial = simulate("tiny", "b2sim", "");
    assert_near(trial_number(&trial, "cpi.high"), number_of("tiny", "detailed", "", "cpi.value"),
                0);
    assert_true(trial_warns(&trial, "ran in detail"));
    trial_free(&trial);
}

TEST(the_model_agrees_with_the_pipeline_on_in_order_machines)
{
    const char *machines[] = {"",
                              "config=mse",
                              "config.quirks=none",
                              "config.branch=perfect",
                              "config.branch=none",
                              "config.l1i.size=1KB config.l1d.size=1KB",
                              "config.l2.size=64KB config.l2.line=32 config.l1d.line=64"};
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        char *settings =
            alloc_format("%s region.skip=100K region.warm=true region.length=600K", machines[i]);
        double cpi = number_of("mixed", "detailed", settings, "cpi.value");
        assert_near(number_of("mixed", "b2sim", settings, "cpi.value"), cpi, 0.01 * cpi);
        free(settings);
    }
}

TEST(its_counts_are_those_of_functional_warming)
{
    const char *settings =
        "config=ev6 config.l1d.size=4KB config.l1d.prefetcher=stride region.length=1M";
    Trial warm = simulate("mixed", "cache", settings);
    char *whole = alloc_format("%s policy.opening=0", settings);
    Trial trial = simulate("mixed", "b2sim", whole);
    const char *rates[] = {"l1i", "l1d", "l2", "itlb", "dtlb", "branch"};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        char *path = alloc_format("miss_rates.%s.mpki", rates[i]);
        assert_near(trial_number(&trial, path), trial_number(&warm, path), 0);
        free(path);
    }
    assert_true(trial_warns(&trial, "out of order"));
    trial_free(&warm);
    trial_free(&trial);
    free(whole);
}

/* tiny has three blocks: the start with the first turn of its loop, 247 more turns, and the exit.
 */
TEST(a_block_is_timed_once_unless_its_fetch_missed)
{
    Trial trial = simulate("tiny", "b2sim",
                           "policy.model=block policy.opening=0 config.l1i=none config.itlb=none");
    assert_near(trial_number(&trial, "policy.visits"), 249, 0);
    assert_near(trial_number(&trial, "policy.records"), 3, 0);
    assert_near(trial_number(&trial, "policy.timed_visits"), 3, 0);
    trial_free(&trial);

    /* Every turn of two_phases' first loop misses a 1 KB cache. Its 1,000 instructions count as
     * four blocks. */
    const char *thrashing = "policy.model=block policy.opening=0 config.l1i.size=1KB "
                            "config.l1i.ways=1 region.skip=1002 region.length=80K";
    assert_near(number_of("two_phases", "b2sim", thrashing, "policy.records"), 4, 0);
    assert_near(number_of("two_phases", "b2sim", thrashing, "policy.timed_visits"), 4 * 3, 0);
}

TEST(the_block_model_warns_of_misses_that_it_does_not_charge)
{
    const char *machines[] = {"policy.model=block config.l1d.size=1KB",
                              "policy.model=block config.l1d=none config.dtlb=none",
                              "config.l1d.size=1KB"};
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        char *settings = alloc_format("%s policy.opening=0 region.length=300K", machines[i]);
        Trial trial = simulate("eventful", "b2sim", settings);
        assert_int_equal(trial_warns(&trial, "charges nothing"), i == 0);
        trial_free(&trial);
        free(settings);
    }
}

/* A miss takes 32 cycles for a hit's 1. The loads' distances are 1 and 0, which round to 1. */
TEST(the_papers_sum_charges_each_miss_and_the_pipeline_overlaps_them)
{
    const char *region = "config.dtlb=none region.skip=604 region.length=300K";
    char *settings = alloc_format("%s policy.model=block policy.opening=0", region);
    char *summed = alloc_format("%s policy.overlap=false", settings);
    assert_near(number_of("twin_misses", "b2sim", summed, "cpi_stack.l1d"), 2 * 30.0 / 6, 0.001);
    assert_near(number_of("twin_misses", "b2sim", settings, "cpi_stack.l1d"), 30.0 / 6, 0.001);
    free(summed);
    double cpi = number_of("twin_misses", "detailed", region, "cpi.value");
    assert_near(cpi, (31 + 6) / 6.0, 0.5);
    assert_near(number_of("twin_misses", "b2sim", region, "cpi.value"), cpi, 0.001);
    free(settings);
}

TEST(the_intervals_touch_and_add_up)
{
    Trial trial = simulate("mixed", "b2sim", "region.length=750K");
    double position = 0;
    double cycles = 0;
    for (const cJSON *interval = trial.outcome.samples->child; interval;
         interval = interval->next) {
        assert_near(json_get_number(interval, "start"), position, 0);
        position += json_get_number(interval, "instructions");
        cycles += json_get_number(interval, "cycles");
    }
    assert_near(position, 750000, 0);
    assert_near(cycles, trial_number(&trial, "cycles.value"), 0);
    assert_near(trial_number(&trial, "policy.on_chip_cycles") +
                    trial_number(&trial, "policy.off_chip_cycles"),
                cycles, 0);
    trial_free(&trial);
}

TEST(a_full_table_costs_time_and_not_accuracy)
{
    Trial roomy = simulate("mixed", "b2sim", "region.length=400K");
    Trial cramped = simulate("mixed", "b2sim", "region.length=400K policy.records=2");
    assert_true(trial_number(&cramped, "policy.records") >
                10 * trial_number(&roomy, "policy.records"));
    assert_near(trial_number(&cramped, "cpi.value") / trial_number(&roomy, "cpi.value"), 1, 0.01);
    trial_free(&roomy);
    trial_free(&cramped);
}

TEST(the_cap_holds_and_the_error_does_not_apply)
{
    Trial trial =
        simulate("mixed", "b2sim", "budget.instructions=400 budget.error=1% region.length=1M");
    assert_in_range(trial_number(&trial, "cost.detailed"), 100, 400);
    assert_near(trial_number(&trial, "instructions"), 1e6, 0);
    assert_true(trial_number(&trial, "cpi.value") > 0);
    assert_true(isnan(trial_number(&trial, "cpi.low")));
    assert_true(trial_warns(&trial, "budget.instructions ran out"));
    assert_true(trial_warns(&trial, "budget.error does not apply"));
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_program_is_exact),
        cmocka_unit_test(the_model_agrees_with_the_pipeline_on_in_order_machines),
        cmocka_unit_test(its_counts_are_those_of_functional_warming),
        cmocka_unit_test(a_block_is_timed_once_unless_its_fetch_missed),
        cmocka_unit_test(the_block_model_warns_of_misses_that_it_does_not_charge),
        cmocka_unit_test(the_papers_sum_charges_each_miss_and_the_pipeline_overlaps_them),
        cmocka_unit_test(the_intervals_touch_and_add_up),
        cmocka_unit_test(a_full_table_costs_time_and_not_accuracy),
        cmocka_unit_test(the_cap_holds_and_the_error_does_not_apply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

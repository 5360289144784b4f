#include "policy/auto/rate.h"
#include "tests/support/expect.h"
#include "tests/support/script.h"
#include "tests/support/trial.h"

static Trial run(const char *guest, const char *settings, int seed)
{
    char *all = alloc_format("%s seed=%d", settings, seed);
    Trial trial = trial_run((TrialSpec){guest, .settings = all});
    free(all);
    return trial;
}

static double detailed_cpi(const char *guest, const char *machine)
{
    char *settings = alloc_format("%s policy=detailed", machine);
    Trial trial = run(guest, settings, 1);
    double cpi = trial_number(&trial, "cpi.value");
    trial_free(&trial);
    free(settings);
    return cpi;
}

static bool holds(const Trial *trial, double cpi)
{
    return trial_number(trial, "cpi.low") <= cpi && cpi <= trial_number(trial, "cpi.high");
}

TEST(points_are_uniform_and_a_shorter_period_keeps_them)
{
    enum { PERIOD = 1 << 14, PLACES = PERIOD / 1024, EACH = 1000 };
    int counts[PLACES] = {0};
    for (uint64_t start = 0; start < (uint64_t)PLACES * EACH * PERIOD; start += PERIOD) {
        uint64_t point = rate_sample_position(7, start + 5, PERIOD);
        assert_in_range(point, start, start + PERIOD - 1);
        assert_int_equal(rate_sample_position(7, point, PERIOD / 4), point);
        counts[point % PERIOD / 1024]++;
    }
    for (int place = 0; place < PLACES; place++)
        assert_in_range(counts[place], EACH - 120, EACH + 120);
}

TEST(a_short_run_has_the_counters_of_a_detailed_one_and_a_note)
{
    const char *cases[][2] = {{"tiny", ""},
                              {"tiny", "budget.instructions=500"},
                              {"mixed", "config=wide8 region.length=300K"},
                              {"mixed", "region.length=300K budget.instructions=300K"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *settings = alloc_format("%s policy=detailed", cases[i][1]);
        Trial detailed = run(cases[i][0], settings, 1), sampled = run(cases[i][0], cases[i][1], 1);
        assert_string_equal(json_get_text(sampled.outcome.result, "policy.name"), "auto");
        assert_true(cJSON_Compare(json_get(detailed.outcome.result, "counters"),
                                  json_get(sampled.outcome.result, "counters"), true));
        assert_true(cJSON_IsTrue(json_get(sampled.outcome.result, "exact")));
        assert_true(trial_warns(&sampled, "ran in detail"));
        trial_free(&detailed);
        trial_free(&sampled);
        free(settings);
    }
}

TEST(two_phases_weigh_by_their_instructions)
{
    Trial trial = run("two_phases", TWO_PHASES_MACHINE "budget.instructions=1M", 1);
    assert_near(trial_number(&trial, "cpi.value"), 1.4, 0.002);
    assert_true(trial_number(&trial, "error.estimated") < 0.005);
    trial_free(&trial);
}

/* The sampling periods of this run are the loop's own, and its first few multiples. */
TEST(a_loop_as_long_as_the_period_stays_inside_the_interval)
{
    double cpi = detailed_cpi("aliased", TWO_PHASES_MACHINE);
    assert_near(cpi, 1.5, 0.001);
    for (int seed = 1; seed <= 8; seed++) {
        Trial trial = run("aliased", TWO_PHASES_MACHINE "budget.instructions=1500K", seed);
        assert_int_equal((uint64_t)trial_number(&trial, "policy.period") % (1 << 13), 0);
        assert_true(holds(&trial, cpi));
        trial_free(&trial);
    }
}

TEST(a_phase_in_the_last_half_percent_is_caught_in_the_one_pass)
{
    double cpi = detailed_cpi("late_phase", "");
    for (int seed = 1; seed <= 3; seed++) {
        Trial trial = run("late_phase", "budget.error=3%", seed);
        assert_near(trial_number(&trial, "cost.passes"), 1, 0);
        assert_true(holds(&trial, cpi));
        assert_true(trial_number(&trial, "error.estimated") <= 0.03);
        trial_free(&trial);
    }
}

TEST(an_error_alone_is_met_with_little_to_spare)
{
    Trial trial = run("aliased", TWO_PHASES_MACHINE "budget.error=8%", 1);
    assert_near(trial_number(&trial, "error.estimated"), 0.065, 0.015);
    assert_true(holds(&trial, 1.5));
    trial_free(&trial);
}

/* The samples miss a burst of this program's misses, which weighs less as the run goes on. */
TEST(what_the_samples_have_missed_does_not_keep_a_run_in_detail)
{
    assert_script("axpsim run --quiet --config beers --set budget.error=0.5% --json r "
                  "--set region.length=40M example:dense 10 >/dev/null; "
                  "jq -c '[.error.estimated <= 0.005, .cost.detailed < .instructions / 2]' r",
                  0, "[true,true]");
}

TEST(a_cap_is_never_passed_and_a_known_length_lets_all_of_it_be_spent)
{
    for (int cap = 1; cap < 2000000; cap = cap * 11 + 2) {
        char *settings = alloc_format("budget.instructions=%d", cap);
        Trial trial = run("mixed", settings, cap);
        assert_in_range(trial_number(&trial, "cost.detailed"), cap / 4, cap);
        assert_near(trial_number(&trial, "cost.passes"), 1, 0);
        assert_true(trial_number(&trial, "cpi.value") > 0);
        assert_int_equal(isnan(trial_number(&trial, "cpi.low")) != 0,
                         trial_warns(&trial, "an interval needs"));
        trial_free(&trial);
        free(settings);
    }
    Trial trial = run("mixed", "budget.instructions=400K region.length=2500K", 1);
    assert_in_range(trial_number(&trial, "cost.detailed"), 380000, 400000);
    trial_free(&trial);
}

TEST(the_cap_wins_over_the_error_and_the_result_says_so)
{
    Trial trial = run("aliased", TWO_PHASES_MACHINE "budget.error=1% budget.instructions=600K", 1);
    assert_in_range(trial_number(&trial, "cost.detailed"), 300000, 600000);
    assert_true(trial_warns(&trial, "where 1% was wanted, because budget.instructions"));
    assert_true(holds(&trial, 1.5));
    trial_free(&trial);
}

TEST(a_machine_with_non_speculative_history_stays_inside_the_interval)
{
    double cpi = detailed_cpi("mixed", "config=wide8");
    for (int seed = 1; seed <= 4; seed++) {
        Trial trial = run("mixed", "config=wide8 budget.instructions=1M", seed);
        assert_true(holds(&trial, cpi));
        assert_near(trial_number(&trial, "cpi.value") / cpi, 1, 0.02);
        trial_free(&trial);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_are_uniform_and_a_shorter_period_keeps_them),
        cmocka_unit_test(a_short_run_has_the_counters_of_a_detailed_one_and_a_note),
        cmocka_unit_test(two_phases_weigh_by_their_instructions),
        cmocka_unit_test(a_loop_as_long_as_the_period_stays_inside_the_interval),
        cmocka_unit_test(a_phase_in_the_last_half_percent_is_caught_in_the_one_pass),
        cmocka_unit_test(an_error_alone_is_met_with_little_to_spare),
        cmocka_unit_test(what_the_samples_have_missed_does_not_keep_a_run_in_detail),
        cmocka_unit_test(a_cap_is_never_passed_and_a_known_length_lets_all_of_it_be_spent),
        cmocka_unit_test(the_cap_wins_over_the_error_and_the_result_says_so),
        cmocka_unit_test(a_machine_with_non_speculative_history_stays_inside_the_interval),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

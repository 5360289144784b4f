/* The estimates and intervals that all policies share, against hand calculations. */
#include "policy/estimate/bias.h"
#include "tests/support/expect.h"

enum { RUN = 1000000, UNIT = 1000 };

/* Functional warming has counted 9 misses in each thousand instructions, and a unit has one more.
 */
static RunEstimate estimate_on(MachineConfig config, uint64_t wrong_fetches)
{
    Counters warmed = {.instructions = UNIT, .l1d = {.accesses = 290, .misses = 9}};
    Counters timed = {.instructions = UNIT,
                      .cycles = 2000,
                      .l1d = {.accesses = 300, .misses = 10, .wrong_path_misses = 2},
                      .wrong_path = {.fetched = wrong_fetches, .loads = 10},
                      .stack = {[STACK_BASE] = 1000, [STACK_L1D] = 1000}};
    Samples samples = {0};
    for (uint64_t i = 0; i < 100; i++)
        samples_add(&samples, i * 10 * UNIT, 10, &timed, &warmed);
    Counts all = counts_of(&(Counters){RUN, .l1d = {.accesses = 290000, .misses = 9000}});
    RunEstimate estimate = run_estimate_of_samples(&samples, &all, RUN, &config, 0.95);
    samples_free(&samples);
    return estimate;
}

static RunEstimate estimate_with_wrong_paths(void)
{
    return estimate_on(machine_config_default(), 40);
}

TEST(samples_add_what_wrong_paths_do_to_the_counts_of_warming)
{
    RunEstimate estimate = estimate_with_wrong_paths();
    Counters whole = counts_round(&estimate.counts);
    assert_int_equal(whole.l1d.misses, 10000);
    assert_int_equal(whole.l1d.wrong_path_misses, 2000);
    assert_int_equal(whole.l1d.accesses, 300000);
    assert_int_equal(whole.cycles, 2000000);
}

/* No unit differs from another, so all that is left is the rule of three, at a weight of 10 - 1. */
TEST(a_miss_that_no_unit_had_may_still_be_there)
{
    RunEstimate estimate = estimate_with_wrong_paths();
    assert_near(run_estimate_half_width(&estimate, ESTIMAND_MPI + CACHE_L2), 2.9957 * 9, 0.01);
    assert_near(run_estimate_half_width(&estimate, ESTIMAND_CPI),
                2.9957 * 9 * machine_config_default().memory.latency, 1);
}

/* Two counts of 10,000 in 300,000 differ with a standard deviation of 139.04. */
TEST(misses_diverge_from_warming_only_with_wrong_paths_and_without_lru)
{
    const Estimand misses = ESTIMAND_MPI + CACHE_L1D;
    MachineConfig config = machine_config_default();
    assert_near(estimate_on(config, 40).errors[misses].remainder, 0, 0);
    config.levels[LEVEL_L1D].replacement = REPLACE_LRU + 1;
    assert_near(estimate_on(config, 40).errors[misses].remainder, 1.96 * 139.04, 0.1);
    assert_near(estimate_on(config, 40).errors[ESTIMAND_CPI].remainder, 0, 0);
    assert_near(estimate_on(config, 0).errors[misses].remainder, 0, 0);
}

/* Half of the cycles, a tenth of the misses added, and a hit rate of 29/30. */
TEST(pollution_widens_the_interval_as_far_as_no_audit_has_turned_the_cache_over)
{
    const double turnovers[] = {0, 0.25, 1};
    for (size_t i = 0; i < COUNT_OF(turnovers); i++) {
        RunEstimate estimate = estimate_with_wrong_paths();
        Audits audits = {0};
        audits_add(&audits, &(Audit){RUN / 2, .turnover[CACHE_L1D] = turnovers[i]});
        bias_allow_for_pollution(&estimate, &audits, RUN, 0.95);
        assert_near(run_estimate_bias(&estimate), 0.5 * 0.1 * 29 / 30 * (1 - turnovers[i]), 1e-9);
        audits_free(&audits);
    }
}

/* Audits that turn a tenth of the cache over find 1 more miss in 100,000 instructions, so the run
 * may have 90 more, at 100 cycles each. One that none of their 1M instructions had adds 3 * 9. */
TEST(pollution_that_audits_measure_is_extrapolated)
{
    RunEstimate estimate = estimate_with_wrong_paths();
    Audits audits = {0};
    for (uint64_t i = 0; i < 10; i++) {
        Audit audit = {(2 * i + 1) * RUN / 20, .compared = 100000, .turnover[CACHE_L1D] = 0.1};
        COUNT_AT(audit.difference, l1d.misses) = 1e-5;
        audits_add(&audits, &audit);
    }
    bias_allow_for_pollution(&estimate, &audits, RUN, 0.95);
    assert_near(estimate.correction, 9000 / 2.0, 1);
    assert_near(estimate.cache_remainder, 9000 + 2.9957 * 900, 1);
    audits_free(&audits);
}

/* Five evenly spaced audits, given out of order. */
static RunEstimate corrected_by(const double differences[5], double trend)
{
    RunEstimate estimate = estimate_with_wrong_paths();
    Audits audits = {0};
    for (uint64_t i = 5; i-- > 0;) {
        Audit audit = {.position = (2 * i + 1) * RUN / 10};
        COUNT_AT(audit.difference, cycles) = differences[i];
        COUNT_AT(audit.trend, cycles) = trend;
        audits_add(&audits, &audit);
    }
    bias_correct(&estimate, &audits, RUN, 0.95);
    audits_free(&audits);
    return estimate;
}

/* The mean is 0.03 cycles an instruction, with a variance of 0.00005; Student's t is 2.776. */
TEST(audits_correct_the_cycles_and_their_spread_joins_the_interval)
{
    RunEstimate estimate = corrected_by((double[]){0.01, 0.02, 0.03, 0.04, 0.05}, -0.004);
    assert_near(COUNT_AT(estimate.counts, cycles), RUN * (2 + 0.03 * (1 - 0.00005 / 0.0009)), 0.1);
    estimate.errors[ESTIMAND_CPI].unseen = 0;
    assert_near(run_estimate_half_width(&estimate, ESTIMAND_CPI),
                RUN * (2.776 * sqrt(0.00005) + 0.004), 5);
}

TEST(a_difference_within_its_noise_corrects_nothing)
{
    RunEstimate estimate = corrected_by((double[]){-0.015, -0.005, 0.005, 0.015, 0.025}, 0);
    assert_near(estimate.correction, 0, 0);
    assert_near(estimate.errors[ESTIMAND_CPI].audit, RUN * 2.776 * sqrt(0.00005), 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_add_what_wrong_paths_do_to_the_counts_of_warming),
        cmocka_unit_test(a_miss_that_no_unit_had_may_still_be_there),
        cmocka_unit_test(misses_diverge_from_warming_only_with_wrong_paths_and_without_lru),
        cmocka_unit_test(
            pollution_widens_the_interval_as_far_as_no_audit_has_turned_the_cache_over),
        cmocka_unit_test(pollution_that_audits_measure_is_extrapolated),
        cmocka_unit_test(audits_correct_the_cycles_and_their_spread_joins_the_interval),
        cmocka_unit_test(a_difference_within_its_noise_corrects_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

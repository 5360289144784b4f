/* Sample sizes, rates, selection and pruning, against the paper's formulas worked by hand. */
#include "policy/expert/allocation.h"
#include "policy/expert/report.h"
#include "policy/expert/selection.h"
#include "tests/support/expect.h"

static Expert options_with(const char *settings)
{
    Expert options = {0};
    options_init(expert_options, &options);
    assert_true(options_set_all(expert_options, &options, settings, NULL));
    options_free(expert_options, &options);
    return options;
}

/* At 99% z is 2.5758, and at 95% 1.9600. */
TEST(the_fixed_size_is_z_v_over_e_squared_from_3_to_127)
{
    Expert paper = options_with("");
    assert_int_equal(allocation_size(&paper, 0.01), 3);
    assert_int_equal(allocation_size(&paper, 0.05), 19);
    assert_int_equal(allocation_size(&paper, 0.1), 74);
    assert_int_equal(allocation_size(&paper, 0.5), 127);
    Expert other = options_with("confidence=95% minimum=30");
    assert_int_equal(allocation_size(&other, 0.05), 30);
    assert_int_equal(allocation_size(&other, 0.1), 43);
}

TEST(the_rate_is_a_v_squared_and_capped_past_10000_instances)
{
    Expert paper = options_with("scale=false");
    assert_near(allocation_rate(&paper, 0.05, 10000), 0.0025, 1e-15);
    assert_near(allocation_rate(&paper, 0.5, 10000), 0.25, 1e-15);
    assert_near(allocation_rate(&paper, 0.5, 10001), 1.0 / 101, 1e-15);
    assert_near(allocation_rate(&paper, 2, 100), 1, 0);
    assert_near(allocation_rate(&paper, 0.05, 300), 3.0 / 300, 1e-15);
    Expert fourfold = options_with("scale=false rate_factor=4");
    assert_near(allocation_rate(&fourfold, 0.05, 10000), 0.01, 1e-15);
    Expert scaled = options_with("");
    assert_near(allocation_rate(&scaled, 0.05, 300), 19.0 / 300, 1e-15);
}

TEST(sizes_shrink_for_a_short_run_and_grow_to_bound_memory)
{
    Expert paper = options_with("");
    Expert scaled = expert_scaled(&paper, 10000000000, 0);
    assert_memory_equal(&scaled.grain, &((Grain){50000, 1000000, 4000000}), sizeof(Grain));
    scaled = expert_scaled(&paper, 200000000, 0);
    assert_memory_equal(&scaled.grain, &((Grain){10000, 20000, 80000}), sizeof(Grain));
    assert_int_equal(scaled.shortest, 1000);
    assert_near(scaled.prune, 0.001, 1e-15);
    assert_int_equal(expert_scaled(&paper, 10000000000, 20000000).grain.lower, 20000);
    assert_int_equal(expert_scaled(&paper, 50000000000, 0).grain.lower, 100000);
}

/* Instances of one section: '.' is a long one and 's' a short one. Chosen, they become 'X'. */
static void expect_choice(const char *instances, uint64_t size, double rate, double offset,
                          const char *expected)
{
    Instance items[32];
    Stratum stratum = {items, .count = strlen(instances)};
    for (size_t i = 0; i < stratum.count; i++)
        items[i] = (Instance){.size = instances[i] == 's' ? 4999 : 5000};
    if (size)
        select_by_size(&stratum, size, (Picking){offset, 5000});
    else
        select_by_rate(&stratum, rate, (Picking){offset, 5000});
    char shown[COUNT_OF(items)] = "";
    for (size_t i = 0; i < stratum.count; i++)
        shown[i] = items[i].chosen ? 'X' : instances[i];
    assert_string_equal(shown, expected);
}

TEST(a_systematic_sample_starts_at_the_first_the_centre_or_the_last)
{
    expect_choice("...............", 3, 0, 0, "X....X....X....");
    expect_choice("...............", 3, 0, 0.5, "..X....X....X..");
    expect_choice("...............", 3, 0, 1, "....X....X....X");
    expect_choice("............", 0, 0.25, 0.5, ".X...X...X..");
    expect_choice("..", 3, 0, 0.5, "XX");
}

TEST(short_instances_are_passed_over_unless_there_are_no_others)
{
    expect_choice(".ss..s......", 0, 0.25, 0.5, ".ssX.sX..X..");
    expect_choice("s.s.s.s.s.s.", 2, 0, 0.5, "s.sXs.s.sXs.");
    expect_choice("sss", 0, 0.5, 0.5, "sXs");
}

TEST(pruning_takes_the_lightest_sections_up_to_their_combined_share)
{
    Segment segments[] = {{300, 0, 0}, {99200, 1, 0}, {100, 2, 0}, {400, 3, 0}};
    Population population = population_create(&(Timeline){segments, 4, 4}, 4);
    population_prune(&population, 0.005);
    assert_true(population.strata[0].pruned && population.strata[2].pruned);
    assert_false(population.strata[1].pruned || population.strata[3].pruned);
    assert_int_equal(population.pruned_instructions, 400);
    population_free(&population);
}

/* One section of 12 instances, of which the first three are measured. */
static Population measured_population(const uint64_t *cycles, const uint64_t *misses)
{
    Segment segments[12];
    for (uint32_t i = 0; i < COUNT_OF(segments); i++)
        segments[i] = (Segment){1000, 0, i};
    Population population = population_create(&(Timeline){segments, COUNT_OF(segments), 0}, 1);
    for (size_t i = 0; i < 3; i++)
        population_record(&population, &segments[i], 1000 * i,
                          &(Counters){1000, cycles[i], .l1d = {100, misses[i]}});
    return population;
}

TEST(the_variation_is_that_of_the_metric_that_varies_most)
{
    const uint64_t cycles[] = {900, 1000, 1100};
    Population steady = measured_population(cycles, (const uint64_t[]){5, 5, 5});
    assert_near(stratum_measured_variation(steady.strata), 0.1, 1e-12);
    Population missing = measured_population(cycles, (const uint64_t[]){0, 20, 40});
    assert_near(stratum_measured_variation(missing.strata), 0.25, 1e-12);
    population_free(&steady);
    population_free(&missing);
}

/* Student's t at 95% with two degrees of freedom is 4.3027. */
TEST(the_sampling_error_of_one_section_is_that_of_a_t_interval)
{
    Population population =
        measured_population((const uint64_t[]){900, 1000, 1100}, (const uint64_t[]){0, 0, 0});
    assert_near(report_sampling_error(&population, 0.95), 4.3027 * 0.1 * sqrt(1.0 / 3 - 1.0 / 12),
                1e-5);
    population_free(&population);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fixed_size_is_z_v_over_e_squared_from_3_to_127),
        cmocka_unit_test(the_rate_is_a_v_squared_and_capped_past_10000_instances),
        cmocka_unit_test(sizes_shrink_for_a_short_run_and_grow_to_bound_memory),
        cmocka_unit_test(a_systematic_sample_starts_at_the_first_the_centre_or_the_last),
        cmocka_unit_test(short_instances_are_passed_over_unless_there_are_no_others),
        cmocka_unit_test(pruning_takes_the_lightest_sections_up_to_their_combined_share),
        cmocka_unit_test(the_variation_is_that_of_the_metric_that_varies_most),
        cmocka_unit_test(the_sampling_error_of_one_section_is_that_of_a_t_interval),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

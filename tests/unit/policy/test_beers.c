#include "policy/beers/regions.h"
#include "policy/beers/split.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

/* Each letter is a visit of 10 instructions to that block. */
static void visit_all(const char *trace, VisitConsumer *consume, void *context, size_t batch)
{
    Visit visits[128];
    size_t count = strlen(trace);
    for (size_t i = 0; i < count; i++)
        visits[i] = (Visit){(size_t)(trace[i] - 'a'), 10};
    for (size_t done = 0; done < count; done += batch)
        consume(context, (Visits){visits + done, batch < count - done ? batch : count - done, 26});
}

/* `expected` is the trace with a space between regions. How it is batched must not matter. */
static void expect_regions(uint64_t threshold, uint64_t least_instructions, const char *expected)
{
    char trace[128] = {0};
    for (size_t from = 0, to = 0; expected[from]; from++)
        if (expected[from] != ' ')
            trace[to++] = expected[from];
    for (size_t batch = 1; batch <= strlen(trace); batch++) {
        RegionFinder finder = {threshold, least_instructions, .regions.dimensions = 15};
        visit_all(trace, region_finder_add, &finder, batch);
        region_finder_finish(&finder);
        Buffer found = {0};
        for (size_t i = 0, start = 0; i < finder.regions.count; i++) {
            int visits = (int)*points_weight(&finder.regions, i) / 10;
            buffer_printf(&found, "%s%.*s", i ? " " : "", visits, trace + start);
            start += visits;
        }
        assert_string_equal(buffer_text(&found), expected);
        buffer_free(&found);
        points_free(&finder.regions);
    }
}

TEST(a_region_ends_at_a_block_that_is_new_or_long_unused)
{
    expect_regions(3, 0, "abcabcabc dedede abcabc");
}

TEST(a_distance_of_exactly_the_threshold_stays_inside)
{
    expect_regions(3, 0, "abbabbabbb abb");
    expect_regions(4, 0, "abbabbabbbabb");
}

TEST(the_rule_rests_for_as_many_visits_as_the_threshold)
{
    expect_regions(3, 0, "aaaa bcde fghi j");
    expect_regions(1, 0, "aaaa bc de fg hi j");
}

TEST(the_rule_also_rests_until_a_region_has_its_least_length)
{
    expect_regions(1, 0, "aaa bbb ccc ddd");
    expect_regions(1, 40, "aaabbb cccddd");
}

TEST(regions_with_the_same_block_frequencies_are_the_same_point)
{
    RegionFinder finder = {.threshold = 2, .regions.dimensions = 15};
    visit_all("ababcccbabababa", region_finder_add, &finder, 100);
    region_finder_finish(&finder);
    const Points *regions = &finder.regions;
    assert_int_equal(regions->count, 3);
    assert_near(points_squared_distance(regions, 0, points_at(regions, 2)), 0, 1e-20);
    assert_true(points_squared_distance(regions, 0, points_at(regions, 1)) > 1);
    points_free(&finder.regions);
}

/* Six reuses at distance 1, three at 2 and one at 13. First visits are not reuses. */
TEST(the_threshold_holds_the_given_share_of_reuses)
{
    ReuseHistogram histogram = {0};
    visit_all("zaaaaaaabcbcbz", reuse_histogram_add, &histogram, 4);
    assert_int_equal(distances_total(&histogram.distances), 10);
    assert_int_equal(distances_percentile(&histogram.distances, 0.6), 1);
    assert_int_equal(distances_percentile(&histogram.distances, 0.9), 2);
    assert_int_equal(distances_percentile(&histogram.distances, 0.996), 13);
    reuse_histogram_free(&histogram);
}

/* Of 1000, the heaviest is offered 600 and needs 150. The next is offered 850 * 3/4, rounded up,
 * and its warm-up is cut to 638 - 400. The last is offered the other 212, less than its region. */
TEST(heavy_clusters_are_served_first_and_pass_on_what_they_leave)
{
    Window windows[] = {{.start = 0, .length = 500, .warmup = 90, .weight = 1000},
                        {.start = 2000, .length = 100, .warmup = 50, .weight = 6000},
                        {.start = 4000, .length = 400, .warmup = 900, .weight = 3000}};
    beers_split_budget(&(Plan){.windows = windows, .count = 3}, 1000);
    const uint64_t expected[][2] = {{212, 0}, {100, 50}, {400, 238}};
    for (size_t i = 0; i < COUNT_OF(windows); i++) {
        assert_int_equal(windows[i].length, expected[i][0]);
        assert_int_equal(windows[i].warmup, expected[i][1]);
    }
}

TEST(no_split_overspends_or_leaves_no_sample)
{
    Random random = {1};
    for (int round = 0; round < 1000; round++) {
        Window windows[8];
        Plan plan = {.windows = windows, .count = 1 + random_below(&random, COUNT_OF(windows))};
        for (size_t i = 0; i < plan.count; i++)
            windows[i] = (Window){.start = i,
                                  .length = 1 + random_below(&random, 1000),
                                  .warmup = random_below(&random, 1000),
                                  .weight = (double)(1 + random_below(&random, 1ULL << 40))};
        uint64_t budget = 1 + random_below(&random, 1 << round % 16);
        beers_split_budget(&plan, budget);
        uint64_t sampled = 0, warmed = 0;
        for (size_t i = 0; i < plan.count; i++) {
            sampled += windows[i].length;
            warmed += windows[i].warmup;
        }
        assert_in_range(sampled, 1, budget - warmed);
    }
}

/* Nine reuses in ten repeat a block at once, so T is 1 and each round is two regions. The three
 * instructions that exit are one more, and a cluster of their own. */
TEST(each_phase_becomes_a_cluster_within_a_tenth_of_the_run)
{
    Trial trial =
        trial_run((TrialSpec){"two_phases", .settings = TWO_PHASES_MACHINE
                                            "policy=beers policy.reuse=0.9 policy.region=5K"});
    assert_near(trial_number(&trial, "policy.threshold"), 1, 0);
    assert_near(trial_number(&trial, "policy.regions"), 201, 0);
    assert_near(trial_number(&trial, "policy.samples"), 3, 0);
    assert_near(trial_number(&trial, "policy.budget"), 1000001, 0);
    assert_near(trial_number(&trial, "cpi.value"), 1.4, 0.005);
    assert_true(isnan(trial_number(&trial, "cpi.low")));
    assert_near(trial_number(&trial, "cost.warmed"), 0, 0);

    double sampled = 0, warmed = 0;
    const cJSON *clusters = json_get_path(trial.outcome.result, "policy.clusters");
    for (const cJSON *cluster = clusters->child; cluster; cluster = cluster->next) {
        sampled += json_get_number(cluster, "instructions");
        warmed += json_get_number(cluster, "warmup");
    }
    assert_near(sampled, 100000, 5);
    assert_true(warmed > 0);
    assert_near(trial_number(&trial, "cost.detailed"), sampled + warmed, 0);
    trial_free(&trial);
}

TEST(a_cap_is_the_budget_and_an_error_does_not_apply)
{
    Trial trial =
        trial_run((TrialSpec){"two_phases", .settings = TWO_PHASES_MACHINE
                                            "policy=beers policy.threshold=1 policy.region=5K "
                                            "budget.instructions=50K budget.error=1%"});
    assert_near(trial_number(&trial, "cost.detailed"), 50000, 0);
    assert_near(trial_number(&trial, "cpi.value"), 1.4, 0.02);
    assert_true(trial_warns(&trial, "budget.error does not apply"));
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_region_ends_at_a_block_that_is_new_or_long_unused),
        cmocka_unit_test(a_distance_of_exactly_the_threshold_stays_inside),
        cmocka_unit_test(the_rule_rests_for_as_many_visits_as_the_threshold),
        cmocka_unit_test(the_rule_also_rests_until_a_region_has_its_least_length),
        cmocka_unit_test(regions_with_the_same_block_frequencies_are_the_same_point),
        cmocka_unit_test(the_threshold_holds_the_given_share_of_reuses),
        cmocka_unit_test(heavy_clusters_are_served_first_and_pass_on_what_they_leave),
        cmocka_unit_test(no_split_overspends_or_leaves_no_sample),
        cmocka_unit_test(each_phase_becomes_a_cluster_within_a_tenth_of_the_run),
        cmocka_unit_test(a_cap_is_the_budget_and_an_error_does_not_apply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

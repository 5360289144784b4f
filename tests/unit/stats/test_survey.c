/* The regression estimator, on populations whose totals are known. */
#include <math.h>

#include "base/random.h"
#include "stats/survey.h"
#include "tests/support/expect.h"

enum { SIZE, MISSES, RARE_EVENTS };
enum { UNIT = 1000, MISS_PRICE = 100, RARE_PRICE = 400 };

static Survey empty_survey(void)
{
    Survey survey = {.model = SURVEY_OF_EVENTS};
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        survey.prices.at[i] = 1;
    survey.prices.at[MISSES] = MISS_PRICE;
    survey.prices.at[RARE_EVENTS] = RARE_PRICE;
    return survey;
}

static SurveyUnit unit_of(double misses, double y, double weight)
{
    return (SurveyUnit){{{[SIZE] = UNIT, [MISSES] = misses}}, y, .weight = weight};
}

TEST(a_census_gives_its_sum_and_no_error)
{
    Survey survey = empty_survey();
    for (int i = 1; i <= 10; i++) {
        SurveyUnit unit = unit_of(i, i * i, 1);
        survey_add(&survey, &unit);
    }
    Covariates totals = {{[SIZE] = 10 * UNIT, [MISSES] = 55}};
    SurveyEstimate estimate = survey_estimate(&survey, &totals, 0.95);
    assert_near(estimate.total, 385, 0);
    assert_near(estimate.variance, 0, 0);
    assert_near(estimate.unseen, 0, 1e-9);
    survey_free(&survey);
}

/* 1,000 units, for 100,000 that cost 700 and 30 a miss. The sample has 4.5 misses a unit. */
static Survey linear_survey(void)
{
    Survey survey = empty_survey();
    for (int i = 0; i < 1000; i++) {
        SurveyUnit unit = unit_of(i % 10, 700 + 30 * (i % 10), 100);
        survey_add(&survey, &unit);
    }
    return survey;
}

TEST(known_totals_correct_an_unlucky_sample)
{
    Survey survey = linear_survey();
    Covariates totals = {{[SIZE] = 1e8, [MISSES] = 470000}};
    SurveyEstimate estimate = survey_estimate(&survey, &totals, 0.95);
    assert_near(estimate.fit.slopes.at[MISSES], 30, 0.01);
    assert_near(estimate.total, 700 * 1e5 + 30 * 470000, 100);
    /* All that is left is the slope's error under the prior's noise of 5%, times 20,000 misses:
     * 0.05 * 839 / (2.87 * sqrt(1000)), for the RMS cycles and the deviation of the misses. */
    assert_near(sqrt(estimate.variance), 0.462 * 20000, 50);
    assert_near(estimate.unseen, 0, 0);
    survey_free(&survey);
}

TEST(events_that_no_unit_saw_may_cost_anything_up_to_their_price)
{
    Survey survey = linear_survey();
    Covariates totals = {{[SIZE] = 1e8, [MISSES] = 450000, [RARE_EVENTS] = 10000}};
    SurveyEstimate estimate = survey_estimate(&survey, &totals, 0.95);
    double without = 700 * 1e5 + 30 * 450000;
    assert_true(estimate.total - estimate.unseen <= without);
    assert_true(estimate.total + estimate.unseen >= without + 10000 * RARE_PRICE);
    assert_true(survey_leverage(&estimate.plain_fit, unit_of(5, 0, 0).x, 100) < 0.01);
    assert_true(survey_leverage(&estimate.plain_fit, (Covariates){{UNIT, 5, 1}}, 100) > 1);
    survey_free(&survey);
}

/* Residuals of 100 to either side, at a weight of 10, give each unit a variance of 90 * 200^2 / 2.
 */
TEST(the_scatter_of_clustered_units_is_left_to_the_caller)
{
    enum { COUNT = 1000 };
    double variances[2];
    for (int clustered = 0; clustered <= 1; clustered++) {
        Survey survey = empty_survey();
        for (int i = 0; i < COUNT; i++) {
            SurveyUnit unit = unit_of(0, i % 2 ? 1100 : 900, 10);
            unit.clustered = clustered;
            survey_add(&survey, &unit);
        }
        SurveyEstimate estimate = survey_estimate(&survey, &survey.x_sums, 0.95);
        assert_near(estimate.recent_variance, 200 * 200 / 2.0 / UNIT, 0.2);
        variances[clustered] = estimate.variance;
        survey_free(&survey);
    }
    assert_near(variances[0] / (COUNT * 90.0 * 200 * 200 / 2), 1, 0.01);
    assert_true(variances[1] < variances[0] / 1000);
}

typedef enum { EVEN, LATE_PHASE, HEAVY_TAIL, SHORT_PHASES, KIND_COUNT } Kind;
enum { POPULATION = 16000, PERIOD = 32, ROUNDS = 200 };

/* What a miss costs differs by phase, and the tail's slow units show in no covariate. */
static SurveyUnit member(Kind kind, int index)
{
    Random random = {(uint64_t)index};
    bool other = (kind == LATE_PHASE && index > POPULATION * 0.97) ||
                 (kind == SHORT_PHASES && index % 301 < 40);
    double misses = (double)random_below(&random, other ? 60 : 10);
    double y = 500 + misses * (other ? 90 : 20) + 100 * random_unit(&random);
    if (kind == HEAVY_TAIL)
        y += 100 / sqrt(1 - random_unit(&random));
    return unit_of(misses, y, PERIOD);
}

static int intervals_that_hold(Kind kind, Random *random)
{
    Covariates totals = {{[SIZE] = (double)POPULATION * UNIT}};
    double truth = 0;
    for (int i = 0; i < POPULATION; i++) {
        totals.at[MISSES] += member(kind, i).x.at[MISSES];
        truth += member(kind, i).y;
    }
    int held = 0;
    double widths = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Survey survey = empty_survey();
        for (int first = 0; first < POPULATION; first += PERIOD) {
            SurveyUnit unit = member(kind, first + (int)random_below(random, PERIOD));
            survey_add(&survey, &unit);
        }
        SurveyEstimate estimate = survey_estimate(&survey, &totals, 0.95);
        double half_width = hypot(estimate.critical * sqrt(estimate.variance), estimate.unseen);
        widths += half_width;
        held += fabs(estimate.total - truth) <= half_width;
        survey_free(&survey);
    }
    assert_true(widths / ROUNDS < 0.05 * truth);
    return held;
}

TEST(intervals_hold_with_late_phases_short_phases_and_heavy_tails)
{
    Random random = {1};
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        assert_in_range(intervals_that_hold(kind, &random), 0.92 * ROUNDS, ROUNDS);
}

/* All misses cost 30, and the few of a part that no unit has are among them. */
TEST(an_unsampled_part_of_an_event_costs_what_the_event_does)
{
    Survey survey = linear_survey();
    survey.model.disjoint = survey.model.covariates - RARE_EVENTS;
    Covariates totals = {{[SIZE] = 1e8, [MISSES] = 450000, [RARE_EVENTS] = 1000}};
    SurveyEstimate estimate = survey_estimate(&survey, &totals, 0.95);
    assert_near(estimate.total, 700 * 1e5 + 30 * 450000, 100);
    assert_near(estimate.unseen, 1000 * 0.75 * RARE_PRICE, 1);
    survey_free(&survey);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_census_gives_its_sum_and_no_error),
        cmocka_unit_test(known_totals_correct_an_unlucky_sample),
        cmocka_unit_test(events_that_no_unit_saw_may_cost_anything_up_to_their_price),
        cmocka_unit_test(the_scatter_of_clustered_units_is_left_to_the_caller),
        cmocka_unit_test(intervals_hold_with_late_phases_short_phases_and_heavy_tails),
        cmocka_unit_test(an_unsampled_part_of_an_event_costs_what_the_event_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

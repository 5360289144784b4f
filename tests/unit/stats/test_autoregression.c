#include "base/random.h"
#include "stats/autoregression.h"
#include "stats/cholesky.h"
#include "stats/strata.h"
#include "tests/support/expect.h"

static double noise(Random *random)
{
    return random_unit(random) - 0.5;
}

TEST(cholesky_solves_a_textbook_system_and_refuses_an_indefinite_one)
{
    double matrix[] = {4, 0, 0, 12, 37, 0, -16, -43, 98};
    double vector[] = {4 + 24 - 48, 12 + 74 - 129, -16 - 86 + 294};
    assert_true(cholesky_solve(matrix, vector, 3));
    for (int i = 0; i < 3; i++)
        assert_near(vector[i], i + 1, 1e-10);
    assert_false(cholesky_solve((double[]){1, 0, 2, 1}, vector, 2));
}

/* The deviations are -2 to 2, so the autocovariances are 2, 0.8 and -0.2. */
TEST(yule_walker_matches_a_hand_calculation)
{
    const double series[] = {1, 2, 3, 4, 5};
    double a[2];
    autoregression_fit(series, 5, 1, a);
    assert_near(a[0], 0.4, 1e-12);
    autoregression_fit(series, 5, 2, a);
    assert_near(a[0], 11.0 / 21, 1e-12);
    assert_near(a[1], -13.0 / 42, 1e-12);
    assert_near(autoregression_predict(&(Autoregression){.order = 2}, series, 5),
                3 + 2 * 11.0 / 21 - 13.0 / 42, 1e-12);
}

TEST(the_fit_finds_the_coefficients_that_made_a_series)
{
    enum { COUNT = 50000 };
    double *series = alloc_zeroed(COUNT, sizeof *series);
    Random random = {1};
    for (size_t i = 2; i < COUNT; i++)
        series[i] = 3 + 0.6 * series[i - 1] - 0.3 * series[i - 2] + noise(&random);
    double a[20];
    autoregression_fit(series + 100, COUNT - 100, COUNT_OF(a), a);
    const double made[COUNT_OF(a)] = {0.6, -0.3};
    for (size_t i = 0; i < COUNT_OF(a); i++)
        assert_near(a[i], made[i], 0.02);
    free(series);
}

/* Two random signs and then their product, over and over: no two values are correlated. */
TEST(interactions_predict_what_no_linear_term_can)
{
    enum { COUNT = 300, TRIED = 30 };
    double series[COUNT];
    Random random = {2};
    for (size_t i = 0; i < COUNT; i++)
        series[i] = i % 3 == 2 ? series[i - 1] * series[i - 2] : noise(&random) < 0 ? -1 : 1;
    unsigned right[2] = {0};
    for (size_t i = COUNT - 3 * TRIED + 2; i < COUNT; i += 3)
        for (int both = 0; both < 2; both++)
            right[both] +=
                autoregression_predict(&(Autoregression){2, both, 1}, series, i) * series[i] > 0;
    assert_in_range(right[0], 0, TRIED * 3 / 4);
    assert_int_equal(right[1], TRIED);
}

TEST(a_prediction_stays_in_range_however_few_the_observations)
{
    const Autoregression model = {20, true, 1e-6};
    double series[60];
    Random random = {3};
    double most = 0;
    for (size_t count = 1; count <= COUNT_OF(series); count++) {
        series[count - 1] = random_below(&random, 8) ? 0 : 1e6 * random_unit(&random);
        most = fmax(most, series[count - 1]);
        assert_near(autoregression_predict(&model, series, count), most / 2, most / 2);
    }
    for (size_t i = 0; i < COUNT_OF(series); i++)
        series[i] = 0.1;
    assert_near(autoregression_predict(&model, series, COUNT_OF(series)), 0.1, 0);
}

/* The terms are 100 * 90 * 4 / 10 and 300 * 200 * 6 / 100, both 3600. They have
 * 7200^2 / (3600^2 / 9 + 3600^2 / 99) = 33 degrees of freedom, where t is 2.0345. */
TEST(the_stratified_interval_matches_a_hand_calculation)
{
    Strata strata = {0};
    strata_add(&strata,
               (StratumSummary){.population = 50, .sampled = 50, .mean = 4, .variance = 9});
    assert_near(strata_half_width(&strata, 0.95), 0, 0);
    strata_add(&strata, (StratumSummary){100, 10, 2, 4});
    strata_add(&strata, (StratumSummary){300, 100, 2, 6});
    assert_near(strata.total, 1000, 0);
    assert_near(strata_half_width(&strata, 0.95), 2.0345 * sqrt(7200) / 1000, 3e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cholesky_solves_a_textbook_system_and_refuses_an_indefinite_one),
        cmocka_unit_test(yule_walker_matches_a_hand_calculation),
        cmocka_unit_test(the_fit_finds_the_coefficients_that_made_a_series),
        cmocka_unit_test(interactions_predict_what_no_linear_term_can),
        cmocka_unit_test(a_prediction_stays_in_range_however_few_the_observations),
        cmocka_unit_test(the_stratified_interval_matches_a_hand_calculation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

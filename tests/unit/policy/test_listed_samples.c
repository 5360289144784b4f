/* The policy `plan`, on two_phases: each 100,000 instructions are 90,000 at CPI 1 and 10,000 at
 * CPI 5. */
#include "analysis/format/samples_csv.h"
#include "policy/plan/sample_list.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

#define BY_PHASE                                                                        \
    "110K 5K 9 fast\n191K 5K 1 slow\n520K 5K 9 fast\n592K 5K 1 slow\n1230K 5K 9 fast\n" \
    "1293K 5K 1 slow\n"

static Trial run(const char *list, const char *settings)
{
    char *all = alloc_format(
        TWO_PHASES_MACHINE "region.length=2M policy=plan policy.samples='%s' %s", list, settings);
    Trial trial = trial_run((TrialSpec){"two_phases", .settings = all});
    free(all);
    return trial;
}

static double figure(const char *list, const char *settings, const char *path)
{
    Trial trial = run(list, settings);
    double number = trial_number(&trial, path);
    trial_free(&trial);
    return number;
}

TEST(tables_are_read_as_people_have_them)
{
    const char *texts[] = {
        "100 10 3 a\n2000 20 1.5 b\n",
        "# mine\r\n2K\t20\t1.5\tb\r\n\r\n100\t10\t3\ta # first\r\n",
        "\xef\xbb\xbfStratum;Start;Length;Weight\n\"a; b\";100;10;3\nb;2000;20;1,5\n;;;\n",
        "```\n100\xc2\xa0 10 3 a\n2000 20 1.5 b\n```\n",
        "start,instructions,cycles,cpi,weight,group\n100,10,12,1.2,3e0,0\n2000,20,,,1.5,1",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Plan plan = {0};
        assert_true(sample_list_read(texts[i], SIM_TO_END, &plan, NULL));
        assert_int_equal(plan.count, 2);
        assert_int_equal(plan.windows[0].start, 100);
        assert_int_equal(plan.windows[1].length, 20);
        assert_near(plan.windows[0].weight / plan.windows[1].weight, 2, 0);
        assert_int_not_equal(plan.windows[0].group, plan.windows[1].group);
        plan_free(&plan);
    }
}

TEST(a_bad_table_is_refused_on_submission_with_its_line)
{
    const char *cases[][2] = {
        {"", "lists no sample"},
        {"start length\n", "lists no sample"},
        {"samples.csv", "line 1: it has no heading `start`"},
        {"start length weigth\n1 2 3", "Did you mean `weight`?"},
        {"start length instructions\n1 2 3", "two columns give the length"},
        {"1 2 3 4 5", "line 1: it has 5 values"},
        {"1 2 3\n\n9 2", "line 3: it has 2 values, but the first line has 3"},
        {"1 0", "cannot be 0 instructions long"},
        {"1 2 0", "the weight 0"},
        {"1 2\n-5 2", "line 2"},
        {"15 5\n10 10", "line 1: the sample overlaps that of line 2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *settings = alloc_format("policy=plan policy.samples='%s'", cases[i][0]);
        Error error;
        assert_null(definition_with(settings, &error));
        assert_string_equal(error.field, "policy.samples");
        assert_contains(error.message, cases[i][1]);
        free(settings);
    }
}

TEST(a_sample_past_the_end_fails_the_run)
{
    Trial trial = run("10K 1K\n2M 1K", "");
    assert_null(trial.outcome.result);
    assert_contains(trial.outcome.failure.error.message, "line 2: the sample starts at 2000000");
    trial_free(&trial);
}

TEST(the_interval_holds_under_any_warm_up)
{
    const char *warmups[] = {"", "policy.warmup=adaptive", "policy.warmup=cold",
                             "policy.warmup=mse"};
    for (size_t i = 0; i < COUNT_OF(warmups); i++) {
        Trial trial = run(BY_PHASE, warmups[i]);
        assert_near(trial_number(&trial, "policy.samples"), 6, 0);
        assert_near(trial_number(&trial, "cpi.value"), 1.4, 0.01);
        assert_true(trial_number(&trial, "cpi.low") <= 1.4);
        assert_true(trial_number(&trial, "cpi.high") >= 1.4);
        assert_true(trial_warns(&trial, "6 samples can miss"));
        trial_free(&trial);
    }
}

/* Each stratum is uniform, while the six as one have a deviation of over 1. */
TEST(strata_take_their_differences_out_of_the_sampling_error)
{
    const char *as_one = "110K 5K 9\n191K 5K 1\n520K 5K 9\n592K 5K 1\n1230K 5K 9\n1293K 5K 1\n";
    assert_true(figure(BY_PHASE, "", "policy.sampling_error") < 0.01);
    assert_true(figure(as_one, "", "policy.sampling_error") > 0.3);
}

TEST(the_cap_and_the_budget_of_seconds_hold)
{
    assert_in_range(figure(BY_PHASE, "budget.instructions=20K", "cost.detailed"), 1, 20000);
    Trial endless = trial_run((TrialSpec){
        "behave",
        .settings =
            "args=loop budget.seconds=0.05 policy=plan policy.samples='1K 1K\n5K 1K\n900G 1K'"});
    assert_true(trial_warns(&endless, "budget.seconds"));
    assert_true(isnan(trial_number(&endless, "cpi.low")));
    trial_free(&endless);
}

TEST(one_sample_has_no_interval_and_says_so)
{
    Trial trial = run("110K 5K", "");
    assert_true(isnan(trial_number(&trial, "cpi.low")));
    assert_true(trial_warns(&trial, "That needs two samples"));
    trial_free(&trial);
}

TEST(the_samples_of_a_run_as_csv_are_a_plan_for_the_same_result)
{
    Trial first = run(BY_PHASE, "");
    char *list = json_print(first.outcome.samples);
    Buffer csv = {0};
    samples_csv_append_heading(&csv);
    samples_csv_append_rows(&csv, "", list);
    assert_near(figure(buffer_text(&csv), "", "cpi.value"), trial_number(&first, "cpi.value"),
                1e-9);
    buffer_free(&csv);
    free(list);
    trial_free(&first);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_are_read_as_people_have_them),
        cmocka_unit_test(a_bad_table_is_refused_on_submission_with_its_line),
        cmocka_unit_test(a_sample_past_the_end_fails_the_run),
        cmocka_unit_test(the_interval_holds_under_any_warm_up),
        cmocka_unit_test(strata_take_their_differences_out_of_the_sampling_error),
        cmocka_unit_test(the_cap_and_the_budget_of_seconds_hold),
        cmocka_unit_test(one_sample_has_no_interval_and_says_so),
        cmocka_unit_test(the_samples_of_a_run_as_csv_are_a_plan_for_the_same_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

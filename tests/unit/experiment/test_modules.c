/* A user's own predictor, prefetcher and replacement policy. */
#include "experiment/modules.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

#define EXAMPLES "build/examples/modules/"
#define FAULTY "build/guests/experiment/faulty_module"
#define SOME_DIGEST "sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
#define SMALL "region.length=300K config.l1d.size=4KB config.l2.size=32KB "
#define GSHARE "config.branch.predictor=gshare config.branch.pattern_entries=16384"

static Trial run(const char *field, const char *module, const char *common, const char *own)
{
    char *settings = alloc_format("%s %s", common, own);
    Trial trial =
        trial_run((TrialSpec){"mixed", settings, .module_field = field, .module = module});
    free(settings);
    return trial;
}

static double counter_of(const Trial *trial, const char *name)
{
    trial_number(trial, "instructions");
    return cJSON_GetNumberValue(json_get(json_get(trial->outcome.result, "counters"), name));
}

static void assert_same_counts(const char *field, const char *module, const char *built_in,
                               const char *common)
{
    Trial expected = run(NULL, NULL, common, built_in), own = run(field, module, common, "");
    for (size_t i = 0; i < NAMED_COUNTER_COUNT; i++)
        if (fabs(counter_of(&own, counter_names[i]) - counter_of(&expected, counter_names[i])) > 0)
            fail_msg("%s differs with %s under %s", counter_names[i], module, common);
    assert_true(counter_of(&own, "l2.misses") > 1000 && counter_of(&own, "branch.misses") > 1000);
    trial_free(&expected);
    trial_free(&own);
}

/* The last samples on copies of the machine. */
TEST(each_example_gives_the_counts_of_its_built_in_part)
{
    const char *policies[] = {SMALL "policy=detailed", SMALL "policy=cache",
                              SMALL "policy=periodic policy.samples=5 policy.window=4K"};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        assert_same_counts("config.branch.predictor", EXAMPLES "gshare", GSHARE, policies[i]);
        assert_same_counts("config.l2.replacement", EXAMPLES "srrip", "config.l2.replacement=srrip",
                           policies[i]);
        assert_same_counts("config.l1d.prefetcher", EXAMPLES "next_line",
                           "config.l1d.prefetcher=next_line", policies[i]);
    }
}

TEST(every_policy_runs_with_a_module)
{
    for (const VariantKind *const *kind = automatic_policies(); *kind; kind++) {
        char *common =
            alloc_format("region.length=600K budget.instructions=100K policy=%s", (*kind)->name);
        Trial expected = run(NULL, NULL, common, GSHARE);
        Trial own = run("config.branch.predictor", EXAMPLES "gshare", common, "");
        if (strcmp((*kind)->name, "functional") != 0)
            assert_near(counter_of(&own, "branch.misses") / counter_of(&expected, "branch.misses"),
                        1, 0.1);
        assert_near(trial_number(&own, "instructions"), 600000, 0);
        trial_free(&expected);
        trial_free(&own);
        free(common);
    }
}

TEST(a_module_whose_heap_grows_gives_the_same_from_a_library_on_any_threads)
{
    TrialSpec spec = {
        "eventful",
        "args=140 policy.library=true budget.instructions=270K config.branch.parameters.bits=16",
        .module_field = "config.branch.predictor",
        .module = "build/guests/experiment/growing_module"};
    Trial first = trial_run(spec);
    assert_true(cJSON_IsTrue(json_get_path(first.outcome.result, "policy.library")));
    char *alone = trial_everything(first);
    spec.threads = 3;
    char *helped = trial_everything(trial_run(spec));
    assert_string_equal(helped, alone);
    free(alone);
    free(helped);
}

TEST(a_parameter_reaches_the_module)
{
    Trial expected = run(NULL, NULL, SMALL "policy=cache", GSHARE " config.branch.history_bits=3");
    Trial own = run("config.branch.predictor", EXAMPLES "gshare", SMALL "policy=cache",
                    "config.branch.parameters.history_bits=3");
    assert_near(counter_of(&own, "branch.misses"), counter_of(&expected, "branch.misses"), 0);
    trial_free(&expected);
    trial_free(&own);
}

TEST(each_branch_is_trained_straight_after_its_prediction_and_counters_are_reported)
{
    const char *policies[] = {"policy=detailed", "policy=cache", "policy=b2sim"};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        Trial trial = run("config.branch.predictor", FAULTY, "region.length=100K", policies[i]);
        assert_near(counter_of(&trial, "branch.predictor.trained"),
                    counter_of(&trial, "branch.branches"), 0);
        assert_near(counter_of(&trial, "branch.predictor.unpaired"), 0, 0);
        trial_free(&trial);
    }
}

static void assert_fails(const char *field, const char *module, const char *settings,
                         const char *message, const char *printed)
{
    Trial trial = run(field, module, SMALL, settings);
    assert_null(trial.outcome.result);
    assert_string_equal(trial.outcome.failure.error.field, field);
    assert_contains(trial.outcome.failure.error.message, message);
    char *log = alloc_format("%s.log", field);
    if (printed)
        assert_contains(text_map_get(&trial.files, log), printed);
    free(log);
    trial_free(&trial);
}

TEST(a_fault_fails_the_run_with_its_function_and_cause_and_keeps_what_was_printed)
{
    const char *cases[][3] = {
        {"1", "failed in axp_predict. The program was killed by SIGSEGV", "about to fail"},
        {"1 policy=cache", "in go_wrong", "about to fail"},
        {"2", "hangs: axp_predict did not return", "about to fail"},
        {"3", "gave 77 from axp_predict", "about to fail"},
        {"3 policy=cache", "gave 77 from axp_predict", "about to fail"},
        {"4", "exited with code 3 in axp_predict", "about to fail"},
        {"5", "the module", "about to fail"},
        {"6", "failed in axp_init", "0 sets"},
        {"7", "names a counter \"a.b\"", "0 sets"},
        {"8 policy=cache", "failed in axp_train", "0 sets"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *settings = alloc_format("config.branch.parameters.fault=%s", cases[i][0]);
        assert_fails("config.branch.predictor", FAULTY, settings, cases[i][1], cases[i][2]);
        free(settings);
    }
    assert_fails("config.l2.replacement", FAULTY, "config.l2.parameters.fault=3",
                 "give a way from 0 to 3", "128 sets of 4 lines of 64");
}

TEST(the_wrong_file_or_parameter_is_named)
{
    assert_fails("config.l2.prefetcher", FAULTY, "", "does not define axp_access", NULL);
    assert_fails("config.branch.predictor", "build/guests/experiment/mixed", "", "axpsim_module.h",
                 NULL);
    assert_fails("config.branch.predictor", "engine/examples/modules/gshare.c", "",
                 "is text, such as source code", NULL);
    assert_fails("config.branch.predictor", FAULTY, "config.branch.parameters.falt=1",
                 "Did you mean \"fault\"", NULL);
}

TEST(a_definition_that_cannot_work_is_refused)
{
    const char *cases[][2] = {
        {"config.branch.update=commit", "config.branch.update"},
        {"config.branch.parameters.size=big", "config.branch.parameters.size"},
        {"'config.branch.parameters.a b=1'", "config.branch.parameters.a b"},
        {"config.l2.parameters.size=1", "config.l2.parameters"},
        {"config.l2.prefetcher=./mine", "config.l2.prefetcher"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *settings = alloc_format("config.branch.predictor=" SOME_DIGEST " %s", cases[i][0]);
        Error error;
        assert_null(definition_with(settings, &error));
        assert_string_equal(error.field, cases[i][1]);
        free(settings);
    }
}

static Digest machine_of(const char *settings)
{
    Limits limits = limits_default();
    Definition *first = definition_with(settings, NULL);
    cJSON *canonical = definition_to_json(first);
    Definition *again = definition_parse(canonical, &limits, NULL);
    Digest machine = definition_identities(first, NULL, &limits).machine;
    assert_string_equal(definition_identities(again, NULL, &limits).machine.hex, machine.hex);
    cJSON_Delete(canonical);
    definition_free(first);
    definition_free(again);
    return machine;
}

TEST(a_module_and_its_parameters_are_part_of_the_machines_identity)
{
#define MINE "config.l2.replacement=" SOME_DIGEST
    Digest plain = machine_of(""), mine = machine_of(MINE),
           tuned = machine_of(MINE " config.l2.parameters.x=0.5");
    assert_string_not_equal(mine.hex, plain.hex);
    assert_string_not_equal(tuned.hex, mine.hex);
    assert_string_not_equal(
        machine_of("config.l2.replacement=sha256:"
                   "1123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef")
            .hex,
        mine.hex);
    assert_string_equal(machine_of(MINE " config.l2.parameters.x=50%").hex, tuned.hex);
    assert_string_equal(machine_of("config.l2.parameters.x=1").hex, plain.hex);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_example_gives_the_counts_of_its_built_in_part),
        cmocka_unit_test(every_policy_runs_with_a_module),
        cmocka_unit_test(a_module_whose_heap_grows_gives_the_same_from_a_library_on_any_threads),
        cmocka_unit_test(a_parameter_reaches_the_module),
        cmocka_unit_test(
            each_branch_is_trained_straight_after_its_prediction_and_counters_are_reported),
        cmocka_unit_test(
            a_fault_fails_the_run_with_its_function_and_cause_and_keeps_what_was_printed),
        cmocka_unit_test(the_wrong_file_or_parameter_is_named),
        cmocka_unit_test(a_definition_that_cannot_work_is_refused),
        cmocka_unit_test(a_module_and_its_parameters_are_part_of_the_machines_identity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

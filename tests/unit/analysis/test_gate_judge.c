/* Whole gates on real runs of the guests timed.c and spaced.S. */
#include "analysis/gate/judge.h"
#include "analysis/gate/plan.h"
#include "analysis/gate/reports.h"
#include "base/words.h"
#include "experiment/draft.h"
#include "experiment/run.h"
#include "tests/support/expect.h"

static const char *const guests[] = {"timed", "timed-slow", "spaced", "spaced-apart"};

enum { GUESTS = COUNT_OF(guests), MOST_RUNS = 16 };

typedef struct {
    Buffer binaries[GUESTS];
    FileNames file_names;
    TextMap digests;
    Limits limits;
    cJSON *functions[MOST_RUNS];
    int64_t runs, libraries;
    double confidence; /* of the latest run */
    Error error;
} Host;

static Host host;

static bool lend(void *context, const Digest *digest, Bytes *contents, Error *error)
{
    (void)context;
    for (size_t i = 0; i < GUESTS; i++)
        if (strcmp(hash_bytes(*contents = buffer_bytes(&host.binaries[i])).hex, digest->hex) == 0)
            return true;
    return error_set(error, ERROR_INPUT, "no such artifact");
}

static bool run_draft(void *context, const cJSON *draft, GateRun *run, Error *error)
{
    (void)context;
    Definition *definition = definition_parse(draft, &host.limits, error);
    assert_non_null(definition);
    Outcome outcome;
    assert_true(
        experiment_run(&(RunSpec){definition, &host.limits, .host.artifact = lend}, &outcome));
    *run = (GateRun){.id = host.runs++,
                     .definition = definition_to_json(definition),
                     .work = definition_work_id(definition, NULL),
                     .current = true};
    host.libraries += cJSON_IsTrue(json_get_path(run->definition, "policy.library"));
    char *result = json_print(outcome.result);
    gate_run_read_result(run, result);
    free(result);
    assert_in_range(run->id, 0, MOST_RUNS - 1);
    host.functions[run->id] = cJSON_Duplicate(outcome.functions, true);
    host.confidence = definition->budget.confidence;
    outcome_free(&outcome);
    definition_free(definition);
    return true;
}

static cJSON *functions_of(void *context, const GateRun *run)
{
    (void)context;
    return cJSON_Duplicate(host.functions[run->id], true);
}

/* `settings` are the parts of a form, in which @NAME is a guest. */
static cJSON *judge(const char *settings)
{
    TextList words = {0};
    assert_true(words_split(settings, &words, NULL));
    cJSON *draft = cJSON_CreateObject(), *fields = cJSON_CreateObject();
    for (size_t i = 0; i < words.count; i++) {
        char *text = words.items[i];
        const char *path = strsep(&text, "=");
        const char *value = *text == '@' ? text_map_get(&host.digests, text + 1) : text;
        const ExtraField *field = extras_find(gate_fields, path);
        assert_true(field ? extras_set(fields, field, path, value, NULL)
                          : draft_set(draft, path, value, NULL));
    }
    GateRunner runner = {.run = run_draft,
                         .functions = functions_of,
                         .limits = &host.limits,
                         .file_names = &host.file_names};
    cJSON *gate = gate_judge(draft, fields, &runner, &host.error);
    while (host.runs)
        cJSON_Delete(host.functions[--host.runs]);
    cJSON_Delete(draft);
    cJSON_Delete(fields);
    text_list_free(&words);
    return gate;
}

static void expect_gate(const char *settings, const char *verdict, const char *reason)
{
    cJSON *gate = judge(settings);
    if (!gate)
        fail_msg("%s", host.error.message);
    assert_contains(json_get_text(gate, "summary"), reason);
    assert_string_equal(json_get_text(gate, "verdict"), verdict);
    cJSON_Delete(gate);
}

#define SLOWER "baseline=@timed binary=@timed-slow layouts=none "
#define MOVED "baseline=@spaced binary=@spaced-apart config=beers threshold=1% "

TEST(dead_code_fails_a_gate_only_as_linked)
{
    expect_gate(MOVED "layouts=none", "fail", "over the threshold");
    expect_gate(MOVED, "pass", "cycles changed by +0.00%, within");
    expect_gate(MOVED "policy=cache metrics=l1i_misses", "pass", "changed by +0.00%, within");
}

TEST(equal_numbers_of_instructions_are_not_the_same_work)
{
    expect_gate(SLOWER "args=fixed region.length=20K", "inconclusive",
                "may not have done the same work. region.length ended the candidate");
    expect_gate(SLOWER "args=fixed region.length=20M", "fail", "iterate");
    expect_gate("baseline=@timed binary=@timed layouts=none args=fixed region.length=20K", "pass",
                "within");
}

TEST(work_that_depends_on_any_clock_never_passes)
{
    const char *reason = "The work of the candidate depends on the clock";
    expect_gate(SLOWER "args=calibrated", "inconclusive", reason);
    expect_gate(SLOWER "args=counter", "inconclusive", reason);
    expect_gate(SLOWER "args=alarm", "inconclusive", "watch cycles_per_visit");
}

TEST(printing_the_elapsed_time_is_harmless)
{
    expect_gate(SLOWER "args=fixed threshold=0", "fail", "over the threshold");
    expect_gate(SLOWER "args=fixed threshold=900%", "pass", "within");
}

TEST(a_visit_can_be_judged_if_each_is_the_same_work)
{
    expect_gate(SLOWER "args=calibrated region.marks=true metrics=cycles_per_visit", "fail",
                "cycles_per_visit changed by +");
    expect_gate(SLOWER "args=calibrated region.function=iterate metrics=cycles_per_visit",
                "inconclusive", "instructions a visit");
    expect_gate(SLOWER "args=fixed region.marks=true region.length=5K metrics=cycles_per_visit",
                "inconclusive", "too few visits");
    assert_null(judge(SLOWER "metrics=cycles_per_visit"));
    assert_contains(host.error.message, "needs region.function or region.marks");
}

TEST(a_bare_half_is_fifty_percent_and_every_format_says_so)
{
    cJSON *gate = judge(MOVED "threshold=0.5");
    assert_near(json_get_number(json_get(gate, "checks")->child, "threshold"), 0.5, 0);
    for (ReportFormat format = 0; report_formats[format]; format++) {
        Buffer text = {0};
        report_write(gate, format, &text);
        assert_contains(buffer_text(&text), "allows a rise of 50%");
        buffer_free(&text);
    }
    cJSON_Delete(gate);
    gate = judge(MOVED "threshold=50%");
    assert_null(json_get(gate, "warnings")->child);
    cJSON_Delete(gate);
}

TEST(a_suite_has_one_verdict_and_one_table_at_a_shared_confidence)
{
    cJSON *gate = judge("args=fixed vary.binary=@spaced-apart vary.binary=@timed-slow "
                        "vary.baseline=@spaced vary.baseline=@timed");
    assert_string_equal(json_get_text(gate, "verdict"), "fail");
    assert_contains(json_get_text(gate, "summary"), "1 of 2 benchmarks: fail. timed-slow: cycles");
    assert_near(host.confidence, 0.9985, 1e-12);
    Buffer text = {0};
    report_markdown(gate, &text);
    assert_contains(buffer_text(&text), "| pass |\n| timed-slow | `cycles` |");
    assert_contains(buffer_text(&text), "| timed-slow | iterate |");
    buffer_free(&text);
    cJSON_Delete(gate);
}

TEST(a_suite_of_machines_asks_for_no_library)
{
    expect_gate("binary=@spaced baseline=@spaced layouts=none vary.config=ev6,beers", "pass", "");
    assert_int_equal(host.libraries, 0);
}

TEST(a_suite_whose_baselines_do_not_fit_is_refused)
{
    static const char *const cases[][2] = {
        {"vary.binary=@timed vary.binary=@spaced baseline=@timed", "give each its own"},
        {"vary.binary=@timed vary.binary=@spaced vary.baseline=@timed", "one program for each"},
        {"binary=@timed baseline=@timed vary.seed=1..101", "at most 100 benchmarks"},
        {"binary=@timed baseline=@timed vary.config=ev6,ev9", "run 2 of 2"},
        {"binary=@timed", "series is required"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(judge(cases[i][0]));
        assert_contains(host.error.message, cases[i][1]);
    }
}

static int load_guests(void **state)
{
    (void)state;
    host.limits = limits_default();
    for (size_t i = 0; i < GUESTS; i++) {
        char *path = alloc_format("build/guests/experiment/%s", guests[i]);
        assert_true(buffer_read_file(&host.binaries[i], path, SIZE_MAX, NULL));
        char *id =
            alloc_format(ARTIFACT_PREFIX "%s", hash_bytes(buffer_bytes(&host.binaries[i])).hex);
        file_names_note(&host.file_names, "binary", id, guests[i]);
        text_map_set(&host.digests, guests[i], id);
        free(id);
        free(path);
    }
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dead_code_fails_a_gate_only_as_linked),
        cmocka_unit_test(equal_numbers_of_instructions_are_not_the_same_work),
        cmocka_unit_test(work_that_depends_on_any_clock_never_passes),
        cmocka_unit_test(printing_the_elapsed_time_is_harmless),
        cmocka_unit_test(a_visit_can_be_judged_if_each_is_the_same_work),
        cmocka_unit_test(a_bare_half_is_fifty_percent_and_every_format_says_so),
        cmocka_unit_test(a_suite_has_one_verdict_and_one_table_at_a_shared_confidence),
        cmocka_unit_test(a_suite_of_machines_asks_for_no_library),
        cmocka_unit_test(a_suite_whose_baselines_do_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, load_guests, NULL);
}

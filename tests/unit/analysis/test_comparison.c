/* Comparisons without a server: definitions and results in, tables out. */
#include <stdio.h>

#include "analysis/compare/by_function.h"
#include "analysis/compare/comparison.h"
#include "base/alloc.h"
#include "experiment/definition.h"
#include "experiment/draft.h"
#include "tests/support/expect.h"

enum { MOST_RUNS = 6 };

typedef struct {
    Runs runs;
    Identities identities[MOST_RUNS];
    char programs[MOST_RUNS][80];
} Study;

/* `settings` are the paths and values of a definition, in turn, and end with NULL. */
static Run *add_run(Study *study, const char *result, const char *const *settings)
{
    cJSON *draft = cJSON_CreateObject();
    json_set_text(draft, "binary", "example:join");
    for (; *settings; settings += 2)
        assert_true(draft_set(draft, settings[0], settings[1], NULL));
    Limits limits = limits_default();
    Definition *definition = definition_parse(draft, &limits, NULL);
    assert_non_null(definition);

    Runs *runs = &study->runs;
    Identities *identities = &study->identities[runs->count];
    *identities = definition_identities(definition, NULL, &limits);
    char *program = study->programs[runs->count];
    snprintf(program, sizeof study->programs[0], "%s", definition->binary);
    runs->items = alloc_resize(runs->items, runs->count + 1, sizeof(Run));
    Run *run = &runs->items[runs->count++];
    *run = (Run){.id = (int64_t)runs->count,
                 .status = "done",
                 .seed = definition->seed,
                 .keys = {[FACET_WORKLOAD] = identities->workload.hex,
                          [FACET_MACHINE] = identities->machine.hex,
                          [FACET_METHOD] = identities->method.hex,
                          [FACET_PROGRAM] = program,
                          [FACET_WORK] = identities->work.hex},
                 .figures = figures_of_result(result),
                 .definition = definition_to_json(definition)};
    definition_free(definition);
    cJSON_Delete(draft);
    return run;
}

#define ADD_RUN(study, result, ...) add_run(study, result, (const char *[]){__VA_ARGS__, NULL})
#define RESULT(version, cpi, rates)                                                             \
    "{\"complete\": true, \"instructions\": 10, \"engine_version\": \"" version "\", \"cpi\": " \
    "{\"value\": " #cpi "}, \"miss_rates\": {" rates "}}"

static cJSON *compare(Study *study, ComparisonBy by, const char *baseline)
{
    runs_classify(&study->runs);
    cJSON *json = comparison_make(&study->runs, &(ComparisonSpec){by, COST_TIME, baseline}, NULL);
    assert_non_null(json);
    runs_free(&study->runs);
    return json;
}

static const cJSON *row_at(const cJSON *comparison, int index)
{
    return cJSON_GetArrayItem(json_get(comparison, "rows"), index);
}

/* Each title is followed by '|'. */
static void assert_titles(const cJSON *comparison, const char *expected)
{
    Buffer titles = {0};
    for (const cJSON *row = row_at(comparison, 0); row; row = row->next)
        buffer_printf(&titles, "%s|", json_get_text(row, "title"));
    assert_string_equal(buffer_text(&titles), expected);
    buffer_free(&titles);
}

static void assert_prints(const cJSON *comparison, void (*print)(Buffer *, const cJSON *),
                          const char *part)
{
    Buffer text = {0};
    print(&text, comparison);
    assert_contains(buffer_text(&text), part);
    buffer_free(&text);
}

TEST(only_another_timing_version_keeps_runs_apart)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 3, ""), "config.l2.size", "1MB");
    ADD_RUN(&study, RESULT("2.1", 2, ""), "config.l2.size", "4MB");
    ADD_RUN(&study, RESULT("21", 1, ""), "config.l2.size", "8MB");
    cJSON *comparison = compare(&study, BY_WHAT_VARIES, NULL);
    assert_near(json_get_number(row_at(comparison, 1), "speedup.value"), 1.5, 1e-12);
    assert_null(row_at(comparison, 2));
    assert_contains(json_get_text(json_get(comparison, "excluded")->child, "reason"),
                    "its engine version is 21");
    cJSON_Delete(comparison);
}

TEST(an_added_cache_has_the_last_columns_of_csv_and_shows_in_markdown_where_it_exists)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 2, "\"l3\": {\"value\": 0.5}"), "policy", "detailed");
    ADD_RUN(&study, RESULT("2", 2, "\"l3\": {\"value\": 0.625}"), "policy", "smarts");
    cJSON *comparison = compare(&study, BY_POLICY, "detailed");
    assert_near(json_get_number(row_at(comparison, 1), "mean_error.l3"), 0.25, 0);
    Buffer text = {0};
    comparison_to_csv(&text, comparison);
    assert_contains(buffer_text(&text),
                    ",cpi_error,l1i_error,l1d_error,l2_error,itlb_error,dtlb_error,branch_error,");
    assert_contains(buffer_text(&text), ",frontier,reason,l3_error,stlb_error,");
    assert_contains(buffer_text(&text), ",0.25,,");
    comparison_to_markdown(&text, comparison);
    assert_contains(buffer_text(&text),
                    "| policy | L1I | L1D | L2 | L3 | ITLB | DTLB | branch |\n");
    assert_contains(buffer_text(&text), "| smarts |  |  |  | 25.00% |  |  |  |\n");
    buffer_free(&text);
    cJSON_Delete(comparison);
}

TEST(a_title_shows_only_what_was_changed_whichever_release_stored_the_run)
{
    Study study = {0};
    Run *old = ADD_RUN(&study, RESULT("2", 1, ""), "seed", "1");
    cJSON_DeleteItemFromObject(json_get(old->definition, "config"), "l3");
    cJSON_DeleteItemFromObject(json_get(old->definition, "config"), "stlb");
    ADD_RUN(&study, RESULT("2", 1, ""), "config.l3.size", "8MB");
    ADD_RUN(&study, RESULT("2", 1, ""), "config.l2.replacement", "srrip", "config.l3.latency",
            "77");
    ADD_RUN(&study, RESULT("2", 1, ""), "config.l2.replacement", "srrip", "config.l2.srrip.bits",
            "3");
    cJSON *comparison = compare(&study, BY_CONFIG, NULL);
    assert_titles(comparison, "ev6 (l2.replacement=lru)|ev6 (l2.replacement=lru, l3.size=8MB)|"
                              "ev6 (l2.replacement=srrip, l2.srrip.bits=2, l3.size=none)|"
                              "ev6 (l2.replacement=srrip, l2.srrip.bits=3, l3.size=none)|");
    cJSON_Delete(comparison);
}

static void add_released_run(Study *study, const char *policy, const char *path, const char *value)
{
    Run *run = ADD_RUN(study, RESULT("2", 1, ""), "policy", policy, path, value);
    cJSON_DeleteItemFromObject(json_get(run->definition, "policy"), path + strlen("policy."));
}

TEST(a_default_that_has_changed_is_named_only_beside_the_new_one)
{
    Study study = {0};
    add_released_run(&study, "b2sim", "policy.overlap", "false");
    add_released_run(&study, "auto", "policy.warmup", "full");
    ADD_RUN(&study, RESULT("2", 1, ""), "policy", "auto");
    cJSON *comparison = compare(&study, BY_POLICY, "b2sim");
    assert_titles(comparison, "b2sim|auto (warmup=full)|auto (warmup=adaptive)|");
    cJSON_Delete(comparison);
}

#define CHESS "binary", "example:chess"
#define L2 "config.l2.size"

TEST(means_are_over_the_workloads_that_all_rows_have)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 1, ""), CHESS, L2, "256KB");
    ADD_RUN(&study, RESULT("2", 3, ""), L2, "256KB");
    ADD_RUN(&study, RESULT("2", 1, ""), CHESS, L2, "2MB");
    ADD_RUN(&study, RESULT("2", 2, ""), L2, "2MB");
    ADD_RUN(&study, RESULT("2", 1, ""), CHESS, L2, "8MB");
    ADD_RUN(&study, NULL, L2, "8MB")->status = "cancelled";
    cJSON *comparison = compare(&study, BY_WHAT_VARIES, NULL);
    assert_near(json_get_number(row_at(comparison, 1), "speedup.value"), 1, 0);
    assert_near(json_get_number(row_at(comparison, 2), "speedup.value"), 1, 0);
    assert_prints(comparison, comparison_to_markdown,
                  "| The means are over the work that all rows ran, and leave out join. |");
    assert_prints(comparison, comparison_to_markdown,
                  "| join, *not in the mean* | auto | 4 | 2.0000 | 1.5000 |");
    assert_prints(comparison, comparison_to_csv, "leave out join. 1 run was cancelled.");
    cJSON_Delete(comparison);
}

TEST(policies_too_are_judged_on_shared_work)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 1, ""), CHESS, "policy", "detailed");
    ADD_RUN(&study, RESULT("2", 1, ""), "policy", "detailed");
    ADD_RUN(&study, RESULT("2", 1.25, ""), CHESS, "policy", "smarts");
    ADD_RUN(&study, RESULT("2", 2, ""), "policy", "smarts");
    ADD_RUN(&study, RESULT("2", 1.5, ""), CHESS, "policy", "b2sim");
    cJSON *comparison = compare(&study, BY_POLICY, "detailed");
    assert_near(json_get_number(row_at(comparison, 1), "mean_error.cpi"), 0.25, 0);
    assert_string_equal(json_get(comparison, "unshared")->child->valuestring, "join");
    cJSON_Delete(comparison);
}

TEST(runs_with_no_work_in_common_get_the_reason_and_no_frontier)
{
    static const struct {
        const char *path, *value, *reason;
    } cases[] = {
        {CHESS, "These ran different programs."},
        {"args", "7", "These ran different inputs or regions."},
        {L2, "4MB", "These ran on different machines."},
    };
    const Run reference = {.figures = figures_of_result(RESULT("2", 1, ""))};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        Study study = {0};
        const Run *against = i % 2 ? &reference : NULL;
        ADD_RUN(&study, RESULT("2", 2, ""), "policy", "auto")->reference = against;
        ADD_RUN(&study, RESULT("2", 3, ""), "policy", "b2sim", cases[i / 2].path,
                cases[i / 2].value)
            ->reference = against;
        cJSON *comparison = compare(&study, BY_POLICY, NULL);
        assert_string_equal(json_get(comparison, "warnings")->child->valuestring,
                            cases[i / 2].reason);
        assert_true(cJSON_IsFalse(json_get(comparison, "comparable")));
        assert_false(cJSON_IsTrue(json_get(row_at(comparison, 0), "frontier")));
        cJSON_Delete(comparison);
    }
}

TEST(the_baseline_is_the_next_machine_if_the_first_lost_a_run)
{
    Study study = {0};
    ADD_RUN(&study, NULL, CHESS, L2, "256KB")->status = "cancelled";
    ADD_RUN(&study, RESULT("2", 3, ""), L2, "256KB");
    ADD_RUN(&study, RESULT("2", 1, ""), CHESS, L2, "2MB");
    ADD_RUN(&study, RESULT("2", 2, ""), L2, "2MB");
    cJSON *comparison = compare(&study, BY_WHAT_VARIES, NULL);
    assert_titles(comparison, "ev6 (l2.size=2MB)|ev6 (l2.size=256KB)|");
    assert_int_equal(cJSON_GetArraySize(json_get(comparison, "excluded")), 1);
    cJSON_Delete(comparison);
}

TEST(a_run_of_a_sweep_and_one_on_another_machine_are_compared_by_machine)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 2, ""), "policy.library", "true");
    ADD_RUN(&study, RESULT("2", 1, ""), "config", "wide8")->figures.exit_code = 2;
    cJSON *comparison = compare(&study, BY_WHAT_VARIES, NULL);
    assert_titles(comparison, "ev6|wide8|");
    assert_prints(comparison, comparison_to_markdown, "| join, **exit code 2** |");
    assert_prints(comparison, comparison_to_markdown, "| 1 run's program exited with a code other");
    cJSON_Delete(comparison);
}

TEST(rows_are_named_by_what_varies_and_the_rest_is_stated_once)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 1, ""), L2, "256KB", "config.l1d.ways", "8", "args", "3");
    ADD_RUN(&study, RESULT("2", 1, ""), L2, "1MB", "config.l1d.ways", "8", "args", "3");
    cJSON *comparison = compare(&study, BY_CONFIG, "ev6");
    assert_titles(comparison, "ev6 (l2.size=1MB)|ev6 (l2.size=256KB)|");
    assert_prints(comparison, comparison_to_csv,
                  ",\"binary=join, config.l1d.ways=8, config.preset=ev6, input.args=3, "
                  "policy.name=auto\",\r\n");
    assert_prints(comparison, comparison_to_markdown, "| config.l1d.ways | 8 |\n");
    assert_prints(comparison, comparison_to_markdown, "| engine version | 2 |\n");
    cJSON_Delete(comparison);

    Study custom = {0};
    ADD_RUN(&custom, RESULT("2", 1, ""), L2, "256KB");
    comparison = compare(&custom, BY_CONFIG, NULL);
    assert_titles(comparison, "ev6 (modified)|");
    cJSON_Delete(comparison);
}

TEST(a_warm_up_is_named_without_its_defaults_and_a_case_by_its_name)
{
    Study study = {0};
    ADD_RUN(&study, RESULT("2", 1, ""), "policy", "periodic", "policy.warmup", "full");
    ADD_RUN(&study, RESULT("2", 1, ""), "policy", "periodic", "policy.warmup", "mse");
    ADD_RUN(&study, RESULT("2", 1, ""), "policy", "periodic", "policy.warmup", "cold");
    cJSON *comparison = compare(&study, BY_POLICY, "periodic (warmup.name=cold)");
    assert_titles(comparison,
                  "periodic (warmup=full)|periodic (warmup=mse)|periodic (warmup=cold)|");
    assert_string_equal(json_get_text(comparison, "baseline"), "periodic (warmup=cold)");
    cJSON_Delete(comparison);

    Study cases = {0};
    for (int i = 0; i < 4; i++) {
        Run *run = ADD_RUN(&cases, RESULT("2", 1, ""), L2, i % 2 ? "8MB" : "256KB",
                           "config.l2.ways", i / 2 ? "4" : "2");
        run->name = i % 2 ? "big" : "small";
        run->named_by_case = true;
    }
    comparison = compare(&cases, BY_CONFIG, NULL);
    assert_titles(comparison,
                  "small (l2.ways=2)|big (l2.ways=2)|small (l2.ways=4)|big (l2.ways=4)|");
    cJSON_Delete(comparison);
}

static Run *add_build(Study *study, const char *name, const char *preset, double cycles,
                      double half_width)
{
    Run *run = ADD_RUN(study, RESULT("2", 1, ""), "binary", hash_bytes(bytes_of_text(name)).hex,
                       "config", preset);
    run->name = name;
    run->file_names = cJSON_CreateObject();
    json_set_text(run->file_names, "binary", "a.out");
    run->figures.instructions = run->figures.cycles.value = cycles;
    run->figures.estimated_error = half_width;
    run->figures.exit_code = 0;
    return run;
}

TEST(builds_are_compared_in_cycles_over_machines)
{
    Study study = {0};
    add_build(&study, "O1", "ev6", 80, 0);
    add_build(&study, "O1", "wide8", 40, 0);
    add_build(&study, "O2", "ev6", 10, 0.2);
    add_build(&study, "O2", "wide8", 20, 0.2);
    add_build(&study, "broken", "ev6", 1, 0)->figures.exit_code = 2;
    cJSON *comparison = compare(&study, BY_BINARY, NULL);
    assert_titles(comparison, "O1|O2|");
    assert_near(json_get_number(row_at(comparison, 1), "speedup.value"), 4, 1e-12);
    assert_near(json_get_number(row_at(comparison, 1), "speedup.low"), 4 * 0.8, 1e-12);
    assert_contains(json_get_text(json_get(comparison, "excluded")->child, "reason"),
                    "exited with code 2");
    cJSON_Delete(comparison);
}

#define LONG_NAME \
    "program-built-by-alpha-linux-gnu-gcc-12.2.0-with-mcpu-ev67-and-static-linking-at-the-level-"

TEST(long_names_of_builds_are_whole)
{
    Study study = {0};
    json_set_text(add_build(&study, "1", "ev6", 80, 0)->file_names, "binary", LONG_NAME "O1");
    json_set_text(add_build(&study, "2", "ev6", 40, 0)->file_names, "binary", LONG_NAME "O2");
    cJSON *comparison = compare(&study, BY_BINARY, NULL);
    assert_titles(comparison, LONG_NAME "O1|" LONG_NAME "O2|");
    cJSON_Delete(comparison);
}

TEST(builds_that_may_have_done_other_work_get_a_warning)
{
    Study study = {0};
    add_build(&study, "O1", "ev6", 1000001, 0);
    add_build(&study, "O2", "ev6", 1000000, 0)->figures.stdout_sha256.hex[0] = 'f';
    cJSON *comparison = compare(&study, BY_WHAT_VARIES, NULL);
    assert_prints(comparison, comparison_to_markdown, "| The output of O2 differs");
    assert_prints(comparison, comparison_to_markdown, "| 1.0000010 to 1.0000010 | yes |");
    cJSON_Delete(comparison);

    Study cut = {0};
    for (int i = 0; i < 2; i++)
        json_set_count(
            json_get(add_build(&cut, i ? "O2" : "O1", "ev6", 50, 0)->definition, "region"),
            "length", 50);
    comparison = compare(&cut, BY_BINARY, NULL);
    assert_prints(comparison, comparison_to_markdown, "these builds did different work");
    cJSON_Delete(comparison);
}

static ProfiledRun profile(const char *binary, const char *table)
{
    ProfiledRun run = {1, cJSON_CreateObject(), cJSON_Parse(table), {.cycles.value = 200}};
    json_set_text(run.definition, "binary", binary);
    return run;
}

#define ITEM(name, cycles, error) \
    "{\"name\": \"" name "\", \"cycles\": " #cycles ", \"cycles_error\": " #error "}"

TEST(functions_show_gains_and_losses_with_clones_folded)
{
    ProfiledRun runs[] = {
        profile("old", "{\"items\": [" ITEM("main", 20, 0) "," ITEM("f", 100, 0) "," ITEM(
                           "g", 77, 0) "," ITEM("rare", 3, 3) "]}"),
        profile("new", "{\"items\": [" ITEM("main", 70, 0) "," ITEM("f.lto_priv.0", 60, 0) "," ITEM(
                           "f.part.0", 30, 0) "]}"),
    };
    for (int same_build = 0; same_build < 2; same_build++) {
        cJSON *comparison = compare_functions(&runs[1], &runs[0]);
        Buffer text = {0};
        for (const cJSON *item = json_get(comparison, "items")->child; item; item = item->next)
            buffer_printf(&text, "%s %g%s|", json_get_text(item, "name"),
                          json_get_number(item, "share"),
                          cJSON_IsTrue(json_get(item, "probably_inlined")) ? " inlined" : "");
        assert_string_equal(buffer_text(&text),
                            same_build ? "g -0.385|main 0.25|f -0.05|rare -0.015|"
                                       : "g -0.385 inlined|main 0.25|f -0.05|rare -0.015|");
        buffer_free(&text);
        cJSON_Delete(comparison);
        json_set_text(runs[1].definition, "binary", "old");
    }
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        cJSON_Delete(runs[i].definition);
        cJSON_Delete(runs[i].table);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_another_timing_version_keeps_runs_apart),
        cmocka_unit_test(
            an_added_cache_has_the_last_columns_of_csv_and_shows_in_markdown_where_it_exists),
        cmocka_unit_test(a_title_shows_only_what_was_changed_whichever_release_stored_the_run),
        cmocka_unit_test(a_default_that_has_changed_is_named_only_beside_the_new_one),
        cmocka_unit_test(means_are_over_the_workloads_that_all_rows_have),
        cmocka_unit_test(policies_too_are_judged_on_shared_work),
        cmocka_unit_test(runs_with_no_work_in_common_get_the_reason_and_no_frontier),
        cmocka_unit_test(the_baseline_is_the_next_machine_if_the_first_lost_a_run),
        cmocka_unit_test(a_run_of_a_sweep_and_one_on_another_machine_are_compared_by_machine),
        cmocka_unit_test(rows_are_named_by_what_varies_and_the_rest_is_stated_once),
        cmocka_unit_test(a_warm_up_is_named_without_its_defaults_and_a_case_by_its_name),
        cmocka_unit_test(builds_are_compared_in_cycles_over_machines),
        cmocka_unit_test(long_names_of_builds_are_whole),
        cmocka_unit_test(builds_that_may_have_done_other_work_get_a_warning),
        cmocka_unit_test(functions_show_gains_and_losses_with_clones_folded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

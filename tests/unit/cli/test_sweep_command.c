/* Runs `axpsim sweep` from a shell, with no server. */
#include "tests/support/expect.h"
#include "tests/support/script.h"

#define SWEEP "axpsim sweep --policy detailed --set region.length=20K "
#define MODULE "cp $top/build/examples/modules/gshare mine; "

TEST(each_run_has_the_cpi_that_it_has_alone_on_any_number_of_threads)
{
    assert_script("for n in 1 3; do " SWEEP "--threads $n --vary config=ev6,wide8,inorder --json - "
                  "behave echo | jq '.rows[].runs[].cpi'; done >swept; "
                  "for c in ev6 wide8 inorder; do axpsim run --quiet --policy detailed --config $c "
                  "--json r behave echo >/dev/null; jq .cpi.value r; done >alone; "
                  "cat alone alone | cmp - swept && sort -u alone | wc -l",
                  0, "3\n");
}

TEST(the_comparison_comes_in_each_format)
{
    assert_script(SWEEP "--vary config=ev6,wide8 tiny", 0, "| wide8 | 1 | ");
    assert_script(SWEEP "--vary config=ev6,wide8 --format csv tiny | cut -d, -f1", 0, "\nmean\n");
    assert_script(SWEEP
                  "--vary config=ev6,wide8 --baseline wide8 --format json --json j tiny >o && "
                  "cmp o j && jq .baseline j",
                  0, "\"wide8\"");
}

TEST(a_value_may_be_a_module_a_machine_a_program_or_an_archive)
{
    assert_script(MODULE SWEEP "--set config.branch.update=fetch --json - "
                               "--set config.branch.pattern_entries=16384 "
                               "--vary config.branch.predictor=gshare,@mine behave echo | "
                               "jq -c '[.rows[].speedup.value]'",
                  0, "[1,1]");
    assert_script("echo '{\"preset\": \"wide8\", \"l2\": \"1MB\"}' >a.json; " SWEEP
                  "--vary 'config=@a.json, wide8' --dry-run tiny | jq -c 'map(.config.preset)'",
                  0, "[\"wide8\",\"wide8\"]");
    assert_script(SWEEP "--vary binary=./tiny,@behave,example:join --dry-run | jq -r .[].binary | "
                        "grep -c -e $(sha256sum <tiny | cut -c-64) -e join",
                  0, "2\n");
    assert_script("touch a b; tar cf a.tar a; tar cf b.tar b; " SWEEP
                  "--vary archive=a.tar,b.tar --vary seed=1..2 --dry-run tiny | "
                  "jq -c 'map(.input.files | keys[])'",
                  0, "[\"a\",\"a\",\"b\",\"b\"]");
    assert_script(SWEEP "--vary args=@a,b --vary args=c --dry-run tiny | jq -c 'map(.input.args)'",
                  0, "[[\"@a,b\"],[\"c\"]]");
}

TEST(cases_come_from_a_definition_in_a_file)
{
    assert_script("echo '{\"vary\": {\"@p\": [{\"binary\": \"tiny\"}, {\"binary\": \"@behave\", "
                  "\"vary\": {\"seed\": \"1,2\"}}]}}' >s.json; " SWEEP
                  "--experiment s.json --dry-run | jq -c 'map(.seed)'",
                  0, "[1,1,2]");
    assert_script("printf '// Seeds\\r\\n{\"seed\": [7, 8]}' >v; " SWEEP
                  "--set-file vary=v --dry-run tiny | jq -c 'map(.seed)'",
                  0, "[7,8]");
}

TEST(rows_have_the_names_of_files_and_of_cases)
{
    assert_script("echo '{\"l2\": \"1MB\"}' >a.json; echo '-issue:width 2' >b.cfg; " SWEEP
                  "--vary config=@a.json,@./b.cfg --json - tiny | jq -c '[.rows[].title]'",
                  0, "[\"a.json\",\"b.cfg\"]");
    assert_script(SWEEP "--vary binary=./tiny,behave --set args=echo --json - | "
                        "jq -c '[.by, .rows[].title]'",
                  0, "[\"binary\",\"tiny\",\"behave\"]");
    assert_script("echo '{\"@m\": [{\"name\": \"small\", \"config\": \"inorder\"}, "
                  "{\"name\": \"large\", \"config\": \"wide8\"}]}' >v; " SWEEP
                  "--set-file vary=v --json - tiny | jq -c '[.rows[].title]'",
                  0, "[\"small\",\"large\"]");
}

TEST(invalid_combinations_are_skipped_and_listed_on_request)
{
    assert_script(SWEEP "--skip-invalid --vary config.l1d.ways=1,0,2 --json - tiny 2>e | "
                        "jq '.rows | length'; cat e",
                  0, "2\naxpsim: warning: skipped config.l1d.ways=0: config.l1d.ways");
    assert_script(SWEEP "--skip-invalid --vary config.l1d.ways=0 tiny", 125, "every combination");
    assert_script(SWEEP "--skip-invalid --vary binary=tiny,/bin/sh", 125, "binary = sh");
}

TEST(policies_are_measured_against_a_reference_that_is_not_among_the_runs)
{
    assert_script("axpsim sweep --set reference=true --set region.length=100K --json - "
                  "--vary policy=cache,b2sim example:compress | "
                  "jq -c '[.by, .excluded, .rows[0].mean_error.branch != null]'",
                  0, "[\"policy\",[],true]");
}

TEST(one_policy_without_a_reference_still_gives_each_cpi)
{
    assert_script("axpsim sweep --set region.length=20K --vary seed=1..2 --json - example:chess | "
                  "jq -c '[.by, (.rows[].runs[].cpi | type)]'",
                  0, "[\"config\",\"number\",\"number\"]");
}

TEST(a_run_that_fails_is_listed_and_sets_the_exit_status)
{
    assert_script(SWEEP "--vary config=ev6,wide8 --vary args=echo --vary args=crash behave", 1,
                  "2 of 4 runs gave no result");
}

TEST(every_run_is_checked_before_the_first_starts)
{
    assert_script("axpsim sweep behave loop", 125, "name what to vary");
    assert_script("axpsim sweep --vary config.l1d.ways=1,0 behave loop", 125,
                  "run 2 of 2, with config.l1d.ways");
    assert_script("axpsim sweep --vary binary=behave,/bin/sh --set args=loop", 125, "run 2 of 2");
    assert_script("axpsim sweep --vary region.function=main,mian behave loop", 125, "mian");
    assert_script("axpsim sweep --vary config.branch.predictor=gshare,@tiny behave loop", 125,
                  "run 2 of 2");
    assert_script("axpsim sweep --vary config=ev6,@lost behave loop", 125, "cannot open lost");
    assert_script("axpsim sweep --vary seed=1,2 --json no/j behave loop", 125, "cannot write no/j");
}

TEST(a_misspelt_baseline_does_not_cost_the_results)
{
    assert_script(SWEEP "--vary config=ev6,wide8 --baseline wide tiny 2>/dev/null", 125,
                  "| wide8 | 1 | ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_run_has_the_cpi_that_it_has_alone_on_any_number_of_threads),
        cmocka_unit_test(the_comparison_comes_in_each_format),
        cmocka_unit_test(a_value_may_be_a_module_a_machine_a_program_or_an_archive),
        cmocka_unit_test(cases_come_from_a_definition_in_a_file),
        cmocka_unit_test(rows_have_the_names_of_files_and_of_cases),
        cmocka_unit_test(invalid_combinations_are_skipped_and_listed_on_request),
        cmocka_unit_test(policies_are_measured_against_a_reference_that_is_not_among_the_runs),
        cmocka_unit_test(one_policy_without_a_reference_still_gives_each_cpi),
        cmocka_unit_test(a_run_that_fails_is_listed_and_sets_the_exit_status),
        cmocka_unit_test(every_run_is_checked_before_the_first_starts),
        cmocka_unit_test(a_misspelt_baseline_does_not_cost_the_results),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Runs `axpsim gate` from a shell, with no server. */
#include "tests/support/expect.h"
#include "tests/support/script.h"

/* Writing over its stamp gives another version of indexer.c. */
#define BUILDS                                                                    \
    "cp $top/build/gates/indexer old; cp $top/build/gates/indexer-planted slow; " \
    "sed 's/stamp:ordinary/stamp:lazy\\x00ary/' old >lazy; "
#define GATE "axpsim gate --layouts none "

TEST(the_exit_status_is_the_verdict)
{
    assert_script(BUILDS GATE "--baseline slow --threshold 0.5% old", 0, "pass");
    assert_script(BUILDS GATE "--baseline old --threshold 0.5% slow", 1, "encode");
    assert_script(BUILDS GATE "--baseline old lazy", 2, "Check that it still does");
    assert_script(GATE "--baseline behave behave crash", 1, "SIGSEGV");
}

TEST(each_rule_is_an_option_or_a_field)
{
    assert_script(GATE
                  "--baseline behave --threshold 1% --metrics cycles,cpi:3% --rounds 2 "
                  "--set ceilings.cpi=9 --ceiling cycles=1 --json - behave echo >j; "
                  "jq -c '[.verdict, (.rules | .threshold, .metrics, .rounds, .ceilings.cpi)]' j",
                  0, "[\"fail\",0.01,[\"cycles\",\"cpi:3%\"],2,9]");
}

TEST(ceilings_alone_need_no_baseline)
{
    assert_script(GATE "--ceiling cpi=99 behave echo", 0, "within the ceiling");
    assert_script(GATE "--ceiling cycles=1 --metrics none behave echo", 1, "over the ceiling");
    assert_script(GATE "--ceiling cpi=99 --threshold 1% behave echo", 125, "--baseline old.out");
    assert_script(GATE "--ceiling cpi=99 --baseline '' behave echo", 125, "baseline");
}

TEST(a_report_for_a_machine_leaves_the_verdict_on_standard_error)
{
    assert_script(GATE "--baseline behave --format junit behave echo 2>e >x && "
                       "grep -q '<testsuite' x && cat e",
                  0, "axpsim: pass: ");
}

TEST(a_suite_pairs_programs_with_their_baselines)
{
    assert_script(BUILDS GATE "--vary binary=slow,old --vary baseline=old,slow --threshold 0.5% "
                              "--json - | jq -c '[.verdict, (.benchmarks[] | .name, .verdict)]'",
                  0, "[\"fail\",\"slow\",\"fail\",\"old\",\"pass\"]");
    assert_script(BUILDS
                  "cp slow same; " GATE "--vary binary=slow,same --vary baseline=slow,old "
                  "--vary seed=1,2 --threshold 0.5% --json - | jq -c '[.benchmarks[].verdict]'",
                  0, "[\"pass\",\"pass\",\"fail\",\"fail\"]");
}

TEST(both_sides_are_checked_before_either_runs)
{
    assert_script("axpsim gate behave loop", 125, "--baseline old.out");
    assert_script("axpsim gate --vary seed=1,2 behave loop", 125, "--baseline old.out");
    assert_script("axpsim gate --series s behave loop", 125, "--server");
    assert_script("axpsim gate --baseline lost behave loop", 125, "baseline: cannot open lost");
    assert_script("axpsim gate --baseline /bin/sh behave loop", 125, "baseline: ");
    assert_script("axpsim gate --baseline tiny --threshold 2 behave loop", 125, "ambiguous");
    assert_script("axpsim gate --baseline example:join --dry-run behave loop | "
                  "jq -c 'map(.binary[:7])'",
                  0, "[\"sha256:\",\"example\"]");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exit_status_is_the_verdict),
        cmocka_unit_test(each_rule_is_an_option_or_a_field),
        cmocka_unit_test(ceilings_alone_need_no_baseline),
        cmocka_unit_test(a_report_for_a_machine_leaves_the_verdict_on_standard_error),
        cmocka_unit_test(a_suite_pairs_programs_with_their_baselines),
        cmocka_unit_test(both_sides_are_checked_before_either_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

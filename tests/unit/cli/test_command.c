/* Runs the axpsim command from a shell, in a scratch folder. */
#include "experiment/version.h"
#include "tests/support/expect.h"
#include "tests/support/script.h"

TEST(an_example_runs_and_is_summarised_on_standard_error)
{
    assert_script("axpsim run --set budget.instructions=300K example:compress 1 >/dev/null", 0,
                  "at 99.7% confidence");
}

TEST(the_summary_names_the_worst_branches_and_loads)
{
    assert_script("axpsim run --policy detailed --json r behave echo 2>s; "
                  "for t in mispredicted_branches missing_loads; do "
                  "grep \"$(jq -r \".$t[0] | .address + \\\" in \\\" + .function\" r)\" s; done | "
                  "cut -c-15 | tr -d '\\n'",
                  0, "  branches       loads");
}

TEST(libcurl_is_loaded_only_for_a_server)
{
    assert_script("LD_DEBUG=files axpsim run tiny 2>&1 | grep -o 'file=lib[a-z]*' | sort -u >libs; "
                  "! grep curl libs && cat libs",
                  0, "file=libc\n");
}

TEST(arguments_after_the_binary_are_the_programs_own)
{
    assert_script(
        "axpsim run --quiet --threads 2 --set env.GREETING=a=b behave echo --json '$x y' ''", 0,
        "[--json][$x y][]a=b\n");
}

TEST(the_exit_status_tells_the_guests_end_from_our_errors)
{
    assert_script("axpsim run behave", 3, "exited with code 3");
    assert_script("axpsim run --json - behave crash", 128 + 11, "\"signal\": 11");
    assert_script("axpsim run missing", 125, "cannot open missing");
    assert_script("axpsim run /bin/sh", 125, "alpha-linux-gnu");
    assert_script("axpsim run --polcy cache tiny", 125, "Did you mean --policy?");
    assert_script("axpsim run --set config.l1d.ways=0 tiny", 125, "config.l1d.ways");
    assert_script("axpsim run --json nowhere/r.json behave loop", 125,
                  "cannot write nowhere/r.json");
    assert_script("axpsim run --limit binary=100 tiny", 125, "--limit binary=");
    assert_script("axpsim run behave echo >/dev/full", 125, "cannot write the program's output");
    assert_script("axpsim rnu", 125, "Did you mean \"run\"?");
}

TEST(the_released_spellings_of_options_are_accepted)
{
    assert_script("axpsim run --pol=cache --s region.length=7 --dry -- tiny -x", 0,
                  "\"length\": 7");
    assert_script("axpsim run --limit 'json=2KB binary=100' tiny", 125, "limit of 100");
    assert_script("axpsim run --limit '' --threads 10G --dry-run - <tiny", 0, "sha256:");
    assert_script("f=$(printf 'caf\\351'); echo 4 5 >$f; axpsim run --stdin $f behave sum", 0,
                  "sum 9");
    assert_script("axpsim run --policy cache --policy auto tiny", 125, "--policy is given twice");
    assert_script("axpsim help", 0, "Usage: axpsim COMMAND");
    assert_script("axpsim >/dev/null", 125, "Usage: axpsim COMMAND");
    assert_script("axpsim worker --lease 0", 125, "--lease: 0 is too small");
}

TEST(both_programs_print_their_versions)
{
    assert_script("axpsim --version | grep -x \"axpsim $(cat \"$build/version\"), engine .*\"", 0,
                  ", engine version " ENGINE_VERSION "\n");
    assert_script("axpsimd --version | sed s/axpsimd/axpsim/ >d && axpsim --version | cmp - d", 0,
                  "");
}

TEST(the_hottest_functions_have_a_column_for_each_cache_of_the_machine)
{
    assert_script("axpsim run --hottest 1 behave echo", 0,
                  " instr  l1i miss  l1d miss   l2 miss itlb miss dtlb miss  mispred");
    assert_script("axpsim run --hottest 1 --set config.l2.size=none behave echo", 0,
                  " l1d miss itlb miss");
}

TEST(standard_input_comes_from_a_file_a_pipe_or_nowhere)
{
    assert_script("echo 4 5 >in; axpsim run --policy functional --stdin in behave sum", 0, "sum 9");
    assert_script("echo 4 5 >in; axpsim run --policy functional behave sum <in", 0, "sum 9");
    assert_script("echo 4 5 | axpsim run --policy functional --stdin - behave sum", 0, "sum 9");
    assert_script("axpsim run --policy functional behave sum", 0, "sum 0");
}

#define INPUT_FOLDER "mkdir -p in/sub; echo words >in/sub/a.txt; "

TEST(written_files_are_kept_and_the_input_folder_is_untouched)
{
    assert_script(INPUT_FOLDER "axpsim run --dir in/ --output out/new behave copy sub/a.txt && "
                               "test ! -e in/results && cat out/new/results/copy.txt",
                  0, "words");
    assert_script(INPUT_FOLDER "axpsim run --dir in behave copy sub/a.txt && "
                               "grep -q words axpsim-output-*/results/copy.txt",
                  0, "wrote 1 file, saved in");
}

TEST(a_file_that_is_only_on_the_host_gets_a_hint)
{
    assert_script("echo a >words; axpsim run behave copy words; true", 0,
                  "did not find \"words\", which is on the host");
    assert_script("echo a >words; axpsim run behave copy $PWD/words; true", 0, "with --dir");
    assert_script("axpsim run behave copy words 2>&1 | grep -c hint; true", 0, "0");
}

TEST(the_summary_gives_the_instructions_of_each_thread)
{
    assert_script("axpsim run --policy functional --set region.function=kernel threaded untimed", 0,
                  "3 on one core: 960K, 960K, 960K instructions");
}

TEST(an_archive_stands_for_its_folder)
{
    assert_script(
        INPUT_FOLDER
        "ln -s sub/a.txt in/link; tar -C in -czf in.tgz . && "
        "axpsim run --dry-run --dir in tiny >loose && "
        "axpsim run --dry-run --dir in.tgz tiny | cmp - loose && "
        "axpsim run --dir - --output out behave copy link <in.tgz && cat out/results/copy.txt",
        0, "words");
    assert_script(INPUT_FOLDER "tar -cf in.tar in; axpsim run --limit inputs=5 --dir in.tar tiny",
                  125, "in.tar: the archive unpacks to more than the limit of 5");
    assert_script("axpsim run --dir tiny tiny", 125, "tiny: this is not a zip archive");
    assert_script("axpsim run --dir lost tiny", 125, "cannot open lost");
}

TEST(libarchive_is_no_part_of_the_start)
{
    assert_script("ldd \"$(command -v axpsim)\" | grep -c 'archive\\|xml\\|icu'", 1, "0");
}

#define SIMPOINT "axpsim run --policy simpoint --set policy.interval=5K --set region.length=200K "

TEST(simpoint_files_go_out_and_come_back_in_any_encoding)
{
    assert_script(SIMPOINT "--set policy.export=on --output . two_phases && "
                           "iconv -t UTF-16 simpoint.weights >wide && " SIMPOINT
                           "--set-file policy.simpoints=simpoint.simpoints "
                           "--set-file policy.weights=wide two_phases && wc -l simpoint.bb",
                  0, "40 simpoint.bb");
    assert_script(SIMPOINT "--set-file policy.weights=lost two_phases", 125, "cannot open lost");
    assert_script("printf '1 0\\n# \\351' >old; " SIMPOINT
                  "--set-file policy.weights=old two_phases",
                  125, "line 2 is not UTF-8");
}

TEST(a_configuration_may_be_a_file_of_either_kind)
{
    assert_script("printf '# mine\\r\\n-ruu:size 77\\r\\n' | iconv -t UTF-16 >my.cfg; "
                  "axpsim run --config my.cfg --dry-run tiny",
                  0, "\"reorder_buffer\": 77");
    assert_script("axpsim presets wide8 >wide.json; axpsim run --config wide.json --dry-run tiny",
                  0, "\"integer_alus\": 6");
    assert_script("axpsim run --config typo.cfg tiny", 125, "cannot open typo.cfg");
}

TEST(a_saved_definition_runs_again)
{
    assert_script("axpsim run --dry-run --policy cache --set region.length=123 tiny >d.json; "
                  "axpsim run --experiment d.json --json r.json tiny && cat r.json",
                  0, "\"instructions\": 123,");
}

TEST(a_dry_run_checks_the_region_and_the_modules)
{
    assert_script("axpsim run --dry-run --set region.function=mian behave", 125,
                  "no function \"mian\"");
    assert_script("axpsim run --dry-run --set-file config.l2.prefetcher=tiny behave", 125,
                  "config.l2.prefetcher: ");
}

TEST(a_dry_run_needs_no_input_that_is_named_by_its_digest)
{
    assert_script("axpsim run --dry-run --stdin behave tiny >d.json; "
                  "axpsim run --dry-run --experiment d.json tiny | cmp - d.json",
                  0, "");
}

TEST(a_reference_gives_the_measured_error)
{
    assert_script("axpsim run --set reference=true tiny", 0, "CPI is off by +0.000%");
}

TEST(the_listings_name_the_choices)
{
    assert_script("axpsim policies", 0, "policy.unit = 1000");
    assert_script("axpsim presets", 0, "power4");
    assert_script("axpsim examples", 0, "example:compress");
    assert_script("axpsim options", 0, "config.l2.size = 1MB");
    assert_script("axpsim run --help", 0, "--set PATH=VALUE");
}

#define PERIODIC "axpsim run --policy periodic --set region.length=100K "
#define REUSED "reused the profile \"length\""

TEST(profiles_are_kept_where_the_user_says)
{
    assert_script(PERIODIC "mixed && ls .cache/axpsim/*.axpsim && " PERIODIC "mixed", 0, REUSED);
    assert_script("AXPSIM_STORE=a/b " PERIODIC "mixed && " PERIODIC "--store a/b mixed", 0, REUSED);
    assert_script(PERIODIC "--store none mixed && ls -d none .cache", 2, "'none'");
    assert_script(PERIODIC "--limit profiles=0 mixed && ls -d .cache", 2, "'.cache'");
    assert_script(PERIODIC "--store tiny mixed", 125, "Not a directory; name another folder");
    assert_script("HOME=tiny " PERIODIC "mixed", 0, "periodic on");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_example_runs_and_is_summarised_on_standard_error),
        cmocka_unit_test(the_summary_names_the_worst_branches_and_loads),
        cmocka_unit_test(libcurl_is_loaded_only_for_a_server),
        cmocka_unit_test(arguments_after_the_binary_are_the_programs_own),
        cmocka_unit_test(the_exit_status_tells_the_guests_end_from_our_errors),
        cmocka_unit_test(the_released_spellings_of_options_are_accepted),
        cmocka_unit_test(both_programs_print_their_versions),
        cmocka_unit_test(the_hottest_functions_have_a_column_for_each_cache_of_the_machine),
        cmocka_unit_test(standard_input_comes_from_a_file_a_pipe_or_nowhere),
        cmocka_unit_test(written_files_are_kept_and_the_input_folder_is_untouched),
        cmocka_unit_test(a_file_that_is_only_on_the_host_gets_a_hint),
        cmocka_unit_test(the_summary_gives_the_instructions_of_each_thread),
        cmocka_unit_test(an_archive_stands_for_its_folder),
        cmocka_unit_test(libarchive_is_no_part_of_the_start),
        cmocka_unit_test(simpoint_files_go_out_and_come_back_in_any_encoding),
        cmocka_unit_test(a_configuration_may_be_a_file_of_either_kind),
        cmocka_unit_test(a_saved_definition_runs_again),
        cmocka_unit_test(a_dry_run_checks_the_region_and_the_modules),
        cmocka_unit_test(a_dry_run_needs_no_input_that_is_named_by_its_digest),
        cmocka_unit_test(a_reference_gives_the_measured_error),
        cmocka_unit_test(the_listings_name_the_choices),
        cmocka_unit_test(profiles_are_kept_where_the_user_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

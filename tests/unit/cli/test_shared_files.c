/* The generated completion, in bash, and the manual pages, through groff. */
#include "tests/support/expect.h"
#include "tests/support/script.h"

/* What Tab offers at the end of `line`, in a folder that has a.cfg. */
static void assert_offers(const char *line, const char *words)
{
    char *script =
        alloc_format("touch a.cfg; export COMP_LINE=\"%s\"; bash -c 'p=${COMP_LINE%%%% *}; "
                     "COMP_POINT=${#COMP_LINE} COMP_WORDBREAKS=\" =:\"; "
                     ". \"$0/share/bash-completion/completions/$p\"; _$p; echo "
                     "\"[${COMPREPLY[*]}]\"' \"$build\"",
                     line);
    char *expected = alloc_format("[%s]\n", words);
    assert_script(script, 0, expected);
    free(expected);
    free(script);
}

TEST(commands_and_options_are_completed)
{
    assert_offers("axpsim sw", "sweep");
    assert_offers("axpsim w", "worker");
    assert_offers("axpsim gate --base-", "--base-branch --base-commit");
    assert_offers("axpsim sweep --quiet --va", "--vary");
    assert_offers("axpsim run --va", "");
    assert_offers("axpsimd --data d token c", "create change");
    assert_offers("axpsim run --set 'name=a b' --pol", "--policy");
}

TEST(values_are_completed_from_their_tables)
{
    assert_offers("axpsim sweep --format ", "json csv markdown");
    assert_offers("axpsim run --policy=sma", "smarts");
    assert_offers("axpsim run --config wi", "wide8");
    assert_offers("axpsim sweep --vary config=ev6,@a.c", "ev6,@a.cfg");
    assert_offers("axpsim run --limit run", "run_time=");
    assert_offers("axpsim run example:jo", "join");
}

TEST(a_field_is_completed_a_name_at_a_time_and_then_its_value)
{
    assert_offers("axpsim run --set bud", "budget.");
    assert_offers("axpsim run --set config.l1d.repl", "config.l1d.replacement=");
    assert_offers("axpsim sweep --vary config.l2.replacement=s", "srrip ship");
    assert_offers("axpsim run --set policy.libr", "policy.library=");
}

TEST(the_arguments_of_the_simulated_program_are_left_to_the_shell)
{
    assert_offers("axpsim run a.out --pol", "");
}

TEST(each_page_is_valid_roff)
{
    assert_script(
        "for page in \"$build\"/share/man/man1/*; do groff -man -ww -z $page; done 2>&1 | "
        "wc -c | sed 's/.*/[&]/'",
        0, "[0]");
}

TEST(a_page_has_every_option_of_the_help)
{
    assert_script("groff -man -Tascii -P-cbou \"$build/share/man/man1/axpsim-sweep.1\" >page; "
                  "for o in $(axpsim sweep --help | grep -o '^  --[a-z-]*'); do "
                  "grep -q -e $o page || exit 1; done; cat page",
                  0, "--vary PATH=A,B");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_and_options_are_completed),
        cmocka_unit_test(values_are_completed_from_their_tables),
        cmocka_unit_test(a_field_is_completed_a_name_at_a_time_and_then_its_value),
        cmocka_unit_test(the_arguments_of_the_simulated_program_are_left_to_the_shell),
        cmocka_unit_test(each_page_is_valid_roff),
        cmocka_unit_test(a_page_has_every_option_of_the_help),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

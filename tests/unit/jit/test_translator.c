/* The translator against the interpreter, on random programs with loops, calls and every trap. */
#include "tests/support/expect.h"
#include "tests/support/random_code.h"
#include "tests/support/translator_pair.h"

enum { RUNS = 60 };

static void compare_on_programs(bool traced)
{
    Pair *pair = pair_create();
    for (uint64_t round = 0; round < random_rounds(250); round++) {
        Program program = {.random = {2 * round + traced}};
        random_program_write(&program);
        pair_compare(pair, &program, RUNS, traced);
    }

    /* Random code bails out often, but the comparison means nothing unless much of it did not. */
    assert_true(pair->translated_instructions > pair->instructions / 4);
    pair_destroy(pair);
}

static void translated_code_leaves_the_interpreters_state(void **state)
{
    (void)state;
    compare_on_programs(false);
}

static void translated_code_writes_the_interpreters_trace(void **state)
{
    (void)state;
    compare_on_programs(true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translated_code_leaves_the_interpreters_state),
        cmocka_unit_test(translated_code_writes_the_interpreters_trace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "base/error.h"
#include "tests/support/expect.h"

static void a_message_can_gain_context_from_itself(void **state)
{
    (void)state;
    Error error;
    assert_false(error_in_field(&error, "config.l2", "is %d ways", 0));
    assert_false(error_in_field(&error, error.field, "the cache %s", error.message));
    assert_string_equal(error.field, "config.l2");
    assert_string_equal(error.message, "the cache is 0 ways");
}

static void a_message_is_always_valid_text(void **state)
{
    (void)state;
    Error error;
    assert_false(error_set(&error, ERROR_INPUT, "%.2s and \xff", "n\xc3\xa9"));
    assert_string_equal(error.message, "n? and ?");

    int filler = (int)sizeof error.message - 2;
    assert_false(error_set(&error, ERROR_INPUT, "%*s\xe2\x82\xac", filler, ""));
    assert_int_equal(strlen(error.message), filler);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_can_gain_context_from_itself),
        cmocka_unit_test(a_message_is_always_valid_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

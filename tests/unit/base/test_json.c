#include "base/json.h"
#include "base/random.h"
#include "tests/support/expect.h"

static void assert_prints(cJSON *value, const char *expected)
{
    assert_non_null(value);
    char *text = json_print(value);
    assert_string_equal(text, expected);
    free(text);
    cJSON_Delete(value);
}

TEST(strict_parsing_refuses_what_cjson_lets_through)
{
    const char *cases[][2] = {
        {"{} 1", "unexpected text"},
        {"[NaN]", "other words take quotes"},
        {"```json\n{}\n```", "Markdown fence"},
        {"{\"a\":1,\"a\":2}", "\"a\" is given twice"},
        {"[1e999]", "too large"},
        {"\"a\\u0000b\"", "\\u0000"},
        {"\"a\\uZZZZ\"", "unknown escape"},
        {"\"\xff\"", "not UTF-8"},
        {"\"\xc0\x80\"", "not UTF-8"},
        {"\"\xed\xa0\x80\"", "not UTF-8"},
        {"\"a\tb\"", "control character"},
        {"[01]", "not a JSON number"},
        {"[1,]", "unexpected text"},
        {"[\x01 1]", "outside a string"},
        {" ", "empty"},
        {"{\"a\": [1", "never closed"},
        {"{'a': 1}", "double quotes"},
        {"{\n\"a\": 1\n\"b\": 2}", "line 3, column 1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(json_parse(bytes_of_text(cases[i][0]), 32, &error));
        assert_int_equal(error.kind, ERROR_INPUT);
        assert_contains(error.message, cases[i][1]);
    }
    assert_null(json_parse((Bytes){(const uint8_t *)"1\0002", 3}, 32, NULL));
}

TEST(depth_is_a_named_limit)
{
    Error error;
    assert_prints(json_parse(bytes_of_text("[[[\"[[\"]]]"), 3, NULL), "[[[\"[[\"]]]");
    assert_null(json_parse(bytes_of_text("[[[[]]]]"), 3, &error));
    assert_int_equal(error.kind, ERROR_LIMIT);
    assert_contains(error.message, "3 levels");
}

TEST(counters_keep_every_digit)
{
    const char *text = "[0.5,1000000000000000,-2,9007199254740993,18446744073709551615]";
    cJSON *list = json_parse(bytes_of_text(text), 32, NULL);
    uint64_t count;
    assert_true(json_as_count(cJSON_GetArrayItem(list, 4), &count));
    assert_int_equal(count, UINT64_MAX);
    assert_false(json_as_count(cJSON_GetArrayItem(list, 0), &count));
    assert_prints(list, text);
    assert_prints(json_count(999999999999999), "999999999999999");
    assert_prints(json_count(UINT64_MAX), "18446744073709551615");
}

TEST(what_json_cannot_hold_is_replaced)
{
    assert_prints(json_number(NAN), "null");
    assert_prints(json_number(INFINITY), "null");
    assert_prints(json_text("a\xffz"), "\"a\xef\xbf\xbdz\"");
}

TEST(a_document_may_hold_what_people_write)
{
    assert_prints(json_parse_document(
                      bytes_of_text("{\"a\": 64 KiB, \"b\": 3 %, \"c\": [True, NULL]}"), 32, NULL),
                  "{\"a\":\"64 KiB\",\"b\":\"3 %\",\"c\":[true,null]}");
    assert_null(json_parse_document(bytes_of_text("[1 true]"), 32, NULL));
    const char *text = "\xef\xbb\xbf# caf\xe9\r\n{ // one\r\n\"a\": \"#//\", /* two\r\n */ \"b\": "
                       "[64KB, 2,],\r\n}\r\n";
    assert_prints(json_parse_document(bytes_of_text(text), 32, NULL),
                  "{\"a\":\"#//\",\"b\":[\"64KB\",2]}");
    assert_null(json_parse_document(bytes_of_text("[,]"), 32, NULL));
}

TEST(a_document_may_be_in_utf16)
{
    const uint8_t little[] = {0xff, 0xfe, '"', 0, 0xe9, 0, '"', 0};
    const uint8_t big[] = {0, '"', 0, 0xe9, 0, '"'};
    assert_prints(json_parse_document((Bytes){little, sizeof little}, 32, NULL), "\"\u00e9\"");
    assert_prints(json_parse_document((Bytes){big, sizeof big}, 32, NULL), "\"\u00e9\"");
    Error error;
    assert_null(json_parse_document((Bytes){little, sizeof little - 1}, 32, &error));
    assert_contains(error.message, "UTF-16");
}

TEST(keys_are_looked_up_exactly)
{
    cJSON *object = json_parse(bytes_of_text("{\"A\":1,\"ab\":2,\"a\":{\"b\":3}}"), 32, NULL);
    assert_near(json_get_number(object, "a.b"), 3, 0);
    assert_true(isnan(json_get_number(object, "A.b")));
    cJSON_Delete(object);
}

TEST(damaged_text_is_refused_or_prints_as_strict_json)
{
    const char sound[] =
        "{\"a\": [1, -2.5e3, true, null], /* c */ \"b\\n\": {\"c\": 18446744073709551615}}";
    const char alphabet[] = "{}[]\",:\\/*#-+.0e u\n\xc3";
    Random random = {2};
    unsigned accepted = 0;
    for (int round = 0; round < 20000; round++) {
        uint8_t text[sizeof sound];
        memcpy(text, sound, sizeof sound);
        for (int edit = 0; edit <= round % 3; edit++)
            text[random_below(&random, sizeof text)] =
                alphabet[random_below(&random, sizeof alphabet)];
        cJSON *value = json_parse_document((Bytes){text, sizeof text - 1}, 32, NULL);
        if (!value)
            continue;
        accepted++;
        char *printed = json_print(value);
        assert_prints(json_parse(bytes_of_text(printed), 32, NULL), printed);
        free(printed);
        cJSON_Delete(value);
    }
    assert_in_range(accepted, 100, 19000);
}

TEST(members_that_are_not_wanted_stay_as_they_were_written)
{
    static const char *const wanted[] = {"b", NULL};
    cJSON *object = json_parse_members(
        "{\"a\\\"\":[1.50,{\"b\":\"},\\\\\"}], \"b\" : {\"c\":2.50},\"d\":null}", wanted);
    assert_near(json_get_number(object, "b.c"), 2.5, 0);
    assert_prints(object, "{\"a\\\"\":[1.50,{\"b\":\"},\\\\\"}],\"b\":{\"c\":2.5},\"d\":null}");
    assert_prints(json_parse_members("{}", wanted), "{}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strict_parsing_refuses_what_cjson_lets_through),
        cmocka_unit_test(depth_is_a_named_limit),
        cmocka_unit_test(counters_keep_every_digit),
        cmocka_unit_test(what_json_cannot_hold_is_replaced),
        cmocka_unit_test(a_document_may_hold_what_people_write),
        cmocka_unit_test(a_document_may_be_in_utf16),
        cmocka_unit_test(members_that_are_not_wanted_stay_as_they_were_written),
        cmocka_unit_test(keys_are_looked_up_exactly),
        cmocka_unit_test(damaged_text_is_refused_or_prints_as_strict_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

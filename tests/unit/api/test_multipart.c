#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "api/http/multipart.h"
#include "base/alloc.h"
#include "base/random.h"

#define TYPE "multipart/form-data; boundary=ab"
#define OPEN "--ab\r\nContent-Disposition: form-data; "

enum { MOST_PARTS = 8, LONGEST_CONTENTS = 40, ROUNDS = 3000 };

static bool parse(Multipart *form, const char *type, const char *body, Error *error)
{
    return multipart_start(form, type, MOST_PARTS, error) &&
           multipart_feed(form, bytes_of_text(body), error) && multipart_finish(form, error);
}

static void assert_refused(const char *type, const char *body, const char *cause)
{
    Multipart form;
    Error error;
    assert_false(parse(&form, type, body, &error));
    assert_non_null(strstr(error.message, cause));
    multipart_free(&form);
}

/* Contents made of the delimiter's own letters, which often come close to it. */
static void append_near_misses(Buffer *body, Random *random)
{
    static const char *const pieces[] = {"\r\n", "\r", "--", "-", "\r\n--a", "\r\n-", "x", "a"};
    for (uint64_t count = random_below(random, LONGEST_CONTENTS / 4); count; count--)
        buffer_append_text(body, pieces[random_below(random, COUNT_OF(pieces))]);
}

static bool feed_in_pieces(Multipart *form, Bytes body, Random *random, Error *error)
{
    for (size_t start = 0; start < body.size;) {
        size_t size = 1 + random_below(random, LONGEST_CONTENTS);
        size = size < body.size - start ? size : body.size - start;
        if (!multipart_feed(form, (Bytes){body.data + start, size}, error))
            return false;
        start += size;
    }
    return multipart_finish(form, error);
}

/* Every part has the same name, and some are empty. */
static size_t make_form(Buffer *body, Part *parts, Random *random)
{
    size_t count = 1 + random_below(random, MOST_PARTS);
    for (size_t i = 0; i < count; i++) {
        buffer_append_text(body, OPEN "name=\"file\"; filename=\"f\"\r\n\r\n");
        parts[i].start = body->size;
        append_near_misses(body, random);
        parts[i].size = body->size - parts[i].start;
        buffer_append_text(body, "\r\n");
    }
    buffer_append_text(body, "--ab--\r\n");
    return count;
}

static void finds_the_same_parts_however_the_body_is_split(void **state)
{
    (void)state;
    Random random = {1};
    for (int round = 0; round < ROUNDS; round++) {
        Buffer body = {0};
        Part expected[MOST_PARTS];
        size_t count = make_form(&body, expected, &random);
        Multipart form;
        assert_true(multipart_start(&form, TYPE, MOST_PARTS, NULL));
        assert_true(feed_in_pieces(&form, buffer_bytes(&body), &random, NULL));
        assert_int_equal(form.count, count);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(form.parts[i].start, expected[i].start);
            assert_int_equal(form.parts[i].size, expected[i].size);
        }
        multipart_free(&form);
        buffer_free(&body);
    }
}

static void a_damaged_form_is_refused_or_stays_within_its_body(void **state)
{
    (void)state;
    Random random = {2};
    for (int round = 0; round < ROUNDS; round++) {
        Buffer body = {0};
        Part parts[MOST_PARTS];
        make_form(&body, parts, &random);
        for (int damage = 0; damage < 3; damage++)
            body.data[random_below(&random, body.size)] = "\"\\;=\r\n-%"[random_below(&random, 9)];
        Multipart form;
        Error error = {0};
        assert_true(multipart_start(&form, TYPE, MOST_PARTS, NULL));
        if (feed_in_pieces(&form, buffer_bytes(&body), &random, &error))
            for (size_t i = 0; i < form.count; i++)
                assert_true(form.parts[i].start + form.parts[i].size <= body.size);
        else
            assert_int_equal(error.kind, ERROR_INPUT);
        multipart_free(&form);
        buffer_free(&body);
    }
}

static void reads_names_in_each_spelling(void **state)
{
    (void)state;
    Multipart form;
    assert_true(parse(&form, "multipart/form-data; Boundary=\"ab\"; charset=utf-8",
                      "preamble\r\n" OPEN "filename=\"a;name=%22b\\\".txt\"; name=file\r\n\r\nx\r\n"
                      "--ab\r\nContent-Type: text/plain\r\ncontent-disposition:form-data;name=\"n\""
                      "\r\n\r\n--ab--",
                      NULL));
    assert_int_equal(form.count, 2);
    assert_string_equal(form.parts[0].name, "file");
    assert_string_equal(form.parts[0].filename, "a;name=\"b\".txt");
    assert_string_equal(form.parts[1].name, "n");
    assert_null(form.parts[1].filename);
    assert_int_equal(form.parts[1].size, 0);
    multipart_free(&form);
}

static void names_what_is_wrong_with_a_form(void **state)
{
    (void)state;
    assert_refused("multipart/form-data", "", "no usable boundary");
    assert_refused(TYPE "c", OPEN "name=a\r\n\r\nx\r\n--ab--", "no part that begins");
    assert_refused(TYPE, OPEN "filename=a\r\n\r\nx\r\n--ab--", "has no name");
    assert_refused(TYPE, "--ab\r\n\r\nx\r\n--ab--", "has no name");
    assert_refused(TYPE, OPEN "name=\xff\r\n\r\nx\r\n--ab--", "not UTF-8");
    assert_refused(TYPE, OPEN "name=a\r\n\r\nx", "cut short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_same_parts_however_the_body_is_split),
        cmocka_unit_test(a_damaged_form_is_refused_or_stays_within_its_body),
        cmocka_unit_test(reads_names_in_each_spelling),
        cmocka_unit_test(names_what_is_wrong_with_a_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

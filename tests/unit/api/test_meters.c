#include "api/http/meters.h"
#include "tests/support/expect.h"

static Request request_of(const char *owner, uint64_t rate)
{
    return (Request){.owner = owner, .quotas = {.rate = rate, .requests = 1}};
}

/* 0 if a request that ends at once is admitted, and otherwise its Retry-After. */
static long try_at(Meters *meters, Request request, int64_t milliseconds)
{
    Ticket ticket = {0};
    bool admitted = meters_admit(meters, &request, milliseconds, &ticket);
    meters_release(meters, &ticket);
    assert_int_equal(request.reply.status, admitted ? 0 : 429);
    long seconds =
        admitted ? 0 : strtol(text_map_get(&request.reply.headers, "Retry-After"), NULL, 10);
    reply_free(&request.reply);
    return seconds;
}

TEST(a_minutes_requests_may_come_at_once_and_then_only_at_the_rate)
{
    Meters meters = {0};
    Request ann = request_of("ann", 6);
    for (int i = 0; i < 6; i++)
        assert_int_equal(try_at(&meters, ann, 0), 0);
    assert_int_equal(try_at(&meters, ann, 0), 10);
    assert_int_equal(try_at(&meters, request_of("bob", 6), 0), 0);
    assert_int_equal(try_at(&meters, ann, 7500), 3);
    assert_int_equal(try_at(&meters, ann, 10000), 0);
    assert_int_equal(try_at(&meters, ann, 10000), 10);
    meters_free(&meters);
}

TEST(an_idle_hour_saves_up_no_more_than_a_minute)
{
    Meters meters = {0};
    Request ann = request_of("ann", 2);
    assert_int_equal(try_at(&meters, ann, 0), 0);
    assert_int_equal(try_at(&meters, ann, 3600000), 0);
    assert_int_equal(try_at(&meters, ann, 3600000), 0);
    assert_int_equal(try_at(&meters, ann, 3600000), 30);
    meters_free(&meters);
}

TEST(a_lowered_rate_costs_no_more_than_its_own_interval)
{
    Meters meters = {0};
    for (int i = 0; i < 100; i++)
        assert_int_equal(try_at(&meters, request_of("ann", 100), 0), 0);
    assert_int_equal(try_at(&meters, request_of("ann", 1), 0), 60);
    meters_free(&meters);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_minutes_requests_may_come_at_once_and_then_only_at_the_rate),
        cmocka_unit_test(an_idle_hour_saves_up_no_more_than_a_minute),
        cmocka_unit_test(a_lowered_rate_costs_no_more_than_its_own_interval),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

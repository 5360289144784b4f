/* The time that a simulator has lost to its host. */
#include "tests/support/expect.h"

#include <unistd.h>

#include "worker/stall.h"

static int64_t lost_in(int64_t milliseconds, double cpu_seconds)
{
    StallWatch watch = stall_watch_start(getpid());
    watch.looked_at -= milliseconds;
    watch.cpu_seconds -= cpu_seconds;
    stall_watch_look(&watch);
    return watch.lost_milliseconds;
}

TEST(an_outage_is_lost_time_from_when_the_simulator_had_to_wait)
{
    assert_in_range(lost_in(100000, 0), 100000, 105000);
    assert_in_range(lost_in(100000, 30), 69000, 75000);
    assert_int_equal(lost_in(100000, 200), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_outage_is_lost_time_from_when_the_simulator_had_to_wait),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

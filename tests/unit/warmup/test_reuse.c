/* Traces small enough to work by hand. Distances under 16 are exact. */
#include "base/random.h"
#include "isa/tracer.h"
#include "tests/support/expect.h"
#include "warmup/reuse.h"

enum { LINE_BITS = 6, LONGEST_TRACE = 32 };

/* Each letter is an instruction that loads from that line, and each dot one that loads nothing. */
static void feed(ReuseTracker *tracker, uint64_t position, const char *letters)
{
    Event events[LONGEST_TRACE];
    size_t length = strlen(letters);
    Trace trace = {
        .lines = {events, events}, .position = position, .limit = length, .instructions = length};
    for (size_t i = 0; i < length; i++) {
        if (letters[i] == '.')
            continue;
        *trace.lines.end++ = (Event){tracer_access_site(0, ACCESS_LOAD, length - i),
                                     ((uint64_t)letters[i] << LINE_BITS) + i};
        trace.classes[CLASS_LOAD]++;
    }
    reuse_consume(tracker, &trace);
}

static const StreamReuse *track(ReuseTracker *tracker, uint64_t start, const char *gap,
                                const char *window)
{
    reuse_begin(tracker, start, start + strlen(gap));
    feed(tracker, start, gap);
    feed(tracker, start + strlen(gap), window);
    return &reuse_finish(tracker)->streams[STREAM_DATA];
}

static int set_up(void **state)
{
    *state = reuse_create(&(ReuseShape){{LINE_BITS, LINE_BITS}, .resolution = 1});
    return 0;
}

static int tear_down(void **state)
{
    reuse_destroy(*state);
    return 0;
}

/* The window shares d, c, b and a with the gap, at 2, 3, 7 and 10. Not x, and not z. */
TEST(blrl_counts_only_the_first_reuse_across_the_boundary)
{
    const Distances *crossings = &track(*state, 0, "xca..b.d.cd.", "abcdaazz")->crossings;
    assert_int_equal(distances_total(crossings), 4);
    assert_int_equal(distances_percentile(crossings, 0.25), 2);
    assert_int_equal(distances_percentile(crossings, 0.5), 3);
    assert_int_equal(distances_percentile(crossings, 0.75), 7);
    assert_int_equal(distances_percentile(crossings, 0.95), 10);
}

/* In the gap c 8 and d 3; across a 10, b 8, c 5 and d 5; in the window a 4, a 1 and z 1. */
TEST(mrrl_counts_every_reuse_before_and_in_the_window)
{
    const Distances *latencies = &track(*state, 0, "xca..b.d.cd.", "abcdaazz")->latencies;
    const uint64_t sorted[] = {1, 1, 3, 4, 5, 5, 8, 8, 10};
    assert_int_equal(distances_total(latencies), COUNT_OF(sorted));
    for (size_t i = 0; i < COUNT_OF(sorted); i++)
        assert_int_equal(distances_holding(latencies, i + 1), sorted[i]);
    assert_int_equal(distances_percentile(latencies, 0.8), 8);
    assert_int_equal(distances_percentile(latencies, 0.999), 10);
}

TEST(mse_finds_the_mth_most_recent_unique_line)
{
    const Distances *recency = &track(*state, 0, "xca..b.d.cd.", "abcdaazz")->recency;
    const uint64_t sorted[] = {2, 3, 7, 10, 12};
    assert_int_equal(distances_total(recency), COUNT_OF(sorted));
    for (size_t i = 0; i < COUNT_OF(sorted); i++)
        assert_int_equal(distances_holding(recency, i + 1), sorted[i]);
}

TEST(a_use_before_the_gap_is_beyond_any_warm_up)
{
    track(*state, 0, "ab", "c");
    const StreamReuse *second = track(*state, 3, "b..", "abc");
    assert_int_equal(distances_total(&second->recency), 1);
    assert_int_equal(distances_total(&second->latencies), 1);
    assert_int_equal(distances_percentile(&second->crossings, 1), 3);
    assert_int_equal(distances_percentile(&track(*state, 9, "", "abc")->crossings, 1), 0);
}

TEST(references_that_a_filter_dropped_count_as_short)
{
    reuse_begin(*state, 0, 10);
    feed(*state, 0, "a........a");
    reuse_consume(*state, &(Trace){.classes = {[CLASS_LOAD] = 90, [CLASS_STORE] = 9}});
    const Distances *latencies = &reuse_finish(*state)->streams[STREAM_DATA].latencies;
    assert_int_equal(distances_percentile(latencies, 0.99), 1);
    assert_int_equal(distances_percentile(latencies, 0.999), 9);
}

TEST(a_distance_is_rounded_up_by_less_than_an_eighth)
{
    Random random = {1};
    for (int i = 0; i < 2000; i++) {
        uint64_t distance = random_next(&random) >> random_below(&random, 64);
        Distances distances = {0};
        distances.counts[distance_bucket(distance)] = 1;
        assert_in_range(distances_percentile(&distances, 1) - distance, 0, distance / 8);
    }
}

#define WITH_TRACKER(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_TRACKER(blrl_counts_only_the_first_reuse_across_the_boundary),
        WITH_TRACKER(mrrl_counts_every_reuse_before_and_in_the_window),
        WITH_TRACKER(mse_finds_the_mth_most_recent_unique_line),
        WITH_TRACKER(a_use_before_the_gap_is_beyond_any_warm_up),
        WITH_TRACKER(references_that_a_filter_dropped_count_as_short),
        cmocka_unit_test(a_distance_is_rounded_up_by_less_than_an_eighth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The policies that take a long run's samples from checkpoints. */
#include "tests/support/expect.h"
#include "tests/support/memory_store.h"
#include "tests/support/trial.h"

#define LONG_RUN "args=40000 region.length=140M budget.instructions=2M "
#define OTHER_MACHINE " config.core.issue_width=2 config.l1d.size=8KB"

static Trial run(MemoryStore *memory, const char *policy, const char *more)
{
    char *settings = alloc_format(LONG_RUN "%s %s", policy, more);
    Trial trial = trial_run((TrialSpec){"eventful", settings, .store = store_in_memory(memory)});
    free(settings);
    return trial;
}

static void expect_only_samples(const char *policy, double tolerance)
{
    MemoryStore memory = {0};
    Trial first = run(&memory, policy, ""), second = run(&memory, policy, OTHER_MACHINE);
    assert_true(trial_number(&first, "cost.skipped") >= 140e6);
    assert_near(trial_number(&second, "cost.skipped"), 0, 0);
    assert_near(trial_number(&second, "instructions"), 140e6, 0);

    Trial without = run(&memory, policy, OTHER_MACHINE " policy.checkpoint_space=0");
    assert_true(trial_number(&without, "cost.skipped") + trial_number(&without, "cost.warmed") >
                100e6);
    assert_near(trial_number(&second, "cpi.value") / trial_number(&without, "cpi.value"), 1,
                tolerance);
    trial_free(&first);
    trial_free(&second);
    trial_free(&without);
    memory_store_free(&memory);
}

TEST(simpoint_runs_only_its_samples_on_a_second_machine)
{
    expect_only_samples("policy=simpoint", 0.01);
}

TEST(beers_runs_only_its_samples_and_their_warm_ups_on_a_second_machine)
{
    expect_only_samples("policy=beers", 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simpoint_runs_only_its_samples_on_a_second_machine),
        cmocka_unit_test(beers_runs_only_its_samples_and_their_warm_ups_on_a_second_machine),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* How a run adapts its windows and its warm-up to what it finds. */
#include "policy/auto/windows.h"
#include "policy/framework/audit_control.h"
#include "tests/support/example_run.h"
#include "tests/support/expect.h"

enum { WINDOW = 1 << 17, GAP = 1 << 22, FIRST_WARMING = 1 << 18 };

TEST(code_is_new_until_a_few_windows_have_met_it)
{
    ExampleRun example;
    example_run_prepare(&example, "align");
    assert_true(example_run_start(&example));
    sim_count_by_loop(example.sim);
    Windows windows = {.sim = example.sim};
    for (int i = 0; i < 8; i++) {
        assert_true(sim_count_instructions(example.sim, 7 * WINDOW));
        windows_open(&windows, sim_position(example.sim));
        assert_true(sim_warm(example.sim, WINDOW));
        windows_close(&windows, 8);
        assert_true(i || windows.new_code > 0.9);
    }
    assert_true(windows.new_code < 0.1);
    windows_free(&windows);
    example_run_free(&example);
}

/* After four audits of the warm-up at a CPI of 1, whose differences take these two in turn. */
static uint64_t warming_after(double even, double odd, uint64_t gap, uint64_t next_gap)
{
    ExampleRun example;
    example_run_prepare(&example, "align");
    assert_true(example_run_start(&example));
    AuditControl control = audit_control_create(
        &(PolicyRun){.sim = example.sim, .budget = &(Budget){.confidence = 0.95}}, 0);
    audit_control_note_warming(&control, &(Counters){.instructions = FIRST_WARMING}, gap);
    Counts careful = counts_of(&(Counters){.instructions = 1, .cycles = 1});
    for (uint64_t i = 0; i < 4; i++) {
        Audit audit = {.position = (i + 1) * gap};
        COUNT_AT(audit.difference, cycles) = COUNT_AT(audit.trend, cycles) = i % 2 ? odd : even;
        audit_control_add(&control, AUDIT_OF_WARMUP, &audit, &careful, &careful);
    }
    WarmupStages stages = audit_control_warmup(&control, 0, next_gap, 1);
    audit_control_free(&control);
    example_run_free(&example);
    return stages.end - stages.warming;
}

TEST(bias_lengthens_any_warm_up_and_noise_only_a_cheap_one)
{
    assert_int_equal(warming_after(0.001, 0.002, GAP, GAP), FIRST_WARMING);
    assert_int_equal(warming_after(0.02, 0.03, GAP, GAP), 4 * FIRST_WARMING);
    assert_int_equal(warming_after(0.02, -0.02, GAP, GAP), FIRST_WARMING);
    assert_int_equal(warming_after(0.1, -0.02, GAP, GAP), FIRST_WARMING);
    assert_int_equal(warming_after(0.02, -0.02, 16 * GAP, 16 * GAP), 2 * FIRST_WARMING);
    assert_int_equal(warming_after(0.02, -0.02, 16 * GAP, GAP), FIRST_WARMING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(code_is_new_until_a_few_windows_have_met_it),
        cmocka_unit_test(bias_lengthens_any_warm_up_and_noise_only_a_cheap_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

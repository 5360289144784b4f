/* Cycle counts around branches, worked out by hand. A branch that is fetched in cycle 0 is
 * dispatched in 1 and resolved in 3; an instruction that is fetched in cycle F commits in F + 4. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "tests/support/rig.h"

#define PREDICTED "branch.predictor=not_taken "
#define SLOW_BRANCH PREDICTED "core.branches_first=true operations.integer.latency=2 "

/* The branch is taken over one instruction, to an addition. */
static Counters skip_one(const char *settings, uint32_t branch)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 1, branch);
    rig_emit(&rig, 2, RIG_ADDQ(1, 2, 3));
    Counters counters = rig_run(&rig, 2);
    rig_close(&rig);
    return counters;
}

static void a_misprediction_costs_resolution_and_the_penalty(void **state)
{
    (void)state;
    Counters counters = skip_one(PREDICTED, RIG_BEQ(1, 1));
    assert_int_equal(counters.cycles, 3 + 3 + 4);
    assert_int_equal(counters.branch.misses, 1);
    assert_int_equal(counters.stack[STACK_BRANCH], 5);
    assert_int_equal(skip_one(PREDICTED "branch.penalty=10", RIG_BEQ(1, 1)).cycles, 3 + 10 + 4);
    assert_int_equal(skip_one(PREDICTED "l1i.latency=3", RIG_BEQ(1, 1)).cycles, 3 + 3 + 2 + 4);
}

static void decode_mends_a_target_that_the_btb_lacks(void **state)
{
    (void)state;
    Counters counters = skip_one(PREDICTED, RIG_BR(1));
    assert_int_equal(counters.cycles, 1 + 3 + 4);
    assert_int_equal(counters.branch.misses, 0);
    assert_int_equal(counters.branch.target_misses, 1);
}

static void without_a_predictor_even_a_jump_is_mispredicted(void **state)
{
    (void)state;
    Counters counters = skip_one("branch.predictor=none", RIG_BR(1));
    assert_int_equal(counters.cycles, 3 + 3 + 4);
    assert_int_equal(counters.branch.misses, 1);
}

static uint64_t cycles_of_second_spin(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 1, RIG_BR(-1));
    rig_run(&rig, 1);
    uint64_t cycles = rig_run(&rig, 100).cycles;
    rig_close(&rig);
    return cycles;
}

static void taken_branches_end_a_cycle_of_fetch(void **state)
{
    (void)state;
    assert_int_equal(cycles_of_second_spin(""), 3 + 100);
    assert_int_equal(cycles_of_second_spin(PREDICTED), 3 + 100);
    assert_int_equal(cycles_of_second_spin(PREDICTED "core.fetch_branches=2"), 3 + 50);
}

/* Seven additions keep the one ALU until cycle 8. */
static uint64_t cycles_of_branch_behind_work(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 7, RIG_ADDQ(1, 2, 3));
    rig_emit(&rig, 1, RIG_BEQ(1, 1));
    rig_emit(&rig, 2, RIG_UNOP);
    uint64_t cycles = rig_run(&rig, 9).cycles;
    rig_close(&rig);
    return cycles;
}

static void a_branch_that_goes_first_resolves_sooner(void **state)
{
    (void)state;
    assert_int_equal(cycles_of_branch_behind_work(PREDICTED "units.integer_alus=1"), 10 + 3 + 4);
    assert_int_equal(
        cycles_of_branch_behind_work(PREDICTED "units.integer_alus=1 core.branches_first=true"),
        3 + 3 + 4);
}

/* A branch that resolves in cycle 10, a wrong path of a store and a load, and a right path that
 * loads from the same line in cycle 16. */
static Counters run_past_wrong_load(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 1, RIG_MULQ(1, 1, 1));
    rig_emit(&rig, 1, RIG_BEQ(1, 3));
    rig_emit(&rig, 1, RIG_LDQ(RIG_BASE, 8, RIG_BASE));
    rig_emit(&rig, 1, RIG_STQ(RIG_BASE, 0, RIG_BASE));
    rig_emit(&rig, 1, RIG_JMP(31));
    rig_emit(&rig, 1, RIG_LDQ(2, 0, RIG_BASE));
    rig_poke(&rig, RIG_DATA + 8, RIG_DATA);
    Counters counters = rig_run(&rig, 3);
    assert_int_equal(rig.cpu.reg[2], 0);
    rig_close(&rig);
    return counters;
}

static void a_wrong_path_load_brings_its_line_early(void **state)
{
    (void)state;
    Counters with = run_past_wrong_load(PREDICTED "l1d.size=64KB");
    assert_int_equal(with.cycles, 3 + 100 + 1);
    assert_int_equal(with.wrong_path.executed, 3);
    assert_int_equal(with.l1d.misses, 1);
    assert_int_equal(with.l1d.wrong_path_misses, 1);

    Counters without = run_past_wrong_load(PREDICTED "l1d.size=64KB core.wrong_path=false");
    assert_int_equal(without.cycles, 16 + 100 + 1);
    assert_int_equal(without.wrong_path.fetched, 0);
    assert_int_equal(without.l1d.misses, 1);
    assert_int_equal(without.l1d.wrong_path_misses, 0);
}

/* The branch resolves in cycle 10, by when 9 cycles of 8 instructions have been dispatched. */
static WrongPathCounters long_wrong_path(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 1, RIG_MULQ(1, 1, 1));
    rig_emit(&rig, 1, RIG_BEQ(1, 200));
    rig_emit(&rig, 201, RIG_ADDQ(2, 2, 3));
    WrongPathCounters counters = rig_run(&rig, 3).wrong_path;
    rig_close(&rig);
    return counters;
}

static void a_wrong_path_runs_until_resolution_or_a_full_window(void **state)
{
    (void)state;
    assert_int_equal(long_wrong_path(PREDICTED).executed, 9 * 8 - 2);
    assert_int_equal(long_wrong_path(PREDICTED).fetched, 10 * 8 - 2);
    assert_int_equal(long_wrong_path(PREDICTED "core.reorder_buffer=20").executed, 20 - 2);
    assert_int_equal(long_wrong_path(PREDICTED "core.reorder_buffer=20").fetched, 20 - 2 + 16);
}

/* The branch goes first and resolves in cycle 4. Its wrong path's load is ready in cycle 2, but the
 * additions before it may have every issue slot. */
static uint64_t wrong_path_loads(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 4, RIG_ADDQ(1, 2, 3));
    rig_emit(&rig, 1, RIG_BEQ(1, 2));
    rig_emit(&rig, 1, RIG_LDQ(2, 0, RIG_BASE));
    rig_emit(&rig, 2, RIG_BR(-1));
    uint64_t loads = rig_run(&rig, 6).wrong_path.loads;
    rig_close(&rig);
    return loads;
}

static void a_wrong_path_gets_only_the_slots_left_over(void **state)
{
    (void)state;
    assert_int_equal(wrong_path_loads(SLOW_BRANCH), 1);
    assert_int_equal(wrong_path_loads(SLOW_BRANCH "core.issue_width=1"), 0);
}

static void simplescalar_never_learns_a_branch_to_the_next_instruction(void **state)
{
    (void)state;
    assert_int_equal(skip_one(PREDICTED, RIG_BR(0)).branch.misses, 0);
    assert_int_equal(skip_one(PREDICTED "quirks=simplescalar", RIG_BR(0)).branch.misses, 1);
}

/* Three nested calls, and their returns. */
static uint64_t return_misses(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 1, RIG_BSR(1, 1));
    rig_emit(&rig, 1, RIG_UNOP);
    for (unsigned link = 2; link <= 3; link++) {
        rig_emit(&rig, 1, RIG_BSR(link, 1));
        rig_emit(&rig, 1, RIG_RET(link - 1));
    }
    rig_emit(&rig, 1, RIG_RET(3));
    uint64_t misses = rig_run(&rig, 7).branch.return_misses;
    rig_close(&rig);
    return misses;
}

static void returns_miss_beyond_the_depth_of_the_stack(void **state)
{
    (void)state;
    assert_int_equal(return_misses(PREDICTED "branch.return_stack=3"), 0);
    assert_int_equal(return_misses(PREDICTED "branch.return_stack=2"), 1);
    assert_int_equal(return_misses(PREDICTED "branch.return_stack=none"), 3);
}

/* A jump to itself is fetched in cycle 0, commits in 4, and with no penalty is fetched again in
 * each cycle until the BTB knows it. */
static uint64_t target_misses_of_spin(const char *settings)
{
    Rig rig = rig_open(rig_ideal_config(settings));
    rig_emit(&rig, 1, RIG_BR(-1));
    uint64_t misses = rig_run(&rig, 10).branch.target_misses;
    rig_close(&rig);
    return misses;
}

static void predictors_learn_at_the_stage_that_is_set(void **state)
{
    (void)state;
    assert_int_equal(target_misses_of_spin(PREDICTED "branch.penalty=0 branch.update=decode"), 1);
    assert_int_equal(target_misses_of_spin(PREDICTED "branch.penalty=0 branch.update=execute"), 3);
    assert_int_equal(target_misses_of_spin(PREDICTED "branch.penalty=0 branch.update=commit"), 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_misprediction_costs_resolution_and_the_penalty),
        cmocka_unit_test(decode_mends_a_target_that_the_btb_lacks),
        cmocka_unit_test(without_a_predictor_even_a_jump_is_mispredicted),
        cmocka_unit_test(taken_branches_end_a_cycle_of_fetch),
        cmocka_unit_test(a_branch_that_goes_first_resolves_sooner),
        cmocka_unit_test(a_wrong_path_load_brings_its_line_early),
        cmocka_unit_test(a_wrong_path_runs_until_resolution_or_a_full_window),
        cmocka_unit_test(a_wrong_path_gets_only_the_slots_left_over),
        cmocka_unit_test(simplescalar_never_learns_a_branch_to_the_next_instruction),
        cmocka_unit_test(returns_miss_beyond_the_depth_of_the_stack),
        cmocka_unit_test(predictors_learn_at_the_stage_that_is_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

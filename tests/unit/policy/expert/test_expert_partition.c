/* The rules of partitioning, on traces that are written out by hand. */
#include "policy/expert/population.h"
#include "tests/support/expect.h"

/* The entries of the made-up subroutines. */
enum { START = 0x1000000, MAIN = 0x2000000, A = 0x3000000, B = 0x4000000, C = 0x5000000 };

static const Grain paper = {.lower = 50000, .upper = 1000000, .longest = 4000000};

/* Plays a program to a flow, with a batch for each branch. */
typedef struct {
    Flow *flow;
    uint64_t pc;
    uint64_t returns[2 * FLOW_DEPTH];
    size_t depth;
} Player;

static void play(Player *player, uint64_t instructions, Event *branch)
{
    Trace trace = {.branches = {branch, branch ? branch + 1 : NULL},
                   .first_pc = player->pc,
                   .instructions = instructions};
    flow_consume(player->flow, &trace);
    player->pc += 4 * instructions;
}

static void work(Player *player, uint64_t instructions)
{
    play(player, instructions, NULL);
}

static void branch(Player *player, BranchKind kind, uint64_t target, bool taken)
{
    uint64_t site =
        player->pc | (uint64_t)kind << SITE_KIND_SHIFT | (uint64_t)taken << SITE_TAKEN_SHIFT;
    play(player, 1, &(Event){site, target});
    if (taken)
        player->pc = target;
}

static void call(Player *player, uint64_t entry)
{
    player->returns[player->depth++] = player->pc + 4;
    branch(player, BRANCH_CALL, entry, true);
}

static void leave(Player *player)
{
    branch(player, BRANCH_RETURN, player->returns[--player->depth], true);
}

/* The callee runs `instructions`, its return included. */
static void call_leaf(Player *player, uint64_t entry, uint64_t instructions)
{
    call(player, entry);
    work(player, instructions - 1);
    leave(player);
}

static void loop_back(Player *player, uint64_t header, bool again)
{
    branch(player, BRANCH_CONDITIONAL, header, again);
}

static void run_loop(Player *player, int iterations, uint64_t instructions_each)
{
    uint64_t header = player->pc;
    for (int i = 1; i <= iterations; i++) {
        work(player, instructions_each - 1);
        loop_back(player, header, i < iterations);
    }
}

typedef struct {
    Partition partition;
    Timeline timeline;
    Population population;
} Analysis;

static uint64_t play_to(FlowListener listener, void (*program)(Player *))
{
    Player player = {flow_create(listener), .pc = START};
    call(&player, MAIN);
    program(&player);
    return flow_finish(player.flow);
}

static Analysis *analyse(void (*program)(Player *))
{
    Analysis *analysis = alloc_zeroed(1, sizeof *analysis);
    CallProfile profile = {0};
    uint64_t length = play_to(call_profile_listener(&profile), program);
    call_profile_finish(&profile);
    analysis->partition = partition_create(&profile, paper);
    call_profile_free(&profile);
    TimelineRecorder *recorder = timeline_begin(&analysis->partition);
    analysis->timeline = timeline_finish(recorder, play_to(timeline_listener(recorder), program));
    analysis->population =
        population_create(&analysis->timeline, analysis->partition.section_count);
    assert_int_equal(analysis->population.instructions, length);
    return analysis;
}

static void analysis_free(Analysis *analysis)
{
    population_free(&analysis->population);
    timeline_free(&analysis->timeline);
    partition_free(&analysis->partition);
    free(analysis);
}

static const Stratum *find(const Analysis *analysis, SectionKind kind, uint64_t address)
{
    for (size_t i = 0; i < analysis->partition.section_count; i++) {
        const Section *section = &analysis->partition.sections[i];
        if (section->kind == kind && section->address == address)
            return &analysis->population.strata[i];
    }
    return NULL;
}

static void expect_instances(const Stratum *stratum, size_t count, uint64_t size)
{
    assert_non_null(stratum);
    assert_int_equal(stratum ? stratum->count : 0, count);
    for (size_t i = 0; stratum && i < count; i++)
        assert_int_equal(stratum->instances[i].size, size);
}

static void around_the_lower_limit(Player *player)
{
    for (int i = 0; i < 3; i++) {
        call_leaf(player, A, 50000);
        call_leaf(player, B, 49999);
    }
}

TEST(a_subroutine_under_the_lower_limit_folds_into_its_caller)
{
    Analysis *analysis = analyse(around_the_lower_limit);
    expect_instances(find(analysis, SECTION_SUBROUTINE, A), 3, 50000);
    assert_null(find(analysis, SECTION_SUBROUTINE, B));
    expect_instances(find(analysis, SECTION_SUBROUTINE, MAIN), 1, 3 * (49999 + 2));
    analysis_free(analysis);
}

/* Figure 3 of the paper, with a short callee as well. */
static void nested_calls(Player *player)
{
    for (int i = 0; i < 4; i++) {
        call(player, A);
        work(player, 20000);
        call_leaf(player, B, 60000);
        call_leaf(player, C, 30000);
        leave(player);
    }
}

TEST(an_instance_includes_its_short_callees_and_is_interrupted_by_long_ones)
{
    Analysis *analysis = analyse(nested_calls);
    const Stratum *caller = find(analysis, SECTION_SUBROUTINE, A);
    expect_instances(caller, 4, 20000 + 30000 + 3);
    assert_int_equal(caller->instances[0].segments, 2);
    expect_instances(find(analysis, SECTION_SUBROUTINE, B), 4, 60000);
    analysis_free(analysis);
}

static void loops_around_the_upper_limit(Player *player)
{
    call(player, A);
    run_loop(player, 100, 12000);
    work(player, 10);
    run_loop(player, 100, 10000);
    leave(player);
}

TEST(a_long_subroutine_is_split_by_its_long_loops_into_chunks_of_whole_iterations)
{
    Analysis *analysis = analyse(loops_around_the_upper_limit);
    expect_instances(find(analysis, SECTION_LOOP, A), 20, 5 * 12000);
    expect_instances(find(analysis, SECTION_SUBROUTINE, A), 1, 10 + 1000000 + 1);
    assert_null(find(analysis, SECTION_LOOP, A + 4 * 12010));
    analysis_free(analysis);
}

static void nest(Player *player, int outer, int inner)
{
    for (int i = 1; i <= outer; i++) {
        work(player, 10);
        run_loop(player, inner, 10000);
        loop_back(player, MAIN, i < outer);
    }
}

static void nest_of_short_iterations(Player *player)
{
    nest(player, 30, 20);
}

static void nest_of_long_iterations(Player *player)
{
    nest(player, 3, 200);
}

TEST(an_inner_loop_is_a_section_only_where_the_outer_iterations_are_long)
{
    Analysis *analysis = analyse(nest_of_short_iterations);
    expect_instances(find(analysis, SECTION_LOOP, MAIN), 30, 200011);
    assert_null(find(analysis, SECTION_LOOP, MAIN + 40));
    analysis_free(analysis);

    analysis = analyse(nest_of_long_iterations);
    expect_instances(find(analysis, SECTION_LOOP, MAIN + 40), 120, 50000);
    analysis_free(analysis);
}

static void loop_with_a_path_out_of_line(Player *player)
{
    for (int i = 1; i <= 400; i++) {
        work(player, 4999);
        branch(player, BRANCH_CONDITIONAL, MAIN + 0x100000, i % 10 == 0);
        if (i % 10 == 0)
            branch(player, BRANCH_JUMP, MAIN + 4 * 5000, true);
        work(player, 4999);
        loop_back(player, MAIN, i < 400);
    }
}

TEST(a_rare_path_that_branches_back_is_part_of_its_loop)
{
    Analysis *analysis = analyse(loop_with_a_path_out_of_line);
    assert_int_equal(analysis->partition.section_count, 3);
    assert_int_equal(find(analysis, SECTION_LOOP, MAIN)->instructions, 400 * 10000 + 40);
    analysis_free(analysis);
}

static void tail_calls(Player *player)
{
    for (int i = 0; i < 3; i++) {
        call(player, A);
        work(player, 30000);
        branch(player, BRANCH_JUMP, B, true);
        work(player, 30000);
        leave(player);
    }
}

TEST(a_tail_call_is_part_of_the_subroutine_that_makes_it)
{
    Analysis *analysis = analyse(tail_calls);
    expect_instances(find(analysis, SECTION_SUBROUTINE, A), 3, 60002);
    analysis_free(analysis);
}

/* A and B call each other, and each runs 1000 instructions a call. */
static void mutual_recursion(Player *player)
{
    for (int i = 0; i < 500; i++) {
        call(player, i % 2 ? B : A);
        work(player, i % 2 ? 998 : 999);
    }
    for (int i = 0; i < 500; i++)
        leave(player);
}

TEST(a_long_recursion_of_short_subroutines_is_one_section_cut_at_its_calls)
{
    Analysis *analysis = analyse(mutual_recursion);
    const Stratum *recursion = find(analysis, SECTION_RECURSION, A);
    assert_int_equal(recursion->instructions, 250 * (999 + 998) + 499 + 500);
    assert_int_equal(recursion->count, 10);
    assert_int_equal(recursion->instances[0].size, 26 * 1000 + 25 * 999);
    analysis_free(analysis);
}

static void recursion_deeper_than_the_stack(Player *player)
{
    for (int i = 0; i < FLOW_DEPTH + 100; i++)
        call(player, B);
    for (int i = 0; i < FLOW_DEPTH + 100; i++)
        leave(player);
    call_leaf(player, A, 70000);
    work(player, 80000);
}

TEST(the_stack_is_right_again_after_a_recursion_too_deep_for_it)
{
    Analysis *analysis = analyse(recursion_deeper_than_the_stack);
    expect_instances(find(analysis, SECTION_SUBROUTINE, A), 1, 70000);
    expect_instances(find(analysis, SECTION_SUBROUTINE, MAIN), 1,
                     80000 + 1 + 2 * (FLOW_DEPTH + 100));
    analysis_free(analysis);
}

/* C returns straight into A, at a place from which A made no call. */
static void escapes(Player *player)
{
    for (int i = 0; i < 3; i++) {
        call(player, A);
        call(player, B);
        work(player, 60000);
        call(player, C);
        player->depth -= 2;
        branch(player, BRANCH_RETURN, A + 400, true);
        work(player, 70000);
        leave(player);
    }
}

TEST(a_return_past_several_frames_ends_them_all)
{
    Analysis *analysis = analyse(escapes);
    expect_instances(find(analysis, SECTION_SUBROUTINE, B), 3, 60002);
    expect_instances(find(analysis, SECTION_SUBROUTINE, A), 3, 70002);
    analysis_free(analysis);
}

static void signals(Player *player)
{
    for (int i = 0; i < 3; i++) {
        call(player, A);
        work(player, 40000);
        uint64_t interrupted = player->pc;
        player->pc = B;
        work(player, 60000);
        branch(player, BRANCH_RETURN, C, true);
        work(player, 3);
        player->pc = interrupted;
        work(player, 40000);
        leave(player);
    }
}

TEST(a_signal_handler_is_called_by_what_it_interrupts)
{
    Analysis *analysis = analyse(signals);
    expect_instances(find(analysis, SECTION_SUBROUTINE, B), 3, 60004);
    expect_instances(find(analysis, SECTION_SUBROUTINE, A), 3, 80001);
    analysis_free(analysis);
}

static void no_structure(Player *player)
{
    for (int i = 0; i < 3; i++)
        work(player, 4000000);
}

TEST(code_without_calls_or_loops_is_cut_at_the_longest_instance)
{
    Analysis *analysis = analyse(no_structure);
    expect_instances(find(analysis, SECTION_SUBROUTINE, MAIN), 3, 4000000);
    analysis_free(analysis);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_subroutine_under_the_lower_limit_folds_into_its_caller),
        cmocka_unit_test(an_instance_includes_its_short_callees_and_is_interrupted_by_long_ones),
        cmocka_unit_test(
            a_long_subroutine_is_split_by_its_long_loops_into_chunks_of_whole_iterations),
        cmocka_unit_test(an_inner_loop_is_a_section_only_where_the_outer_iterations_are_long),
        cmocka_unit_test(a_rare_path_that_branches_back_is_part_of_its_loop),
        cmocka_unit_test(a_tail_call_is_part_of_the_subroutine_that_makes_it),
        cmocka_unit_test(a_long_recursion_of_short_subroutines_is_one_section_cut_at_its_calls),
        cmocka_unit_test(the_stack_is_right_again_after_a_recursion_too_deep_for_it),
        cmocka_unit_test(a_return_past_several_frames_ends_them_all),
        cmocka_unit_test(a_signal_handler_is_called_by_what_it_interrupts),
        cmocka_unit_test(code_without_calls_or_loops_is_cut_at_the_longest_instance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

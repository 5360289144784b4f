/* What shows why a run took its time: the Kanata trace, and the lists of branches and loads. */
#include "isa/disassemble.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

enum { TRACED = 9000, MOST_FETCHED = 100000 };

/* The words and their text are from the Alpha's binutils. */
TEST(instructions_read_as_an_assembler_takes_them)
{
    const struct {
        uint32_t word;
        const char *text;
    } cases[] = {{0xa43e0010, "ldq $1, 16($30)"},
                 {0xb75efff8, "stq $26, -8($30)"},
                 {0x27bb000c, "ldah $29, 12($27)"},
                 {0x40220403, "addq $1, $2, $3"},
                 {0x4020f403, "addq $1, 7, $3"},
                 {0x58221403, "addt $f1, $f2, $f3"},
                 {0xf43ffffd, "bne $1, 0xff8"},
                 {0x6bfa8001, "ret $31, ($26)"},
                 {0x2ffe0000, "unop"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Instruction instruction = instruction_decode(cases[i].word);
        Buffer text = {0};
        disassemble(&instruction, 0x1000, &text);
        assert_string_equal(buffer_text(&text), cases[i].text);
        buffer_free(&text);
    }
}

typedef struct {
    long cycle, fetched, committed, squashed;
    char stages[MOST_FETCHED]; /* 0 before its fetch, then the latest's number from 1, and -1 at the
                                  end */
} Reader;

static void read_line(Reader *reader, const char *line)
{
    static const char *const stages[] = {"F", "Ds", "X", "Cm"};
    char *rest;
    long id = strtol(line + 2, &rest, 10), second = strtol(rest, &rest, 10);
    if (*line == 'C') {
        assert_true(id > 0);
        reader->cycle += id;
        return;
    }
    if (*line == 'I')
        assert_int_equal(id, reader->fetched++);
    assert_in_range(id, 0, reader->fetched - 1);
    assert_true(reader->stages[id] >= 0);
    if (*line == 'S') {
        char stage = reader->stages[id];
        while (stage < 4 && strcmp(stages[(int)stage], rest + 1) != 0)
            stage++;
        assert_true(stage < 4);
        reader->stages[id] = (char)(stage + 1);
    } else if (*line == 'R') {
        reader->stages[id] = -1;
        if (rest[1] == '1')
            reader->squashed++;
        else
            assert_int_equal(second, reader->committed++);
    }
}

TEST(a_trace_has_each_instructions_stages_in_order_and_the_cycles_of_the_run)
{
    Trial trial = trial_run(
        (TrialSpec){.guest = "mixed",
                    .settings = "policy=detailed policy.trace_length=9000 region.length=9000"});
    Trial plain =
        trial_run((TrialSpec){.guest = "mixed", .settings = "policy=detailed region.length=9000"});
    char *text = alloc_text(text_map_get(&trial.files, "pipeline.kanata")), *rest = text;
    assert_string_equal(strsep(&rest, "\n"), "Kanata\t0004");
    Reader *reader = alloc_zeroed(1, sizeof *reader);
    for (const char *line; *(line = strsep(&rest, "\n"));)
        read_line(reader, line);
    assert_int_equal(reader->committed, TRACED);
    assert_true(reader->squashed > 0);
    assert_int_equal(reader->fetched, reader->committed + reader->squashed);
    assert_near((double)reader->cycle, trial_number(&plain, "cycles.value"), 2);
    assert_near(trial_number(&trial, "cycles.value"), trial_number(&plain, "cycles.value"), 0);
    free(reader);
    free(text);
    trial_free(&trial);
    trial_free(&plain);
}

TEST(a_trace_beyond_the_run_is_empty_and_says_so)
{
    Trial trial = trial_run((TrialSpec){
        .guest = "mixed",
        .settings =
            "policy=detailed policy.trace_length=10 policy.trace_start=5K region.length=1K"});
    assert_string_equal(text_map_get(&trial.files, "pipeline.kanata"), "Kanata\t0004\n");
    assert_true(trial_warns(&trial, "policy.trace_start"));
    trial_free(&trial);
}

static const cJSON *first_of(const Trial *trial, const char *list)
{
    return json_get(trial->outcome.result, list)->child;
}

static double counter_of(const Trial *trial, const char *name)
{
    return cJSON_GetNumberValue(json_get(json_get(trial->outcome.result, "counters"), name));
}

TEST(the_worst_branches_and_loads_are_listed_and_samples_estimate_them)
{
    Trial exact =
        trial_run((TrialSpec){.guest = "mixed", .settings = "policy=detailed region.length=1M"});
    Trial sampled = trial_run(
        (TrialSpec){.guest = "mixed", .settings = "budget.instructions=300K region.length=1M"});
    const cJSON *branch = first_of(&exact, "mispredicted_branches");
    assert_near(json_get_number(branch, "count") / json_get_number(branch, "share"),
                counter_of(&exact, "branch.misses") + counter_of(&exact, "branch.indirect_misses") +
                    counter_of(&exact, "branch.return_misses"),
                0.01);
    assert_true(json_get_number(branch, "count") >= json_get_number(branch->next, "count"));
    assert_in_range(json_get_number(first_of(&exact, "missing_loads"), "latency"), 12, 400);
    const char *lists[] = {"mispredicted_branches", "missing_loads"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const cJSON *truth = first_of(&exact, lists[i]), *estimate = first_of(&sampled, lists[i]);
        assert_non_null(json_get_text(truth, "function"));
        assert_string_equal(json_get_text(estimate, "function"), json_get_text(truth, "function"));
        assert_near(json_get_number(estimate, "count") / json_get_number(truth, "count"), 1, 0.2);
    }
    Trial untimed =
        trial_run((TrialSpec){.guest = "mixed", .settings = "policy=cache region.length=1K"});
    assert_true(cJSON_IsNull(json_get(untimed.outcome.result, "missing_loads")));
    trial_free(&untimed);
    trial_free(&exact);
    trial_free(&sampled);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(instructions_read_as_an_assembler_takes_them),
        cmocka_unit_test(a_trace_has_each_instructions_stages_in_order_and_the_cycles_of_the_run),
        cmocka_unit_test(a_trace_beyond_the_run_is_empty_and_says_so),
        cmocka_unit_test(the_worst_branches_and_loads_are_listed_and_samples_estimate_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

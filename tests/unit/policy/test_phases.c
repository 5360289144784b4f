/* What simpoint and beers share: the stream of blocks, and stored profiles. */
#include "policy/phases/block_stream.h"
#include "tests/support/example_run.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

typedef struct {
    uint64_t instructions, checksum;
    size_t blocks;
} Totals;

static void add_up(void *context, Visits visits)
{
    Totals *totals = context;
    for (const Visit *visit = visits.items; visit < visits.items + visits.count; visit++) {
        assert_true(visit->block <= totals->blocks && visit->block < visits.blocks);
        totals->blocks += visit->block == totals->blocks;
        totals->instructions += visit->instructions;
        totals->checksum = totals->checksum * 1000003 + visit->block * 1009 + visit->instructions;
    }
}

static Totals stream_compiler(bool interpret, uint64_t step)
{
    ExampleRun run;
    example_run_prepare(&run, "compiler");
    run.spec.interpret = interpret;
    run.spec.region.length = 3000000;
    assert_true(example_run_start(&run));
    Totals totals = {0};
    BlockStream *stream = block_stream_create(run.sim, add_up, &totals);
    while (block_stream_run(stream, step))
        continue;
    block_stream_flush(stream);
    block_stream_destroy(stream);
    example_run_free(&run);
    return totals;
}

TEST(visits_cover_every_instruction_whatever_runs_them_and_in_whatever_steps)
{
    Totals interpreted = stream_compiler(true, SIM_TO_END);
    Totals translated = stream_compiler(false, 9973);
    assert_int_equal(interpreted.instructions, 3000000);
    assert_true(interpreted.blocks > 1024); /* so the table has grown */
    assert_int_equal(translated.checksum, interpreted.checksum);
}

/* Entries are kept as text, a letter for each half of a byte. */
static bool get_entry(void *entries, const Digest *key, Buffer *entry)
{
    const char *letters = text_map_get(entries, key->hex);
    for (const char *at = letters; at && *at; at += 2)
        buffer_append(entry, &(uint8_t){(at[0] - 'a') << 4 | (at[1] - 'a')}, 1);
    return letters;
}

static void put_entry(void *entries, const Digest *key, Bytes entry)
{
    Buffer letters = {0};
    for (size_t i = 0; i < entry.size; i++)
        buffer_printf(&letters, "%c%c", 'a' + (entry.data[i] >> 4), 'a' + (entry.data[i] & 15));
    text_map_set(entries, key->hex, buffer_text(&letters));
    buffer_free(&letters);
}

static Trial mixed(const char *policy, const char *config, Store store)
{
    char *settings = alloc_format("policy=%s config=%s region.length=1M", policy, config);
    Trial trial = trial_run((TrialSpec){"mixed", .settings = settings, .store = store});
    free(settings);
    return trial;
}

TEST(another_machine_reuses_the_profiles_and_gets_the_numbers_that_it_would_without)
{
    const char *policies[] = {"simpoint", "beers"};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        TextMap entries = {0};
        Store store = {get_entry, put_entry, &entries};
        Trial trials[] = {mixed(policies[i], "ev6", store), mixed(policies[i], "wide8", store),
                          mixed(policies[i], "wide8", (Store){0})};
        assert_near(trial_number(&trials[1], "cost.passes"), 1, 0);
        assert_true(trial_number(&trials[2], "cost.passes") >= 3);
        assert_true(cJSON_Compare(trials[1].outcome.samples, trials[2].outcome.samples, true));
        assert_near(trial_number(&trials[1], "instructions"), 1e6, 0);
        for (size_t done = 0; done < COUNT_OF(trials); done++)
            trial_free(&trials[done]);
        text_map_free(&entries);
    }
}

TEST(a_cancelled_profile_is_not_kept)
{
    TextMap entries = {0};
    Trial trial = trial_run((TrialSpec){"two_phases", .settings = "policy=beers", .cancel_at = 1,
                                        .store = {get_entry, put_entry, &entries}});
    assert_int_equal(trial.outcome.failure.error.kind, ERROR_CANCELLED);
    assert_int_equal(entries.count, 0);
    trial_free(&trial);
}

TEST(an_endless_program_is_cut_short)
{
    Trial trial = trial_run((TrialSpec){
        "behave", .settings = "args=loop policy=beers budget.seconds=0.5 budget.instructions=10K"});
    assert_true(cJSON_IsFalse(json_get(trial.outcome.result, "complete")));
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(visits_cover_every_instruction_whatever_runs_them_and_in_whatever_steps),
        cmocka_unit_test(
            another_machine_reuses_the_profiles_and_gets_the_numbers_that_it_would_without),
        cmocka_unit_test(a_cancelled_profile_is_not_kept),
        cmocka_unit_test(an_endless_program_is_cut_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

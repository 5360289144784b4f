/* From rules and made-up runs to a verdict, more runs, and what grew. */
#include "analysis/gate/growth.h"
#include "analysis/gate/ruling.h"
#include "base/alloc.h"
#include "base/text.h"
#include "tests/support/expect.h"

typedef struct {
    Rules rules;
    GateRun candidate, baseline;
    cJSON *results[GATE_SIDES];
    GateState state;
    Ruling ruling;
} Case;

/* Single quotes stand for double ones. */
static cJSON *parse(const char *text)
{
    char *copy = alloc_text(text);
    for (char *quote = copy; (quote = strchr(quote, '\''));)
        *quote = '"';
    cJSON *json = json_parse(bytes_of_text(copy), JSON_DEFAULT_DEPTH, NULL);
    assert_non_null(json);
    free(copy);
    return json;
}

static void set(cJSON *root, const char *path, const char *value)
{
    const char *dot = strrchr(path, '.');
    char *parent = alloc_format("%.*s", dot ? (int)(dot - path) : 0, path);
    json_set(dot ? json_get_path(root, parent) : root, dot ? dot + 1 : path, parse(value));
    free(parent);
}

static Figures flatten(const cJSON *result)
{
    char *text = json_print(result);
    Figures figures = figures_of_result(text);
    free(text);
    return figures;
}

static cJSON *make_result(double cycles, double half_width)
{
    cJSON *result = parse("{'instructions': 1000000, 'cycles': {}, 'cpi': {'confidence': 0.997},"
                          " 'miss_rates': {'l2': {'mpki': 0}}, 'error': {}, 'complete': true,"
                          " 'cost': {'detailed': 10000}, 'engine_version': '1', 'guest':"
                          " {'exit_code': 0, 'stdout_sha256': 'a', 'stdout_bytes': 100}}");
    cJSON *interval = json_get(result, "cycles");
    json_set_number(interval, "value", cycles);
    json_set_number(interval, "low", cycles * (1 - half_width));
    json_set_number(interval, "high", cycles * (1 + half_width));
    json_set_number(json_get(result, "error"), "estimated", half_width);
    return result;
}

static GateRun make_run(const char *binary)
{
    GateRun run = {.definition =
                       parse("{'name': null, 'labels': {}, 'input': {'args': []}, 'region': {},"
                             " 'config': {'preset': 'ev6', 'l2': {'size': '1MB'}}, 'seed': 1,"
                             " 'policy': {'name': 'auto'}, 'budget': {'confidence': 0.997},"
                             " 'priority': 'normal', 'fresh': false}"),
                   .work = hash_bytes(bytes_of_text(binary)),
                   .current = true};
    json_set_text(run.definition, "binary", binary);
    return run;
}

/* The baseline takes 100 cycles. */
static Case *open_case(const char *rules, double cycles, double half_width, double baseline_width)
{
    Case *gate = alloc_zeroed(1, sizeof *gate);
    cJSON *fields = parse(rules);
    json_set_text(fields, "series", "s");
    assert_true(rules_read(&gate->rules, fields, NULL));
    cJSON_Delete(fields);
    gate->candidate = make_run("new");
    gate->results[SIDE_CANDIDATE] = make_result(cycles, half_width);
    gate->baseline = make_run("old");
    gate->results[SIDE_BASELINE] = make_result(100, baseline_width);
    gate->state = (GateState){&gate->rules, {&gate->candidate, &gate->baseline}, .round = 1};
    return gate;
}

static const Ruling *rule(Case *gate)
{
    ruling_free(&gate->ruling);
    for (GateSide side = 0; side < GATE_SIDES; side++) {
        char *text = json_print(gate->results[side]);
        gate_run_read_result(side == SIDE_BASELINE ? &gate->baseline : &gate->candidate, text);
        free(text);
    }
    if (!ruling_on_ending(&gate->ruling, &gate->candidate))
        ruling_make(&gate->ruling, &gate->state);
    return &gate->ruling;
}

static void expect_verdict(Case *gate, GateVerdict verdict, const char *reason)
{
    const Ruling *ruling = rule(gate);
    assert_contains(buffer_text(&ruling->summary), reason);
    assert_int_equal(ruling->verdict, verdict);
    assert_null(ruling->drafts[SIDE_CANDIDATE]);
    assert_null(ruling->drafts[SIDE_BASELINE]);
}

static void close_case(Case *gate)
{
    gate_run_free(&gate->candidate);
    gate_run_free(&gate->baseline);
    ruling_free(&gate->ruling);
    rules_free(&gate->rules);
    cJSON_Delete(gate->results[SIDE_CANDIDATE]);
    cJSON_Delete(gate->results[SIDE_BASELINE]);
    free(gate);
}

TEST(the_same_work_passes_however_wide_or_far_apart_its_estimates)
{
    Case *gate = open_case("{'threshold': 0}", 150, 0.2, 0.2);
    gate->baseline.work = gate->candidate.work;
    expect_verdict(gate, VERDICT_PASS, "changed by +0.00%");
    close_case(gate);
}

TEST(only_a_side_that_is_too_wide_is_run_again)
{
    Case *gate = open_case("{}", 101, 0.001, 0.03);
    const Ruling *ruling = rule(gate);
    assert_null(ruling->drafts[SIDE_CANDIDATE]);
    assert_string_equal(json_get_text(ruling->drafts[SIDE_BASELINE], "binary"), "old");
    assert_string_equal(json_get_text(ruling->drafts[SIDE_BASELINE], "policy.name"), "auto");
    assert_true(json_get_number(ruling->drafts[SIDE_BASELINE], "budget.error") < 0.01);
    close_case(gate);
}

TEST(a_method_without_an_interval_gives_way_to_the_default)
{
    Case *gate = open_case("{}", 90, NAN, 0.001);
    set(gate->candidate.definition, "policy.name", "'simpoint'");
    assert_string_equal(json_get_text(rule(gate)->drafts[SIDE_CANDIDATE], "policy"), "auto");
    gate->state.round = gate->rules.rounds;
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "no interval");
    close_case(gate);
}

TEST(past_the_finest_sampling_everything_runs_in_detail)
{
    Case *gate = open_case("{}", 102, 0.0013, 0);
    assert_string_equal(json_get_text(rule(gate)->drafts[SIDE_CANDIDATE], "policy"), "detailed");
    assert_null(gate->ruling.drafts[SIDE_BASELINE]);
    gate->state.cap = 999999;
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "spent its budget");
    close_case(gate);
}

TEST(a_further_round_gets_only_what_is_left_of_the_cap)
{
    Case *gate = open_case("{}", 102, 0.01, 0.01);
    gate->state.cap = 50000;
    gate->state.spent[SIDE_CANDIDATE] = 10000;
    const Ruling *ruling = rule(gate);
    assert_near(json_get_number(ruling->drafts[SIDE_CANDIDATE], "budget.instructions"), 40000, 0);
    assert_near(json_get_number(ruling->drafts[SIDE_BASELINE], "budget.instructions"), 50000, 0);
    close_case(gate);
}

TEST(one_failed_check_settles_the_gate_without_more_samples)
{
    Case *gate = open_case("{'ceilings': {'instructions': '0.5M'}}", 102, 0.01, 0.01);
    expect_verdict(gate, VERDICT_FAIL, "instructions is 1000000, over the ceiling of 500000.");
    close_case(gate);
}

TEST(a_rise_from_zero_fails_in_words)
{
    Case *gate = open_case("{'metrics': 'l2_mpki'}", 100, 0, 0);
    for (GateSide side = 0; side < GATE_SIDES; side++)
        set(gate->results[side], "exact", "true");
    expect_verdict(gate, VERDICT_PASS, "l2_mpki changed by +0.00%");
    set(gate->results[SIDE_CANDIDATE], "miss_rates.l2.mpki", "0.25");
    expect_verdict(gate, VERDICT_FAIL, "l2_mpki rose from 0 to 0.25.");
    set(gate->results[SIDE_CANDIDATE], "miss_rates.l2", "null");
    expect_verdict(gate, VERDICT_INCOMPARABLE, "not in the candidate's result");
    close_case(gate);
}

TEST(misses_are_judged_by_their_intervals_and_narrowed)
{
    Case *gate = open_case("{'metrics': 'l2_misses:10%'}", 100, 0.01, 0.01);
    set(gate->results[SIDE_BASELINE], "miss_rates.l2",
        "{'mpki': 10, 'mpki_low': 9, 'mpki_high': 11}");
    set(gate->results[SIDE_CANDIDATE], "miss_rates.l2",
        "{'mpki': 12, 'mpki_low': 11, 'mpki_high': 13}");
    const Ruling *ruling = rule(gate);
    assert_int_equal(ruling->verdict, VERDICT_INCONCLUSIVE);
    assert_near(ruling->checks->candidate.high, 13000, 0);
    for (GateSide side = 0; side < GATE_SIDES; side++)
        assert_true(json_get_number(ruling->drafts[side], "budget.error") < 0.005);
    set(gate->results[SIDE_CANDIDATE], "miss_rates.l2",
        "{'mpki': 14, 'mpki_low': 13, 'mpki_high': 15}");
    expect_verdict(gate, VERDICT_FAIL, "l2_misses changed by +40.00%");
    set(gate->results[SIDE_BASELINE], "miss_rates.l2",
        "{'mpki': 0, 'mpki_low': 0, 'mpki_high': 14}");
    assert_int_equal(rule(gate)->verdict, VERDICT_INCONCLUSIVE);
    close_case(gate);
}

/* Each layout is exact, and their mean is the case's figure. */
static void set_layouts(cJSON *result, const double cycles[4])
{
    cJSON *mean = cJSON_Duplicate(result, true);
    set(mean, "cpi", "{'value': 1, 'high': 1}");
    set(result, "layouts", "{'runs': []}");
    json_set(json_get(result, "layouts"), "mean", mean);
    for (size_t i = 0; i < 4; i++)
        cJSON_AddItemToArray(json_get_path(result, "layouts.runs"), make_result(cycles[i], 0));
}

TEST(layouts_are_paired_and_their_scatter_buys_more_of_them)
{
    Case *gate = open_case("{}", 101, 0, 0);
    set_layouts(gate->results[SIDE_BASELINE], (double[]){90, 110, 90, 110});
    set_layouts(gate->results[SIDE_CANDIDATE], (double[]){90.9, 111.1, 90.9, 111.1});
    expect_verdict(gate, VERDICT_PASS, "changed by +1.00%");

    /* Residuals of 1% each way have s / sqrt(4) = 0.577%, and t(3) is 8.891 at 99.7%. */
    set_layouts(gate->results[SIDE_CANDIDATE], (double[]){91.9, 112.1, 89.9, 110.1});
    const Ruling *ruling = rule(gate);
    assert_near(ruling->checks->change.high, 0.01 + 0.05133, 0.0001);
    for (GateSide side = 0; side < GATE_SIDES; side++) {
        assert_near(json_get_number(ruling->drafts[side], "layouts"), 8, 0);
        assert_true(isnan(json_get_number(ruling->drafts[side], "budget.error")));
    }
    close_case(gate);
}

/* Each side is known to 1%, and 0.3% and 0.4% of that are systematic, which makes 0.5%. */
static Case *open_sampled_pairs(const double candidate[4])
{
    Case *gate = open_case("{'threshold': '1%'}", 100, 0.01, 0.01);
    set_layouts(gate->results[SIDE_BASELINE], (double[]){90, 110, 90, 110});
    set_layouts(gate->results[SIDE_CANDIDATE], candidate);
    set(gate->results[SIDE_BASELINE], "layouts.systematic_error", "0.003");
    set(gate->results[SIDE_CANDIDATE], "layouts.systematic_error", "0.004");
    for (GateSide side = 0; side < GATE_SIDES; side++)
        set(gate->results[side], "layouts.mean.cpi.high", "1.01");
    return gate;
}

/* Residuals of 0.05% each way have s / sqrt(4) = 0.0289%. */
TEST(sampling_errors_cancel_as_far_as_the_pairs_show_and_systematic_ones_never)
{
    Case *gate = open_sampled_pairs((double[]){90.05, 110.05, 89.95, 109.95});
    expect_verdict(gate, VERDICT_PASS, "within");
    assert_near(gate->ruling.checks->change.high, 0.005 + 8.891 * 0.000289, 0.00001);
    set(gate->results[SIDE_BASELINE], "layouts.systematic_error", "0.01");
    assert_int_equal(rule(gate)->verdict, VERDICT_INCONCLUSIVE);
    assert_true(json_get_number(gate->ruling.drafts[SIDE_BASELINE], "budget.error") < 0.01);
    close_case(gate);
}

TEST(a_second_round_adds_only_layouts_if_those_are_likely_to_settle_it)
{
    Case *gate = open_sampled_pairs((double[]){90.2, 110.2, 89.8, 109.8});
    const Ruling *ruling = rule(gate);
    assert_near(ruling->checks->change.high, 0.01 * sqrt(2), 0.0002);
    assert_near(json_get_number(ruling->drafts[SIDE_CANDIDATE], "layouts"), 8, 0);
    assert_true(isnan(json_get_number(ruling->drafts[SIDE_CANDIDATE], "budget.error")));
    gate->state.round = 2;
    assert_true(json_get_number(rule(gate)->drafts[SIDE_CANDIDATE], "budget.error") < 0.01);
    close_case(gate);
}

/* The half-width would be 1.04% with 8 layouts, and 0.81% with 16. */
TEST(a_second_round_has_four_times_the_layouts_if_twice_would_not_settle_it)
{
    Case *gate = open_sampled_pairs((double[]){90.3, 110.3, 89.7, 109.7});
    const Ruling *ruling = rule(gate);
    assert_near(json_get_number(ruling->drafts[SIDE_CANDIDATE], "layouts"), 16, 0);
    assert_true(isnan(json_get_number(ruling->drafts[SIDE_CANDIDATE], "budget.error")));
    close_case(gate);
}

TEST(a_baseline_that_ran_as_linked_is_run_again_in_layouts)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->candidate.definition, "layouts", "4");
    set_layouts(gate->results[SIDE_CANDIDATE], (double[]){100, 100, 100, 100});
    assert_string_equal(rule(gate)->to_match, "layouts");
    assert_near(json_get_number(gate->ruling.drafts[SIDE_BASELINE], "layouts"), 4, 0);
    close_case(gate);
}

TEST(a_skip_passes_only_if_it_cannot_have_hidden_work)
{
    Case *gate = open_case("{}", 99, 0, 0);
    set(gate->candidate.definition, "region.skip", "500000");
    set(gate->baseline.definition, "region.skip", "500000");
    expect_verdict(gate, VERDICT_PASS, "within");
    set(gate->results[SIDE_CANDIDATE], "instructions", "950000");
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "region.skip passes over");
    close_case(gate);
}

TEST(a_metric_of_a_cache_that_the_machine_lacks_says_so)
{
    static const char *const rules[] = {"{'metrics': 'l3_mpki'}", "{'metrics': 'L3-misses'}",
                                        "{'metrics': 'none', 'ceilings': {'l3_misses': 5}}"};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        Case *gate = open_case(rules[i], 100, 0, 0);
        set(gate->results[SIDE_CANDIDATE], "counters", "{'l3.misses': 0}");
        expect_verdict(gate, VERDICT_INCOMPARABLE, "its machine has no l3, so set config.l3");
        close_case(gate);
    }
}

TEST(no_misses_of_an_absent_released_cache_still_pass_with_a_note)
{
    Case *gate = open_case("{'metrics': 'dtlb_misses'}", 100, 0, 0);
    for (GateSide side = 0; side < GATE_SIDES; side++)
        set(gate->results[side], "counters", "{'dtlb.misses': 0}");
    expect_verdict(gate, VERDICT_PASS, "dtlb_misses changed by +0.00%");
    assert_string_equal(text_list_items(&gate->ruling.notes)[0],
                        "The machine has no dtlb, so dtlb_misses is always 0.");
    close_case(gate);
}

TEST(less_work_passes_only_if_the_output_is_the_same)
{
    Case *gate = open_case("{}", 10, 0, 0);
    set(gate->results[SIDE_CANDIDATE], "instructions", "100000");
    expect_verdict(gate, VERDICT_PASS, "-90.00%");
    gate->candidate.files = hash_bytes(bytes_of_text("another file"));
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "only 10% of the baseline's instructions");

    set(gate->results[SIDE_CANDIDATE], "instructions", "800000");
    expect_verdict(gate, VERDICT_PASS, "-90.00%");
    set(gate->results[SIDE_CANDIDATE], "guest.stdout_bytes", "80");
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "its output changed");

    gate->candidate.files = gate->baseline.files;
    set(gate->results[SIDE_CANDIDATE], "instructions", "100000");
    set(gate->results[SIDE_BASELINE], "guest.stdout_bytes", "0");
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "no output to compare");
    close_case(gate);
}

TEST(a_fault_of_the_service_or_a_partial_run_is_not_the_candidates_failure)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->results[SIDE_CANDIDATE], "complete", "false");
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "budget.seconds");
    gate->candidate.failure = parse("{'kind': 'system', 'message': 'the worker died'}");
    expect_verdict(gate, VERDICT_INCONCLUSIVE, "the worker died");
    set(gate->candidate.failure, "kind", "'limit'");
    expect_verdict(gate, VERDICT_FAIL, "failed");
    close_case(gate);
}

TEST(a_baseline_is_matched_once_and_is_then_incomparable)
{
    static const char *const differences[][3] = {
        {"config.l2.size", "'2MB'", "configuration"},
        {"input.args", "['x']", "input"},
        {"region.skip", "5", "region"},
        {"budget.confidence", "0.9999", "confidence"},
    };
    for (size_t i = 0; i < COUNT_OF(differences); i++) {
        Case *gate = open_case("{}", 100, 0, 0);
        set(gate->candidate.definition, differences[i][0], differences[i][1]);
        const Ruling *ruling = rule(gate);
        assert_string_equal(ruling->to_match, differences[i][2]);
        assert_null(ruling->drafts[SIDE_CANDIDATE]);
        assert_string_equal(json_get_text(ruling->drafts[SIDE_BASELINE], "binary"), "old");
        assert_true(cJSON_Compare(json_get_path(ruling->drafts[SIDE_BASELINE], differences[i][0]),
                                  json_get_path(gate->candidate.definition, differences[i][0]), 1));
        gate->state.matched = ruling->to_match;
        expect_verdict(gate, VERDICT_INCOMPARABLE, differences[i][2]);
        close_case(gate);
    }
}

TEST(a_machine_is_the_same_under_another_presets_name)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->candidate.definition, "config.preset", "'wide8'");
    expect_verdict(gate, VERDICT_PASS, "within");
    close_case(gate);
}

TEST(a_definition_without_the_later_levels_is_of_a_machine_without_them)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->candidate.definition, "config.l3", "{'size': null, 'latency': 77}");
    set(gate->candidate.definition, "config.stlb", "{'entries': null}");
    expect_verdict(gate, VERDICT_PASS, "within");
    set(gate->candidate.definition, "config.l3.size", "'8MB'");
    assert_string_equal(rule(gate)->to_match, "configuration");
    close_case(gate);
}

TEST(a_part_that_only_the_baseline_has_makes_another_machine)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->baseline.definition, "config.l2.replacement", "'srrip'");
    set(gate->baseline.definition, "config.l2.srrip", "{'bits': 3}");
    assert_string_equal(rule(gate)->to_match, "configuration");
    assert_null(json_get_path(gate->ruling.drafts[SIDE_BASELINE], "config.l2.srrip"));
    close_case(gate);
}

TEST(of_two_engine_versions_the_stale_side_runs_again)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->results[SIDE_CANDIDATE], "engine_version", "'0'");
    gate->candidate.current = false;
    assert_non_null(rule(gate)->drafts[SIDE_CANDIDATE]);
    assert_null(gate->ruling.drafts[SIDE_BASELINE]);
    close_case(gate);
}

TEST(a_candidate_of_the_first_release_is_matched_with_its_own_warm_up)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->baseline.definition, "config.l2.size", "'4MB'");
    assert_string_equal(json_get_text(rule(gate)->drafts[SIDE_BASELINE], "policy.warmup.name"),
                        "full");
    close_case(gate);
}

TEST(newer_estimators_keep_an_exact_baseline_and_repeat_an_estimated_one)
{
    Case *gate = open_case("{}", 100, 0, 0);
    set(gate->results[SIDE_CANDIDATE], "engine_version", "'1.1'");
    expect_verdict(gate, VERDICT_PASS, "within");
    gate->baseline.current = false;
    assert_string_equal(rule(gate)->to_match, "engine version");
    assert_null(gate->ruling.drafts[SIDE_CANDIDATE]);
    assert_non_null(gate->ruling.drafts[SIDE_BASELINE]);
    close_case(gate);
}

TEST(a_sure_rise_is_named_before_a_larger_one_in_doubt)
{
    cJSON *before = parse("{'items': [{'name': 'big', 'cycles': 600, 'cycles_error': 9},"
                          " {'name': 'noisy', 'cycles': 290, 'cycles_error': 20},"
                          " {'name': 'small', 'cycles': 10, 'cycles_error': 1},"
                          " {'name': 'gone', 'cycles': 100, 'cycles_error': 1}]}");
    cJSON *after =
        parse("{'items': [{'name': 'big', 'cycles': 630, 'cycles_error': 9},"
              " {'name': 'noisy', 'cycles': 330, 'cycles_error': 20},"
              " {'name': 'small', 'cycles': 30, 'cycles_error': 1},"
              " {'name': 'gone', 'module': 'libc', 'cycles': 3, 'cycles_error': null}]}");
    cJSON *grown = growth_of_functions(metric_find("cycles", "", NULL), after, before);
    assert_int_equal(cJSON_GetArraySize(grown), 4);
    assert_string_equal(json_get_text(grown->child, "name"), "small");
    assert_string_equal(growth_remark(grown->child), "");
    assert_near(json_get_number(grown->child, "growth"), 0.02, 1e-12);
    assert_string_equal(json_get_text(grown->child->next, "name"), "big");
    assert_string_equal(json_get_text(grown->child->next->next, "name"), "gone (libc)");
    assert_string_equal(json_get_text(cJSON_GetArrayItem(grown, 3), "name"), "gone");
    assert_contains(growth_remark(cJSON_GetArrayItem(grown, 3)), "inlined in the candidate");
    cJSON_Delete(grown);
    cJSON_Delete(before);
    cJSON_Delete(after);
}

TEST(a_summary_says_when_inlining_may_explain_the_rise)
{
    cJSON *apart = parse("{'items': [{'name': 'f', 'cycles': 40}, {'name': 'g', 'cycles': 60}]}");
    cJSON *joined = parse("{'items': [{'name': 'f', 'cycles': 100}]}");
    Case *gate = open_case("{}", 150, 0, 0);
    rule(gate);
    ruling_explain(&gate->ruling, &gate->state, apart, joined);
    assert_contains(buffer_text(&gate->ruling.summary), "is g (new, or probably inlined in the");
    rule(gate);
    ruling_explain(&gate->ruling, &gate->state, joined, apart);
    assert_contains(buffer_text(&gate->ruling.summary),
                    "is f. It may have taken over the work of g (probably inlined in the");
    close_case(gate);
    cJSON_Delete(apart);
    cJSON_Delete(joined);
}

TEST(a_compilers_clones_count_as_their_function)
{
    cJSON *before =
        parse("{'items': [{'name': 'f', 'cycles': 90}, {'name': 'g()', 'cycles': 10}]}");
    cJSON *after = parse("{'items': [{'name': 'f.part.0.isra.0', 'cycles': 80},"
                         " {'name': 'f.cold', 'cycles': 10},"
                         " {'name': 'g() [clone .constprop.1]', 'cycles': 15}]}");
    cJSON *grown = growth_of_functions(metric_find("cycles", "", NULL), after, before);
    assert_int_equal(cJSON_GetArraySize(grown), 1);
    assert_string_equal(json_get_text(grown->child, "name"), "g()");
    assert_near(json_get_number(grown->child, "growth"), 0.05, 1e-12);
    cJSON_Delete(grown);
    cJSON_Delete(before);
    cJSON_Delete(after);
}

TEST(a_long_name_is_cut_to_valid_text)
{
    Buffer name = {0};
    for (int i = 0; i < 2000; i++)
        buffer_append_text(&name, "\u00e9");
    for (int shift = 0; shift < 2; shift++) {
        Ruling ruling = {0};
        ruling_say(&ruling, "%*s%s", shift, "", buffer_text(&name));
        assert_true(text_is_valid(buffer_bytes(&ruling.summary)));
        ruling_free(&ruling);
    }
    buffer_free(&name);
}

TEST(the_stack_is_compared_in_cycles_and_not_in_cpi)
{
    cJSON *before = parse("{'instructions': 100, 'cpi_stack': {'base': 0.5, 'l2': 1.5}}");
    cJSON *after = parse("{'instructions': 200, 'cpi_stack': {'base': 0.45, 'l2': 0.75}}");
    Figures candidate = flatten(after), baseline = flatten(before);
    cJSON *grown = growth_of_stack(&candidate, &baseline);
    assert_int_equal(cJSON_GetArraySize(grown), 1);
    assert_string_equal(json_get_text(grown->child, "name"), "base");
    assert_near(json_get_number(grown->child, "growth"), 0.2, 1e-12);
    cJSON_Delete(grown);
    cJSON_Delete(before);
    cJSON_Delete(after);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_same_work_passes_however_wide_or_far_apart_its_estimates),
        cmocka_unit_test(only_a_side_that_is_too_wide_is_run_again),
        cmocka_unit_test(a_method_without_an_interval_gives_way_to_the_default),
        cmocka_unit_test(past_the_finest_sampling_everything_runs_in_detail),
        cmocka_unit_test(a_further_round_gets_only_what_is_left_of_the_cap),
        cmocka_unit_test(one_failed_check_settles_the_gate_without_more_samples),
        cmocka_unit_test(a_rise_from_zero_fails_in_words),
        cmocka_unit_test(misses_are_judged_by_their_intervals_and_narrowed),
        cmocka_unit_test(layouts_are_paired_and_their_scatter_buys_more_of_them),
        cmocka_unit_test(sampling_errors_cancel_as_far_as_the_pairs_show_and_systematic_ones_never),
        cmocka_unit_test(a_second_round_adds_only_layouts_if_those_are_likely_to_settle_it),
        cmocka_unit_test(a_second_round_has_four_times_the_layouts_if_twice_would_not_settle_it),
        cmocka_unit_test(a_baseline_that_ran_as_linked_is_run_again_in_layouts),
        cmocka_unit_test(a_skip_passes_only_if_it_cannot_have_hidden_work),
        cmocka_unit_test(a_metric_of_a_cache_that_the_machine_lacks_says_so),
        cmocka_unit_test(no_misses_of_an_absent_released_cache_still_pass_with_a_note),
        cmocka_unit_test(less_work_passes_only_if_the_output_is_the_same),
        cmocka_unit_test(a_fault_of_the_service_or_a_partial_run_is_not_the_candidates_failure),
        cmocka_unit_test(a_baseline_is_matched_once_and_is_then_incomparable),
        cmocka_unit_test(a_machine_is_the_same_under_another_presets_name),
        cmocka_unit_test(a_definition_without_the_later_levels_is_of_a_machine_without_them),
        cmocka_unit_test(a_part_that_only_the_baseline_has_makes_another_machine),
        cmocka_unit_test(of_two_engine_versions_the_stale_side_runs_again),
        cmocka_unit_test(a_candidate_of_the_first_release_is_matched_with_its_own_warm_up),
        cmocka_unit_test(newer_estimators_keep_an_exact_baseline_and_repeat_an_estimated_one),
        cmocka_unit_test(a_sure_rise_is_named_before_a_larger_one_in_doubt),
        cmocka_unit_test(a_summary_says_when_inlining_may_explain_the_rise),
        cmocka_unit_test(a_compilers_clones_count_as_their_function),
        cmocka_unit_test(a_long_name_is_cut_to_valid_text),
        cmocka_unit_test(the_stack_is_compared_in_cycles_and_not_in_cpi),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

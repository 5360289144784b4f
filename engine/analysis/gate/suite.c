#include "analysis/gate/suite.h"

#include "base/alloc.h"

enum { MOST_SUMMARISED = 5 };

#define FOR_EACH_BENCHMARK(name, suite)                                   \
    /* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares `name`. */ \
    for (Benchmark *name = (suite)->items; (name) < (suite)->items + (suite)->count; (name)++)

Suite suite_create(const Rules *rules, size_t count)
{
    Suite suite = {alloc_zeroed(count, sizeof(Benchmark)), .count = count};
    FOR_EACH_BENCHMARK (benchmark, &suite)
        benchmark->state = (GateState){rules, {&benchmark->runs[SIDE_CANDIDATE]}, .round = 1};
    return suite;
}

void suite_free(Suite *suite)
{
    FOR_EACH_BENCHMARK (benchmark, suite) {
        ruling_free(&benchmark->ruling);
        for (GateSide side = 0; side < GATE_SIDES; side++)
            gate_run_free(&benchmark->runs[side]);
    }
    free(suite->items);
    ruling_free(&suite->whole);
}

static bool rule_on_ending(Benchmark *benchmark)
{
    ruling_free(&benchmark->ruling);
    return ruling_on_ending(&benchmark->ruling, &benchmark->runs[SIDE_CANDIDATE]);
}

bool suite_is_settled_by_endings(Suite *suite)
{
    bool settled = true;
    FOR_EACH_BENCHMARK (benchmark, suite)
        settled &= rule_on_ending(benchmark);
    return settled;
}

/* Once a benchmark has failed, more samples of another cannot change the verdict. */
bool suite_rule(Suite *suite)
{
    bool failed = false, has_drafts = false;
    FOR_EACH_BENCHMARK (benchmark, suite) {
        if (!rule_on_ending(benchmark))
            ruling_make(&benchmark->ruling, &benchmark->state);
        failed |= benchmark->ruling.verdict == VERDICT_FAIL;
    }
    FOR_EACH_BENCHMARK (benchmark, suite) {
        Ruling *ruling = &benchmark->ruling;
        if (failed && !ruling->to_match)
            ruling_drop_drafts(ruling);
        has_drafts |= ruling->drafts[SIDE_CANDIDATE] || ruling->drafts[SIDE_BASELINE];
    }
    return has_drafts;
}

void suite_give_up(Benchmark *benchmark, const Error *refusal)
{
    Ruling *ruling = &benchmark->ruling;
    ruling_drop_drafts(ruling);
    if (ruling->to_match)
        ruling_say(ruling, "The two differ in their %s.", ruling->to_match);
    ruling_say(ruling, "Another run was refused: %s", refusal->message);
}

static bool explain(Benchmark *benchmark, FunctionsLoader *load, void *context, Error *error)
{
    cJSON *tables[GATE_SIDES] = {0};
    bool loaded = true;
    for (GateSide side = 0; loaded && side < GATE_SIDES; side++)
        loaded = load(context, &benchmark->runs[side], &tables[side], error);
    if (loaded)
        ruling_explain(&benchmark->ruling, &benchmark->state, tables[SIDE_CANDIDATE],
                       tables[SIDE_BASELINE]);
    for (GateSide side = 0; side < GATE_SIDES; side++)
        cJSON_Delete(tables[side]);
    return loaded;
}

static void summarise(Suite *suite)
{
    Ruling *whole = &suite->whole;
    size_t alike = 0, told = 0;
    FOR_EACH_BENCHMARK (benchmark, suite)
        alike += benchmark->ruling.verdict == whole->verdict;
    ruling_say(whole, "%zu of %zu benchmarks: %s.", alike, suite->count,
               verdict_names[whole->verdict]);
    FOR_EACH_BENCHMARK (benchmark, suite)
        if (whole->verdict != VERDICT_PASS && benchmark->ruling.verdict == whole->verdict &&
            told++ < MOST_SUMMARISED)
            buffer_printf(&whole->summary, " %s: %s", benchmark->name,
                          buffer_text(&benchmark->ruling.summary));
}

bool suite_conclude(Suite *suite, FunctionsLoader *load, void *context, Error *error)
{
    FOR_EACH_BENCHMARK (benchmark, suite) {
        if (benchmark->ruling.to_explain && !explain(benchmark, load, context, error))
            return false;
        if (benchmark->ruling.verdict > suite->whole.verdict)
            suite->whole.verdict = benchmark->ruling.verdict;
    }
    if (suite->items->name)
        summarise(suite);
    else
        buffer_append_text(&suite->whole.summary, buffer_text(&suite->items->ruling.summary));
    return true;
}

static void add_texts(cJSON *list, const char *benchmark, const TextList *texts)
{
    for (size_t i = 0; i < texts->count; i++) {
        char *text = alloc_format("%s%s%s", benchmark ? benchmark : "", benchmark ? ": " : "",
                                  texts->items[i]);
        cJSON_AddItemToArray(list, json_text(text));
        free(text);
    }
}

/* Takes over the row. */
static void add_row(cJSON *table, const char *benchmark, cJSON *row)
{
    json_set_text(row, "benchmark", benchmark);
    cJSON_AddItemToArray(table, row);
}

static void add_findings(cJSON *findings, const char *name, const Ruling *ruling)
{
    for (size_t i = 0; i < ruling->check_count; i++)
        add_row(json_get(findings, "checks"), name, check_to_json(&ruling->checks[i]));
    const cJSON *part;
    cJSON_ArrayForEach(part, ruling->functions)
        add_row(json_get(findings, "functions"), name, cJSON_Duplicate(part, true));
    cJSON_ArrayForEach(part, ruling->cpi_stack)
        add_row(json_get(findings, "cpi_stack"), name, cJSON_Duplicate(part, true));
    add_texts(json_get(findings, "notes"), name, &ruling->notes);
    add_texts(json_get(findings, "warnings"), name, &ruling->warnings);
    if (!name)
        return;
    cJSON *benchmark = cJSON_CreateObject();
    json_set_text(benchmark, "name", name);
    json_set_text(benchmark, "verdict", verdict_names[ruling->verdict]);
    json_set_text(benchmark, "summary", buffer_text(&ruling->summary));
    cJSON_AddItemToArray(json_get(findings, "benchmarks"), benchmark);
}

cJSON *suite_findings(const Suite *suite)
{
    static const char *const lists[] = {"checks", "functions", "cpi_stack",
                                        "notes",  "warnings",  "benchmarks"};
    cJSON *findings = cJSON_CreateObject();
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        cJSON_AddArrayToObject(findings, lists[i]);
    FOR_EACH_BENCHMARK (benchmark, suite)
        add_findings(findings, benchmark->name, &benchmark->ruling);
    add_findings(findings, NULL, &suite->whole);
    return findings;
}

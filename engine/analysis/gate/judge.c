#include "analysis/gate/judge.h"

#include "analysis/gate/plan.h"
#include "analysis/gate/suite.h"
#include "base/counts.h"

static bool run_side(const GateRunner *runner, Benchmark *benchmark, GateSide side,
                     const cJSON *draft, Error *error)
{
    GateRun run = {0};
    if (!runner->run(runner->context, draft, &run, error)) {
        gate_run_free(&run);
        return false;
    }
    gate_run_free(&benchmark->runs[side]);
    benchmark->runs[side] = run;
    benchmark->state.runs[side] = &benchmark->runs[side];
    benchmark->state.spent[side] += (uint64_t)fmax(0, run.figures.detailed_instructions);
    return true;
}

static bool check_baselines(const GatePlan *plan, Error *error)
{
    for (const PlannedBenchmark *item = plan->items; item < plan->items + plan->count; item++)
        if (!item->drafts[SIDE_BASELINE] && rules_need_baseline(&plan->rules))
            return error_in_field(error, "baseline",
                                  "baseline: with no server, it must be a program");
    return true;
}

static bool run_first(const GateRunner *runner, const GatePlan *plan, Suite *suite, GateSide side,
                      Error *error)
{
    for (size_t i = 0; i < plan->count; i++) {
        const PlannedBenchmark *planned = &plan->items[i];
        suite->items[i].name = planned->name;
        suite->items[i].state.cap = planned->cap;
        if (planned->drafts[side] &&
            !run_side(runner, &suite->items[i], side, planned->drafts[side], error))
            return gate_plan_blame(planned, side, error);
    }
    return true;
}

static bool run_drafts(const GateRunner *runner, Benchmark *benchmark, Error *error)
{
    const Ruling *ruling = &benchmark->ruling;
    bool ran = false;
    for (GateSide side = 0; side < GATE_SIDES; side++) {
        if (ruling->drafts[side] && !run_side(runner, benchmark, side, ruling->drafts[side], error))
            return false;
        ran |= ruling->drafts[side] != NULL;
    }
    if (ran && ruling->to_match)
        benchmark->state.matched = ruling->to_match;
    else
        benchmark->state.round += ran;
    return true;
}

static bool run_rounds(const GateRunner *runner, const GatePlan *plan, Suite *suite, Error *error)
{
    if (!check_baselines(plan, error) || !run_first(runner, plan, suite, SIDE_CANDIDATE, error))
        return false;
    if (suite_is_settled_by_endings(suite))
        return true;
    if (!run_first(runner, plan, suite, SIDE_BASELINE, error))
        return false;
    while (suite_rule(suite))
        for (size_t i = 0; i < suite->count; i++)
            if (!run_drafts(runner, &suite->items[i], error))
                return false;
    return true;
}

static bool load_functions(void *context, const GateRun *run, cJSON **table, Error *error)
{
    (void)error;
    const GateRunner *runner = context;
    *table = runner->functions(runner->context, run);
    return true;
}

static cJSON *gate_of(const GatePlan *plan, const Suite *suite)
{
    cJSON *gate = suite_findings(suite);
    json_set_text(gate, "status", "done");
    json_set_text(gate, "verdict", verdict_names[suite->whole.verdict]);
    json_set_text(gate, "summary", buffer_text(&suite->whole.summary));
    json_set_text(gate, "series", plan->rules.series ? plan->rules.series : "");
    json_set_text(gate, "name", json_get_text(plan->heading, "name"));
    json_set_text(gate, "branch", json_get_text(plan->heading, "labels.branch"));
    json_set_text(gate, "commit", json_get_text(plan->heading, "labels.commit"));
    json_set(gate, "rules", rules_to_json(&plan->rules));
    const TextList *warnings = &plan->rules.warnings;
    for (size_t i = 0; i < warnings->count; i++)
        cJSON_InsertItemInArray(json_get(gate, "warnings"), (int)i, json_text(warnings->items[i]));

    uint64_t round = 1;
    for (size_t i = 0; i < suite->count; i++) {
        round = larger(round, suite->items[i].state.round);
        cJSON *benchmark = cJSON_GetArrayItem(json_get(gate, "benchmarks"), (int)i);
        if (!benchmark)
            continue;
        json_set(benchmark, "varied", cJSON_Duplicate(plan->items[i].varied, true));
        json_set_count(benchmark, "round", suite->items[i].state.round);
    }
    json_set_count(gate, "round", round);
    return gate;
}

cJSON *gate_judge(const cJSON *draft, const cJSON *fields, const GateRunner *runner, Error *error)
{
    GatePlan plan = {0};
    cJSON *gate = NULL;
    if (gate_plan_make(&plan, draft, fields, runner->file_names, runner->limits, error)) {
        Suite suite = suite_create(&plan.rules, plan.count);
        if (run_rounds(runner, &plan, &suite, error) &&
            suite_conclude(&suite, load_functions, (void *)runner, error))
            gate = gate_of(&plan, &suite);
        suite_free(&suite);
    }
    gate_plan_free(&plan);
    return gate;
}

#include "api/gates/step.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/gate/suite.h"
#include "api/format/row_json.h"
#include "api/gates/stored_run.h"
#include "api/submit/submission.h"
#include "db/queries/experiments.h"
#include "db/queries/gate_steps.h"
#include "db/queries/gates.h"
#include "db/queries/series.h"

typedef struct {
    const Service *service;
    Db *db;
    int64_t id;
    DbRows *gate; /* a row for each benchmark */
    Rules rules;
    Suite suite;
    DbRows *abandoned;
} Step;

static bool load_gate(Step *step, Error *error)
{
    db_rows_free(step->gate);
    step->gate = gate_steps_load(step->db, step->id, error);
    for (size_t i = 0; step->gate && i < step->suite.count && i < db_row_count(step->gate); i++)
        step->suite.items[i].name = db_text(step->gate, i, "name");
    return step->gate != NULL;
}

static bool load_run(Step *step, size_t position, GateSide side, Error *error)
{
    Benchmark *benchmark = &step->suite.items[position];
    const char *column = side == SIDE_BASELINE ? "baseline_id" : "candidate_id";
    benchmark->state.runs[side] = &benchmark->runs[side];
    return gate_run_load(&benchmark->runs[side], step->service, step->db,
                         db_integer(step->gate, position, column), error);
}

static bool end_gate(Step *step, GateEnding ending, Error *error)
{
    ending.summary = buffer_text(&step->suite.whole.summary);
    step->abandoned = gates_end(step->db, step->id, &ending, error);
    return step->abandoned != NULL;
}

static void warn_of_base_commit(Step *step)
{
    const DbRows *gate = step->gate;
    const char *wanted = db_text(gate, 0, "base_commit");
    const char *source = db_text(gate, 0, "baseline_source");
    const char *commit = db_text(gate, 0, "baseline_commit");
    if (!wanted || (source && (strcmp(source, "commit") == 0 || strcmp(source, "given") == 0)))
        return;
    Buffer text = {0};
    buffer_printf(&text, "base_commit: the series has no run of %s that ended well", wanted);
    if (source)
        buffer_printf(&text, ", so the baseline is its %s run: gate %" PRId64 "%s%s",
                      strcmp(source, "pinned") == 0 ? "pinned" : "latest accepted",
                      db_integer(gate, 0, "baseline_gate_id"), commit ? ", of commit " : "",
                      commit ? commit : "");
    text_list_printf(&step->suite.whole.warnings, "%s.", buffer_text(&text));
    buffer_free(&text);
}

/* Says what the gate was judged against, where that is not what its user would expect. */
static void tell_history(Step *step)
{
    Ruling *whole = &step->suite.whole;
    const char *base = step->rules.base_branch;
    bool passed = whole->verdict == VERDICT_PASS, on_base = db_boolean(step->gate, 0, "on_base");
    bool has_source = db_text(step->gate, 0, "baseline_source");
    if (!has_source && !on_base)
        ruling_say(whole,
                   "The base branch, %s, has no baseline yet, so the gate had only its ceilings to "
                   "meet. A pass on that branch will set one.",
                   base);
    else if (!has_source && passed)
        ruling_say(whole, "On %s this is the series' first run, so it set the baseline.", base);
    else if (passed && !on_base)
        text_list_printf(&whole->notes, "It is not on the base branch, %s, so the baseline stays.",
                         base);
    for (size_t i = 0; has_source && i < step->suite.count; i++) {
        const char *name = step->suite.items[i].name;
        if (!db_boolean(step->gate, i, "has_baseline") && !step->suite.items[i].state.unpaired)
            text_list_printf(&whole->warnings,
                             "baseline: it lacks %s, which had only its ceilings to meet.",
                             name ? name : "this program");
    }
    warn_of_base_commit(step);
}

static bool load_functions(void *db, const GateRun *run, cJSON **table, Error *error)
{
    return gate_run_load_functions(run, db, table, error);
}

static bool give_verdict(Step *step, bool compared, Error *error)
{
    if (!suite_conclude(&step->suite, load_functions, step->db, error))
        return false;
    if (compared && step->rules.series)
        tell_history(step);
    GateVerdict verdict = step->suite.whole.verdict;
    cJSON *json = suite_findings(&step->suite);
    char *findings = json_print(json);
    cJSON_Delete(json);
    bool sets_baseline =
        verdict == VERDICT_PASS && step->rules.series && db_boolean(step->gate, 0, "on_base");
    bool ended =
        end_gate(step, (GateEnding){verdict_names[verdict], NULL, findings, sets_baseline}, error);
    free(findings);
    return ended;
}

static bool queue_runs(Step *step, size_t position, Submission sides[GATE_SIDES], Error *error)
{
    const Ruling *ruling = &step->suite.items[position].ruling;
    bool queued = gate_steps_advance(step->db, step->id, position, ruling->to_match, error);
    for (GateSide side = 0; queued && side < GATE_SIDES; side++) {
        int64_t run;
        queued = !ruling->drafts[side] || (submission_queue(&sides[side], &run, error) &&
                                           gate_steps_add_run(step->db, step->id, position,
                                                              side == SIDE_BASELINE, run, error));
    }
    return queued;
}

/* A stored definition can have become unfit, as under a lower limit. Trying again cannot help. */
static bool run_again(Step *step, size_t position, bool *queued, Error *error)
{
    Benchmark *benchmark = &step->suite.items[position];
    cJSON **drafts = benchmark->ruling.drafts;
    if (!drafts[SIDE_CANDIDATE] && !drafts[SIDE_BASELINE])
        return true;
    Uploads none = {0};
    Submission sides[GATE_SIDES];
    bool fit = true;
    for (GateSide side = 0; side < GATE_SIDES; side++) {
        sides[side] = (Submission){.service = step->service,
                                   .db = step->db,
                                   .uploads = &none,
                                   .owner = db_text(step->gate, 0, "owner")};
        fit = fit && (!drafts[side] || submission_check(&sides[side], drafts[side], error));
    }
    bool moved = fit && queue_runs(step, position, sides, error);
    *queued |= moved;
    for (GateSide side = 0; side < GATE_SIDES; side++)
        submission_free(&sides[side]);
    uploads_free(&none);
    if (fit || error->kind == ERROR_SYSTEM)
        return moved;
    suite_give_up(benchmark, error);
    return true;
}

/* One new program has only its ceilings to meet. If all are new, they have been renamed. */
static bool is_unpaired(const Step *step)
{
    for (size_t i = 0; i < step->suite.count; i++)
        if (db_boolean(step->gate, i, "has_baseline"))
            return false;
    return db_text(step->gate, 0, "baseline_source") && rules_need_baseline(&step->rules);
}

static bool load_state(Step *step, size_t position, Error *error)
{
    const DbRows *gate = step->gate;
    GateState *state = &step->suite.items[position].state;
    state->round = (unsigned)db_integer(gate, position, "round");
    state->unpaired = is_unpaired(step);
    state->matched = db_text(gate, position, "matched");
    state->cap = (uint64_t)db_integer(gate, position, "cap");
    state->spent[SIDE_CANDIDATE] = (uint64_t)db_integer(gate, position, "spent_on_candidate");
    state->spent[SIDE_BASELINE] = (uint64_t)db_integer(gate, position, "spent_on_baseline");
    return !db_boolean(gate, position, "has_baseline") ||
           load_run(step, position, SIDE_BASELINE, error);
}

static bool compare(Step *step, Error *error)
{
    if (!gate_steps_choose_baseline(step->db, step->id, step->rules.ignores_pin, error) ||
        !load_gate(step, error))
        return false;
    if (!db_row_count(step->gate))
        return true;
    for (size_t i = 0; i < step->suite.count; i++)
        if (!load_state(step, i, error))
            return false;
    bool has_drafts = suite_rule(&step->suite), queued = false;
    for (size_t i = 0; has_drafts && i < step->suite.count; i++)
        if (!run_again(step, i, &queued, error))
            return false;
    return queued || give_verdict(step, true, error);
}

static bool take_step(Step *step, Error *error)
{
    if (!series_lock_for_gate(step->db, step->id, error) || !load_gate(step, error))
        return false;
    if (!db_row_count(step->gate))
        return true;
    step->suite = suite_create(&step->rules, db_row_count(step->gate));
    Ruling *whole = &step->suite.whole;
    cJSON *rules = row_json((Row){step->gate, 0}, "rules");
    bool readable = rules_read(&step->rules, rules, error);
    cJSON_Delete(rules);
    if (!readable) {
        ruling_say(whole, "This server cannot apply the gate's rules: %s", error->message);
        return end_gate(step, (GateEnding){0}, error);
    }
    for (size_t i = 0; i < step->suite.count; i++) {
        step->suite.items[i].name = db_text(step->gate, i, "name");
        if (!load_run(step, i, SIDE_CANDIDATE, error))
            return false;
        const char *lost = step->suite.items[i].runs[SIDE_CANDIDATE].lost;
        if (lost) {
            ruling_say(whole, "The candidate's experiment was %s.", lost);
            return end_gate(step, (GateEnding){0}, error);
        }
    }
    return suite_is_settled_by_endings(&step->suite) ? give_verdict(step, false, error)
                                                     : compare(step, error);
}

bool gate_step(const Service *service, Db *db, int64_t id, Error *error)
{
    Step step = {.service = service, .db = db, .id = id};
    bool taken = db_end(db, db_begin(db, error) && take_step(&step, error), error);
    if (taken && step.abandoned)
        gate_abandon_runs(db, step.abandoned);
    db_rows_free(step.abandoned);
    suite_free(&step.suite);
    rules_free(&step.rules);
    db_rows_free(step.gate);
    return taken;
}

void gate_abandon_runs(Db *db, const DbRows *runs)
{
    for (size_t i = 0; i < db_row_count(runs); i++)
        experiments_cancel(db, db_integer(runs, i, "id"), NULL);
}

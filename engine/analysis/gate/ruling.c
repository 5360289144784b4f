#include "analysis/gate/ruling.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "analysis/gate/growth.h"
#include "analysis/gate/work.h"
#include "base/alloc.h"
#include "base/text.h"

static Buffer *next_sentence(Ruling *ruling)
{
    if (ruling->summary.size)
        buffer_append_text(&ruling->summary, " ");
    return &ruling->summary;
}

void ruling_say(Ruling *ruling, const char *format, ...)
{
    char sentence[2 * sizeof(Error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    text_append_valid(next_sentence(ruling), bytes_of_text(sentence));
}

/* Gives `verdict` if the program crashed, reached a limit or exited with an error. */
static bool ended_badly(Ruling *ruling, const GateRun *run, const char *side, GateVerdict verdict)
{
    const char *message = json_get_text(run->failure, "message");
    double code = run->figures.exit_code;
    if (!message && !(code > 0))
        return false;
    ruling->verdict = verdict;
    char *which =
        run->stored ? alloc_format("%s, experiment %" PRId64 ",", side, run->id) : alloc_text(side);
    if (message)
        ruling_say(ruling, "The %s failed: %s", which, message);
    else
        ruling_say(ruling, "The %s exited with code %.0f.", which, code);
    free(which);
    return true;
}

bool ruling_on_ending(Ruling *ruling, const GateRun *candidate)
{
    const char *kind = json_get_text(candidate->failure, "kind");
    bool our_fault = kind && strcmp(kind, "system") == 0;
    if (ended_badly(ruling, candidate, "candidate",
                    our_fault ? VERDICT_INCONCLUSIVE : VERDICT_FAIL))
        return true;
    if (candidate->figures.complete)
        return false;
    ruling->verdict = VERDICT_INCONCLUSIVE;
    ruling_say(ruling,
               "budget.seconds cut the candidate short, so its figures cover only a part of it.");
    return true;
}

/* Makes each threshold inconclusive that may have compared different work. */
static void doubt_the_work(Ruling *ruling, const GateState *state, Buffer *why)
{
    const GateRun *candidate = state->runs[SIDE_CANDIDATE];
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    Buffer again = {0};
    for (GateCheck *check = ruling->checks; check < ruling->checks + ruling->check_count; check++) {
        if (check->rule.is_ceiling || check->verdict == VERDICT_INCOMPARABLE)
            continue;
        Buffer *out = why->size ? &again : why;
        bool doubtful = work_is_unsteady(candidate, "the candidate", check->rule, out);
        if (!baseline || gate_runs_are_of_one_work(candidate, baseline))
            continue;
        check->unlike = doubtful || work_is_unsteady(baseline, "the baseline", check->rule, out) ||
                        (check->verdict != VERDICT_FAIL &&
                         work_may_be_skipped(candidate, baseline, check->rule, out));
        check->verdict = check->unlike ? VERDICT_INCONCLUSIVE : check->verdict;
    }
    buffer_free(&again);
}

static void apply_rules(Ruling *ruling, const GateState *state, const GateRun *baseline)
{
    const Rules *rules = state->rules;
    ruling->checks = alloc_zeroed(rules->count, sizeof *ruling->checks);
    ruling->check_count = rules->count;
    for (size_t i = 0; i < rules->count; i++)
        ruling->checks[i] = check_apply(rules->items[i], state->runs[SIDE_CANDIDATE], baseline);
}

static void sum_up_checks(Ruling *ruling)
{
    for (size_t i = 0; i < ruling->check_count; i++)
        if (ruling->checks[i].verdict > ruling->verdict)
            ruling->verdict = ruling->checks[i].verdict;
    for (size_t i = 0; i < ruling->check_count; i++)
        if (ruling->checks[i].verdict == ruling->verdict)
            check_describe(&ruling->checks[i], next_sentence(ruling));
}

/* If not, it says why, or drafts the runs that will match. */
static bool comparable(Ruling *ruling, const GateState *state)
{
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    const char *side = state->matched ? "baseline's run to match" : "baseline";
    if (baseline->lost) {
        ruling_say(ruling, "The baseline's experiment was %s.", baseline->lost);
        return false;
    }
    if (ended_badly(ruling, baseline, side, VERDICT_INCOMPARABLE))
        return false;
    const char *mismatch = reruns_find_mismatch(state);
    if (mismatch && state->matched) {
        ruling_say(ruling,
                   "The baseline differs from the candidate in its %s, even after another run.",
                   mismatch);
    } else if (mismatch) {
        ruling->to_match = mismatch;
        reruns_to_match(state, ruling->drafts);
    }
    return !mismatch;
}

void ruling_drop_drafts(Ruling *ruling)
{
    for (GateSide side = 0; side < GATE_SIDES; side++) {
        cJSON_Delete(ruling->drafts[side]);
        ruling->drafts[side] = NULL;
    }
}

/* With nothing to compare, the candidate's figures still show, and its ceilings still hold. */
static void rule_without_comparison(Ruling *ruling, const GateState *state)
{
    ruling->verdict = VERDICT_INCOMPARABLE;
    apply_rules(ruling, state, NULL);
    for (GateCheck *check = ruling->checks; check < ruling->checks + ruling->check_count; check++) {
        if (check->verdict == VERDICT_FAIL) {
            ruling->verdict = VERDICT_FAIL;
            ruling_drop_drafts(ruling);
            check_describe(check, next_sentence(ruling));
        } else if (!check->rule.is_ceiling && check->verdict == VERDICT_PASS) {
            check->verdict = VERDICT_INCOMPARABLE;
        }
    }
}

static void add_notes(Ruling *ruling, const GateState *state)
{
    const GateRun *candidate = state->runs[SIDE_CANDIDATE];
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    if (state->matched)
        text_list_printf(&ruling->notes,
                         "The two differed in their %s, so the gate ran one again to match.",
                         state->matched);
    if (state->round > 1)
        text_list_printf(&ruling->notes, "The gate bought more samples, over %u rounds in all.",
                         state->round);
    if (baseline && gate_runs_are_of_one_work(candidate, baseline))
        text_list_add(&ruling->notes,
                      "The candidate is the baseline's program doing the same work, "
                      "so any difference in their figures is sampling error.");
    else if (baseline && !work_has_same_output(candidate, baseline))
        text_list_add(&ruling->notes, "The candidate's output is not the baseline's.");
    for (const GateCheck *check = ruling->checks; check < ruling->checks + ruling->check_count;
         check++) {
        if (check->absent && !isnan(check->candidate.value))
            text_list_printf(&ruling->notes, "The machine has no %s, so %s is always 0.",
                             check->absent, check->rule.metric->name);
    }
}

/* Gives whether more samples could settle it. */
static bool judge_checks(Ruling *ruling, const GateState *state)
{
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    Buffer why = {0};
    doubt_the_work(ruling, state, &why);
    bool unlike = false;
    for (size_t i = 0; i < ruling->check_count; i++)
        unlike |= ruling->checks[i].unlike;
    if (why.size && !unlike)
        text_list_printf(&ruling->warnings, "No other build can pass against this run. %s",
                         buffer_text(&why));
    if (!unlike)
        buffer_clear(&why);
    bool collapsed = baseline && !unlike &&
                     work_has_collapsed(state->runs[SIDE_CANDIDATE], baseline, state->rules, &why);
    if (collapsed)
        ruling->verdict = VERDICT_INCONCLUSIVE;
    else
        sum_up_checks(ruling);
    if (why.size)
        ruling_say(ruling, "%s", buffer_text(&why));
    buffer_free(&why);
    for (size_t i = 0; baseline && !collapsed && !ruling->to_explain && i < ruling->check_count;
         i++)
        if (ruling->checks[i].verdict == VERDICT_FAIL)
            ruling->to_explain = ruling->checks[i].rule.metric;
    return ruling->verdict == VERDICT_INCONCLUSIVE && !unlike && !collapsed;
}

void ruling_make(Ruling *ruling, const GateState *state)
{
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    if (state->unpaired)
        ruling_say(ruling, "The series' baseline has no program of this name. Keep the names the "
                           "same from commit to commit, or accept this gate.");
    if (state->unpaired || (baseline && !comparable(ruling, state))) {
        rule_without_comparison(ruling, state);
        return;
    }
    apply_rules(ruling, state, baseline);
    add_notes(ruling, state);
    const char *obstacle =
        judge_checks(ruling, state)
            ? reruns_to_narrow(state, ruling->checks, ruling->check_count, ruling->drafts)
            : NULL;
    if (obstacle)
        ruling_say(ruling, "%s", obstacle);
}

static void blame_function(Ruling *ruling)
{
    const cJSON *first = ruling->functions->child, *inlined = first;
    ruling_say(ruling, "The function that grew most surely is %s%s.", json_get_text(first, "name"),
               growth_remark(first));
    while (inlined && !(json_get_number(inlined, "growth") < 0))
        inlined = inlined->next;
    if (inlined)
        ruling_say(ruling, "It may have taken over the work of %s%s.",
                   json_get_text(inlined, "name"), growth_remark(inlined));
}

void ruling_explain(Ruling *ruling, const GateState *state, const cJSON *candidate_functions,
                    const cJSON *baseline_functions)
{
    const GateRun *candidate = state->runs[SIDE_CANDIDATE];
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    if (ruling->to_explain->kind == METRIC_CYCLES_PER_VISIT &&
        json_get_number(candidate->result, "visits") !=
            json_get_number(baseline->result, "visits")) {
        text_list_add(&ruling->notes, "The two sides made different numbers of visits, so their "
                                      "functions' totals cannot be compared.");
        return;
    }
    ruling->functions =
        growth_of_functions(ruling->to_explain, candidate_functions, baseline_functions);
    ruling->cpi_stack = growth_of_stack(&candidate->figures, &baseline->figures);
    const cJSON *note;
    cJSON_ArrayForEach(note, json_get(candidate_functions, "notes"))
        text_list_add(&ruling->notes, note->valuestring);
    if (ruling->functions->child)
        blame_function(ruling);
    else
        text_list_add(&ruling->notes,
                      "No function stands out. The policy detailed measures each one exactly.");
    if (ruling->cpi_stack->child)
        ruling_say(ruling, "The part of the CPI stack that grew most is %s.",
                   json_get_text(ruling->cpi_stack->child, "name"));
}

void ruling_free(Ruling *ruling)
{
    cJSON_Delete(ruling->functions);
    cJSON_Delete(ruling->cpi_stack);
    ruling_drop_drafts(ruling);
    buffer_free(&ruling->summary);
    text_list_free(&ruling->notes);
    text_list_free(&ruling->warnings);
    free(ruling->checks);
    *ruling = (Ruling){0};
}

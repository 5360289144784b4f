#include "analysis/gate/work.h"

#include <string.h>

/* Work has collapsed at under half of the baseline's. It has stopped early if a tenth of it is
 * missing along with a tenth of the output. */
#define COLLAPSED 0.5
#define SHORTENED 0.9

/* The share of a threshold by which the work may differ. */
#define TOLERANCE 0.1

/* Printing another elapsed time can take this many instructions more or fewer. */
#define PRINTING 10000

static bool is_per_visit(Rule rule)
{
    return rule.metric->kind == METRIC_CYCLES_PER_VISIT;
}

static double skip_of(const GateRun *run)
{
    return fmax(0, json_get_number(run->definition, "region.skip"));
}

static bool is_cut_by_length(const GateRun *run, const char *side, Rule rule, Buffer *why)
{
    if (run->figures.instructions != json_get_number(run->definition, "region.length"))
        return false;
    double visits = json_get_number(run->result, "visits");
    if (!is_per_visit(rule)) {
        buffer_printf(why,
                      "region.length ended %s after a number of instructions, in which two builds "
                      "do different amounts of work. Leave it out and give the program a smaller "
                      "input, or set region.function or region.marks and watch cycles_per_visit.",
                      side);
        return true;
    }
    if (1 / visits <= TOLERANCE * rule.allowed)
        return false;
    buffer_printf(why,
                  "region.length ended %s within its visit number %.0f, which is too few visits "
                  "for the threshold. Raise it, or leave it out.",
                  side, visits);
    return true;
}

/* The check may have been stopped within a visit. */
static bool depends_on_clock(const GateRun *run, const char *side, Rule rule, Buffer *why)
{
    const cJSON *check = json_get(run->result, "clock_check");
    double usual = run->figures.instructions, slower = json_get_number(check, "instructions");
    double tolerance = fmax(TOLERANCE * rule.allowed, PRINTING / usual);
    bool ended = cJSON_IsTrue(json_get(check, "ended"));
    if (is_per_visit(rule)) {
        double visits = json_get_number(check, "visits");
        usual = gate_run_instructions_per_visit(run);
        slower = visits == 0 ? 0 : (skip_of(run) + slower) / visits;
        tolerance += ended ? 0 : 1 / visits;
    }
    if (!(fabs(slower / usual - 1) > tolerance))
        return false;
    buffer_printf(why,
                  "The work of %s depends on the clock: under a slower one it ran %s%.0f "
                  "instructions%s, and not %.0f. Give it a fixed number of iterations and a fixed "
                  "seed, or mark one iteration with region.marks and watch cycles_per_visit.",
                  side, ended || is_per_visit(rule) ? "" : "over ", slower,
                  is_per_visit(rule) ? " a visit" : "", usual);
    return true;
}

bool work_is_unsteady(const GateRun *run, const char *side, Rule rule, Buffer *why)
{
    return is_cut_by_length(run, side, rule, why) || depends_on_clock(run, side, rule, why);
}

/* Builds that run as many instructions in all are taken to skip the same work. */
bool work_may_be_skipped(const GateRun *candidate, const GateRun *baseline, Rule rule, Buffer *why)
{
    double instructions = baseline->figures.instructions;
    double doubt = fmin(skip_of(candidate), fabs(candidate->figures.instructions - instructions));
    if (is_per_visit(rule) || doubt <= TOLERANCE * rule.allowed * instructions)
        return false;
    buffer_append_text(why, "region.skip passes over a number of instructions, in which two builds "
                            "do different amounts of work. Use region.function or region.marks in "
                            "its place.");
    return true;
}

static double output_bytes(const GateRun *run)
{
    return run->figures.stdout_bytes + (double)run->file_bytes;
}

bool work_has_same_output(const GateRun *a, const GateRun *b)
{
    return strcmp(a->figures.stdout_sha256.hex, b->figures.stdout_sha256.hex) == 0 &&
           strcmp(a->files.hex, b->files.hex) == 0;
}

static bool judges_visits_alone(const Rules *rules)
{
    for (size_t i = 0; i < rules->count; i++)
        if (!is_per_visit(rules->items[i]))
            return false;
    return true;
}

/* Only its output can show that it did not. */
bool work_has_collapsed(const GateRun *candidate, const GateRun *baseline, const Rules *rules,
                        Buffer *why)
{
    bool per_visit = judges_visits_alone(rules);
    double work = per_visit ? gate_run_instructions_per_visit(candidate) /
                                  gate_run_instructions_per_visit(baseline)
                            : candidate->figures.instructions / baseline->figures.instructions;
    bool same = work_has_same_output(candidate, baseline);
    bool proved_by_output = same && output_bytes(baseline) > 0;
    bool shortened = output_bytes(candidate) < SHORTENED * output_bytes(baseline);
    if (proved_by_output || !(work < (shortened ? SHORTENED : COLLAPSED)))
        return false;
    buffer_printf(why, "The candidate ran only %.3g%% of the baseline's instructions%s, and %s. %s",
                  100 * work, per_visit ? " in a visit" : "",
                  same ? "has no output to compare" : "its output changed",
                  rules->series ? "If it still does all its work, accept this gate."
                                : "Check that it still does all its work.");
    return true;
}

#include "analysis/gate/checks.h"

#include "base/alloc.h"
#include "stats/distribution.h"
#include "stats/replicates.h"

static double in_quadrature(double a, double b)
{
    return sqrt(a * a + b * b);
}

/* Both sides have the same layouts, in which their unchanged code lies at the same places. So what
 * is left of the layouts' effect is the scatter of the pairs about the ratio of the means. */
static double *residuals_of(const GateCheck *check, const GateRun *candidate,
                            const GateRun *baseline)
{
    size_t count = gate_run_layouts(candidate);
    const Metric *metric = check->rule.metric;
    double *residuals = alloc_zeroed(count, sizeof *residuals);
    const cJSON *own = json_get_path(candidate->result, "layouts.runs")->child;
    const cJSON *other = json_get_path(baseline->result, "layouts.runs")->child;
    for (size_t i = 0; i < count; i++, own = own->next, other = other->next)
        residuals[i] = (metric_read(metric, candidate, own).value -
                        (1 + check->change.value) * metric_read(metric, baseline, other).value) /
                       check->baseline.value;
    return residuals;
}

/* NAN for a metric whose systematic error is not known. */
static double systematic_error(const GateCheck *check, const GateRun *candidate,
                               const GateRun *baseline)
{
    if (!metric_is_timed(check->rule.metric))
        return NAN;
    return (1 + check->change.value) *
           in_quadrature(json_get_number(candidate->result, "layouts.systematic_error"),
                         json_get_number(baseline->result, "layouts.systematic_error"));
}

/* The narrower of two intervals. One takes the sides' sampling errors to be independent, and adds
 * any excess scatter. The other takes all random error from the scatter, in which it may cancel. */
static void pair_layouts(GateCheck *check, const GateRun *candidate, const GateRun *baseline)
{
    size_t count = gate_run_layouts(candidate);
    double confidence = json_get_number(candidate->definition, "budget.confidence");
    double *residuals = residuals_of(check, candidate, baseline);
    double excess = replicates_excess_margin(residuals, count, check->from_sampling, confidence);
    double scatter = replicates_excess_margin(residuals, count, 0, confidence);
    free(residuals);
    double systematic = systematic_error(check, candidate, baseline);
    Interval *change = &check->change;
    if (excess > 0 || systematic + scatter < check->from_sampling) {
        double below =
            fmin(in_quadrature(change->value - change->low, excess), systematic + scatter);
        double above =
            fmin(in_quadrature(change->high - change->value, excess), systematic + scatter);
        *change = (Interval){change->value, fmax(-1, change->value - below), change->value + above};
        check->verdict = verdict_of_ceiling(*change, check->rule.allowed);
    }
    check->from_layouts = excess;

    for (unsigned i = 0, factor = 2; i < LAYOUT_DOUBLINGS; i++, factor *= 2) {
        double gain = student_critical(confidence, factor * count - 1) /
                      student_critical(confidence, count - 1);
        double random =
            fmin(gain * scatter, in_quadrature(check->from_sampling - systematic, gain * excess));
        check->with_more_layouts[i] = fmax(0, systematic + random / sqrt(factor));
    }
}

static void judge_change(GateCheck *check, const GateRun *candidate, const GateRun *baseline)
{
    Rule rule = check->rule;
    Interval own = metric_read(rule.metric, candidate, gate_run_sampled(candidate));
    Interval other = metric_read(rule.metric, baseline, gate_run_sampled(baseline));
    Interval *change = &check->change;
    *change = verdict_change(own, other);
    check->verdict = verdict_of_threshold(own, other, rule.allowed);
    check->from_sampling = other.value > 0 ? (change->high - change->low) / 2 : NAN;
    size_t layouts = gate_run_layouts(candidate);
    if (layouts && layouts == gate_run_layouts(baseline) && !isnan(check->from_sampling))
        pair_layouts(check, candidate, baseline);
}

static void judge_figure(GateCheck *check, const GateRun *candidate)
{
    double whole = interval_half_width(check->candidate);
    double sampled = interval_half_width(
        metric_read(check->rule.metric, candidate, gate_run_sampled(candidate)));
    check->verdict = verdict_of_ceiling(check->candidate, check->rule.allowed);
    check->from_sampling = sampled;
    check->from_layouts = whole > sampled ? sqrt(whole * whole - sampled * sampled) : 0;
}

GateCheck check_apply(Rule rule, const GateRun *candidate, const GateRun *baseline)
{
    GateCheck check = {rule,
                       metric_read(rule.metric, candidate, candidate->result),
                       INTERVAL_UNKNOWN,
                       INTERVAL_UNKNOWN,
                       VERDICT_PASS,
                       .absent = metric_absent_structure(rule.metric, &candidate->figures)};
    if (rule.is_ceiling || isnan(check.candidate.value)) {
        judge_figure(&check, candidate);
        return check;
    }
    if (!baseline)
        return check;
    check.baseline = metric_read(rule.metric, baseline, baseline->result);
    /* The same work has the same true figures, however far apart the two estimates fell. */
    if (gate_runs_are_of_one_work(candidate, baseline))
        check.change = interval_exact(0);
    else
        judge_change(&check, candidate, baseline);
    return check;
}

void figure_append(Buffer *out, double figure)
{
    buffer_printf(out, figure >= 1e5 ? "%.0f" : "%.6g", figure);
}

static const char *const relations[] = {
    [VERDICT_PASS] = "within", [VERDICT_INCONCLUSIVE] = "astride", [VERDICT_FAIL] = "over"};

static void describe_ceiling(const GateCheck *check, Buffer *out)
{
    buffer_append_text(out, " is ");
    figure_append(out, check->candidate.value);
    if (check->candidate.low < check->candidate.high)
        buffer_printf(out, " (to within %.2f%%)", 100 * interval_half_width(check->candidate));
    bool unbounded = check->verdict == VERDICT_INCONCLUSIVE && isnan(check->candidate.high);
    buffer_printf(out, ", %s the ceiling of ",
                  unbounded ? "with no interval to set against" : relations[check->verdict]);
    figure_append(out, check->rule.allowed);
}

static void describe_change(const GateCheck *check, Buffer *out)
{
    Interval change = check->change;
    if (isnan(change.value)) {
        buffer_append_text(out, isnan(check->baseline.value) ? " is " : " rose from 0 to ");
        figure_append(out, check->candidate.value);
        return;
    }
    buffer_printf(out, " changed by %+.2f%%", 100 * change.value);
    if (change.low < change.high)
        buffer_printf(out, " (%+.2f%% to %+.2f%%)", 100 * change.low, 100 * change.high);
    if (check->unlike) {
        buffer_append_text(out, ", but the two sides may not have done the same work");
        return;
    }
    bool unbounded = check->verdict == VERDICT_INCONCLUSIVE && isnan(change.high);
    buffer_printf(out, ", %s the threshold of %g%%",
                  unbounded ? "with no interval to set against" : relations[check->verdict],
                  100 * check->rule.allowed);
}

void check_describe(const GateCheck *check, Buffer *out)
{
    buffer_append_text(out, check->rule.metric->name);
    if (isnan(check->candidate.value) && check->absent)
        buffer_printf(out,
                      " is not in the candidate's result: its machine has no %s, so set config.%s "
                      "or watch another metric",
                      check->absent, check->absent);
    else if (isnan(check->candidate.value))
        buffer_append_text(
            out, " is not in the candidate's result: choose a policy and a machine that have it");
    else if (check->verdict == VERDICT_INCOMPARABLE)
        buffer_append_text(out, " has no baseline to be compared with");
    else if (check->rule.is_ceiling)
        describe_ceiling(check, out);
    else
        describe_change(check, out);
    buffer_append_text(out, ".");
}

static cJSON *interval_to_json(Interval interval)
{
    if (isnan(interval.value))
        return cJSON_CreateNull();
    cJSON *json = cJSON_CreateObject();
    json_set_number(json, "value", interval.value);
    json_set_number(json, "low", interval.low);
    json_set_number(json, "high", interval.high);
    return json;
}

cJSON *check_to_json(const GateCheck *check)
{
    const Rule *rule = &check->rule;
    cJSON *json = cJSON_CreateObject();
    json_set_text(json, "metric", rule->metric->name);
    json_set_text(json, "kind", rule->is_ceiling ? "ceiling" : "threshold");
    json_set_text(json, "verdict", verdict_names[check->verdict]);
    json_set_number(json, "threshold", rule->is_ceiling ? NAN : rule->allowed);
    json_set_number(json, "limit",
                    rule->is_ceiling ? rule->allowed : check->baseline.value * (1 + rule->allowed));
    json_set(json, "candidate", interval_to_json(check->candidate));
    json_set(json, "baseline", interval_to_json(check->baseline));
    json_set(json, "change", interval_to_json(check->change));
    Buffer summary = {0};
    check_describe(check, &summary);
    json_set_text(json, "summary", buffer_text(&summary));
    buffer_free(&summary);
    return json;
}

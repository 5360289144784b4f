/* The default policy: one pass that samples as it goes. Functional warming counts events, a
 * regression on the samples gives each event's cost in cycles, and only the residual is sampling
 * error. On a long run warming is itself sampled, in windows. docs/methods/auto.md has the method.
 */
#include <math.h>

#include "base/counts.h"
#include "base/options/quantity.h"
#include "policy/auto/library.h"
#include "policy/auto/rate.h"
#include "policy/estimate/pairing.h"
#include "policy/registry.h"
#include "stats/portable.h"

enum {
    SLICES_IN_A_PERIOD = 16, /* a phase change is looked for after each */
    FEWEST_FOR_AN_INTERVAL = 30,
    /* The planned length at which windows begin, in good time for the first to be fast-forwarded
       to. */
    LENGTH_FOR_WINDOWS = 1 << 26,
    /* A window costs about as much as running the reference caches for this many times its warming.
     */
    WINDOW_COST = 8,
    NEW_PHASE_HALVINGS = 3, /* of the windows' period */
};

/* A new phase has begun when this much of a period is in loops that few windows have met. */
#define NEW_PHASE_SHARE 0.25

typedef struct {
    bool library;
    Variant warmup;
} AutoOptions;

typedef struct {
    PolicyRun *run;
    const AutoOptions *options;
    uint64_t seed;
    RateController controller;
    Sampler *sampler;
    TwoPhaseSample sample;
    TwoPhaseEstimate last_estimate; /* at the last rate update; zero before the first */
    uint64_t decided_until;         /* units before this position have been chosen or passed over */
    uint64_t period, window_weight;
    bool has_windows;
    uint64_t longest_gap;    /* the longest period of a unit, over the windows too */
    uint64_t measured_whole; /* instructions in units of weight 1 */
    WarmCounts slice_start;
} Pass;

static SamplerSpec spec_of(const Pass *pass)
{
    const RateController *controller = &pass->controller;
    SamplerSpec spec = sampler_spec(pass->run, &pass->options->warmup, controller->unit,
                                    controller->detailed_warming);
    spec.length = controller->expected;
    /* A cap that covers the region makes the result exact. */
    if (pass->run->budget->instructions >= controller->horizon)
        spec.adaptive = spec.audits_timing = false;
    return spec;
}

static UnitShape shape_of(const Pass *pass)
{
    return spec_of(pass).shape;
}

/* Comes as near to `position` as leaves room for the detailed warming of a unit there. */
static bool approach(Pass *pass, uint64_t position)
{
    UnitShape shape = shape_of(pass);
    position -= smaller(position, unit_cost(&shape) - shape.unit);
    return sampler_reach(pass->sampler, position) && sim_status(pass->run->sim) == SIM_RUNNING;
}

/* Measures the unit at `start` after its detailed warming, unless that would exceed the cap. Only a
 * cap shorter than the first unit truncates a unit. */
static bool measure(Pass *pass, uint64_t start)
{
    PolicyRun *run = pass->run;
    Sim *sim = run->sim;
    UnitShape shape = shape_of(pass);
    uint64_t warming = smaller(unit_detailed_warming(&shape, start), start - sim_position(sim));
    uint64_t allowance = policy_allowance(run);
    if (start && warming + smaller(shape.unit, pass->controller.horizon - start) > allowance)
        return true;
    if (!sim_warm(sim, start - warming - sim_position(sim)) ||
        !sim_detail_on_copy(sim, warming, NULL))
        return false;

    uint64_t gap = pass->window_weight * pass->period;
    double weight = (double)gap / (double)shape.unit;
    Unit unit;
    bool whole = policy_time_on_copy(run, smaller(shape.unit, allowance), weight, &unit);
    if (unit.timed.instructions)
        two_phase_add_unit(&pass->sample, weight, (double)pass->window_weight, &unit);
    pass->measured_whole += weight == 1 ? unit.timed.instructions : 0;
    pass->longest_gap = larger(pass->longest_gap, weight == 1 ? 0 : gap);
    return whole;
}

/* Measures the period's unit if it lies before `end`. */
static bool run_slice(Pass *pass, uint64_t end)
{
    uint64_t unit = pass->controller.unit, start = pass->decided_until;
    uint64_t chosen = rate_sample_position(pass->seed, start, pass->period) / unit * unit;
    pass->decided_until = end;
    sampler_set_exact(pass->sampler, pass->period == unit);
    if (start <= chosen && chosen < smaller(end, pass->controller.horizon) &&
        !measure(pass, chosen))
        return false;
    UnitShape shape = shape_of(pass);
    uint64_t stop = end - smaller(end, unit_cost(&shape) - unit);
    Sim *sim = pass->run->sim;
    return sim_warm(sim, stop - smaller(stop, sim_position(sim))) && sim_status(sim) == SIM_RUNNING;
}

static uint64_t usual_period(const Pass *pass, bool in_windows)
{
    return rate_period(&pass->controller, pass->decided_until, policy_allowance(pass->run),
                       in_windows);
}

static void update_rate(Pass *pass)
{
    RateController *controller = &pass->controller;
    if (!rate_update_is_due(controller, pass->decided_until))
        return;
    pass->last_estimate = two_phase_estimate(&pass->sample, false);
    rate_update(controller, pass->decided_until, &pass->last_estimate,
                pass->sample.units.drawn_count, sampler_shortest_skip(pass->sampler) / 2);
    *sampler_shape(pass->sampler) = shape_of(pass);
}

/* The factor by which the instructions since the last call should raise the sampling rate. */
static double phase_change(Pass *pass, uint64_t period)
{
    WarmCounts slice = warm_counts_since(pass->run->sim, &pass->slice_start);
    pass->slice_start = warm_counts_so_far(pass->run->sim);
    if (!slice.counters.instructions || !pass->last_estimate.warmed.counters.instructions)
        return 1;
    return two_phase_change(&pass->sample, &pass->last_estimate, &slice, pass->controller.unit,
                            period);
}

static bool sample_slice(Pass *pass, uint64_t usual, uint64_t window_weight, uint64_t end)
{
    double change = phase_change(pass, usual * window_weight);
    pass->period = rate_shorten_period(&pass->controller, usual, change);
    uint64_t slice = larger(pass->controller.unit, pass->period / SLICES_IN_A_PERIOD);
    return run_slice(pass, smaller((pass->decided_until / slice + 1) * slice, end));
}

/* `weight` is that of the stretch among the windows. Before there are any, the rate may be updated
 * within it. */
static bool warm_whole(Pass *pass, uint64_t end, double weight)
{
    Windows *windows = &pass->sample.windows;
    bool going = true;
    windows_open(windows, pass->decided_until);
    while (going && pass->decided_until < end) {
        if (!sampler_has_skipped(pass->sampler))
            update_rate(pass);
        going = sample_slice(pass, usual_period(pass, false), 1, end);
    }
    windows_close(windows, weight);
    return going;
}

/* Its first part informs the regression of windows. */
static bool warm_period(Pass *pass, uint64_t period)
{
    uint64_t start = pass->decided_until;
    pass->window_weight = 1;
    if (!approach(pass, start))
        return false;
    pass->slice_start = warm_counts_so_far(pass->run->sim);
    return warm_whole(pass, start + pass->controller.window, pass->has_windows) &&
           warm_whole(pass, start + period, 0);
}

static bool sample_period(Pass *pass, uint64_t period)
{
    uint64_t window = pass->controller.window, end = pass->decided_until + period;
    uint64_t start =
        rate_sample_position(pass->seed, pass->decided_until, period) / window * window;
    pass->window_weight = period / window;
    sampler_set_exact(pass->sampler, false);
    if (!approach(pass, start))
        return false;
    uint64_t usual =
        rate_period_in_window(&pass->controller, usual_period(pass, true), period / window);
    pass->slice_start = warm_counts_so_far(pass->run->sim);
    bool going = true;
    windows_open(&pass->sample.windows, start);
    for (pass->decided_until = start; going && pass->decided_until < start + window;)
        going = sample_slice(pass, usual, pass->window_weight, start + window);
    windows_close(&pass->sample.windows, (double)pass->window_weight);
    pass->decided_until = end;
    return going;
}

/* Fast-forwarding pays only if it takes half of the period. */
static uint64_t shortest_window_period(const Pass *pass)
{
    return sampler_shortest_skip(pass->sampler) + 2 * pass->controller.window;
}

/* One window alone in a phase has high leverage, and would widen the interval for good. A cap
 * could not pay for the units of more. */
static uint64_t shorten_for_new_code(const Pass *pass, uint64_t period)
{
    if (pass->sample.windows.new_code <= NEW_PHASE_SHARE || pass->run->budget->instructions)
        return period;
    for (int i = 0; i < NEW_PHASE_HALVINGS && period / 2 >= shortest_window_period(pass); i++)
        period /= 2;
    return period;
}

/* Reference caches are worth their cost while windows would have to be dense without them, or the
 * log is written anyway. Between the two thresholds nothing changes. */
static void choose_covariates(Pass *pass, uint64_t period)
{
    const RateController *controller = &pass->controller;
    Windows *windows = &pass->sample.windows;
    uint64_t warming = sampler_shortest_skip(pass->sampler) / 2 + controller->window;
    double break_even = (double)(WINDOW_COST * warming);
    bool use = windows->has_reference;
    if (!pass->has_windows)
        use = pass->has_windows =
            rate_planned_length(controller, pass->decided_until) >= LENGTH_FOR_WINDOWS;
    else if (!use)
        use = controller->window_period_for_error < break_even / 2;
    else if (sampler_has_skipped(pass->sampler) && windows->count >= SURVEY_RECENT / 2)
        use = controller->period_without_reference < 2 * break_even ||
              sampler_logs_most_of(pass->sampler, period);
    if (use == windows->has_reference)
        return;
    windows_use_reference(windows, use);
    pass->controller.period_without_reference = 0;
}

static void sample(Pass *pass)
{
    if (sampler_shortest_skip(pass->sampler) == UINT64_MAX) {
        warm_whole(pass, UINT64_MAX, 0);
        return;
    }
    for (bool going = true; going;) {
        update_rate(pass);
        uint64_t period;
        bool skips =
            rate_window_period(&pass->controller, pass->decided_until, usual_period(pass, false),
                               shortest_window_period(pass), &period) &&
            pass->sample.windows.count >= FEWEST_FOR_AN_INTERVAL;
        choose_covariates(pass, period);
        going = skips ? sample_period(pass, shorten_for_new_code(pass, period))
                      : warm_period(pass, period);
    }
}

static const char *cause_of_shortfall(const PolicyRun *run, const RunEstimate *estimate)
{
    if (run->budget->instructions)
        return "budget.instructions allowed no more in detail";
    if (run->cut_short)
        return "budget.seconds ended the run";
    double sampling_error =
        estimate->errors[ESTIMAND_CPI].sampling / COUNT_AT(estimate->counts, cycles);
    if (!run->budget->error && run_estimate_bias(estimate) > sampling_error)
        return "warming reproduces this machine poorly for this program. Setting budget.error buys "
               "the detail that makes up for it";
    return "the program changed too near its end for sampling to catch up. Setting budget.error "
           "without budget.seconds buys another pass for that";
}

/* A share s of the run escapes all units with a probability of at most exp(-s length / period). */
static double hidden_share(const Pass *pass)
{
    const PolicyRun *run = pass->run;
    return fmin(1, -portable_log(1 - run->budget->confidence) * (double)pass->longest_gap /
                       (double)sim_position(run->sim));
}

static void report_interval(const Pass *pass, const TwoPhaseEstimate *estimate)
{
    PolicyResult *result = &pass->run->result;
    size_t units = pass->sample.units.count;
    if (units < FEWEST_FOR_AN_INTERVAL) {
        run_estimate_report_counters(&estimate->whole, result);
        text_list_printf(&result->warnings,
                         "budget.instructions allowed a sample of %zu; an interval needs at least "
                         "%d units.",
                         units, FEWEST_FOR_AN_INTERVAL);
        return;
    }
    run_estimate_report(&estimate->whole, result);
    cJSON_AddNullToObject(result->details, "predictor_bias");
    json_set_number(result->details, "hidden_share", hidden_share(pass));
    pairing_report_survey(result, &pass->sample.units, &estimate->of_units,
                          &estimate->window_errors);
    double goal = rate_error_goal(&pass->controller);
    if (goal && result->half_width > goal)
        text_list_printf(&result->warnings,
                         "The interval is %.3g%% to each side where %.3g%% was wanted, because %s.",
                         100 * result->half_width, 100 * goal,
                         cause_of_shortfall(pass->run, &estimate->whole));
}

static void explain_cost(const Pass *pass)
{
    PolicyRun *run = pass->run;
    uint64_t length = sim_position(run->sim);
    RateLimits limits = rate_limits(&pass->controller, length);
    if (rate_error_goal(&pass->controller) && pass->controller.period_for_error < limits.period)
        policy_explain_cost(run, "There had to be more units, because their cycles vary more than "
                                 "their events explain.");
    if (pass->has_windows && pass->controller.window_period_for_error < limits.window_period &&
        limits.window_period > (double)shortest_window_period(pass))
        policy_explain_cost(run, "More of the run had to be warmed, because its misses vary more "
                                 "than fast-forwarding can tell.");
    sampler_report(pass->sampler);
}

static void report_exact(const Pass *pass)
{
    PolicyResult *result = &pass->run->result;
    result->known = KNOWN_CYCLES;
    result->exact = true;
    result->counters = counts_round(&result->samples.sums.timed);
    if (!pass->run->cut_short)
        text_list_printf(&result->warnings,
                         "Sampling %s instructions cannot pay under this budget, so all of them "
                         "ran in detail and the result is exact.",
                         quantity_format_rounded((double)pass->measured_whole).text);
}

/* The program may end far sooner than expected, or change so near its end that no sampling rate
 * makes up for it. If nothing limits the cost, another pass meets the goal: in the second case,
 * only that of budget.error. */
static bool needs_another_pass(const Pass *pass, const RunEstimate *estimate)
{
    const Budget *budget = pass->run->budget;
    bool is_short = sim_position(pass->run->sim) < pass->controller.expected / 2;
    return (budget->error || is_short) && !budget->instructions && !budget->seconds &&
           sim_status(pass->run->sim) == SIM_ENDED &&
           run_estimate_half_width(estimate, ESTIMAND_CPI) >
               policy_error_goal(budget) * COUNT_AT(estimate->counts, cycles);
}

/* Returns whether the run is over, and otherwise sets the controller of the `next` pass. */
static bool report(const Pass *pass, RateController *next)
{
    PolicyResult *result = &pass->run->result;
    if (!pass->sample.units.count)
        return true;
    if (pass->measured_whole == sim_counters(pass->run->sim)->instructions) {
        report_exact(pass);
        return true;
    }
    TwoPhaseEstimate estimate = two_phase_estimate(&pass->sample, true);
    if (needs_another_pass(pass, &estimate.whole)) {
        *next = rate_controller_retry(&pass->controller, pass->run->sim, &estimate.whole,
                                      pass->measured_whole);
        samples_free(&result->samples);
        return false;
    }
    json_set_count(result->details, "unit", pass->controller.unit);
    json_set_count(result->details, "period", pass->window_weight * pass->period);
    report_interval(pass, &estimate);
    explain_cost(pass);
    return true;
}

static bool make_pass(PolicyRun *run, const AutoOptions *options, uint64_t seed,
                      RateController *controller)
{
    if (!policy_begin_pass(run, "sampling"))
        return true;
    Pass pass = {run, options, seed, *controller, .window_weight = 1};
    SamplerSpec spec = spec_of(&pass);
    pass.sampler = sampler_create(run, &spec);
    pass.sample = two_phase_create(run, pass.sampler);
    sampler_begin_pass(pass.sampler);
    sample(&pass);
    bool over = report(&pass, controller);
    two_phase_free(&pass.sample);
    sampler_destroy(pass.sampler);
    return over;
}

static const Option auto_options[] = {
    {OPTION_FIELD(AutoOptions, library), OPTION_FLAG, .initial = "false",
     .help = "Sample from a checkpoint library of live-points. The first run builds it, and runs "
             "on other machines then skip the program."},
    {SAMPLER_WARMUP_OPTION(AutoOptions, "adaptive", audited_warmup_kinds)},
    {0},
};

static void run_auto(PolicyRun *run, const void *options)
{
    if (((const AutoOptions *)options)->library && auto_from_library(run))
        return;
    sim_count_by_loop(run->sim);
    uint64_t seed = random_next(&run->random);
    /* The first of several layouts has measured the length. */
    bool knows_length =
        sim_config(run->sim)->layout && !run->budget->instructions && !run->budget->seconds;
    RateController controller =
        rate_controller_create(run->budget, run->sim, knows_length ? run->length : 0);
    while (!make_pass(run, options, seed, &controller))
        continue;
}

const Policy auto_policy = {
    {.name = "auto",
     .help = "Samples in one pass, fits the samples' cycles to the events that warming counts, "
             "and measures its own bias. It has nothing to tune, and "
             "aims at 1% unless the budget says otherwise.",
     .options = auto_options,
     .size = sizeof(AutoOptions)},
    .run = run_auto,
};

#include "policy/auto/two_phase.h"

#include <math.h>

#include "policy/estimate/events.h"

#define MOST_LEVERAGE 0.1
#define MOST_LEVERAGE_FACTOR 16

/* Adjacent units are reported as one, up to position / PARTS_SHOWN instructions. */
enum { PARTS_SHOWN = 64 };

TwoPhaseSample two_phase_create(PolicyRun *run, Sampler *sampler)
{
    SurveyModel model = SURVEY_OF_EVENTS;
    model.covariates += model.disjoint = CODE_GROUPS;
    return (TwoPhaseSample){run, sampler, .units = {model, events_prices(sim_config(run->sim))},
                            .windows = {run->sim}};
}

void two_phase_free(TwoPhaseSample *sample)
{
    survey_free(&sample->units);
    windows_free(&sample->windows);
}

void two_phase_add_unit(TwoPhaseSample *sample, double weight, double window_weight,
                        const Unit *unit)
{
    Sim *sim = sample->run->sim;
    SurveyUnit added = {events_of(&unit->warmed, sim_config(sim)), (double)unit->timed.cycles,
                        weight, .clustered = window_weight > 1};
    survey_add(&sample->units, &added);
    if (added.clustered)
        windows_add_unit(&sample->windows, weight / window_weight, &added);
    Samples *samples = &sample->run->result.samples;
    samples_add(samples, unit->start, weight, &unit->timed, &unit->warmed.counters);
    function_sums_add(&samples->functions, weight, sim_costs(sim));

    Sample *last = samples->count > 1 ? &samples->items[samples->count - 2] : NULL;
    if (last && weight == 1 && last->weight == 1 &&
        last->start + last->instructions == unit->start &&
        last->instructions < unit->start / PARTS_SHOWN) {
        sample_join(last, last + 1);
        samples->count--;
    }
}

static double priced(const Covariates *prices, const WarmCounts *warmed,
                     const MachineConfig *config)
{
    Covariates events = events_of(warmed, config);
    double cycles = 0;
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        cycles += events.at[i] * prices->at[i];
    return cycles;
}

typedef struct {
    const MachineConfig *config;
    const TwoPhaseEstimate *estimate;
    Estimand estimand;
} Response;

static double priced_events(const void *context, const MeasuredWindow *window)
{
    const Response *response = context;
    return priced(&response->estimate->of_units.fit.slopes, &window->warmed, response->config);
}

static double response_of(const void *context, const MeasuredWindow *window)
{
    const Response *response = context;
    if (response->estimand == ESTIMAND_CPI)
        return priced_events(context, window) +
               survey_residual(&response->estimate->of_units.fit, &window->units);
    Counts counts = counts_of(&window->warmed.counters);
    return estimand_change(response->estimand, &counts, &response->estimate->whole.counts);
}

/* An unseen event may well cost just what its bound allows, such as nothing, and the sampling error
 * comes on top. So the two squares that are added come to (sampling + unseen)^2. */
static void add_errors(EstimandErrors *errors, const SurveyEstimate *phase)
{
    double sampling = phase->critical * sqrt(phase->variance);
    errors->sampling = sqrt(errors->sampling * errors->sampling + sampling * sampling);
    errors->unseen =
        sqrt(errors->unseen * errors->unseen + phase->unseen * (phase->unseen + 2 * sampling));
}

/* The units' regression already has the windows' priced events at their calibrated weights. This
 * gives the units' residuals those weights too, which corrects for loops that the events explain
 * poorly. The rate of windows goes by the events alone, as more units reduce the rest. */
static void regress_cycles_on_windows(const TwoPhaseSample *sample, TwoPhaseEstimate *estimate,
                                      bool final)
{
    const Windows *windows = &sample->windows;
    double confidence = sample->run->budget->confidence;
    Response response = {sim_config(sample->run->sim), estimate, ESTIMAND_CPI};
    SurveyEstimate of_events = windows_error(windows, priced_events, &response, confidence, NULL);
    estimate->of_windows = of_events;
    if (!final && windows->has_reference)
        estimate->variance_without_reference =
            windows_variance_without_reference(windows, priced_events, &response);
    if (!sampler_has_skipped(sample->sampler))
        return;
    estimate->of_windows = windows_error(windows, response_of, &response, confidence,
                                         final ? &estimate->window_errors : NULL);
    estimate->of_windows.recent_variance = of_events.recent_variance;
    COUNT_AT(estimate->whole.counts, cycles) += estimate->of_windows.total - of_events.total;
    add_errors(&estimate->whole.errors[ESTIMAND_CPI], &estimate->of_windows);
}

static void add_errors_of_misses(const TwoPhaseSample *sample, TwoPhaseEstimate *estimate)
{
    const PolicyRun *run = sample->run;
    for (Estimand estimand = ESTIMAND_MISS_RATE; estimand < ESTIMAND_COUNT; estimand++) {
        Response response = {sim_config(run->sim), estimate, estimand};
        SurveyEstimate phase =
            windows_error(&sample->windows, response_of, &response, run->budget->confidence, NULL);
        add_errors(&estimate->whole.errors[estimand], &phase);
    }
}

TwoPhaseEstimate two_phase_estimate(const TwoPhaseSample *sample, bool final)
{
    const PolicyRun *run = sample->run;
    const MachineConfig *config = sim_config(run->sim);
    bool has_skipped = sampler_has_skipped(sample->sampler);
    TwoPhaseEstimate estimate = {.warmed = has_skipped ? windows_estimate(&sample->windows)
                                                       : warm_counts_so_far(run->sim)};
    Counts warmed = counts_of(&estimate.warmed.counters);
    Covariates totals = events_of(&estimate.warmed, config);
    estimate.whole = sampler_estimate(sample->sampler, &run->result.samples, &warmed);
    estimate.of_units = survey_estimate(&sample->units, &totals, run->budget->confidence);
    if (has_skipped) {
        WarmCounts sampled = windows_weighted_sum(&sample->windows);
        totals = events_of(&sampled, config);
        estimate.of_units.unseen = survey_unseen(&sample->units, &estimate.of_units.fit, &totals);
    }

    run_estimate_set_cycles(&estimate.whole, estimate.of_units.total, 0);
    estimate.whole.errors[ESTIMAND_CPI].unseen = 0; /* the regression knows what was missed */
    add_errors(&estimate.whole.errors[ESTIMAND_CPI], &estimate.of_units);
    if (final ? has_skipped : sample->windows.count > 0)
        regress_cycles_on_windows(sample, &estimate, final);
    if (final && has_skipped)
        add_errors_of_misses(sample, &estimate);
    double *cycles = &COUNT_AT(estimate.whole.counts, cycles);
    *cycles = fmax(*cycles, COUNT_AT(warmed, instructions) / config->core.commit_width);
    sampler_correct(sample->sampler, &estimate.whole);
    return estimate;
}

static double relative_cost(const Covariates *prices, const WarmCounts *part,
                            const WarmCounts *whole, const MachineConfig *config)
{
    return priced(prices, part, config) / (double)part->counters.instructions /
           (fmax(1, priced(prices, whole, config)) / (double)whole->counters.instructions);
}

double two_phase_change(const TwoPhaseSample *sample, const TwoPhaseEstimate *estimate,
                        const WarmCounts *slice, uint64_t unit, uint64_t span)
{
    const MachineConfig *config = sim_config(sample->run->sim);
    const Covariates *prices = &sample->units.prices;
    double size = (double)slice->counters.instructions;
    Covariates typical = events_of(slice, config);
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        typical.at[i] *= (double)unit / size;
    double leverage =
        survey_leverage(&estimate->of_units.plain_fit, typical, (double)span / (double)unit);
    double costlier =
        fmax(relative_cost(prices, slice, &estimate->warmed, config),
             relative_cost(&estimate->of_units.fit.slopes, slice, &estimate->warmed, config));
    return fmax(costlier, fmin(leverage / MOST_LEVERAGE, MOST_LEVERAGE_FACTOR));
}

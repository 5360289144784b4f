#include "stats/survey.h"

#include <assert.h>
#include <math.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "stats/cholesky.h"
#include "stats/distribution.h"

enum { FEWEST_DEGREES = 8 };

/* The part of a covariate's total that is more than this many standard deviations from the sample's
 * estimate counts as unseen by the sample. It is taken in quadrature, as errors are added. */
#define UNSEEN_DEVIATIONS 3.0

static void add_equation(SurveyEquations *equations, int size, const SurveyUnit *row,
                         double fit_weight)
{
    for (int i = 0; i < size; i++) {
        double weighted = fit_weight * row->x.at[i];
        equations->xy.at[i] += weighted * row->y;
        for (int j = 0; weighted && j <= i; j++)
            equations->xx[i][j] += weighted * row->x.at[j];
    }
}

static SurveyUnit step_between(const SurveyUnit *from, SurveyUnit to)
{
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        to.x.at[i] -= from->x.at[i];
    to.y -= from->y;
    return to;
}

/* A unit's weight in the fit is the square root of its sampling weight: every unit tells as much
 * about the slopes, but they matter most where the weights are large. */
void survey_add(Survey *survey, const SurveyUnit *unit)
{
    double weight = unit->weight, fit_weight = sqrt(weight);
    add_equation(&survey->levels, survey->model.covariates, unit, fit_weight);
    if (survey->count && survey->model.step_weight) {
        SurveyUnit step = step_between(&survey->recent[(survey->count - 1) % SURVEY_RECENT], *unit);
        add_equation(&survey->steps, survey->model.covariates, &step, fit_weight);
    }
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        survey->x_sums.at[i] += weight * unit->x.at[i];
    survey->recent[survey->count++ % SURVEY_RECENT] = *unit;
    survey->y_sum += weight * unit->y;
    survey->weight_sum += weight;
    survey->fit_weight_sum += fit_weight;
    survey->squared_sum += weight * unit->y * unit->y;
    if (weight > 1) {
        survey->drawn =
            alloc_grow(survey->drawn, &survey->capacity, survey->drawn_count + 1, sizeof *unit);
        survey->drawn[survey->drawn_count++] = *unit;
    }
}

void survey_free(Survey *survey)
{
    free(survey->drawn);
}

static double dot(const Covariates *a, const Covariates *b)
{
    double sum = 0;
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        sum += a->at[i] * b->at[i];
    return sum;
}

/* The variance that the prior expects of a unit's residual, times its weight in the fit. */
static double prior_noise(const Survey *survey)
{
    double relative = survey->model.noise;
    return 1 + relative * relative * survey->squared_sum / survey->fit_weight_sum;
}

/* The ridge penalty that pulls a slope towards its prior mean. */
static double prior_weight(const Survey *survey, int covariate)
{
    double price = survey->prices.at[covariate];
    return prior_noise(survey) / (price * price);
}

static SurveyFit fit_of(const Survey *survey, double step_weight)
{
    const SurveyEquations *levels = &survey->levels, *steps = &survey->steps;
    SurveyFit fit = {.size = survey->model.covariates};
    for (int i = 0; i < fit.size; i++) {
        fit.slopes.at[i] = levels->xy.at[i] + step_weight * steps->xy.at[i];
        for (int j = 0; j <= i; j++)
            fit.lower[i * fit.size + j] = levels->xx[i][j] + step_weight * steps->xx[i][j];
        double *diagonal = &fit.lower[i * fit.size + i];
        /* The second term keeps rounding from making equal covariates singular. */
        double penalty = prior_weight(survey, i) + 1e-8 * *diagonal;
        *diagonal += penalty;
        if (i < fit.size - survey->model.disjoint)
            fit.slopes.at[i] += penalty * survey->prices.at[i] * survey->model.prior_mean;
    }
    bool solved = cholesky_solve(fit.lower, fit.slopes.at, fit.size);
    assert(solved);
    (void)solved;
    return fit;
}

static Covariates through_factor(const SurveyFit *fit, Covariates x)
{
    cholesky_forward(fit->lower, x.at, fit->size);
    return x;
}

double survey_leverage(const SurveyFit *fit, Covariates x, double weight)
{
    x = through_factor(fit, x);
    return sqrt(weight) * dot(&x, &x);
}

double survey_calibrated_weight(const SurveyEstimate *estimate, const SurveyUnit *unit)
{
    Covariates x = through_factor(&estimate->plain_fit, unit->x);
    return unit->weight + sqrt(unit->weight) * dot(&estimate->excess, &x);
}

double survey_residual(const SurveyFit *fit, const SurveyUnit *unit)
{
    return unit->y - dot(&fit->slopes, &unit->x);
}

/* A residual with a leave-one-out correction: a unit with high leverage pulls the fit towards
 * itself, and this undoes that. For the only unit of its kind that gives the error of an
 * extrapolation which is not made, so `relative_bound` limits it. A further unit is at least the
 * second of its kind, so in a forecast the leverage is at most a half. */
static double residual_of(const SurveyEstimate *estimate, const SurveyUnit *unit, bool forecasts)
{
    Covariates x = through_factor(&estimate->plain_fit, unit->x);
    double leverage = fmin(sqrt(unit->weight) * dot(&x, &x), forecasts ? 0.5 : 1);
    double plain = survey_residual(&estimate->plain_fit, unit);
    double g = 1 + dot(&estimate->excess, &x) / sqrt(unit->weight);
    double bound = estimate->model.relative_bound;
    double most = bound ? bound * fmax(fabs(unit->y), estimate->typical) : INFINITY;
    double left_out = fmax(-most, fmin(plain * leverage / fmax(1 - leverage, 1e-9), most));
    return g *
           (left_out + (unit->clustered && !forecasts ? 0 : survey_residual(&estimate->fit, unit)));
}

/* Visits the residuals in population order. */
typedef struct {
    const SurveyEstimate *estimate;
    bool forecasts;
    double weight, residual; /* of the previous unit */
} ResidualScan;

static bool follows(const ResidualScan *scan, const SurveyUnit *unit)
{
    return unit->weight == scan->weight && !scan->estimate->model.unordered;
}

/* The successive-difference estimate of the variance within a unit's stratum. The part of the
 * residual that neighbours of equal weight share is due to their phase, and adds no error to a
 * systematic sample. */
static double local_variance(ResidualScan *scan, const SurveyUnit *unit)
{
    double residual = residual_of(scan->estimate, unit, scan->forecasts);
    double step = residual - scan->residual;
    double variance = follows(scan, unit) ? step * step / 2 : residual * residual;
    *scan = (ResidualScan){scan->estimate, scan->forecasts, unit->weight, residual};
    return variance;
}

/* Where a few residuals make most of the variance, that is itself uncertain: Satterthwaite's
 * degrees of freedom then widen the interval. */
static void estimate_variance(const Survey *survey, double confidence, SurveyEstimate *estimate)
{
    ResidualScan scan = {.estimate = estimate};
    double variance = 0, squared_parts = 0;
    for (size_t i = 0; i < survey->drawn_count; i++) {
        const SurveyUnit *unit = &survey->drawn[i];
        double part = unit->weight * (unit->weight - 1) * local_variance(&scan, unit);
        variance += part;
        squared_parts += part * part;
    }
    double degrees = squared_parts ? 2 * variance * variance / squared_parts : 0;
    estimate->critical = student_critical(confidence, (uint64_t)fmax(degrees, FEWEST_DEGREES));
    /* The last stratum is incomplete, so its residual has nothing to cancel against. */
    estimate->variance = variance + scan.weight * scan.weight * scan.residual * scan.residual / 4;
}

void survey_errors(const Survey *survey, const SurveyEstimate *estimate, double *errors)
{
    ResidualScan scan = {.estimate = estimate};
    for (size_t i = 0; i < survey->drawn_count; i++) {
        const SurveyUnit *unit = &survey->drawn[i];
        double neighbour = follows(&scan, unit) ? scan.residual : 0;
        double part = unit->weight * (unit->weight - 1) * local_variance(&scan, unit);
        errors[i] = copysign(sqrt(part), scan.residual - neighbour);
    }
}

static double recent_variance(const Survey *survey, const SurveyEstimate *estimate)
{
    ResidualScan scan = {estimate, .forecasts = true};
    double variance = 0, size = 0;
    for (size_t i = survey->count - smaller(survey->count, SURVEY_RECENT); i < survey->count; i++) {
        const SurveyUnit *unit = &survey->recent[i % SURVEY_RECENT];
        variance += local_variance(&scan, unit);
        size += unit->x.at[0];
    }
    return variance / size;
}

/* How much of a covariate's total sampling variation cannot explain. All but the size are
 * judged by their rate per unit of size. */
static double unseen_amount(const Survey *survey, const Covariates *totals, int covariate)
{
    double rate = covariate ? survey->x_sums.at[covariate] / survey->x_sums.at[0] : 0;
    double variance = 0;
    for (size_t i = 0; i < survey->drawn_count; i++) {
        const SurveyUnit *unit = &survey->drawn[i];
        double deviation = unit->x.at[covariate] - rate * unit->x.at[0];
        variance += unit->weight * (unit->weight - 1) * deviation * deviation;
    }
    double expected = covariate ? rate * totals->at[0] : survey->x_sums.at[0];
    double excess = totals->at[covariate] - expected;
    return sqrt(fmax(0, excess * excess - UNSEEN_DEVIATIONS * UNSEEN_DEVIATIONS * variance));
}

/* How far the cost of an unseen event may be from the fitted slope:
 *     max(|slope|, price / 4 + prior_share * price / 2)
 * The first is for an event that other work hides altogether. prior_share is 1 if no unit had such
 * an event, and tends to 0 as more do. */
static double slope_uncertainty(const Survey *survey, const SurveyFit *fit, int covariate)
{
    double prior = prior_weight(survey, covariate);
    double prior_share = prior / (prior + survey->levels.xx[covariate][covariate]);
    double price = survey->prices.at[covariate];
    return fmax(fabs(fit->slopes.at[covariate]), price / 4 + prior_share * price / 2);
}

/* One event can be several covariates, such as a miss in each cache, so those add up. */
double survey_unseen(const Survey *survey, const SurveyFit *fit, const Covariates *totals)
{
    double sum = 0, squares = 0;
    for (int i = 0; i < fit->size; i++) {
        double part = totals->at[i]
                          ? unseen_amount(survey, totals, i) * slope_uncertainty(survey, fit, i)
                          : 0;
        if (i < fit->size - survey->model.disjoint)
            sum += part;
        else
            squares += part * part;
    }
    return sum + sqrt(squares);
}

SurveyEstimate survey_estimate(const Survey *survey, const Covariates *totals, double confidence)
{
    SurveyEstimate estimate = {survey->y_sum, .fit = fit_of(survey, survey->model.step_weight),
                               .plain_fit = fit_of(survey, 0), .model = survey->model,
                               .typical = sqrt(survey->squared_sum / survey->weight_sum)};
    /* This foretells further units, so it must come before the calibration of these. */
    estimate.recent_variance = recent_variance(survey, &estimate);
    for (int i = 0; i < survey->model.covariates; i++) {
        estimate.total += estimate.fit.slopes.at[i] * (totals->at[i] - survey->x_sums.at[i]);
        estimate.excess.at[i] = totals->at[i] - survey->x_sums.at[i];
    }
    estimate.unseen = survey_unseen(survey, &estimate.fit, totals);
    estimate.excess = through_factor(&estimate.plain_fit, estimate.excess);
    /* The slopes' own error counts either by calibration weights, or by their posterior variance.
     */
    estimate.slope_variance = prior_noise(survey) * dot(&estimate.excess, &estimate.excess);
    if (!survey->model.calibrated)
        estimate.excess = (Covariates){0};
    estimate_variance(survey, confidence, &estimate);
    estimate.variance += survey->model.calibrated ? 0 : estimate.slope_variance;
    return estimate;
}

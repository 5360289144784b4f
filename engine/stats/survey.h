/* Estimates a total from a weighted sample, helped by covariates whose totals are known exactly:
 * the generalised regression estimator of survey sampling,
 *
 *     total = sum of w y + b . (X - sum of w x).
 *
 * Only what the fit b leaves unexplained makes sampling error. Covariate 0 is a unit's size. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { SURVEY_COVARIATES = 48, SURVEY_EVENTS = 28, SURVEY_RECENT = 276 };

typedef struct {
    double at[SURVEY_COVARIATES];
} Covariates;

typedef struct {
    Covariates x;
    double y;
    double weight; /* the inverse of its inclusion probability; 1 adds no sampling error */
    /* It lies in a cluster, whose variance the caller estimates from the residuals. This survey
     * adds only what the unit's own pull on the fit hides of its residual. */
    bool clustered;
} SurveyUnit;

/* The normal equations of a least-squares fit: the sums of x x', its lower half, and of x y. */
typedef struct {
    double xx[SURVEY_COVARIATES][SURVEY_COVARIATES];
    Covariates xy;
} SurveyEquations;

/* How the slopes are fitted. A poor choice costs precision, and adds no bias. */
typedef struct {
    int covariates;     /* how many are used */
    double noise;       /* the expected relative residual of a unit: the weight of the prior */
    double prior_mean;  /* of a slope, as a share of its price */
    double step_weight; /* of the difference between neighbours, relative to a unit itself */
    /* Whether the variance uses calibration weights (Sarndal's g-weights). A unit with a rare event
     * then represents only as many such events as the population has. */
    bool calibrated;
    bool unordered; /* neighbours need not be from neighbouring strata, and so are not compared */
    /* How far units of one kind are taken to differ, relative to their value, where the sample has
     * only one; 0 for as far as that one is from the fit of the others. */
    double relative_bound;
    /* The last so many covariates count no event in common. Each is a part of an earlier one, so
     * its slope's prior has a mean of 0. */
    int disjoint;
} SurveyModel;

/* For cycles against the events that cost them. */
#define SURVEY_OF_EVENTS \
    ((SurveyModel){SURVEY_EVENTS, .noise = 0.05, .prior_mean = 0.5, .step_weight = 10})

/* Zero it, and set the first two. */
typedef struct {
    SurveyModel model;
    /* A covariate's price is a rough upper bound on its slope, such as the penalty of one miss; all
     * are positive. It bounds the cost of events that no sampled unit had. */
    Covariates prices;

    size_t count;      /* of all units */
    SurveyUnit *drawn; /* those that had a weight above 1 */
    size_t drawn_count, capacity;
    SurveyUnit recent[SURVEY_RECENT]; /* a ring buffer of the latest, of any weight */
    Covariates x_sums;                /* of w x */
    double y_sum;                     /* of w y */

    SurveyEquations levels, steps; /* of the units, and of the differences between neighbours */
    double weight_sum, fit_weight_sum, squared_sum; /* of w, of sqrt(w), and of w y^2 */
} Survey;

/* Units come in the order of the population, one from each stratum. */
void survey_add(Survey *survey, const SurveyUnit *unit);
void survey_free(Survey *survey);

/* Ridge regression. Each slope's prior has its price as its standard deviation. */
typedef struct {
    Covariates slopes;
    int size;
    double lower[SURVEY_COVARIATES * SURVEY_COVARIATES]; /* Cholesky's factor of its equations */
} SurveyFit;

/* How unlike the fit's units this one is: near 0 among many of its kind, and 1 or more alone. */
double survey_leverage(const SurveyFit *fit, Covariates x, double weight);

typedef struct {
    double total;
    /* `fit` gives the total. It may weight first differences most, which is best within a phase.
     * `plain_fit` uses the units alone, and gives their leverage. */
    SurveyFit fit, plain_fit;
    Covariates excess; /* X - sum of w x, through the plain fit's factor; 0 unless calibrated */
    SurveyModel model;
    double typical; /* the root of the mean square of y */
    double variance;
    double slope_variance; /* posterior, of the total; `variance` has it unless calibrated */
    double critical;       /* standard deviations to each side of the interval */
    double unseen;         /* the most that covariates which the sample missed may move the total */
    double recent_variance; /* of the latest units' residuals, per unit of size */
} SurveyEstimate;

/* The survey must hold a unit. A covariate whose total is 0 is a control variate, and adds nothing
 * to `unseen`. */
SurveyEstimate survey_estimate(const Survey *survey, const Covariates *totals, double confidence);

double survey_residual(const SurveyFit *fit, const SurveyUnit *unit);

/* An estimate's `unseen`, for other totals. */
double survey_unseen(const Survey *survey, const SurveyFit *fit, const Covariates *totals);

/* For a calibrated survey with no steps and no prior mean. The sum of any other count of the units,
 * each times this, is the regression estimate of its total. */
double survey_calibrated_weight(const SurveyEstimate *estimate, const SurveyUnit *unit);

/* Writes each drawn unit's part of the sampling error, with its sign. Their squares sum to the
 * variance, except for those of the last stratum and of the slopes. */
void survey_errors(const Survey *survey, const SurveyEstimate *estimate, double *errors);

/* Controls the sampling rate of `auto`, in a run of unknown length.
 *
 * Units and periods are powers of two, and start at multiples of themselves. One unit of each
 * period is measured, after detailed warming. So are windows, in periods
 * of their own. */
#pragma once

#include "policy/auto/two_phase.h"

/* The sample's position in the period that holds `position`. It is uniform in the period, and is
 * also the sample of the half-period that holds it. So of two runs with one seed, the denser has
 * all the samples of the other. */
uint64_t rate_sample_position(uint64_t seed, uint64_t position, uint64_t period);

/* The standard deviation of a phase's residuals, averaged over the run so far. */
typedef struct {
    double sum, instructions;
} MeanDeviation;

/* Each is at least 1, and divides what a pass aims at. */
typedef struct {
    double whole;    /* the error goal */
    double sampling; /* the part of it that bias leaves */
} SafetyFactors;

typedef struct {
    const Budget *budget;
    uint64_t horizon;  /* the run is no longer than this */
    uint64_t expected; /* the length that it is sampled for until it gets there, or 0 */
    SafetyFactors safety;
    uint64_t unit, detailed_warming, window;

    uint64_t next_update;
    uint64_t warmup; /* see rate_update */
    MeanDeviation of_units, of_windows, without_reference;
    double period_for_error, window_period_for_error;
    double period_alone;             /* of units, while all is warmed */
    double period_without_reference; /* that windows would need without reference caches */
    size_t drawn_by_then;            /* units, when the unit last grew */
} RateController;

/* `length` is what an earlier pass has found, or 0. */
RateController rate_controller_create(const Budget *budget, const Sim *sim, uint64_t length);

/* For another pass, after `last` has missed its goal with `estimate`, having run `exact`
 * instructions wholly in detail. */
RateController rate_controller_retry(const RateController *last, const Sim *sim,
                                     const RunEstimate *estimate, uint64_t exact);

/* The least length of run for which the rate at `position` meets the goal. */
uint64_t rate_planned_length(const RateController *controller, uint64_t position);

/* The relative half-width to meet; 0 if a cap is to be spent instead. */
double rate_error_goal(const RateController *controller);

/* Whether rate_update is due. */
bool rate_update_is_due(const RateController *controller, uint64_t position);

/* Sets the unit and the periods so that the error goal holds wherever the run may end. Each window
 * needs `warmup` instructions of functional warming. */
void rate_update(RateController *controller, uint64_t position, const TwoPhaseEstimate *estimate,
                 size_t drawn, uint64_t warmup);

/* The longest periods, however steady the run looks. They bound what can hide between samples. */
typedef struct {
    double period, window_period;
} RateLimits;

RateLimits rate_limits(const RateController *controller, uint64_t position);

/* The period from `position` on, which is the unit itself where all runs in detail. `allowance` is
 * what the cap has left. */
uint64_t rate_period(const RateController *controller, uint64_t position, uint64_t allowance,
                     bool in_windows);

/* The period of windows from `position` on, which is a multiple of it. If that is below `shortest`,
 * it gives instead how much to warm whole, and false. `period` is that of the units. */
bool rate_window_period(const RateController *controller, uint64_t position, uint64_t period,
                        uint64_t shortest, uint64_t *window_period);

/* The units' period within a window of `weight`. */
uint64_t rate_period_in_window(const RateController *controller, uint64_t period, uint64_t weight);

/* The period divided by about `phase_change`. */
uint64_t rate_shorten_period(const RateController *controller, uint64_t period,
                             double phase_change);

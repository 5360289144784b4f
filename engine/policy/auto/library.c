#include "policy/auto/library.h"

#include <math.h>

#include "base/counts.h"
#include "policy/auto/rate.h"
#include "policy/estimate/library_estimate.h"
#include "policy/estimate/pairing.h"
#include "policy/framework/library_run.h"
#include "stats/distribution.h"

/* The usual number of samples is for this standard error. */
#define USUAL_STANDARD_ERROR (0.01 / 3)

enum {
    USUAL_SAMPLES = 768,
    FEWEST_WANTED = 64,
    FEWEST_SAMPLES = 32, /* that a cap may leave */
    MOST_SAMPLES = 4096,
    LONGEST_UNIT = 1 << 14,
    SHORTEST_UNIT = 1 << 11,
    LONGEST_DETAILED_WARMING = 1 << 12,
    LENGTH_OVER_SAMPLED = 3, /* at least */
    WINDOWS_IN_A_DETAILED_WARMING = 4,
};

static size_t samples_for(const Budget *budget)
{
    if (!budget->error)
        return USUAL_SAMPLES;
    double times = USUAL_STANDARD_ERROR * normal_critical(budget->confidence) / budget->error;
    return (size_t)fmin(fmax(FEWEST_WANTED, ceil(USUAL_SAMPLES * times * times)), MOST_SAMPLES);
}

typedef struct {
    PointShape shape;
    size_t samples, audits;
} Sizes;

/* They depend on the length and the budget, and never on the machine. Where those leave too little
 * room, live-points get shorter, and then fewer. Audits may take a third of a cap. */
static Sizes sizes_for(const PolicyRun *run)
{
    Sizes sizes = {{LONGEST_DETAILED_WARMING, LONGEST_UNIT}, .samples = samples_for(run->budget)};
    uint64_t allowance = policy_allowance(run), longest = run->length / LENGTH_OVER_SAMPLED;
    for (PointShape *shape = &sizes.shape;; shape->unit /= 2) {
        shape->detailed_warming = smaller(shape->detailed_warming, shape->unit);
        sizes.audits = library_run_audits(*shape, smaller(allowance / 3, longest / 2));
        uint64_t left = allowance - sizes.audits * point_shape_audit_cost(*shape);
        size_t fitting = smaller(left, longest) / point_shape_cost(*shape);
        if (fitting >= sizes.samples || shape->unit == SHORTEST_UNIT) {
            sizes.samples = smaller(sizes.samples, fitting);
            return sizes;
        }
    }
}

static const char *obstacle_of(const PolicyRun *run, const Sizes *sizes)
{
    if (run->budget->instructions >= run->length)
        return "budget.instructions allows the whole run in detail";
    size_t fewest = run->budget->instructions ? FEWEST_SAMPLES : samples_for(run->budget);
    if (sizes->samples < fewest || !sizes->audits)
        return policy_allowance(run) < run->length / LENGTH_OVER_SAMPLED
                   ? "budget.instructions is too small for one"
                   : "the run is too short to gain from one";
    if (sizes->shape.detailed_warming <
        (uint64_t)WINDOWS_IN_A_DETAILED_WARMING * sim_config(run->sim)->core.reorder_buffer)
        return "the reorder buffer is too large for its samples' detailed warming";
    return NULL;
}

static void warn_of_shortfall(PolicyRun *run)
{
    double goal = rate_error_goal(&(RateController){.budget = run->budget});
    if (goal && run->result.half_width > goal)
        text_list_printf(&run->result.warnings,
                         "The interval is %.3g%% to each side where %.3g%% was wanted, because %s.",
                         100 * run->result.half_width, 100 * goal,
                         run->budget->instructions
                             ? "budget.instructions allowed no more in detail"
                             : "a library's samples are the same for every machine. Setting "
                               "budget.error buys a full pass where they fall short");
}

/* Audits are short, so where they find much bias there may be more that they do not. */
static const char *shortfall_of(const Budget *budget, const RunEstimate *estimate)
{
    if (budget->instructions)
        return NULL;
    double allowed = policy_error_goal(budget) * COUNT_AT(estimate->counts, cycles);
    if (budget->error && run_estimate_half_width(estimate, ESTIMAND_CPI) > allowed)
        return "the library's samples cannot meet budget.error on this machine";
    if (fabs(estimate->correction) + estimate->errors[ESTIMAND_CPI].remainder > allowed)
        return "audits found that the library rebuilds this machine's caches and predictors too "
               "poorly";
    return NULL;
}

static const char *report(void *context, const Library *library)
{
    PolicyRun *run = context;
    PolicyResult *result = &run->result;
    const Budget *budget = run->budget;
    const Design *design = library->design;
    library_add_samples(library, &result->samples);
    RunEstimate estimate = library_estimate(library, &result->samples, budget->confidence);
    Survey survey;
    SurveyEstimate fitted =
        library_regress_cycles(library, &result->samples, &estimate, &survey, budget->confidence);
    library_correct(library, &estimate, budget->confidence);
    const char *shortfall = shortfall_of(budget, &estimate);
    if (!shortfall) {
        cJSON_AddTrueToObject(result->details, "library");
        json_set_count(result->details, "unit", design->audited_shape.unit);
        json_set_count(result->details, "period", design->length / design->samples);
        run_estimate_report(&estimate, result);
        pairing_report_survey(result, &survey, &fitted, NULL);
        warn_of_shortfall(run);
    } else {
        samples_free(&result->samples);
    }
    survey_free(&survey);
    return shortfall;
}

static const char *sample(PolicyRun *run)
{
    const char *reason = library_run_obstacle(run);
    if (reason || !policy_measure_length(run))
        return reason;
    Sizes sizes = sizes_for(run);
    if ((reason = obstacle_of(run, &sizes)))
        return reason;
    Random seeds = run->random, random = {random_next(&seeds)};
    Design design = {.length = run->length};
    design_add_strata(&design, sizes.samples, sizes.shape, &random);
    design_add_audits(&design, sizes.audits, sizes.shape, &random);
    reason = library_run(run, &(LibraryRequest){&design, report, run, LIBRARY_PROFILE, UINT64_MAX});
    design_free(&design);
    return reason;
}

bool auto_from_library(PolicyRun *run)
{
    const char *reason = sample(run);
    if (!reason)
        return true;
    text_list_printf(&run->result.warnings,
                     "This is the result of a full pass and not of a library, because %s.", reason);
    cJSON_AddFalseToObject(run->result.details, "library");
    return false;
}

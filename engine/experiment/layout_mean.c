#include "experiment/layout_mean.h"

#include <math.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "experiment/result.h"
#include "sim/owner.h"
#include "stats/replicates.h"

/* Bias does not average out, so no run is coarser than the default on account of the others. */
Budget layout_mean_budget(const Definition *definition)
{
    Budget budget = definition->budget;
    if (!definition->layouts)
        return budget;
    if (budget.instructions)
        budget.instructions = larger(1, budget.instructions / definition->layouts);
    budget.error =
        fmin(budget.error * sqrt(definition->layouts), fmax(budget.error, DEFAULT_ERROR_GOAL));
    return budget;
}

static LayoutRun run_of(const PolicyResult *result)
{
    double bias = json_get_number(result->details, "unmeasured_bias");
    double sampling = fmax(0, json_get_number(result->details, "sampling_error"));
    double unseen = fmax(0, json_get_number(result->details, "unseen_error"));
    LayoutRun run = {{result->known, result->counters, result->exact,
                      .half_width = result->exact ? 0 : result->half_width},
                     .bias = bias > 0 ? bias : 0,
                     .unseen = sqrt(sampling * sampling + unseen * unseen) - sampling};
    if (!result->exact)
        memcpy(run.figures.margins, result->margins, sizeof result->margins);
    for (size_t i = 0; i < result->samples.count; i++)
        run.positions = random_next(&(Random){run.positions ^ result->samples.items[i].start});
    return run;
}

void layout_mean_add(LayoutMean *mean, PolicyRun *first, PolicyRun *run)
{
    mean->runs = alloc_grow(mean->runs, &mean->capacity, mean->count + 1, sizeof *mean->runs);
    mean->runs[mean->count++] = run_of(&run->result);
    if (run == first)
        return;
    first->measuring_seconds += run->measuring_seconds;
    first->measured += run->measured;
    Samples *samples = &run->result.samples;
    samples->count = 0; /* only the first run's are listed */
    samples_pool(&first->result.samples, samples);
}

static bool has_independent_samples(const LayoutMean *mean)
{
    for (size_t i = 1; i < mean->count; i++)
        if (mean->runs[i].positions == mean->runs->positions)
            return false;
    return true;
}

/* What the runs' scatter cannot show. With the same samples in each, that is all of their error. */
static double systematic_error(const LayoutMean *mean)
{
    bool independent = has_independent_samples(mean);
    double sum = 0;
    for (const LayoutRun *run = mean->runs; run < mean->runs + mean->count; run++) {
        double width = run->figures.half_width;
        sum += independent && run->bias + run->unseen < width ? run->bias + run->unseen : width;
    }
    return sum / (double)mean->count;
}

/* Random errors average out, if each run has drawn samples of its own. */
static double half_width_of_mean(const LayoutMean *mean, double *shrinkage)
{
    double count = (double)mean->count, bias = 0, sum = 0, squares = 0;
    bool independent = has_independent_samples(mean);
    for (const LayoutRun *run = mean->runs; run < mean->runs + mean->count; run++) {
        double random = run->figures.half_width - run->bias;
        bias += run->bias;
        sum += random;
        squares += random * random;
    }
    *shrinkage = independent ? 1 / sqrt(count) : 1;
    return (bias + (independent ? sqrt(squares) : sum)) / count;
}

static void restate_details(cJSON *details, double shrinkage)
{
    static const char *const random[] = {"sampling_error", "unseen_error", "audit_error"};
    for (size_t i = 0; i < COUNT_OF(random); i++)
        if (json_get(details, random[i]))
            json_set_number(details, random[i], shrinkage * json_get_number(details, random[i]));
    if (json_get(details, "error_groups"))
        json_set(details, "error_groups", cJSON_CreateNull());
}

void layout_mean_take(const LayoutMean *mean, PolicyResult *result)
{
    Counts sum = {0};
    memset(result->margins, 0, sizeof result->margins);
    for (const LayoutRun *run = mean->runs; run < mean->runs + mean->count; run++) {
        Counts counts = counts_of(&run->figures.counters);
        counts_add(&sum, 1 / (double)mean->count, &counts);
        for (Estimand i = 0; i < ESTIMAND_COUNT; i++)
            result->margins[i] += run->figures.margins[i] / (double)mean->count;
        result->exact &= run->figures.exact;
    }
    result->counters = counts_round(&sum);
    uint64_t *stack = result->counters.stack, stalls = 0;
    for (StackPart part = STACK_BASE + 1; part < STACK_COUNT; part++)
        stalls += stack[part];
    if (stack[STACK_BASE])
        stack[STACK_BASE] = result->counters.cycles - smaller(stalls, result->counters.cycles);
    double shrinkage;
    result->half_width = half_width_of_mean(mean, &shrinkage);
    restate_details(result->details, shrinkage);
}

/* `known` and the result are in units of the estimand's numerator. */
static double margin_of_layouts(const LayoutMean *mean, const Counters *whole, Estimand estimand,
                                double known, double confidence)
{
    Counts centre = counts_of(whole);
    double *deviations = alloc_zeroed(mean->count, sizeof *deviations);
    for (size_t i = 0; i < mean->count; i++) {
        Counts counts = counts_of(&mean->runs[i].figures.counters);
        deviations[i] = estimand_change(estimand, &counts, &centre);
    }
    double margin = replicates_excess_margin(deviations, mean->count, known, confidence);
    free(deviations);
    return margin;
}

cJSON *layout_mean_widen(const LayoutMean *mean, const Definition *definition, PolicyResult *result)
{
    double confidence = definition->budget.confidence, cycles = (double)result->counters.cycles;
    double known = result->half_width;
    double error =
        margin_of_layouts(mean, &result->counters, ESTIMAND_CPI, known * cycles, confidence) /
        cycles;
    cJSON *layouts = cJSON_CreateObject();
    json_set_count(layouts, "count", mean->count);
    json_set_number(layouts, "error", error);
    json_set_number(layouts, "systematic_error", systematic_error(mean));
    json_set(layouts, "mean", result_figures(definition, result));
    cJSON *runs = json_set(layouts, "runs", cJSON_CreateArray());
    for (size_t i = 0; i < mean->count; i++)
        cJSON_AddItemToArray(runs, result_figures(definition, &mean->runs[i].figures));

    result->exact = false;
    result->half_width = sqrt(known * known + error * error);
    for (Estimand i = ESTIMAND_MISS_RATE; i < ESTIMAND_COUNT; i++) {
        double own = result->margins[i];
        double added = margin_of_layouts(mean, &result->counters, i, own, confidence);
        result->margins[i] = sqrt(own * own + added * added);
    }
    return layouts;
}

void layout_mean_free(LayoutMean *mean)
{
    free(mean->runs);
}

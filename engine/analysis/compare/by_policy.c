#include <math.h>
#include <string.h>

#include "analysis/compare/tables.h"
#include "base/alloc.h"
#include "experiment/measured.h"

/* The figures whose errors are measured: the CPI, and then each structure's miss rate. */
enum { CPI, FIRST_RATE, FIGURES = FIRST_RATE + STRUCTURE_COUNT };

static double figure_at(const Figures *figures, size_t index)
{
    return index == CPI ? figures->cpi.value : figures->misses[index - FIRST_RATE].rate;
}

static bool have_the_same_windows(const Figures *one, const Figures *other)
{
    return *one->windows.hex && strcmp(one->windows.hex, other->windows.hex) == 0;
}

/* A run against its reference. What is not known is not finite. */
typedef struct {
    const Run *run, *reference;
    double errors[FIGURES];
    double held; /* 1 or 0 */
    double speedup;
} Measurement;

/* Of the terms that are finite. */
typedef struct {
    double sum, count, most;
} Accumulator;

static void accumulate(Accumulator *total, double term)
{
    if (isfinite(term))
        *total = (Accumulator){total->sum + term, total->count + 1, fmax(total->most, term)};
}

static double mean(Accumulator total)
{
    return total.count ? total.sum / total.count : NAN;
}

static Measurement measurement_of(const Run *run, const Run *reference)
{
    const Figures *ours = &run->figures, *theirs = &reference->figures;
    double truth = theirs->cpi.value;
    bool held = ours->cpi.low <= truth && truth <= ours->cpi.high;
    Measurement measurement = {run, reference,
                               .held = isnan(ours->cpi.low + truth) ? NAN : (double)held,
                               .speedup = theirs->cpu_seconds / ours->cpu_seconds};
    for (size_t i = 0; i < FIGURES; i++)
        measurement.errors[i] = relative_error(figure_at(ours, i), figure_at(theirs, i));
    for (size_t i = 0; have_the_same_windows(ours, theirs) && i < STRUCTURE_COUNT; i++)
        measurement.errors[FIRST_RATE + i] =
            relative_error(ours->window_rates[i], theirs->window_rates[i]);
    return measurement;
}

static cJSON *figures_to_json(const double *values)
{
    cJSON *json = cJSON_CreateObject();
    for (size_t i = 0; i < FIGURES; i++)
        cJSON_AddItemToObjectCS(json, i == CPI ? "cpi" : structure_name(i - FIRST_RATE),
                                json_number(values[i]));
    return json;
}

static cJSON *measurement_to_json(const Runs *runs, const Measurement *measurement)
{
    const Figures *figures = &measurement->run->figures;
    cJSON *json = run_heading(runs, measurement->run, FACET_METHOD);
    json_set_count(json, "seed", measurement->run->seed);
    json_set_count(json, "reference_id", (uint64_t)measurement->reference->id);
    json_set_number(json, "cpi", figures->cpi.value);
    json_set_number(json, "reference_cpi", measurement->reference->figures.cpi.value);
    json_set(json, "error", figures_to_json(measurement->errors));
    cJSON_AddBoolToObject(json, "same_windows",
                          have_the_same_windows(figures, &measurement->reference->figures));
    json_set_number(json, "estimated_error", figures->estimated_error);
    json_set(json, "held",
             isnan(measurement->held) ? cJSON_CreateNull()
                                      : cJSON_CreateBool(measurement->held > 0));
    json_set_number(json, "detailed_instructions", figures->detailed_instructions);
    json_set_number(json, "reduction", figures->reduction);
    json_set_number(json, "speedup", measurement->speedup);
    run_add_standing(json, measurement->run);
    return json;
}

static void add_errors(cJSON *row, const Accumulator *errors)
{
    double means[FIGURES], worst[FIGURES];
    for (size_t i = 0; i < FIGURES; i++) {
        means[i] = mean(errors[i]);
        worst[i] = errors[i].count ? errors[i].most : NAN;
    }
    json_set(row, "mean_error", figures_to_json(means));
    json_set(row, "worst_error", figures_to_json(worst));
}

static void add_row(cJSON *rows, const Runs *runs, const Kind *method)
{
    if (!kind_count_runs(method, run_is_counted))
        return;
    Accumulator errors[FIGURES] = {0}, held = {0}, detailed = {0}, reduction = {0}, speedup = {0};
    cJSON *row = row_start(rows, method), *listed = cJSON_CreateArray();
    for (size_t i = 0; i < method->count; i++) {
        const Run *run = method->runs[i];
        if (run->exclusion)
            continue;
        Measurement measurement = measurement_of(run, run->counterpart);
        cJSON_AddItemToArray(listed, measurement_to_json(runs, &measurement));
        if (!run->in_mean)
            continue;
        for (size_t figure = 0; figure < FIGURES; figure++)
            accumulate(&errors[figure], fabs(measurement.errors[figure]));
        accumulate(&held, measurement.held);
        accumulate(&detailed, run->figures.detailed_instructions);
        accumulate(&reduction, log(run->figures.reduction));
        accumulate(&speedup, log(measurement.speedup));
    }
    json_set_text(row, "curve", method->curve);
    json_set(row, "policy", cJSON_Duplicate(json_get(method->runs[0]->definition, "policy"), true));
    json_set(row, "budget", cJSON_Duplicate(json_get(method->runs[0]->definition, "budget"), true));
    add_errors(row, errors);
    json_set_number(row, "intervals", held.count);
    json_set_number(row, "held", held.sum);
    json_set_number(row, "detailed_instructions", round(mean(detailed)));
    json_set_number(row, "reduction", exp(mean(reduction)));
    json_set_number(row, "speedup", exp(mean(speedup)));
    cJSON_AddFalseToObject(row, "frontier");
    json_set(row, "runs", listed);
}

static void mark_frontier(cJSON *rows, ComparisonCost cost)
{
    struct {
        double error, saving;
    } *scores = alloc_zeroed((size_t)cJSON_GetArraySize(rows), sizeof *scores);
    size_t count = 0, own = 0;
    for (const cJSON *row = rows->child; row; row = row->next, count++) {
        scores[count].error = json_get_number(row, "mean_error.cpi");
        scores[count].saving = json_get_number(row, cost == COST_TIME ? "speedup" : "reduction");
    }
    for (cJSON *row = rows->child; row; row = row->next, own++) {
        bool beaten = isnan(scores[own].error);
        for (size_t rival = 0; !beaten && rival < count; rival++) {
            double closer = scores[own].error - scores[rival].error;
            double cheaper = scores[rival].saving - scores[own].saving;
            beaten = closer >= 0 && cheaper >= 0 && closer + cheaper > 0;
        }
        json_set(row, "frontier", cJSON_CreateBool(!beaten));
    }
    free(scores);
}

void match_policies(Runs *runs, const Kind *baseline)
{
    for (Run *run = runs->items; run < runs->items + runs->count; run++) {
        if (run->exclusion)
            continue;
        run->counterpart =
            baseline ? run_counterpart(runs, run, (Axes){FACET_METHOD, FACET_WORK}, baseline)
            : run_is_reference(run) ? run
                                    : run->reference;
        if (!run->counterpart && baseline)
            run_exclude(run, "the baseline, %s, has no result for the same work", baseline->title);
        else if (!run->counterpart)
            run_exclude(run,
                        "no detailed run of the same work has finished; reference=true queues one");
    }
}

cJSON *compare_policies(const Runs *runs, ComparisonCost cost, bool comparable)
{
    cJSON *rows = cJSON_CreateArray();
    for (size_t i = 0; i < runs->facets[FACET_METHOD].count; i++)
        add_row(rows, runs, &runs->facets[FACET_METHOD].kinds[i]);
    if (comparable)
        mark_frontier(rows, cost);
    return rows;
}

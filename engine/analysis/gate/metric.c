#include "analysis/gate/metric.h"

#include <pthread.h>
#include <stdio.h>

#include "base/alloc.h"
#include "base/text.h"

enum { KINDS_PER_STRUCTURE = METRIC_MISS_RATE - METRIC_MISSES + 1 };

static Metric metrics[METRIC_MISSES + KINDS_PER_STRUCTURE * STRUCTURE_COUNT] = {
    {"cycles", "cycles", METRIC_CYCLES, "cycles", "cycles", 0},
    {"cpi", "cycles per instruction", METRIC_CPI, "cycles", "cycles", 0},
    {"cycles_per_visit", "cycles per visit", METRIC_CYCLES_PER_VISIT, "cycles", "cycles", 0},
    {"instructions", "instructions", METRIC_INSTRUCTIONS, "instructions", "instructions", 0},
};

static Metric miss_metric(size_t structure, MetricKind kind, const char *suffix, const char *unit)
{
    const char *name = structure_name(structure);
    Metric metric = {
        .unit = unit, .kind = kind, .count_path = "mispredictions", .structure = structure};
    snprintf(metric.name, sizeof metric.name, "%s_%s", name, suffix);
    snprintf(metric.count, sizeof metric.count, "%s_misses", name);
    if (structure != STRUCTURE_BRANCH)
        snprintf(metric.count_path, sizeof metric.count_path, "misses.%s", name);
    return metric;
}

static void add_miss_metrics(void)
{
    Metric *next = &metrics[METRIC_MISSES];
    for (size_t i = 0; i < STRUCTURE_COUNT; i++) {
        *next++ = miss_metric(i, METRIC_MISSES, "misses", "misses");
        *next++ = miss_metric(i, METRIC_MPKI, "mpki", "misses per 1000 instructions");
        *next++ = miss_metric(i, METRIC_MISS_RATE, "miss_rate",
                              i == STRUCTURE_BRANCH ? "misses per branch" : "misses per access");
    }
}

const Metric *metric_find(const char *name, const char *field, Error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, add_miss_metrics);
    const char *names[COUNT_OF(metrics) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(metrics); i++) {
        if (text_same_name(name, metrics[i].name))
            return &metrics[i];
        names[i] = metrics[i].name;
    }
    Buffer advice = {0};
    text_suggest(&advice, name, names);
    error_format(error, ERROR_INPUT, field, "%s: there is no metric \"%.60s\". %s", field, name,
                 buffer_text(&advice));
    buffer_free(&advice);
    return NULL;
}

const char *metric_absent_structure(const Metric *metric, const Figures *figures)
{
    bool absent = metric->kind >= METRIC_MISSES && figures->has_miss_rates &&
                  !figures->misses[metric->structure].present;
    return absent ? structure_name(metric->structure) : NULL;
}

static Interval read_interval(const cJSON *object, const char *const names[3], double scale)
{
    return (Interval){scale * json_get_number(object, names[0]),
                      scale * json_get_number(object, names[1]),
                      scale * json_get_number(object, names[2])};
}

static const char *const usual_names[] = {"value", "low", "high"};

/* Gates of the first release pass on 0 misses of a structure that the machine lacks, and keep
 * doing so. A structure that was added since has no count unless it is there. */
static Interval read_misses(const Metric *metric, const Figures *whole, const cJSON *figures)
{
    static const char *const mpki_names[] = {"mpki", "mpki_low", "mpki_high"};
    const char *name = structure_name(metric->structure);
    const cJSON *rate = json_get(json_get(figures, "miss_rates"), name);
    if (metric->kind != METRIC_MISSES)
        return read_interval(rate, metric->kind == METRIC_MPKI ? mpki_names : usual_names, 1);
    const Misses *misses = &whole->misses[metric->structure];
    if (!misses->present)
        return interval_exact(structure_is_added(name) ? NAN : misses->count);
    Interval count = read_interval(rate, mpki_names, whole->instructions / 1000);
    return (Interval){round(count.value), round(count.low), round(count.high)};
}

Interval metric_read(const Metric *metric, const GateRun *run, const cJSON *figures)
{
    const Figures *whole = &run->figures;
    if (metric->kind == METRIC_INSTRUCTIONS)
        return interval_exact(whole->instructions);
    if (metric_is_timed(metric))
        return read_interval(
            json_get(figures, metric->kind == METRIC_CYCLES ? "cycles" : "cpi"), usual_names,
            metric->kind == METRIC_CYCLES_PER_VISIT ? gate_run_instructions_per_visit(run) : 1);
    /* The first release gave no bounds. Only a policy that times samples estimates misses. */
    Interval misses = read_misses(metric, whole, figures);
    bool counted = whole->exact || !figures_are_timed(whole);
    return counted && isnan(misses.high) ? interval_exact(misses.value) : misses;
}

#include "api/gates/metric.h"

#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "base/text_list.h"

// clang-format off
#define MISS_METRICS(part, per, count_path)                                                      \
    {part "_misses", "misses", part ".misses", "counters", false, part "_misses", count_path},   \
    {part "_mpki", "misses per 1000 instructions", "miss_rates." part ".mpki", NULL, false,      \
     part "_misses", count_path},                                                                \
    {part "_miss_rate", "misses per " per, "miss_rates." part ".value", NULL, false,             \
     part "_misses", count_path}
// clang-format on

static const Metric metrics[] = {
    {"cycles", "cycles", "cycles", NULL, true, "cycles", "cycles"},
    {"cpi", "cycles per instruction", "cpi", NULL, true, "cycles", "cycles"},
    {"instructions", "instructions", "instructions", NULL, false, "instructions", "instructions"},
    MISS_METRICS("l1i", "access", "misses.l1i"),
    MISS_METRICS("l1d", "access", "misses.l1d"),
    MISS_METRICS("l2", "access", "misses.l2"),
    MISS_METRICS("itlb", "access", "misses.itlb"),
    MISS_METRICS("dtlb", "access", "misses.dtlb"),
    MISS_METRICS("branch", "branch", "mispredictions"),
};

const Metric *metric_find(const char *name, const char *field, Error *error)
{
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

/* Instructions are always counted. Misses are estimated only by a policy that times samples. */
static bool is_counted(const Metric *metric, const cJSON *result)
{
    return strcmp(metric->name, "instructions") == 0 || cJSON_IsTrue(json_get(result, "exact")) ||
           !cJSON_IsObject(json_get(result, "cycles"));
}

Band metric_read(const Metric *metric, const cJSON *result)
{
    if (metric->sampled) {
        const cJSON *interval = json_get(result, metric->path);
        return (Band){json_get_number(interval, "value"), json_get_number(interval, "low"),
                      json_get_number(interval, "high")};
    }
    double value = json_get_number(result, metric->path);
    uint64_t count;
    if (metric->group &&
        json_as_count(json_get(json_get(result, metric->group), metric->path), &count))
        value = (double)count;
    return is_counted(metric, result) ? band_exact(value) : (Band){value, NAN, NAN};
}

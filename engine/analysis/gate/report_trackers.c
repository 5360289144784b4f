/* The formats of the services that keep benchmark histories of their own. */
#include <string.h>

#include "analysis/gate/checks.h"
#include "analysis/gate/reports.h"
#include "base/alloc.h"

/* The caller frees it. */
static char *title_of(const cJSON *gate, const cJSON *check)
{
    const char *benchmark = json_get_text(check, "benchmark");
    return alloc_format("%s%s%s", report_subject(gate), benchmark ? "/" : "",
                        benchmark ? benchmark : "");
}

/* The candidate's figures, by benchmark and then by metric. */
static cJSON *measures_of(const cJSON *gate)
{
    cJSON *benchmarks = cJSON_CreateObject();
    for (const cJSON *check = json_get(gate, "checks")->child; check; check = check->next) {
        if (!cJSON_IsObject(json_get(check, "candidate")))
            continue;
        char *title = title_of(gate, check);
        cJSON *measures = json_get(benchmarks, title);
        measures = measures ? measures : json_set(benchmarks, title, cJSON_CreateObject());
        free(title);
        cJSON *measure = json_set(measures, json_get_text(check, "metric"), cJSON_CreateObject());
        json_set_number(measure, "value", json_get_number(check, "candidate.value"));
        if (isnan(json_get_number(check, "candidate.low")))
            continue;
        json_set_number(measure, "lower_value", json_get_number(check, "candidate.low"));
        json_set_number(measure, "upper_value", json_get_number(check, "candidate.high"));
    }
    return benchmarks;
}

/* The format has no place for text but a benchmark's name. A warning about a base commit would make
 * a new benchmark each time, and has no bearing on the candidate's figures. */
cJSON *report_bencher(const cJSON *gate)
{
    cJSON *report = measures_of(gate);
    const cJSON *warning;
    cJSON_ArrayForEach(warning, json_get(gate, "warnings"))
    {
        char *name = alloc_format("Warning: %s", warning->valuestring);
        if (strncmp(warning->valuestring, "base_commit:", strlen("base_commit:")) != 0)
            json_set(report, name, cJSON_CreateObject());
        free(name);
    }
    return report;
}

static cJSON *benchmark_of(const cJSON *gate, const char *title, const cJSON *measure)
{
    cJSON *benchmark = cJSON_CreateObject();
    double value = json_get_number(measure, "value");
    Buffer text = {0};
    buffer_printf(&text, "%s %s", title, measure->string);
    json_set_text(benchmark, "name", buffer_text(&text));
    json_set_text(benchmark, "unit", metric_find(measure->string, "", NULL)->unit);
    json_set_number(benchmark, "value", value);
    if (json_get(measure, "upper_value")) {
        buffer_clear(&text);
        buffer_append_text(&text, "± ");
        figure_append(&text, json_get_number(measure, "upper_value") - value);
        json_set_text(benchmark, "range", buffer_text(&text));
    }
    buffer_clear(&text);
    buffer_printf(&text, "%s: %s", report_outcome(gate), json_get_text(gate, "summary"));
    const cJSON *warning;
    cJSON_ArrayForEach(warning, json_get(gate, "warnings"))
        buffer_printf(&text, "\nWarning: %s", warning->valuestring);
    json_set_text(benchmark, "extra", buffer_text(&text));
    buffer_free(&text);
    return benchmark;
}

cJSON *report_action_benchmark(const cJSON *gate)
{
    cJSON *report = cJSON_CreateArray();
    cJSON *benchmarks = measures_of(gate);
    for (const cJSON *measures = benchmarks->child; measures; measures = measures->next)
        for (const cJSON *measure = measures->child; measure; measure = measure->next)
            cJSON_AddItemToArray(report, benchmark_of(gate, measures->string, measure));
    cJSON_Delete(benchmarks);
    return report;
}

#include "analysis/gate/growth.h"

#include <string.h>

#include "analysis/compare/function_changes.h"
#include "base/alloc.h"

enum { MOST_NAMED = 10 };

/* What has changed by less than this share of the largest rise is not worth a reader's time. */
#define NEGLIGIBLE 0.02

static double sure_rise(const FunctionChange *part)
{
    return function_change_rise(part) - function_change_noise(part);
}

static int by_sure_rise(const void *first, const void *second)
{
    double a = sure_rise(first), b = sure_rise(second);
    return a > b ? -1 : a < b ? 1 : function_change_by_name(first, second);
}

static cJSON *part_to_json(const FunctionChange *part, const char *metric, double whole)
{
    cJSON *json = cJSON_CreateObject();
    char *name = *part->module ? alloc_format("%.*s (%s)", part->length, part->name, part->module)
                               : alloc_format("%.*s", part->length, part->name);
    json_set_text(json, "name", name);
    free(name);
    json_set_text(json, "metric", metric);
    json_set_number(json, "baseline", round(part->baseline.count));
    json_set_number(json, "candidate", round(part->candidate.count));
    json_set_number(json, "growth", function_change_rise(part) / whole);
    cJSON_AddBoolToObject(json, "probably_inlined", part->probably_inlined);
    return json;
}

static cJSON *rank(FunctionChange *parts, size_t count, const char *metric)
{
    cJSON *list = cJSON_CreateArray();
    if (!count)
        return list;
    double whole = 0;
    for (size_t i = 0; i < count; i++)
        whole += parts[i].baseline.count;
    qsort(parts, count, sizeof *parts, by_sure_rise);
    double least = fmax(0.5, NEGLIGIBLE * sure_rise(parts));
    for (size_t i = 0; i < count && i < MOST_NAMED && sure_rise(&parts[i]) > least; i++)
        cJSON_AddItemToArray(list, part_to_json(&parts[i], metric, whole));
    /* A caller seems to grow by what it has taken over from these. */
    for (size_t i = count, named = 0; list->child && i-- && named < MOST_NAMED;) {
        if (parts[i].probably_inlined && parts[i].baseline.count > least) {
            cJSON_AddItemToArray(list, part_to_json(&parts[i], metric, whole));
            named++;
        }
    }
    return list;
}

cJSON *growth_of_functions(const Metric *metric, const cJSON *candidate, const cJSON *baseline)
{
    FunctionChanges changes = function_changes(candidate, baseline, metric->count_path, true);
    cJSON *list = rank(changes.items, changes.count, metric->count);
    free(changes.items);
    return list;
}

cJSON *growth_of_stack(const Figures *candidate, const Figures *baseline)
{
    FunctionChange parts[STACK_COUNT];
    size_t count = 0;
    for (size_t i = 0; i < STACK_COUNT; i++) {
        parts[count] =
            (FunctionChange){stack_names[i], "", (int)strlen(stack_names[i]),
                             .candidate.count = candidate->cpi_stack[i] * candidate->instructions,
                             .baseline.count = baseline->cpi_stack[i] * baseline->instructions};
        count += !isnan(sure_rise(&parts[count]));
    }
    return rank(parts, count, "cycles");
}

const char *growth_remark(const cJSON *part)
{
    if (!cJSON_IsTrue(json_get(part, "probably_inlined")))
        return "";
    return json_get_number(part, "growth") < 0 ? " (probably inlined in the candidate)"
                                               : " (new, or probably inlined in the baseline)";
}

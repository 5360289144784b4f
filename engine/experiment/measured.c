#include "experiment/measured.h"

const char *const measured_members[] = {"complete", "cpi",     "miss_rates", "cost",
                                        "error",    "speedup", NULL};

double relative_error(double value, double reference)
{
    return value == reference ? 0 : (value - reference) / reference;
}

static bool is_complete(const cJSON *result)
{
    return cJSON_IsTrue(json_get(result, "complete"));
}

static cJSON *measured_errors(const cJSON *result, const cJSON *reference)
{
    cJSON *errors = cJSON_CreateObject();
    json_set_number(errors, "cpi",
                    relative_error(json_get_number(result, "cpi.value"),
                                   json_get_number(reference, "cpi.value")));
    const cJSON *true_rates = json_get(reference, "miss_rates");
    for (const cJSON *rate = true_rates ? true_rates->child : NULL; rate; rate = rate->next) {
        const cJSON *ours = json_get(json_get(result, "miss_rates"), rate->string);
        json_set_number(
            errors, rate->string,
            relative_error(json_get_number(ours, "value"), json_get_number(rate, "value")));
    }
    return errors;
}

void result_add_measured(cJSON *result, const cJSON *reference)
{
    if (!is_complete(result) || !is_complete(reference) ||
        !cJSON_IsTrue(json_get(reference, "exact")))
        return;
    json_set(json_get(result, "error"), "measured", measured_errors(result, reference));
    json_set_number(json_get(result, "speedup"), "measured",
                    json_get_number(reference, "cost.cpu_seconds") /
                        json_get_number(result, "cost.cpu_seconds"));
}

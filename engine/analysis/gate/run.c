#include "analysis/gate/run.h"

#include <string.h>

void gate_run_read_result(GateRun *run, const char *result)
{
    run->figures = figures_of_result(result);
    cJSON_Delete(run->result);
    run->result = result ? cJSON_Parse(result) : NULL;
}

void gate_run_free(GateRun *run)
{
    cJSON_Delete(run->definition);
    cJSON_Delete(run->failure);
    cJSON_Delete(run->result);
    *run = (GateRun){0};
}

bool gate_runs_are_of_one_work(const GateRun *a, const GateRun *b)
{
    return strcmp(a->work.hex, b->work.hex) == 0;
}

unsigned gate_run_layouts(const GateRun *run)
{
    return (unsigned)cJSON_GetArraySize(json_get_path(run->result, "layouts.runs"));
}

const cJSON *gate_run_sampled(const GateRun *run)
{
    const cJSON *mean = json_get_path(run->result, "layouts.mean");
    return mean ? mean : run->result;
}

double gate_run_instructions_per_visit(const GateRun *run)
{
    return (fmax(0, json_get_number(run->definition, "region.skip")) + run->figures.instructions) /
           json_get_number(run->result, "visits");
}

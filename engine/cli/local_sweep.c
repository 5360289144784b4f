#include "cli/local_sweep.h"

#include <string.h>

#include "analysis/sweep/plan.h"
#include "base/alloc.h"

static bool add_run(void *context, const cJSON *draft, const cJSON *values, Error *error)
{
    LocalSweep *sweep = context;
    Definition *definition = local_admit(&sweep->local, draft, error);
    if (!definition)
        return false;
    const FileNames *names = &sweep->local.composition->files.names;
    cJSON *note = cJSON_CreateObject();
    json_set(note, "file_names", file_names_of_run(names, definition, draft, values));
    cJSON_AddBoolToObject(note, "named_by_case", json_get(values, "name") != NULL);
    cJSON_AddItemToArray(sweep->notes, note);
    batch_add(&sweep->batch, &sweep->local, definition);
    sweep->run_count++;
    return true;
}

/* One for each work that wants a reference, unless the sweep has such a run of its own. */
static bool add_references(LocalSweep *sweep, Error *error)
{
    Batch *batch = &sweep->batch;
    TextMap served = {0};
    for (size_t i = 0; i < sweep->run_count; i++)
        if (definition_is_exhaustive(batch->jobs[i].definition))
            text_map_set(&served, batch->jobs[i].identities.work.hex, "");
    bool added = true;
    for (size_t i = 0; added && i < sweep->run_count; i++) {
        const BatchJob *job = &batch->jobs[i];
        if (!job->definition->reference || text_map_get(&served, job->identities.work.hex))
            continue;
        text_map_set(&served, job->identities.work.hex, "");
        cJSON *draft = definition_reference(job->definition);
        Definition *reference = local_admit(&sweep->local, draft, error);
        cJSON_Delete(draft);
        added = reference != NULL;
        if (added)
            batch_add(batch, &sweep->local, reference);
    }
    text_map_free(&served);
    return added;
}

bool local_sweep_plan(LocalSweep *sweep, Error *error)
{
    const Composition *composition = sweep->local.composition;
    SweepPlan plan;
    sweep->notes = cJSON_CreateArray();
    bool planned = sweep_plan_make(&plan, composition->draft, json_get(composition->extras, "vary"),
                                   composition->arguments->limits.sweep, error);
    plan.file_names = &composition->files.names;
    planned = planned && sweep_plan_read_options(&plan, composition->extras, error) &&
              sweep_plan_each_run(&plan, add_run, sweep, error) && add_references(sweep, error);
    sweep->skipped = cJSON_Duplicate(plan.skipped, true);
    sweep_plan_free(&plan);
    return planned;
}

cJSON *local_sweep_definitions(const LocalSweep *sweep)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < sweep->run_count; i++)
        cJSON_AddItemToArray(list, definition_to_json(sweep->batch.jobs[i].definition));
    return list;
}

bool local_sweep_run(LocalSweep *sweep, Error *error)
{
    if (!local_open_store(&sweep->local, error))
        return false;
    batch_run(&sweep->batch, &sweep->local);
    console_finish(sweep->local.console);
    return true;
}

size_t local_sweep_count_failures(const LocalSweep *sweep)
{
    size_t count = 0;
    for (size_t i = 0; i < sweep->run_count; i++)
        count += sweep->batch.jobs[i].failure != NULL;
    return count;
}

static Run run_of_job(const BatchJob *job, size_t index)
{
    const Definition *definition = job->definition;
    return (Run){.id = (int64_t)index + 1,
                 .name = definition->name,
                 .status = job->result ? "done" : "failed",
                 .failure = job->failure,
                 .seed = definition->seed,
                 .detailed = strcmp(definition->policy.kind->name, "detailed") == 0,
                 .keys = {[FACET_WORKLOAD] = job->identities.workload.hex,
                          [FACET_MACHINE] = job->identities.machine.hex,
                          [FACET_METHOD] = job->identities.method.hex,
                          [FACET_PROGRAM] = definition->binary,
                          [FACET_WORK] = job->identities.work.hex},
                 .figures = figures_of_result(job->result)};
}

/* Each run is measured against the first complete `detailed` run of its work. */
static void link_references(Runs *runs, size_t job_count)
{
    for (const Run *reference = runs->items; reference < runs->items + job_count; reference++) {
        if (!run_is_reference(reference) || !reference->figures.complete)
            continue;
        for (Run *run = runs->items; run < runs->items + runs->count; run++)
            if (!run->reference && !run->exclusion && !run_is_reference(run) &&
                strcmp(run->keys[FACET_WORK], reference->keys[FACET_WORK]) == 0)
                run->reference = reference;
    }
}

cJSON *local_sweep_compare(const LocalSweep *sweep, const ComparisonSpec *spec, Error *error)
{
    const Batch *batch = &sweep->batch;
    /* The references lie beyond its count. */
    Runs runs = {.items = alloc_zeroed(batch->count, sizeof(Run)), .count = sweep->run_count};
    for (size_t i = 0; i < batch->count; i++)
        runs.items[i] = run_of_job(&batch->jobs[i], i);
    runs_classify(&runs);
    const cJSON *note = sweep->notes->child;
    for (size_t i = 0; i < runs.count; i++, note = note->next) {
        Run *run = &runs.items[i];
        run->named_by_case = cJSON_IsTrue(json_get(note, "named_by_case"));
        if (run_needs_definition(&runs, run)) {
            run->definition = definition_to_json(batch->jobs[i].definition);
            run->file_names = cJSON_Duplicate(json_get(note, "file_names"), true);
        }
    }
    if (comparison_needs_references(&runs, spec))
        link_references(&runs, batch->count);
    cJSON *comparison = comparison_make(&runs, spec, error);
    runs_free(&runs);
    return comparison;
}

void local_sweep_free(LocalSweep *sweep)
{
    cJSON_Delete(sweep->notes);
    cJSON_Delete(sweep->skipped);
    batch_free(&sweep->batch);
    local_close(&sweep->local);
}

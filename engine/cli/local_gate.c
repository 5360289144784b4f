#include "cli/local_gate.h"

#include "analysis/gate/judge.h"
#include "analysis/gate/plan.h"
#include "base/alloc.h"
#include "cli/local.h"

static bool check_side(Local *local, const PlannedBenchmark *benchmark, GateSide side, cJSON *list,
                       Error *error)
{
    const cJSON *draft = benchmark->drafts[side];
    Definition *definition = draft ? local_admit(local, draft, error) : NULL;
    if (!draft)
        error_format(error, ERROR_INPUT, "", "with no server, it must be a program");
    if (!definition)
        return gate_plan_blame(benchmark, side, error);
    cJSON_AddItemToArray(list, definition_to_json(definition));
    definition_free(definition);
    return true;
}

static cJSON *check_first_runs(Local *local, Error *error)
{
    const Composition *composition = local->composition;
    cJSON *list = cJSON_CreateArray();
    GatePlan plan = {0};
    bool fit = gate_plan_make(&plan, composition->draft, composition->extras,
                              &composition->files.names, &composition->arguments->limits, error);
    bool needs_both = !composition->arguments->server && rules_need_baseline(&plan.rules);
    for (size_t i = 0; i < plan.count; i++)
        for (GateSide side = 0; fit && side < GATE_SIDES; side++)
            if (plan.items[i].drafts[side] || needs_both)
                fit = check_side(local, &plan.items[i], side, list, error);
    gate_plan_free(&plan);
    if (fit)
        return list;
    cJSON_Delete(list);
    return NULL;
}

typedef struct {
    Local local;      /* first, so that its callbacks and ours share a context */
    cJSON *functions; /* a table for each run so far */
    TextMap written;  /* the digest of each file that the current run wrote */
    uint64_t written_bytes;
} Runner;

/* An empty file counts for nothing on a server either. */
static void note_file(void *context, const GuestFile *file)
{
    Runner *runner = context;
    if (file->contents.size)
        text_map_set(&runner->written, file->path, hash_bytes(file->contents).hex);
    runner->written_bytes += file->contents.size;
}

static void take_written_files(Runner *runner, GateRun *run)
{
    Hasher hasher;
    hasher_init(&hasher);
    for (size_t i = 0; i < runner->written.count; i++) {
        hasher_add(&hasher, bytes_of_text(runner->written.entries[i].key));
        hasher_add(&hasher, bytes_of_text(runner->written.entries[i].value));
    }
    run->files = hasher_finish(&hasher);
    run->file_bytes = runner->written_bytes;
    text_map_free(&runner->written);
    runner->written_bytes = 0;
}

static void simulate(Runner *runner, const Definition *definition, Outcome *outcome)
{
    Local *local = &runner->local;
    Digest digest = {0};
    digest_parse(definition->binary, &digest);
    const char *name = file_names_of_digest(&local->composition->files.names, &digest);
    char *subject = alloc_format("run %d, %s", cJSON_GetArraySize(runner->functions) + 1,
                                 name ? name : definition->binary);
    local->console->subject = subject;
    local->console->pass = 0;
    RunSpec spec = local_spec(local, definition);
    spec.host.written_file = note_file;
    experiment_run(&spec, outcome);
    local->console->subject = NULL;
    free(subject);
}

static bool run_draft(void *context, const cJSON *draft, GateRun *run, Error *error)
{
    Runner *runner = context;
    Definition *definition = local_admit(&runner->local, draft, error);
    if (!definition)
        return false;
    Outcome outcome;
    simulate(runner, definition, &outcome);
    *run = (GateRun){.id = cJSON_GetArraySize(runner->functions),
                     .definition = definition_to_json(definition),
                     .failure = outcome.result ? NULL : failure_to_json(&outcome.failure),
                     .work = local_identities(&runner->local, definition).work,
                     .current = true};
    char *result = outcome.result ? json_print(outcome.result) : NULL;
    gate_run_read_result(run, result);
    take_written_files(runner, run);
    cJSON_AddItemToArray(runner->functions,
                         outcome.functions ? outcome.functions : cJSON_CreateNull());
    outcome.functions = NULL;
    free(result);
    outcome_free(&outcome);
    definition_free(definition);
    return true;
}

static cJSON *functions_of(void *context, const GateRun *run)
{
    const cJSON *table = cJSON_GetArrayItem(((Runner *)context)->functions, (int)run->id);
    return cJSON_IsObject(table) ? cJSON_Duplicate(table, true) : NULL;
}

cJSON *local_gate_run(Composition *composition, Console *console, Error *error)
{
    Runner runner = {.local = {.composition = composition, .console = console},
                     .functions = cJSON_CreateArray()};
    GateRunner callbacks = {run_draft, functions_of, &runner, &composition->arguments->limits,
                            &composition->files.names};
    cJSON *answer = check_first_runs(&runner.local, error);
    if (answer && !composition->arguments->dry_run) {
        cJSON_Delete(answer);
        answer = local_open_store(&runner.local, error)
                     ? gate_judge(composition->draft, composition->extras, &callbacks, error)
                     : NULL;
        console_finish(console);
    }
    cJSON_Delete(runner.functions);
    local_close(&runner.local);
    return answer;
}

#include "experiment/run.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/clock.h"
#include "experiment/function_table.h"
#include "experiment/inputs.h"
#include "experiment/modules.h"
#include "experiment/output_files.h"
#include "experiment/presets.h"
#include "experiment/region_check.h"
#include "experiment/result.h"
#include "policy/estimate/bounds.h"
#include "policy/registry.h"
#include "sim/owner.h"

typedef struct {
    const RunSpec *spec;
    const LoadedModules *modules;
    PolicyRun policy;
    RunRecord record;
    Hasher output_hasher;
    double wall_start, cpu_start;
    Error stop; /* why we interrupted the run, unless for budget.seconds */
} Runner;

static void pass_output(void *context, int stream, uint64_t offset, Bytes bytes)
{
    (void)offset;
    Runner *runner = context;
    if (stream == 1) {
        hasher_add(&runner->output_hasher, bytes);
        runner->record.output_bytes += bytes.size;
    } else {
        runner->record.error_bytes += bytes.size;
    }
    const RunHost *host = &runner->spec->host;
    if (host->output)
        host->output(host->context, stream, bytes);
}

static bool report_progress(const Runner *runner, uint64_t position)
{
    const RunHost *host = &runner->spec->host;
    const PolicyRun *run = &runner->policy;
    uint64_t length = run->length ? run->length : runner->spec->definition->region.length;
    Progress progress = {.phase = run->phase,
                         .pass = run->passes,
                         .position = position,
                         .length = length,
                         .fraction = length ? fmin(1, (double)position / (double)length) : NAN};
    return !host->progress || host->progress(host->context, &progress);
}

static bool watch(void *context, uint64_t position, const SimCost *cost)
{
    (void)cost;
    Runner *runner = context;
    if (modules_have_failed(runner->modules, &runner->stop))
        return false;
    if (!report_progress(runner, position))
        return error_set(&runner->stop, ERROR_CANCELLED, "the run was cancelled");

    PolicyRun *run = &runner->policy;
    double elapsed = clock_seconds(CLOCK_MONOTONIC) - runner->wall_start;
    run->time_spent = run->budget->seconds ? elapsed / run->budget->seconds : 0;
    if (run->time_spent >= 1) {
        run->cut_short = true;
        return false;
    }
    uint64_t limit = runner->spec->limits->run_time;
    return elapsed <= (double)limit ||
           error_set(&runner->stop, ERROR_LIMIT,
                     "the run was stopped at the run time limit of %" PRIu64 " seconds; set "
                     "region.length, or set budget.seconds for a result of the part that it covers",
                     limit);
}

static Sim *create_sim(Runner *runner, const GuestSpec *guest, Error *error)
{
    const Definition *definition = runner->spec->definition;
    const Region *region = &definition->region;
    SimSpec spec = {
        .guest = guest,
        .config = &definition->config,
        .region = {region->skip, region->length ? region->length : SIM_TO_END, region->warm,
                   region->function, region->marks},
        .output = {pass_output, runner},
        .watcher = {watch, runner},
        .interpret = runner->spec->interpret,
    };
    return sim_create(&spec, error);
}

static void describe_failure(const Sim *sim, Failure *failure)
{
    failure->error = *sim_error(sim);
    const GuestEnding *ending = &sim_guest(sim)->ending;
    if (ending->state != GUEST_SIGNALLED && ending->state != GUEST_STOPPED)
        return;
    failure->signal = ending->signal;
    failure->signal_name = ending->signal_name;
    failure->pc = ending->pc;
    snprintf(failure->function, sizeof failure->function, "%s", ending->function);
}

static void fill_outcome(Runner *runner, Outcome *outcome)
{
    PolicyRun *run = &runner->policy;
    if (modules_have_failed(runner->modules, &outcome->failure.error))
        return;
    if (sim_status(run->sim) == SIM_FAILED) {
        describe_failure(run->sim, &outcome->failure);
        return;
    }
    outcome->failure.error = runner->stop.kind != ERROR_NONE ? runner->stop : run->failure;
    if (outcome->failure.error.kind != ERROR_NONE)
        return;
    counters_bound_by_wholes(&run->result.counters);
    if (!run->result.function_counts.count)
        sim_function_counts(run->sim, &run->result.function_counts);
    outcome->functions = function_table(run);
    runner->record.cpu_seconds =
        clock_seconds(CLOCK_PROCESS_CPUTIME_ID) - runner->cpu_start - sim_idle_seconds(run->sim);
    runner->record.wall_seconds = clock_seconds(CLOCK_MONOTONIC) - runner->wall_start;
    runner->record.output_digest = hasher_finish(&runner->output_hasher);
    outcome->result = result_to_json(runner->spec->definition, run, &runner->record);
    outcome->samples = result_samples(run);
}

static bool find_preset(const char *name, MachineConfig *config, Error *error)
{
    const Preset *preset = preset_find(name, error);
    if (preset)
        *config = preset_config(preset);
    return preset != NULL;
}

static Profiles profiles_for(const RunSpec *spec)
{
    if (!spec->store.get)
        return (Profiles){0};
    Definition program = *spec->definition;
    program.input.args = (TextList){0};
    program.input.standard_input = NULL;
    program.region.skip = 0;
    return (Profiles){spec->store,
                      .subject =
                          definition_execution_id(spec->definition, spec->libraries, spec->limits),
                      .program = definition_execution_id(&program, spec->libraries, spec->limits)};
}

static void simulate(const RunSpec *spec, const GuestSpec *guest, const LoadedModules *modules,
                     Outcome *outcome)
{
    const Definition *definition = spec->definition;
    Runner runner = {
        .spec = spec,
        .modules = modules,
        .policy = {.budget = &definition->budget, .random = {definition->seed}},
        .wall_start = clock_seconds(CLOCK_MONOTONIC),
        .cpu_start = clock_seconds(CLOCK_PROCESS_CPUTIME_ID),
    };
    hasher_init(&runner.output_hasher);
    PolicyRun *run = &runner.policy;
    run->sim = create_sim(&runner, guest, &outcome->failure.error);
    if (!run->sim)
        return;

    run->find_preset = find_preset;
    run->threads = spec->threads;
    sim_set_threads(run->sim, spec->threads);
    run->take_file = spec->host.written_file;
    run->file_context = spec->host.context;
    run->profiles = profiles_for(spec);
    run->result = policy_result_create();
    policy_of(&definition->policy)->run(run, definition->policy.values);
    fill_outcome(&runner, outcome);
    modules_add_logs(modules, &run->result.files);
    if (spec->host.written_file)
        output_files_deliver(sim_guest(run->sim), &run->result.files, &spec->host);
    policy_result_free(&run->result);
    profiles_free(&run->profiles);
    sim_destroy(run->sim);
}

static void simulate_with_modules(RunSpec spec, const GuestSpec *guest, Outcome *outcome)
{
    Definition definition = *spec.definition;
    spec.definition = &definition;
    LoadedModules modules;
    if (modules_load(&spec, &definition.config, &modules, &outcome->failure.error)) {
        simulate(&spec, guest, &modules, outcome);
    } else if (spec.host.written_file) {
        TextMap logs = {0};
        modules_add_logs(&modules, &logs);
        output_files_deliver(NULL, &logs, &spec.host);
        text_map_free(&logs);
    }
    modules_unload(&modules);
}

bool experiment_run(const RunSpec *spec, Outcome *outcome)
{
    *outcome = (Outcome){0};
    Inputs inputs;
    if (inputs_gather(spec, &inputs, &outcome->failure.error) &&
        region_check(&spec->definition->region, &inputs.spec, &outcome->failure.error))
        simulate_with_modules(*spec, &inputs.spec, outcome);
    inputs_free(&inputs);
    return outcome->result != NULL;
}

void outcome_free(Outcome *outcome)
{
    cJSON_Delete(outcome->result);
    cJSON_Delete(outcome->samples);
    cJSON_Delete(outcome->functions);
    *outcome = (Outcome){0};
}

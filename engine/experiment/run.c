#include "experiment/run.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/clock.h"
#include "experiment/clock_check.h"
#include "experiment/function_table.h"
#include "experiment/inputs.h"
#include "experiment/layout_mean.h"
#include "experiment/modules.h"
#include "experiment/output_files.h"
#include "experiment/presets.h"
#include "experiment/region_check.h"
#include "experiment/result.h"
#include "guest/loader/layout.h"
#include "policy/estimate/bounds.h"
#include "policy/registry.h"
#include "sim/owner.h"

/* The policy's run in one layout, or on the program as linked. It must stay where it is. */
typedef struct {
    PolicyRun run;
    MachineConfig config;
    Layout *layout;
} Simulation;

typedef struct {
    const RunSpec *spec;
    const GuestSpec *guest;
    const LoadedModules *modules;
    Budget budget;      /* of each simulation */
    Simulation first;   /* whose output is the experiment's, and whose result becomes it */
    PolicyRun *current; /* the first's, or a later layout's */
    LayoutMean mean;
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
    const PolicyRun *run = runner->current;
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

    PolicyRun *run = runner->current;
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

static bool has_failed(const Runner *runner, const PolicyRun *run, Failure *failure)
{
    if (modules_have_failed(runner->modules, &failure->error))
        return true;
    if (run->sim && sim_status(run->sim) == SIM_FAILED)
        describe_failure(run->sim, failure);
    else
        failure->error = runner->stop.kind != ERROR_NONE ? runner->stop : run->failure;
    return failure->error.kind != ERROR_NONE;
}

static bool find_preset(const char *name, MachineConfig *config, Error *error)
{
    const Preset *preset = preset_find(name, error);
    if (preset)
        *config = preset_config(preset);
    return preset != NULL;
}

/* A profile that was measured in one layout would not hold in the next. */
static Profiles profiles_for(const RunSpec *spec)
{
    if (!spec->store.get || spec->definition->layouts)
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

/* Later layouts draw samples of their own, and carry on the count of passes. */
static bool simulation_run(Runner *runner, Simulation *simulation, uint64_t number,
                           Failure *failure)
{
    const RunSpec *spec = runner->spec;
    const Definition *definition = spec->definition;
    const Region *region = &definition->region;
    const PolicyRun *first = &runner->first.run;
    simulation->config = definition->config;
    if (definition->layouts)
        simulation->config.layout = simulation->layout =
            layout_create(runner->guest->binary, number);
    PolicyRun *run = runner->current = &simulation->run;
    *run = (PolicyRun){
        .budget = &runner->budget,
        .random = {definition->seed ^ (number ? random_next(&(Random){number}) : 0)},
        .profiles = profiles_for(spec),
        .threads = spec->threads,
        .find_preset = find_preset,
        .take_file = number ? NULL : spec->host.written_file,
        .file_context = spec->host.context,
        .result = policy_result_create(),
        .passes = first->passes,
        .length = first->result.counters.instructions,
    };
    SimSpec sim = {
        .guest = runner->guest,
        .config = &simulation->config,
        .region = {region->skip, region->length ? region->length : SIM_TO_END, region->warm,
                   region->function, region->marks},
        .output = {number ? NULL : pass_output, runner},
        .watcher = {watch, runner},
        .interpret = spec->interpret,
    };
    run->sim = sim_create(&sim, &run->failure);
    if (run->sim) {
        sim_set_threads(run->sim, spec->threads);
        policy_of(&definition->policy)->run(run, definition->policy.values);
        counters_bound_by_wholes(&run->result.counters);
    }
    runner->current = &runner->first.run;
    return !has_failed(runner, run, failure);
}

static void simulation_free(Simulation *simulation)
{
    policy_result_free(&simulation->run.result);
    profiles_free(&simulation->run.profiles);
    sim_destroy(simulation->run.sim);
    layout_destroy(simulation->layout);
}

/* A layout whose run budget.seconds cuts short is left out. */
static bool run_other_layouts(Runner *runner, Failure *failure)
{
    PolicyRun *first = &runner->first.run;
    uint32_t layouts = first->result.known >= KNOWN_EVENTS ? runner->spec->definition->layouts : 0;
    if (layouts)
        layout_mean_add(&runner->mean, first, first);
    bool ran = true;
    for (uint32_t number = 1; ran && number < layouts && !first->cut_short; number++) {
        Simulation other = {0};
        if ((ran = simulation_run(runner, &other, number, failure))) {
            sim_add_cost(first->sim, sim_cost(other.run.sim));
            runner->cpu_start += sim_idle_seconds(other.run.sim);
            first->passes = other.run.passes;
            first->cut_short = other.run.cut_short;
        }
        if (ran && !first->cut_short)
            layout_mean_add(&runner->mean, first, &other.run);
        simulation_free(&other);
    }
    return ran;
}

static void fill_outcome(Runner *runner, Outcome *outcome)
{
    const Definition *definition = runner->spec->definition;
    PolicyRun *run = &runner->first.run;
    cJSON *clock_check = definition->clock_check && !run->cut_short ? clock_check_run(run) : NULL;
    if (has_failed(runner, run, &outcome->failure)) {
        cJSON_Delete(clock_check);
        return;
    }
    if (!run->result.function_counts.count)
        sim_function_counts(run->sim, &run->result.function_counts);
    bool averages = runner->mean.count > 1;
    if (averages)
        layout_mean_take(&runner->mean, &run->result);
    outcome->functions = function_table(run);
    cJSON *layouts = averages ? layout_mean_widen(&runner->mean, definition, &run->result) : NULL;

    runner->record.cpu_seconds =
        clock_seconds(CLOCK_PROCESS_CPUTIME_ID) - runner->cpu_start - sim_idle_seconds(run->sim);
    runner->record.wall_seconds = clock_seconds(CLOCK_MONOTONIC) - runner->wall_start;
    runner->record.output_digest = hasher_finish(&runner->output_hasher);
    runner->record.binary = definition_binary_digest(definition);
    runner->record.libraries = runner->spec->libraries;
    outcome->result = result_to_json(definition, run, &runner->record);
    if (layouts)
        json_set(outcome->result, "layouts", layouts);
    if (clock_check)
        json_set(outcome->result, "clock_check", clock_check);
    outcome->samples = result_samples(run);
}

static void simulate(const RunSpec *spec, const GuestSpec *guest, const LoadedModules *modules,
                     Outcome *outcome)
{
    Runner runner = {
        .spec = spec,
        .guest = guest,
        .modules = modules,
        .budget = layout_mean_budget(spec->definition),
        .wall_start = clock_seconds(CLOCK_MONOTONIC),
        .cpu_start = clock_seconds(CLOCK_PROCESS_CPUTIME_ID),
    };
    hasher_init(&runner.output_hasher);
    if (simulation_run(&runner, &runner.first, 0, &outcome->failure) &&
        run_other_layouts(&runner, &outcome->failure))
        fill_outcome(&runner, outcome);
    PolicyRun *run = &runner.first.run;
    modules_add_logs(modules, &run->result.files);
    if (run->sim && spec->host.written_file)
        output_files_deliver(sim_guest(run->sim), &run->result.files, &spec->host);
    simulation_free(&runner.first);
    layout_mean_free(&runner.mean);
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

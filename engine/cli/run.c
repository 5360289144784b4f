/* `axpsim run`: one experiment, here or on a server. */
#include "cli/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/heap.h"
#include "cli/commands.h"
#include "cli/local.h"
#include "cli/missing_files.h"
#include "cli/outputs.h"
#include "cli/remote/experiment.h"
#include "cli/summary.h"
#include "experiment/measured.h"

typedef struct {
    Local local; /* first, so that its callbacks and ours share a context */
    const Arguments *arguments;
    const Variant *policy; /* replaces the definition's, unless NULL */
    Composition composition;
    Console console;
    OutputFolder folder;
    MissingFiles missing;
    Outcome outcome;
    cJSON *failure; /* as failure_to_json gives it, if there is no result */
} Session;

static void show_output(void *context, int stream, Bytes bytes)
{
    console_write(&((Session *)context)->console, stream, bytes);
}

static void save_file(void *context, const GuestFile *file)
{
    output_folder_save(&((Session *)context)->folder, file);
}

/* The result is kept even if its reference run fails; it then gains a warning. */
static void measure_against_reference(Session *session, const Definition *measured)
{
    cJSON *result = session->outcome.result;
    cJSON *draft = definition_reference(measured);
    Outcome reference = {0};
    Definition *definition =
        definition_parse(draft, &session->arguments->limits, &reference.failure.error);
    if (definition && local_run(&session->local, definition, &reference)) {
        result_add_measured(result, reference.result);
    } else {
        Error *error = &reference.failure.error;
        error_format(error, error->kind, "", "The reference run failed: %s", error->message);
        cJSON_AddItemToArray(json_get(result, "warnings"), json_text(error->message));
    }
    outcome_free(&reference);
    definition_free(definition);
    cJSON_Delete(draft);
}

static void simulate(Session *session, const Definition *definition)
{
    RunSpec spec = local_spec(&session->local, definition);
    spec.host.output = show_output;
    spec.host.written_file = save_file;
    missing_files_init(&session->missing, definition);
    spec.source = &session->missing.source;
    if (!experiment_run(&spec, &session->outcome))
        session->failure = failure_to_json(&session->outcome.failure);
    else if (definition->reference && !session->policy)
        measure_against_reference(session, definition);
}

static int report_error(const Error *error)
{
    fprintf(stderr, "axpsim: %s\n", error->message);
    return EXIT_OWN_ERROR;
}

/* Returns the exit status that the outcome calls for. */
static int report_outcome(const Session *session, const char *policy, const char *preset)
{
    const Outcome *outcome = &session->outcome;
    if (!outcome->result) {
        double signal = json_get_number(session->failure, "signal");
        fprintf(stderr, "axpsim: %s\n", json_get_text(session->failure, "message"));
        return isnan(signal) ? EXIT_OWN_ERROR : EXIT_SIGNAL_BASE + (int)signal;
    }
    if (!session->arguments->quiet)
        summary_print(stderr, policy, preset, outcome->result);
    summary_print_functions(stderr, outcome->result, outcome->functions,
                            session->arguments->hottest);
    summary_print_warnings(stderr, outcome->result);
    double code = json_get_number(outcome->result, "guest.exit_code");
    return isnan(code) ? EXIT_SUCCESS : (int)code;
}

/* A failure is written too, so that a script never reads the result of an earlier run. */
static bool save_documents(const Session *session, Error *error)
{
    const Outcome *outcome = &session->outcome;
    const char *result_path = session->arguments->result_path;
    const char *samples_path = session->arguments->samples_path;
    const char *functions_path = session->arguments->functions_path;
    cJSON *failure = cJSON_CreateObject();
    cJSON_AddItemReferenceToObject(failure, "failure", session->failure);
    const cJSON *result = outcome->result ? outcome->result : failure;
    const cJSON *samples = outcome->samples ? outcome->samples : failure;
    const cJSON *functions = outcome->functions ? outcome->functions : failure;
    bool saved = (!result_path || output_json(result_path, result, error)) &&
                 (!samples_path || output_samples(samples_path, samples, error)) &&
                 (!functions_path || output_json(functions_path, functions, error));
    cJSON_Delete(failure);
    return saved;
}

static int report(Session *session, const char *policy, const char *preset)
{
    console_finish(&session->console);
    int status = report_outcome(session, policy, preset);
    missing_files_print_hints(stderr, &session->missing);
    const OutputFolder *folder = &session->folder;
    if (folder->saved && !session->arguments->output_folder)
        fprintf(stderr, "axpsim: the program wrote %zu %s, saved in %s; --output names a folder\n",
                folder->saved, folder->saved == 1 ? "file" : "files", folder->path);
    if (folder->error.kind != ERROR_NONE)
        status = report_error(&folder->error);
    if (session->console.write_error) {
        fprintf(stderr, "axpsim: cannot write the program's output: %s\n",
                strerror(session->console.write_error));
        status = EXIT_OWN_ERROR;
    }
    Error error;
    return save_documents(session, &error) ? status : report_error(&error);
}

static int print_definition(const Definition *definition, Error *error)
{
    for (size_t i = 0; i < definition->warnings.count; i++)
        fprintf(stderr, "axpsim: warning: %s\n", definition->warnings.items[i]);
    cJSON *canonical = definition_to_json(definition);
    bool printed = output_json("-", canonical, error);
    cJSON_Delete(canonical);
    return command_status(printed);
}

static int run_definition(Session *session, Definition *definition, Error *error)
{
    if (session->arguments->dry_run)
        return local_check_code(&session->local, definition, error)
                   ? print_definition(definition, error)
                   : COMMAND_FAILED;
    if (!local_check_binary(&session->local, definition, error) ||
        !local_open_store(&session->local, error) ||
        !output_folder_open(&session->folder, session->arguments->output_folder, error))
        return COMMAND_FAILED;
    Variant own_policy = definition->policy;
    if (session->policy)
        definition->policy = *session->policy;
    simulate(session, definition);
    int status = report(session, definition->policy.kind->name, definition->preset);
    definition->policy = own_policy;
    return status;
}

static int run_here(Session *session, Error *error)
{
    Composition *composition = &session->composition;
    Definition *definition = compose_definition(composition, composition->draft, error);
    int status = definition ? run_definition(session, definition, error) : COMMAND_FAILED;
    definition_free(definition);
    return status;
}

static int run_on_server(Session *session, Error *error)
{
    if (!output_folder_open(&session->folder, session->arguments->output_folder, error))
        return COMMAND_FAILED;
    compose_default_name(&session->composition);
    cJSON *experiment = remote_experiment_run(&session->composition, &session->console,
                                              &session->folder, &session->outcome, error);
    if (!experiment)
        return COMMAND_FAILED;
    session->failure = cJSON_DetachItemFromObject(experiment, "failure");
    int status = report(session, json_get_text(experiment, "definition.policy.name"),
                        json_get_text(experiment, "definition.config.preset"));
    cJSON_Delete(experiment);
    return status;
}

/* Finds all that can be wrong before the run, so that no long run is wasted. */
static int run_session(Session *session, char **program, Error *error)
{
    const Arguments *arguments = session->arguments;
    if (!compose(&session->composition, program, error) ||
        !output_check_path(arguments->result_path, error) ||
        !output_check_path(arguments->samples_path, error) ||
        !output_check_path(arguments->functions_path, error))
        return COMMAND_FAILED;
    return arguments->server && !arguments->dry_run ? run_on_server(session, error)
                                                    : run_here(session, error);
}

int run_under_policy(const Arguments *arguments, char **program, const Variant *policy,
                     Error *error)
{
    heap_use_huge_pages();
    Session session = {.local = {.composition = &session.composition, .console = &session.console},
                       .arguments = arguments,
                       .policy = policy,
                       .composition = {.arguments = arguments},
                       .console = console_open(arguments->quiet)};
    int status = run_session(&session, program, error);
    cJSON_Delete(session.failure);
    outcome_free(&session.outcome);
    output_folder_close(&session.folder);
    missing_files_free(&session.missing);
    local_close(&session.local);
    composition_free(&session.composition);
    return status;
}

static int run(const void *arguments, char **program, Error *error)
{
    return run_under_policy(arguments, program, NULL, error);
}

const Command run_command = {
    .name = "run",
    .summary = "Simulates a program, here or on a server.",
    .details =
        "BINARY is an Alpha program, or example:NAME. Its output passes through, and a summary\n"
        "goes to standard error. Options come before BINARY; what follows is the program's.",
    .epilogue =
        "Examples:\n"
        "  axpsim run example:compress 10\n"
        "  axpsim run --config wide8 --set config.l1d.size=32KB --set budget.error=1% a.out\n"
        "  axpsim run --policy detailed --set region.skip=200M --set region.length=50M a.out\n"
        "  axpsim run --dir inputs --stdin book.txt --json result.json a.out -9\n\n"
        "`axpsim presets`, `policies`, `options` and `examples` list the choices.\n"
        "The exit status is the program's, 128 plus the signal if it faults, or 125 for an error\n"
        "of axpsim's own.",
    .options = argument_options,
    .size = sizeof(Arguments),
    .operand = {OPERAND_PROGRAM, .usage = "BINARY [ARG]..."},
    .refuses_repeats = true,
    .takes_abbreviations = true,
    .run = run,
};

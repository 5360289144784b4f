/* `axpsim sweep`: a run for each combination of some values, and their comparison. */
#include <inttypes.h>
#include <stdio.h>

#include "base/options/option_row.h"
#include "cli/commands.h"
#include "cli/local_sweep.h"
#include "cli/outputs.h"
#include "cli/remote/job.h"

enum { AS_JSON, AS_CSV, AS_MARKDOWN };
static const char *const comparison_format_names[] = {"json", "csv", "markdown", NULL};
static const ExtraField sweep_fields[] = {{"vary", EXTRA_LISTS}, {"skip_invalid", EXTRA_TEXT}, {0}};

typedef struct {
    Arguments run;
    unsigned format, cost;
    char *by, *baseline;
    bool skip_invalid;
} SweepArguments;

static const Option sweep_options[] = {
    {OPTION_FIELD(SweepArguments, format), OPTION_CHOICE, .choices = comparison_format_names,
     .initial = "markdown", .help = "How to print the comparison."},
    {OPTION_FIELD(SweepArguments, by), OPTION_TEXT, .choices = comparison_by_names,
     .help = "What each row stands for. The default goes by what varies."},
    {OPTION_FIELD(SweepArguments, baseline), OPTION_TEXT, .unit = "TITLE",
     .help = "The row that the others are set against."},
    {OPTION_FIELD(SweepArguments, cost), OPTION_CHOICE, .choices = comparison_cost_names,
     .initial = "time", .help = "The cost that decides the Pareto frontier of policies."},
    {OPTION_NAMED("skip-invalid", SweepArguments, skip_invalid), OPTION_FLAG,
     .help = "List the combinations whose settings are invalid, and run the rest."},
    {.members = multiple_run_options},
};

typedef struct {
    const SweepArguments *arguments;
    ComparisonBy by;
    Composition composition;
    Console console;
    LocalSweep here;
    RemoteJob remote; /* instead, with --server */
} Sweep;

static bool read_by(const SweepArguments *arguments, ComparisonBy *by, Error *error)
{
    static const Option row = {"by", 0, sizeof *by, OPTION_CHOICE, .choices = comparison_by_names};
    *by = BY_WHAT_VARIES;
    return !arguments->by || option_parse(&row, by, arguments->by, error) ||
           error_set(error, ERROR_INPUT, "--by: %s", error->message);
}

/* One policy with no reference leaves the usual comparison empty. That by config has each CPI. */
static bool turn_to_configs(Sweep *sweep, const cJSON *comparison)
{
    if (sweep->by != BY_WHAT_VARIES || cJSON_GetArraySize(json_get(comparison, "rows")) ||
        !cJSON_HasObjectItem(json_get(comparison, "shared"), "policy.name"))
        return false;
    sweep->by = BY_CONFIG;
    return true;
}

static bool print_from_here(Sweep *sweep, const char *baseline, Error *error)
{
    const SweepArguments *arguments = sweep->arguments;
    ComparisonSpec spec = {sweep->by, (ComparisonCost)arguments->cost, baseline};
    cJSON *comparison = local_sweep_compare(&sweep->here, &spec, error);
    if (turn_to_configs(sweep, comparison)) {
        cJSON_Delete(comparison);
        spec.by = sweep->by;
        comparison = local_sweep_compare(&sweep->here, &spec, error);
    }
    if (!comparison)
        return false;
    Buffer text = {0};
    if (arguments->format == AS_JSON) {
        char *json = json_print_indented(comparison);
        buffer_printf(&text, "%s\n", json);
        free(json);
    } else {
        (arguments->format == AS_CSV ? comparison_to_csv : comparison_to_markdown)(&text,
                                                                                   comparison);
    }
    bool printed =
        output_report(buffer_bytes(&text), comparison, arguments->run.result_path, error);
    buffer_free(&text);
    cJSON_Delete(comparison);
    return printed;
}

static bool print_from_server(Sweep *sweep, const char *baseline, Error *error)
{
    const SweepArguments *arguments = sweep->arguments;
    Client *client = &sweep->remote.client;
    Buffer path = {0}, text = {0};
    buffer_printf(&path, "/v1/compare?sweep=%" PRIu64 "&cost=%s", sweep->remote.id,
                  comparison_cost_names[arguments->cost]);
    if (arguments->by)
        buffer_printf(&path, "&by=%s", comparison_by_names[sweep->by]);
    if (baseline) {
        buffer_append_text(&path, "&baseline=");
        client_escape(client, baseline, &path);
    }
    cJSON *comparison = client_get_json(client, error, "%s", buffer_text(&path));
    if (turn_to_configs(sweep, comparison)) {
        cJSON_Delete(comparison);
        buffer_append_text(&path, "&by=config");
        comparison = client_get_json(client, error, "%s", buffer_text(&path));
    }
    bool printed =
        comparison &&
        client_get(client, &text, error, "%s&format=%s", buffer_text(&path),
                   comparison_format_names[arguments->format]) &&
        output_report(buffer_bytes(&text), comparison, arguments->run.result_path, error);
    cJSON_Delete(comparison);
    buffer_free(&path);
    buffer_free(&text);
    return printed;
}

/* Titles are known only at the end, and a misspelt one must not cost the results. */
static int report(Sweep *sweep, double failures, double total, Error *error)
{
    bool (*print)(Sweep *, const char *, Error *) =
        sweep->arguments->run.server ? print_from_server : print_from_here;
    const char *baseline = sweep->arguments->baseline;
    if (!print(sweep, baseline, error)) {
        if (baseline && error->kind == ERROR_INPUT && print(sweep, NULL, &(Error){0}))
            error_format(error, ERROR_INPUT, "", "%s The comparison has the default baseline.",
                         error->message);
        return COMMAND_FAILED;
    }
    if (failures > 0)
        fprintf(stderr, "axpsim: %.0f of %.0f runs gave no result\n", failures, total);
    return failures > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* `skipped` is as Skipped of openapi.yaml. No comparison lists these, so --quiet does not hide
 * them. */
static void warn_of_skipped(const cJSON *skipped)
{
    const cJSON *combination, *value;
    cJSON_ArrayForEach(combination, skipped)
    {
        const cJSON *names = json_get(combination, "file_names");
        const char *separator = " ", *reason = json_get_text(combination, "reason");
        fputs("axpsim: warning: skipped", stderr);
        cJSON_ArrayForEach(value, json_get(combination, "varied"))
        {
            const char *text = cJSON_GetStringValue(json_get(names, value->string));
            char *printed = json_print(value);
            text = text ? text : cJSON_IsString(value) ? value->valuestring : printed;
            fprintf(stderr, "%s%s=%s", separator, value->string, text);
            separator = ", ";
            free(printed);
        }
        fprintf(stderr, ": %s\n", reason ? reason : "it is invalid");
    }
}

static int print_definitions(const LocalSweep *here, Error *error)
{
    cJSON *definitions = local_sweep_definitions(here);
    bool printed = output_json("-", definitions, error);
    cJSON_Delete(definitions);
    return command_status(printed);
}

static int sweep_here(Sweep *sweep, Error *error)
{
    LocalSweep *here = &sweep->here;
    *here = (LocalSweep){.local = {.composition = &sweep->composition, .console = &sweep->console}};
    bool planned = local_sweep_plan(here, error);
    if (planned)
        warn_of_skipped(here->skipped);
    int status = COMMAND_FAILED;
    if (planned && sweep->arguments->run.dry_run)
        status = print_definitions(here, error);
    else if (planned && local_sweep_run(here, error))
        status =
            report(sweep, (double)local_sweep_count_failures(here), (double)here->run_count, error);
    local_sweep_free(here);
    return status;
}

static int sweep_on_server(Sweep *sweep, Error *error)
{
    RemoteJob *job = &sweep->remote;
    *job = (RemoteJob){.noun = "sweep"};
    int status = COMMAND_FAILED;
    if (remote_job_run(job, &sweep->composition, &sweep->console, error)) {
        warn_of_skipped(json_get(job->state, "skipped"));
        double total = json_get_number(job->state, "progress.total");
        status = report(sweep, total - json_get_number(job->state, "progress.done"), total, error);
    }
    remote_job_close(job);
    return status;
}

static bool prepare(Sweep *sweep, char **program, Error *error)
{
    Composition *composition = &sweep->composition;
    compose_option(composition, "skip_invalid", sweep->arguments->skip_invalid ? "true" : NULL);
    if (!read_by(sweep->arguments, &sweep->by, error) || !compose(composition, program, error))
        return false;
    compose_default_name(composition);
    if (!json_get(composition->extras, "vary"))
        return error_set(error, ERROR_INPUT,
                         "name what to vary before the program, as in --vary "
                         "config.l2.size=256KB,1MB");
    return output_check_path(composition->arguments->result_path, error);
}

static int run_sweep(const void *values, char **program, Error *error)
{
    const SweepArguments *arguments = values;
    Sweep sweep = {.arguments = arguments,
                   .composition = {.arguments = &arguments->run, .fields = sweep_fields},
                   .console = console_open(arguments->run.quiet)};
    sweep.console.logs_progress = true;
    int status = COMMAND_FAILED;
    if (prepare(&sweep, program, error))
        status = arguments->run.server && !arguments->run.dry_run ? sweep_on_server(&sweep, error)
                                                                  : sweep_here(&sweep, error);
    composition_free(&sweep.composition);
    return status;
}

const Command sweep_command = {
    .name = "sweep",
    .summary = "Runs each combination of some values, and prints their comparison.",
    .details = "BINARY is an Alpha program, or example:NAME; leave it out if `binary` varies.\n"
               "Options come before BINARY; what follows is the program's.",
    .epilogue = "Examples:\n"
                "  axpsim sweep --vary config.l2.size=256KB,1MB,4MB example:join 10\n"
                "  axpsim sweep --vary config.branch.predictor=tage_sc_l,@mine a.out\n"
                "  axpsim sweep --vary binary=a-O2,a-O3 --set args=-9 --format csv\n\n"
                "The exit status is 0, 1 if a run gave no result, or 125 for an error.",
    .options = sweep_options,
    .size = sizeof(SweepArguments),
    .operand = {OPERAND_PROGRAM, .usage = "BINARY [ARG]..."},
    .refuses_repeats = true,
    .run = run_sweep,
};

/* `axpsim gate`: whether a new build is slower than an old one, as an exit status and a report. */
#include <inttypes.h>
#include <string.h>

#include "analysis/gate/reports.h"
#include "analysis/gate/rules.h"
#include "base/alloc.h"
#include "base/heap.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/local_gate.h"
#include "cli/outputs.h"
#include "cli/remote/job.h"

enum { EXIT_PASS, EXIT_FAIL, EXIT_OTHER_VERDICT };

typedef struct {
    Arguments run;
    char *baseline, *threshold, *metrics, *layouts, *rounds;
    char *series, *branch, *commit, *base_branch, *base_commit;
    TextList ceilings;
    ReportFormat format;
} GateArguments;

#define ROW(name, field) OPTION_NAMED(name, GateArguments, field)

static const Option gate_options[] = {
    {ROW("baseline", baseline), OPTION_TEXT, .unit = "OLD",
     .help = "The program to compare with. A server also takes an experiment's id, or `latest`."},
    {ROW("threshold", threshold), OPTION_TEXT, .unit = "PERCENT",
     .help = "The rise allowed. The default is 2%."},
    {ROW("metrics", metrics), OPTION_TEXT, .unit = "METRIC[:PERCENT],...",
     .help = "What to watch, such as cycles,l2_misses:10%. The default is cycles."},
    {ROW("ceiling", ceilings), OPTION_LIST, .unit = "METRIC=VALUE",
     .help = "The most allowed, whatever the baseline. It may be repeated."},
    {ROW("layouts", layouts), OPTION_TEXT, .unit = "N|none",
     .help =
         "How many placements of code and data to average over; none is the program as linked."},
    {ROW("rounds", rounds), OPTION_TEXT, .help = "The most rounds of sampling."},
    {ROW("format", format), OPTION_CHOICE, .choices = report_formats, .initial = "markdown",
     .help = "How to print the report."},
    {ROW("series", series), OPTION_TEXT, .unit = "NAME",
     .help = "The history that a server keeps the gate in, and takes the baseline from."},
    {ROW("branch", branch), OPTION_TEXT, .unit = "NAME", .help = "The branch that NEW is from."},
    {ROW("commit", commit), OPTION_TEXT, .unit = "HASH", .help = "The commit that NEW is from."},
    {ROW("base-branch", base_branch), OPTION_TEXT, .unit = "NAME",
     .help = "The branch whose runs are the series' baselines."},
    {ROW("base-commit", base_commit), OPTION_TEXT, .unit = "HASH",
     .help = "Compare with the series' run of this commit, such as the merge base."},
    {.members = multiple_run_options},
};

/* Also in `vary`, or in one of its cases. */
static bool names_a_baseline(const cJSON *fields)
{
    for (const cJSON *field = fields->child; field; field = field->next)
        if ((field->string && text_same_name(field->string, "baseline")) || names_a_baseline(field))
            return true;
    return false;
}

/* For a gate with nothing to compare with. False if it asks for a comparison all the same. */
static bool keep_to_ceilings(cJSON *fields)
{
    const char *metrics = json_get_text(fields, "metrics");
    if (json_get(fields, "metrics"))
        return metrics && text_same_name(metrics, "none");
    if (!json_get(fields, "ceilings") || json_get(fields, "threshold") ||
        json_get(fields, "series"))
        return false;
    json_set_text(fields, "metrics", "none");
    return true;
}

static bool prepare(const GateArguments *arguments, Composition *composition, char **program,
                    Error *error)
{
    const char *const fields[][2] = {
        {"baseline", arguments->baseline},       {"threshold", arguments->threshold},
        {"metrics", arguments->metrics},         {"layouts", arguments->layouts},
        {"rounds", arguments->rounds},           {"series", arguments->series},
        {"labels.branch", arguments->branch},    {"labels.commit", arguments->commit},
        {"base_branch", arguments->base_branch}, {"base_commit", arguments->base_commit}};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        compose_option(composition, fields[i][0], fields[i][1]);
    for (size_t i = 0; i < arguments->ceilings.count; i++)
        text_list_printf(&composition->settings, "ceilings.%s", arguments->ceilings.items[i]);
    if (!compose(composition, program, error))
        return false;
    compose_default_name(composition);
    cJSON *extras = composition->extras;
    if (!names_a_baseline(extras) && !(arguments->run.server && json_get(extras, "series")) &&
        !keep_to_ceilings(extras))
        return error_set(error, ERROR_INPUT,
                         "name the program to compare with before the new one, as in `axpsim gate "
                         "--baseline old.out new.out`, or a history with --server and --series");
    return output_check_path(arguments->run.result_path, error);
}

/* For a build's log, when the report is one that a program reads. */
static void say_verdict(Console *console, const cJSON *gate)
{
    const char *summary = json_get_text(gate, "summary");
    const cJSON *warning;
    cJSON_ArrayForEach(warning, json_get(gate, "warnings"))
    {
        console_say(console, "warning: %s", warning->valuestring);
    }
    console_say(console, "%s%s%s", report_outcome(gate), summary ? ": " : "",
                summary ? summary : "");
}

static int report(const GateArguments *arguments, Console *console, const cJSON *gate,
                  const Buffer *text, Error *error)
{
    const char *outcome = report_outcome(gate), *json_path = arguments->run.result_path;
    if (!output_report(buffer_bytes(text), gate, json_path, error))
        return COMMAND_FAILED;
    if (arguments->format != REPORT_MARKDOWN)
        say_verdict(console, gate);
    return strcmp(outcome, "pass") == 0   ? EXIT_PASS
           : strcmp(outcome, "fail") == 0 ? EXIT_FAIL
                                          : EXIT_OTHER_VERDICT;
}

static int gate_here(const GateArguments *arguments, Composition *composition, Console *console,
                     Error *error)
{
    heap_use_huge_pages();
    cJSON *answer = local_gate_run(composition, console, error);
    Buffer text = {0};
    int status = COMMAND_FAILED;
    if (answer && arguments->run.dry_run) {
        status = command_status(output_json("-", answer, error));
    } else if (answer) {
        report_write(answer, arguments->format, &text);
        status = report(arguments, console, answer, &text, error);
    }
    buffer_free(&text);
    cJSON_Delete(answer);
    return status;
}

static int gate_on_server(const GateArguments *arguments, const Composition *composition,
                          Console *console, Error *error)
{
    RemoteJob job = {.noun = "gate"};
    Buffer text = {0};
    bool judged = remote_job_run(&job, composition, console, error) &&
                  client_get(&job.client, &text, error, "/v1/gates/%" PRIu64 "?format=%s", job.id,
                             report_formats[arguments->format]);
    int status = judged ? report(arguments, console, job.state, &text, error) : COMMAND_FAILED;
    buffer_free(&text);
    remote_job_close(&job);
    return status;
}

static int run_gate(const void *values, char **program, Error *error)
{
    const GateArguments *arguments = values;
    Composition composition = {.arguments = &arguments->run, .fields = gate_fields};
    Console console = console_open(arguments->run.quiet);
    console.logs_progress = true;
    int status = COMMAND_FAILED;
    if (prepare(arguments, &composition, program, error))
        status = arguments->run.server && !arguments->run.dry_run
                     ? gate_on_server(arguments, &composition, &console, error)
                     : gate_here(arguments, &composition, &console, error);
    composition_free(&composition);
    return status;
}

const Command gate_command = {
    .name = "gate",
    .summary = "Tells whether a new build of a program is slower than an old one.",
    .details =
        "NEW and OLD are Alpha programs, and both get the same arguments and input.\n"
        "Options come before NEW; what follows is the program's. With --vary, the gate is a\n"
        "suite of benchmarks with one verdict.",
    .epilogue =
        "Examples:\n"
        "  axpsim gate --baseline old.out --threshold 1% new.out -9\n"
        "  axpsim gate --vary binary=new/a,new/b --vary baseline=old/a,old/b\n"
        "  axpsim gate --server https://axpsim.example --series demo --branch main a.out\n\n"
        "The exit status is 0 for pass, 1 for fail, 2 for any other verdict, or 125 for an\n"
        "error.",
    .options = gate_options,
    .size = sizeof(GateArguments),
    .operand = {OPERAND_PROGRAM, .usage = "NEW [ARG]..."},
    .refuses_repeats = true,
    .run = run_gate,
};

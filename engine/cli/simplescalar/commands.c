/* `axpsim sim-outorder` and its five siblings: from a command line to a run, and its report. */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/cores.h"
#include "base/heap.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/local.h"
#include "cli/simplescalar/host_folders.h"
#include "cli/simplescalar/simulators.h"
#include "experiment/run.h"
#include "guest/loader/sysroot.h"

/* As in SimpleScalar, a run is bounded by the host alone. */
#define LIMITS "binary=64GB inputs=64GB guest_output=64GB guest_memory=32GB run_time=1e9"

static Simulator *const simulators[TOOL_COUNT] = {simulate_outorder, simulate_cache, simulate_bpred,
                                                  simulate_profile,  simulate_fast,  simulate_safe};

typedef struct {
    CommandLine line;
    FILE *report, *program_output; /* the second is NULL unless it is redirected */
    Arguments arguments;
    Composition composition;
    Local local;
    HostFolders *folders;
    Definition *definition;
    Statistics statistics;
    Outcome outcome;
} Session;

/* It also reaches the terminal when the report goes to a file. */
static void say(const Session *session, const char *kind, const char *text)
{
    fprintf(session->report, "%s: %s\n", kind, text);
    if (session->report != stderr)
        fprintf(stderr, "%s: %s: %s\n", tool_names[session->line.tool], kind, text);
}

static void warn_of_all(const Session *session, const TextList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        say(session, "warning", warnings->items[i]);
}

static bool cannot_write(const char *what, Error *error)
{
    return error_set(error, ERROR_SYSTEM, "cannot write %s: %s", what, strerror(errno));
}

static bool open_output(const Session *session, const char *flag, FILE **file, Error *error)
{
    const char *path = command_line_value(&session->line, flag);
    FILE *opened = !path ? *file : strcmp(path, "-") == 0 ? stderr : fopen(path, "we");
    if (path && !opened)
        return cannot_write(path, error);
    *file = opened;
    return true;
}

static bool close_output(FILE *file, const char *what, Error *error)
{
    if (!file)
        return true;
    bool failed = ferror(file);
    failed |= (file == stderr || file == stdout ? fflush(file) : fclose(file)) != 0;
    return !failed || cannot_write(what, error);
}

static bool dump_config(const Session *session, Error *error)
{
    FILE *file = NULL;
    if (!open_output(session, "-dumpconfig", &file, error))
        return false;
    if (file)
        command_line_print(&session->line, file);
    return close_output(file, "the file of -dumpconfig", error);
}

static bool find_artifact(void *context, const Digest *digest, Bytes *contents, Error *error)
{
    return host_files_find(&((Session *)context)->composition.files, digest, contents, error);
}

/* As in SimpleScalar, -redir:prog takes both streams, and -redir:sim else takes standard error. */
static void write_output(void *context, int stream, Bytes bytes)
{
    const Session *session = context;
    FILE *file = session->program_output   ? session->program_output
                 : stream == STDERR_FILENO ? session->report
                                           : stdout;
    fwrite(bytes.data, 1, bytes.size, file);
    fflush(file);
}

static void save_file(void *context, const GuestFile *file)
{
    host_folders_save(((Session *)context)->folders, file);
}

static void add_environment(TextMap *variables)
{
    for (char **entry = environ; *entry; entry++) {
        char *name = alloc_format("%.*s", (int)strcspn(*entry, "="), *entry);
        if (*name && (*entry)[strlen(name)])
            text_map_set(variables, name, *entry + strlen(name) + 1);
        free(name);
    }
}

static bool prepare(Session *session, Error *error)
{
    const CommandLine *line = &session->line;
    Arguments *arguments = &session->arguments;
    arguments->limits = limits_default();
    options_set_all(limit_options, &arguments->limits, LIMITS, NULL);
    arguments->policy = (char *)command_line_value(line, "-policy");
    char *flags = command_line_for_definition(line);
    text_list_printf(&arguments->settings, "config.simplescalar=%s", flags);
    free(flags);

    Composition *composition = &session->composition;
    composition->arguments = arguments;
    session->local.composition = composition;
    Definition *definition = session->definition =
        compose(composition, line->program, error)
            ? compose_definition(composition, composition->draft, error)
            : NULL;
    if (!definition) {
        if (strcmp(error->field, "config.simplescalar") == 0)
            error_format(error, error->kind, "", "%s",
                         error->message + strlen("config.simplescalar: "));
        return false;
    }
    add_environment(&definition->input.env);
    warn_of_all(session, &definition->warnings);
    text_list_free(&definition->warnings);
    session->folders = host_folders_create(line->program + 1, !definition->input.standard_input,
                                           arguments->limits.inputs, error);
    return session->folders && local_check_binary(&session->local, definition, error);
}

static void run_simulator(PolicyRun *run, const void *options)
{
    const Simulation *simulation = options;
    simulators[simulation->line->tool](run, simulation);
}

static bool simulate(Session *session)
{
    static const Policy policy = {{.name = "simplescalar"}, .run = run_simulator};
    Definition *definition = session->definition;
    Simulation simulation = {&session->line, definition->policy, &session->statistics};
    RunSpec spec = {
        .definition = definition,
        .limits = &session->arguments.limits,
        .sysroot = session->local.sysroot,
        .host = {find_artifact, .output = write_output, save_file, session},
        .threads = {cores_available()},
        .program_name = session->line.program[0],
        .source = host_folders_source(session->folders),
    };
    session->statistics.start = clock_seconds(CLOCK_MONOTONIC);
    definition->policy = (Variant){&policy.kind, &simulation};
    bool succeeded = experiment_run(&spec, &session->outcome);
    definition->policy = simulation.policy;
    return succeeded;
}

static void print_heading(const Session *session, char **words)
{
    const char *name = tool_names[session->line.tool];
    fprintf(session->report, "%s: axpsim, with SimpleScalar's flags and statistics.\n\n", name);
    fprintf(session->report, "sim: command line: %s", name);
    for (; *words; words++)
        fprintf(session->report, " %s", *words);
    fputs("\n\n", session->report);
    command_line_print(&session->line, session->report);
    fputs("\n", session->report);
}

/* Gives the exit status, or COMMAND_FAILED. */
static int run_and_report(Session *session, Error *error)
{
    bool succeeded = simulate(session);
    warn_of_all(session, host_folders_warnings(session->folders));
    if (!succeeded) {
        *error = session->outcome.failure.error;
        return COMMAND_FAILED;
    }
    const cJSON *result = session->outcome.result, *warning;
    cJSON_ArrayForEach(warning, json_get(result, "warnings"))
        fprintf(session->report, "warning: %s\n", warning->valuestring);
    fprintf(session->report, "\nsim: ** simulation statistics **\n%s\n",
            buffer_text(&session->statistics.text));
    double code = json_get_number(result, "guest.exit_code");
    return !host_folders_check(session->folders, error) ? COMMAND_FAILED
           : isnan(code)                                ? 0
                                                        : (int)code;
}

static int print_help(const Session *session, int status)
{
    const char *name = tool_names[session->line.tool];
    fprintf(
        stderr,
        "Usage: %s [FLAG]... PROGRAM [ARG]...\n\n"
        "PROGRAM is an Alpha program, an EIO trace of one, or example:NAME.\n"
        "A cache or TLB is NAME:SETS:BLOCK:WAYS:P, where P is l (LRU), f (FIFO) or r (random).\n\n",
        name);
    command_line_print(&session->line, stderr);
    return status;
}

static int run_session(Session *session, Tool tool, char **words, Error *error)
{
    CommandLine *line = &session->line;
    bool wants_help = words[0] && strcmp(words[0], "--help") == 0;
    if (!command_line_read(line, tool, wants_help ? (char *[]){NULL} : words, error) ||
        !dump_config(session, error))
        return COMMAND_FAILED;
    if (wants_help || command_line_is_on(line, "-h"))
        return print_help(session, EXIT_SUCCESS);
    if (!line->program[0])
        return command_line_value(line, "-dumpconfig") ? EXIT_SUCCESS
                                                       : print_help(session, EXIT_FAILURE);
    if (!open_output(session, "-redir:sim", &session->report, error) ||
        !open_output(session, "-redir:prog", &session->program_output, error))
        return COMMAND_FAILED;
    print_heading(session, words);
    warn_of_all(session, &line->warnings);
    if (!prepare(session, error))
        return COMMAND_FAILED;
    return command_line_is_on(line, "-q") ? EXIT_SUCCESS : run_and_report(session, error);
}

static int run_tool(Tool tool, char **words)
{
    heap_use_huge_pages();
    Session session = {.report = stderr};
    Error error;
    int status = run_session(&session, tool, words, &error);
    if (status != COMMAND_FAILED && !close_output(stdout, "the program's output", &error))
        status = COMMAND_FAILED;
    if (!close_output(session.program_output, "the file of -redir:prog", &error))
        status = COMMAND_FAILED;
    if (status == COMMAND_FAILED)
        say(&session, "fatal", error.message);
    if (!close_output(session.report, "the file of -redir:sim", &error)) {
        fprintf(stderr, "fatal: %s\n", error.message);
        status = COMMAND_FAILED;
    }
    outcome_free(&session.outcome);
    buffer_free(&session.statistics.text);
    local_close(&session.local);
    definition_free(session.definition);
    host_folders_destroy(session.folders);
    composition_free(&session.composition);
    text_list_free(&session.arguments.settings);
    command_line_free(&session.line);
    return status == COMMAND_FAILED ? EXIT_FAILURE : status;
}

#define TOOL_COMMAND(id, tool, text)                                    \
    static int run_##id(const void *values, char **words, Error *error) \
    {                                                                   \
        (void)values, (void)error;                                      \
        return run_tool(tool, words);                                   \
    }                                                                   \
    const Command sim_##id##_command = {                                \
        "sim-" #id, "SimpleScalar's command line for " text,            \
        .operand = {OPERAND_RAW, .usage = "[FLAG]... PROGRAM [ARG]..."}, .run = run_##id}

TOOL_COMMAND(outorder, TOOL_OUTORDER, "timing.");
TOOL_COMMAND(cache, TOOL_CACHE, "caches and TLBs.");
TOOL_COMMAND(bpred, TOOL_BPRED, "branch prediction.");
TOOL_COMMAND(profile, TOOL_PROFILE, "the mix of instructions.");
TOOL_COMMAND(fast, TOOL_FAST, "counting instructions.");
TOOL_COMMAND(safe, TOOL_SAFE, "counting instructions and references.");

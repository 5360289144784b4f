/* `axpsim trace`: a run whose policy writes the region to a file, for another tool. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/run.h"
#include "cli/trace/format.h"
#include "policy/framework/policy.h"

static const char *const format_names[] = {"champsim", "kanata", NULL};
static TraceFormat *const formats[] = {champsim_write_trace, pipeline_write_trace};

typedef struct {
    Arguments run;
    unsigned format;
    char *path;
} TraceArguments;

static const Option trace_options[] = {
    {OPTION_FIELD(TraceArguments, format), OPTION_CHOICE, .choices = format_names,
     .initial = "champsim",
     .help = "Instructions for ChampSim, or the pipeline for the Konata viewer."},
    {OPTION_NAMED("to", TraceArguments, path), OPTION_TEXT, .unit = "FILE",
     .help = "Where to write it. A name that ends in .xz, .gz or .bz2 compresses it."},
    {.members = argument_options},
};

static void write_trace(PolicyRun *run, const void *options)
{
    const TraceArguments *arguments = options;
    TraceFile *file = trace_file_open(arguments->path, &run->failure);
    if (!file)
        return;
    if (policy_begin_pass(run, "tracing"))
        formats[arguments->format](run->sim, file);
    run->result.counters.instructions = sim_position(run->sim);
    if (sim_status(run->sim) == SIM_ENDED || trace_file_failed(file)) {
        trace_file_finish(file, &run->failure);
        return;
    }
    trace_file_discard(file);
    if (run->cut_short)
        error_format(&run->failure, ERROR_LIMIT, "budget.seconds",
                     "budget.seconds ran out after %" PRIu64 " instructions, so no trace was "
                     "written; set region.length instead",
                     sim_position(run->sim));
}

static const Policy trace_policy = {{.name = "trace"}, .run = write_trace};

static bool check_path(const char *path, Error *error)
{
    if (!path || !*path)
        return error_set(error, ERROR_INPUT, "name the trace's file with --to, as in --to a.xz");
    if (strcmp(path, "-") == 0)
        return error_set(error, ERROR_INPUT,
                         "--to: standard output is the program's; name a file or a named pipe");
    return output_check_path(path, error);
}

static int trace(const void *values, char **program, Error *error)
{
    TraceArguments arguments = *(const TraceArguments *)values;
    if (arguments.run.server)
        return command_status(
            error_set(error, ERROR_INPUT, "--server: a server writes no traces; leave it out"));
    if (!check_path(arguments.path, error))
        return COMMAND_FAILED;
    return run_under_policy(&arguments.run, program, &(Variant){&trace_policy.kind, &arguments},
                            error);
}

const Command trace_command = {
    .name = "trace",
    .summary = "Writes a region of a program as a trace for ChampSim or Konata.",
    .details = "It takes the options of `axpsim run`. The policy does not change the trace, and "
               "the machine\n"
               "changes only `kanata`. If the run fails, no file is written.",
    .epilogue = "Example:\n"
                "  axpsim trace --format champsim --to a.xz --set region.skip=200M \\\n"
                "      --set region.length=50M a.out",
    .options = trace_options,
    .size = sizeof(TraceArguments),
    .operand = {OPERAND_PROGRAM, .usage = "BINARY [ARG]..."},
    .refuses_repeats = true,
    .run = trace,
};

/* The axpsim program. */
#include <string.h>

#include "base/options/shared_files.h"
#include "cli/commands.h"
#include "cli/suggestions.h"
#include "experiment/release.h"
#include "worker/worker.h"

static const Command axpsim;

static int write_shared_files(const void *values, char **folder, Error *error)
{
    (void)values;
    return command_status(
        shared_files_write(&axpsim, VERSION_TEXT, suggest_values, *folder, error));
}

static const Command shared_files_command = SHARED_FILES_COMMAND(write_shared_files);

static const Command axpsim = {
    .name = "axpsim",
    .summary = "Gives the CPI and miss rates of an Alpha program on a processor of your choice.",
    .epilogue = "Try `axpsim run example:compress 10`.",
    .subcommands =
        (const Command *const[]){&run_command, &sweep_command, &gate_command, &trace_command,
                                 &worker_command, &examples_command, &policies_command,
                                 &presets_command, &options_command, &sim_outorder_command,
                                 &sim_cache_command, &sim_bpred_command, &sim_profile_command,
                                 &sim_fast_command, &sim_safe_command, &shared_files_command, NULL},
};

int main(int argc, char **argv)
{
    /* A link that is named after one of SimpleScalar's tools is that command. */
    for (const Command *const *command = axpsim.subcommands; argc && *command; command++)
        if ((*command)->operand.kind == OPERAND_RAW &&
            strcmp(basename(argv[0]), (*command)->name) == 0)
            return (*command)->run(NULL, argv + 1, &(Error){0});
    return command_main(&(Application){&axpsim, VERSION_TEXT, EXIT_OWN_ERROR}, argv);
}

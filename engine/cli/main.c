/* The axpsim command: finds the subcommand and runs it. */
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "cli/commands.h"
#include "experiment/version.h"
#include "worker/worker.h"

static const struct {
    const char *name;
    int (*main)(int argc, char **argv);
    const char *help;
} commands[] = {
    {"run", run_command, "simulate a program here, with no server"},
    {"worker", worker_main, "run experiments from a server's database"},
    {"examples", examples_command, "list the example programs"},
    {"policies", policies_command, "list the policies and their options"},
    {"presets", presets_command, "list the named machines, or show one"},
    {"options", options_command, "list every field of an experiment"},
};

static void print_usage(FILE *out)
{
    fputs("Usage: axpsim COMMAND [OPTION]...\n\n"
          "Gives the CPI and miss rates of an Alpha program on a processor of your choice.\n\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-10s %s\n", commands[i].name, commands[i].help);
    fputs("\nTry `axpsim run example:compress 10`, or `axpsim COMMAND --help`.\n", out);
}

static int refuse_command(const char *name)
{
    const char *names[COUNT_OF(commands) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        names[i] = commands[i].name;
    Buffer advice = {0};
    text_suggest(&advice, name, names);
    fprintf(stderr, "axpsim: there is no command \"%s\". %s\n", name, buffer_text(&advice));
    buffer_free(&advice);
    return EXIT_OWN_ERROR;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_OWN_ERROR;
    }
    const char *name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--version") == 0) {
        puts("axpsim, engine version " ENGINE_VERSION);
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].main(argc - 1, argv + 1);
    return refuse_command(name);
}

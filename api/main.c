/* The command line of axpsimd. */
#include <sched.h>
#include <stdio.h>
#include <string.h>

#include "api/daemon.h"
#include "api/routes.h"
#include "api/unpacker.h"
#include "base/flags.h"
#include "base/quantity.h"

enum { MOST_WORKERS = 256 };

typedef struct {
    char *listen, *data, *database, *workers, *sysroot;
    Limits limit;
    bool describe;
} Settings;

static const Option daemon_options[] = {
    {OPTION_FIELD(Settings, listen), OPTION_TEXT, .initial = "127.0.0.1:8080", .unit = "HOST:PORT",
     .help = "Where to serve. Port 0 takes any that is free."},
    {OPTION_FIELD(Settings, data), OPTION_TEXT, .initial = "data", .unit = "DIR",
     .help = "The folder of the private PostgreSQL."},
    {OPTION_FIELD(Settings, database), OPTION_TEXT, .unit = "URL",
     .help = "A PostgreSQL to use instead of a private one. The default is $DATABASE_URL."},
    {OPTION_FIELD(Settings, workers), OPTION_TEXT, .unit = "N",
     .help = "How many local workers to run, which may be 0. The default is one for each core."},
    {OPTION_FIELD(Settings, sysroot), OPTION_TEXT, .initial = SYSROOT_DEFAULT_FOLDER, .unit = "DIR",
     .help = "Where the libraries of dynamic programs are."},
    {OPTION_FIELD(Settings, limit), OPTION_GROUP, .members = limit_options, .unit = "NAME=VALUE",
     .help = "Sets one of the limits below. It may be repeated."},
    {OPTION_FIELD(Settings, describe), OPTION_FLAG,
     .help = "Print the routes and the schemas of the options as JSON, and exit."},
    {0},
};

static const FlagsCommand command = {
    .name = "axpsimd",
    .summary = "Serves the simulation API until it is interrupted.",
    .options = daemon_options,
};

static bool count_workers(const char *text, size_t *workers, Error *error)
{
    cpu_set_t cores;
    uint64_t count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    if (text && (!quantity_parse_count(text, &count, NULL) || count > MOST_WORKERS))
        return error_set(error, ERROR_INPUT, "--workers takes a number from 0 to %d, not '%s'",
                         MOST_WORKERS, text);
    *workers = count < MOST_WORKERS ? count : MOST_WORKERS;
    return true;
}

static void print_description(void)
{
    cJSON *description = routes_describe();
    char *text = json_print_indented(description);
    puts(text);
    free(text);
    cJSON_Delete(description);
}

static bool run(const Settings *settings, Error *error)
{
    if (settings->describe) {
        print_description();
        return true;
    }
    if (!settings->listen || !settings->data || !settings->sysroot)
        return error_set(error, ERROR_INPUT, "--listen, --data and --sysroot cannot be empty");
    const char *url = settings->database ? settings->database : getenv("DATABASE_URL");
    DaemonSpec spec = {.listen = settings->listen,
                       .database_url = url && *url ? url : NULL,
                       .data = settings->data,
                       .sysroot = settings->sysroot,
                       .limits = settings->limit};
    return count_workers(settings->workers, &spec.workers, error) && daemon_run(&spec, error);
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], UNPACKER_ARGUMENT) == 0)
        return unpacker_main(argc - 1, argv + 1);
    Error error;
    Settings settings = {0};
    options_init(daemon_options, &settings);
    FlagsOutcome flags = flags_read(&command, &settings, argc, argv, &error);
    bool succeeded = flags == FLAGS_HELPED || (flags == FLAGS_READ && run(&settings, &error));
    if (!succeeded)
        fprintf(stderr, "%s: %s\n", command.name, error.message);
    options_free(daemon_options, &settings);
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}

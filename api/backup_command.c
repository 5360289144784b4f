#include "api/backup_command.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/flags.h"
#include "db/backup.h"
#include "db/cluster.h"

typedef struct {
    char *data, *database;
} Settings;

static const Option settings_options[] = {
    {OPTION_FIELD(Settings, data), OPTION_TEXT, .initial = "data", .unit = "DIR",
     .help = "The folder of the private PostgreSQL, whether or not axpsimd is running on it."},
    {OPTION_FIELD(Settings, database), OPTION_TEXT, .unit = "URL",
     .help = "A PostgreSQL to use instead of a private one. The default is $DATABASE_URL."},
    {0},
};

typedef struct {
    FlagsCommand flags;
    /* So that a slip of the hand creates no data folder. */
    bool (*check)(const char *data, const char *file, Error *error);
    bool (*act)(const char *url, const char *file, Error *error);
} Command;

static bool check_folder(const char *data, const char *file, Error *error)
{
    (void)file;
    return cluster_exists(data) ||
           error_set(error, ERROR_INPUT, "%s holds no database: name its folder with --data", data);
}

static bool check_file(const char *data, const char *file, Error *error)
{
    (void)data;
    return access(file, R_OK) == 0 ||
           error_set(error, ERROR_INPUT, "cannot read %s: %s", file, strerror(errno));
}

static bool run(const Command *command, const Settings *settings, const char *file, Error *error)
{
    if (!file)
        return error_set(error, ERROR_INPUT, "name the backup's file");
    const char *url = settings->database ? settings->database : getenv("DATABASE_URL");
    if (url && *url)
        return command->act(url, file, error);
    if (!settings->data)
        return error_set(error, ERROR_INPUT, "--data cannot be empty");
    Cluster *cluster =
        command->check(settings->data, file, error) ? cluster_visit(settings->data, error) : NULL;
    bool done = cluster && command->act(cluster_url(cluster), file, error);
    cluster_stop(cluster);
    return done;
}

/* Removes the first word that is neither an option nor an option's value. */
static const char *take_file(int *argc, char **argv)
{
    for (int i = 1; i < *argc; i += strchr(argv[i], '=') ? 1 : 2) {
        const char *word = argv[i];
        if (*word != '-') {
            memmove(&argv[i], &argv[i + 1], (size_t)((*argc)-- - i) * sizeof *argv);
            return word;
        }
    }
    return NULL;
}

static int command_main(const Command *command, int argc, char **argv)
{
    Error error;
    Settings settings = {0};
    options_init(settings_options, &settings);
    const char *file = take_file(&argc, argv);
    FlagsOutcome flags = flags_read(&command->flags, &settings, argc, argv, &error);
    bool succeeded =
        flags == FLAGS_HELPED || (flags == FLAGS_READ && run(command, &settings, file, &error));
    if (!succeeded)
        fprintf(stderr, "axpsimd %s: %s\n", argv[0], error.message);
    options_free(settings_options, &settings);
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}

int backup_command(int argc, char **argv)
{
    static const Command backup = {
        {"axpsimd backup FILE", "Writes the whole database to FILE. The service may be running.",
         settings_options},
        check_folder,
        backup_write};
    return command_main(&backup, argc, argv);
}

int restore_command(int argc, char **argv)
{
    static const Command restore = {{"axpsimd restore FILE",
                                     "Fills a new data folder or an empty database from a backup.",
                                     settings_options},
                                    check_file,
                                    backup_restore};
    return command_main(&restore, argc, argv);
}

/* The command line of axpsimd. */
#include <stdio.h>
#include <string.h>

#include "api/daemon/backup_command.h"
#include "api/daemon/daemon.h"
#include "api/daemon/database_choice.h"
#include "api/daemon/token_command.h"
#include "api/resources/routes.h"
#include "api/submit/unpacker.h"
#include "base/alloc.h"
#include "base/cores.h"
#include "base/log.h"
#include "base/options/quantity.h"
#include "base/options/shared_files.h"
#include "experiment/release.h"

enum { MOST_WORKERS = 256, LONGEST_PEM = 1 << 20 };

typedef struct {
    DatabaseChoice where;
    char *listen, *workers, *sysroot, *tls_certificate, *tls_key;
    uint64_t keep_artifacts;
    Limits limit;
    HttpSettings http;
    bool describe;
} Settings;

static const Option daemon_options[] = {
    {OPTION_FIELD(Settings, listen), OPTION_TEXT, .initial = "127.0.0.1:8080", .unit = "HOST:PORT",
     .help = "Where to serve. Port 0 takes any that is free."},
    {OPTION_FIELD(Settings, workers), OPTION_TEXT, .unit = "N",
     .help = "How many local workers to run, which may be 0. The default is one for each core."},
    {OPTION_FIELD(Settings, sysroot), OPTION_TEXT, .initial = SYSROOT_DEFAULT_FOLDER, .unit = "DIR",
     .help = "Where the libraries of dynamic programs are."},
    {OPTION_NAMED("keep-artifacts", Settings, keep_artifacts), OPTION_COUNT, .initial = "86400",
     .min = 60, .max = 1e9, .unit = "SECONDS",
     .help = "How long an artifact that no experiment refers to is kept after its last use."},
    {OPTION_FIELD(Settings, limit), OPTION_GROUP, .members = limit_options, .unit = "NAME=VALUE",
     .help = "Sets one of the limits below. It may be repeated."},
    {OPTION_NAMED("require-tokens", Settings, http.require_tokens), OPTION_FLAG,
     .help = "Demand tokens on loopback too, as behind a proxy. Elsewhere they always are."},
    {OPTION_NAMED("quota", Settings, http.quotas), OPTION_GROUP, .members = quota_options,
     .unit = "NAME=VALUE", .help = "Sets one of every token's quotas, below. It may be repeated."},
    {OPTION_NAMED("tls-certificate", Settings, tls_certificate), OPTION_TEXT, .unit = "FILE",
     .help = "Serve HTTPS with this certificate and its chain, in PEM."},
    {OPTION_NAMED("tls-key", Settings, tls_key), OPTION_TEXT, .unit = "FILE",
     .help = "The certificate's private key, in PEM."},
    {OPTION_NAMED("connections", Settings, http.connections), OPTION_COUNT, .initial = "4096",
     .min = 4, .max = 1e6, .help = "How many may be open. Three quarters may wait."},
    {OPTION_NAMED("patience", Settings, http.patience), OPTION_COUNT, .initial = "60", .min = 1,
     .max = 86400, .unit = "SECONDS", .help = "How long a slow or idle client is waited for."},
    {OPTION_FIELD(Settings, describe), OPTION_FLAG,
     .help = "Print the routes and the schemas of the options as JSON, and exit."},
    {.members = database_choice_options},
};

static bool count_workers(const char *text, size_t *workers, Error *error)
{
    uint64_t count = cores_available();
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

static bool read_pem(const char *path, Buffer *pem, Error *error)
{
    if (!buffer_read_file(pem, path, LONGEST_PEM, error))
        return false;
    return strstr(buffer_text(pem), "-----BEGIN ") ||
           error_set(error, ERROR_INPUT, "%s is not in PEM: it has no line -----BEGIN", path);
}

static bool serve(const Settings *settings, DaemonSpec *spec, Error *error)
{
    if (!settings->tls_certificate && !settings->tls_key)
        return daemon_run(spec, error);
    if (!settings->tls_certificate || !settings->tls_key)
        return error_set(error, ERROR_INPUT, "TLS needs both --tls-certificate and --tls-key");
    Buffer certificate = {0}, key = {0};
    bool read = read_pem(settings->tls_certificate, &certificate, error) &&
                read_pem(settings->tls_key, &key, error);
    spec->http.tls_certificate = buffer_text(&certificate);
    spec->http.tls_key = buffer_text(&key);
    bool served = read && daemon_run(spec, error);
    buffer_free(&certificate);
    buffer_free(&key);
    return served;
}

static int run_server(const void *values, char **operands, Error *error)
{
    (void)operands;
    const Settings *settings = values;
    if (settings->describe) {
        print_description();
        return EXIT_SUCCESS;
    }
    DaemonSpec spec = {.listen = settings->listen,
                       .database_url = database_choice_url(&settings->where),
                       .data = settings->where.data,
                       .sysroot = settings->sysroot,
                       .keep_artifacts = settings->keep_artifacts,
                       .limits = settings->limit,
                       .http = settings->http};
    return command_status(log_check_settings(error) &&
                          count_workers(settings->workers, &spec.workers, error) &&
                          serve(settings, &spec, error));
}

static const Command unpacker_command = {UNPACKER_ARGUMENT, .operand = {.kind = OPERAND_RAW},
                                         .run = unpacker_main};

static const Command axpsimd;

static int write_shared_files(const void *values, char **folder, Error *error)
{
    (void)values;
    return command_status(shared_files_write(&axpsimd, VERSION_TEXT, NULL, *folder, error));
}

static const Command shared_files_command = SHARED_FILES_COMMAND(write_shared_files);

static const Command axpsimd = {
    .name = "axpsimd",
    .summary = "Serves the simulation API until it is interrupted.",
    .options = daemon_options,
    .size = sizeof(Settings),
    .subcommands = (const Command *const[]){&token_command, &backup_command, &restore_command,
                                            &unpacker_command, &shared_files_command, NULL},
    .run = run_server,
};

int main(int argc, char **argv)
{
    (void)argc;
    return command_main(&(Application){&axpsimd, VERSION_TEXT, EXIT_FAILURE}, argv);
}

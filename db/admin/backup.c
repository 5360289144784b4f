#include "db/admin/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text_list.h"
#include "db/admin/migrate.h"
#include "db/admin/postgres_tools.h"
#include "db/client/libpq.h"

enum { LONGEST_NAME = 63, FIRST_VERSION_TO_CHOOSE_EXTENSIONS = 14 };

typedef struct {
    int version; /* major */
    bool has_schema;
    char own_schema[2 * LONGEST_NAME + sizeof "\"\""]; /* of our tables, quoted; empty for public */
    bool has_trigrams;
} Server;

static bool find_own_schema(Db *db, Server *server, Error *error)
{
    DbRows *rows = db_query(
        db,
        SQL("SELECT '\"' || replace(nspname, '\"', '\"\"') || '\"' AS quoted,"
            "    EXISTS (SELECT FROM pg_extension WHERE extname = 'pg_trgm') AS has_trigrams "
            "FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace "
            "WHERE pg_class.oid = to_regclass('schema_migrations') AND nspname <> 'public'"),
        error);
    if (rows && db_row_count(rows)) {
        snprintf(server->own_schema, sizeof server->own_schema, "%s", db_text(rows, 0, "quoted"));
        server->has_trigrams = db_boolean(rows, 0, "has_trigrams");
    }
    db_rows_free(rows);
    return rows != NULL;
}

static bool examine(const char *url, Server *server, Error *error)
{
    Db *db = db_create(url);
    int64_t number = 0;
    *server = (Server){0};
    bool answered =
        db_query_integer(db, SQL("SELECT current_setting('server_version_num')"), &number, error) &&
        migrate_find_schema(db, &server->has_schema, error) && find_own_schema(db, server, error);
    server->version = (int)(number / 10000);
    db_destroy(db);
    return answered;
}

static void append_setting(Buffer *settings, const PQconninfoOption *option)
{
    buffer_printf(settings, "%s='", option->keyword);
    for (const char *letter = option->val; *letter; letter++)
        buffer_printf(settings, strchr("'\\", *letter) ? "\\%c" : "%c", *letter);
    buffer_append_text(settings, "' ");
}

/* A password goes in the environment, since a command line shows to every user. */
static void pass_url(const char *url, TextList *arguments, TextList *environment)
{
    Buffer settings = {0};
    PQconninfoOption *options = libpq.PQconninfoParse(url, NULL);
    for (const PQconninfoOption *option = options; option && option->keyword; option++) {
        if (option->val && strcmp(option->keyword, "password") == 0)
            text_list_printf(environment, "PGPASSWORD=%s", option->val);
        else if (option->val)
            append_setting(&settings, option);
    }
    /* What does not parse, but has connected, is the bare name of a database. */
    text_list_printf(arguments, "--dbname=%s", options ? buffer_text(&settings) : url);
    libpq.PQconninfoFree(options);
    buffer_free(&settings);
}

static bool run_tool(const char *url, const Server *server, const char *name,
                     const char *const *options, Error *error)
{
    char *folder = postgres_tools_find(name, server->version);
    if (!folder)
        folder = postgres_tools_find_from(name, server->version);
    if (!folder)
        return error_set(error, ERROR_SYSTEM,
                         "cannot find a %s for PostgreSQL %d: install the package "
                         "postgresql-client-%d, or name its folder in " POSTGRES_FOLDER_VARIABLE,
                         name, server->version, server->version);
    TextList arguments = {0};
    TextList environment = {0};
    text_list_printf(&arguments, "%s/%s", folder, name);
    text_list_add(&arguments, "--no-password");
    pass_url(url, &arguments, &environment);
    while (*options)
        text_list_add(&arguments, *options++);
    for (char **entry = environ; *entry; entry++)
        text_list_add(&environment, *entry);
    SubprocessSpec spec = {.path = arguments.items[0],
                           .arguments = text_list_items(&arguments),
                           .environment = text_list_items(&environment),
                           .orphan_signal = SIGTERM};
    pid_t tool = subprocess_start(&spec, error);
    bool succeeded =
        tool > 0 && (subprocess_wait(tool) == 0 ||
                     error_set(error, ERROR_SYSTEM, "%s failed, and nothing was changed", name));
    text_list_free(&arguments);
    text_list_free(&environment);
    free(folder);
    return succeeded;
}

static bool cannot(const char *action, const char *path, Error *error)
{
    return error_set(error, ERROR_INPUT, "cannot %s %s: %s", action, path, strerror(errno));
}

static bool dump(const char *url, const Server *server, const char *path, Error *error)
{
    char *unfinished = alloc_format("%s.XXXXXX", path);
    int file = mkostemp(unfinished, O_CLOEXEC);
    /* Beside a schema of our own, the others are other programs', and may not even be readable. */
    bool is_narrowed =
        *server->own_schema &&
        (!server->has_trigrams || server->version >= FIRST_VERSION_TO_CHOOSE_EXTENSIONS);
    const char *const options[] = {"--format=custom",
                                   "--compress=1",
                                   "--exclude-table-data=profile*",
                                   "--exclude-table-data=workers",
                                   "--file",
                                   unfinished,
                                   is_narrowed ? "--schema" : NULL,
                                   server->own_schema,
                                   server->has_trigrams ? "--extension=pg_trgm" : NULL,
                                   NULL};
    bool written = (file >= 0 || cannot("write", path, error)) &&
                   run_tool(url, server, "pg_dump", options, error) &&
                   (rename(unfinished, path) == 0 || cannot("write", path, error));
    if (file >= 0) {
        close(file);
        unlink(unfinished);
    }
    free(unfinished);
    return written;
}

bool backup_write(const char *url, const char *path, Error *error)
{
    Server server;
    struct stat existing;
    if (stat(path, &existing) == 0 && !S_ISREG(existing.st_mode))
        return error_set(error, ERROR_INPUT, "%s is not an ordinary file: name one", path);
    if (!examine(url, &server, error))
        return false;
    if (!server.has_schema)
        return error_set(error, ERROR_INPUT,
                         "axpsim has not used this database, so there is "
                         "nothing to back up");
    return dump(url, &server, path, error);
}

bool backup_restore(const char *url, const char *path, Error *error)
{
    Server server;
    if (!examine(url, &server, error))
        return false;
    if (server.has_schema)
        return error_set(error, ERROR_INPUT,
                         "axpsim has already used this database: restore into a new --data folder "
                         "or an empty database");
    const char *const options[] = {
        "--single-transaction", "--no-owner", "--no-privileges", "--no-comments", "--", path, NULL};
    if (!run_tool(url, &server, "pg_restore", options, error))
        return false;
    /* A dump holds no statistics, and the plans need them. */
    Db *db = db_create(url);
    db_execute_script(db, "ANALYZE", NULL);
    db_destroy(db);
    return true;
}

#include "db/admin/postgres_tools.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/text_list.h"

enum { NEWEST_VERSION = 40 };

typedef struct {
    const char *program;
    int oldest, newest;
} Wanted;

/* From "initdb (PostgreSQL) 15.4"; 0 if it does not say. */
static int ask_version(const char *path)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return 0;
    SubprocessSpec spec = {.path = path,
                           .arguments = (const char *const[]){path, "--version", NULL},
                           .environment = (const char *const[]){"LC_ALL=C", NULL},
                           .output = ends[1],
                           .orphan_signal = SIGKILL};
    pid_t process = subprocess_start(&spec, NULL);
    close(ends[1]);
    char text[256] = "";
    const char *name_end = read(ends[0], text, sizeof text - 1) > 0 ? strstr(text, "SQL) ") : NULL;
    close(ends[0]);
    if (process > 0)
        subprocess_wait(process);
    return name_end ? (int)strtol(name_end + strlen("SQL) "), NULL, 10) : 0;
}

/* Takes `folder`, and gives it back if the program is there. `version` is 0 if it is not known. */
static char *if_it_has(Wanted wanted, char *folder, int version)
{
    char *path = alloc_format("%s/%s", folder, wanted.program);
    if (access(path, X_OK) != 0)
        version = 0;
    else if (!version)
        version = ask_version(path);
    free(path);
    if (version && version >= wanted.oldest && version <= wanted.newest)
        return folder;
    free(folder);
    return NULL;
}

static char *find_packaged(Wanted wanted, int version)
{
    char *folder = if_it_has(wanted, alloc_format("/usr/lib/postgresql/%d/bin", version), version);
    return folder ? folder : if_it_has(wanted, alloc_format("/usr/pgsql-%d/bin", version), version);
}

/* The variable lists folders, with colons between. */
static char *find_in_variable(Wanted wanted, const char *variable)
{
    char *folder = NULL;
    for (const char *rest = getenv(variable); !folder && rest && *rest;) {
        int length = (int)strcspn(rest, ":");
        if (*rest == '/')
            folder = if_it_has(wanted, alloc_format("%.*s", length, rest), 0);
        rest += length + (rest[length] == ':');
    }
    return folder;
}

static char *find(Wanted wanted)
{
    char *folder = find_in_variable(wanted, POSTGRES_FOLDER_VARIABLE);
    for (int version = wanted.newest; !folder && version >= wanted.oldest; version--)
        folder = find_packaged(wanted, version);
    return folder ? folder : find_in_variable(wanted, "PATH");
}

char *postgres_tools_find(const char *program, int version)
{
    return find((Wanted){program, version, version});
}

char *postgres_tools_find_from(const char *program, int oldest)
{
    return find((Wanted){program, oldest, NEWEST_VERSION});
}

pid_t postgres_tools_start(const PostgresTools *tools, const char *name, const char *const *options,
                           int files, Error *error)
{
    TextList arguments = {0};
    text_list_printf(&arguments, "%s/%s", tools->programs, name);
    while (*options)
        text_list_add(&arguments, *options++);
    SubprocessSpec spec = {.path = arguments.items[0],
                           .arguments = text_list_items(&arguments),
                           .environment = (const char *const[]){"LC_ALL=C", NULL},
                           .descriptor = files,
                           .output = tools->log,
                           .account = &tools->account,
                           .folder = "/",
                           .orphan_signal = POSTGRES_FAST_SHUTDOWN};
    pid_t process = subprocess_start(&spec, error);
    text_list_free(&arguments);
    return process;
}

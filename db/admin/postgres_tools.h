/* Finds and runs PostgreSQL's own programs, as the user who owns the database's files. */
#pragma once

#include <signal.h>

#include "base/subprocess.h"

#define POSTGRES_FAST_SHUTDOWN SIGINT

/* The path by which the programs know their files: the descriptor that they inherit. It is short
 * enough for a socket, needs no quoting, and works though their user may not enter the folders
 * above. */
#define POSTGRES_FILES "/proc/self/fd/3"
_Static_assert(SUBPROCESS_DESCRIPTOR == 3, "POSTGRES_FILES must name the inherited descriptor");

typedef struct {
    char *programs; /* the folder of initdb and postgres */
    Account account;
    int log; /* takes what they print */
} PostgresTools;

/* Names a folder of PostgreSQL's programs, which is searched first. Then come the distribution's
 * packages, newest first, and the PATH. */
#define POSTGRES_FOLDER_VARIABLE "AXPSIM_POSTGRES"

enum { POSTGRES_OLDEST_VERSION = 13 };

/* The folder of `program` in this major version, or NULL. The caller frees it. */
char *postgres_tools_find(const char *program, int version);

/* The same, in this version or any later one. */
char *postgres_tools_find_from(const char *program, int oldest);

/* `options` is NULL-terminated, and `files` is a descriptor of the folder. -1 on failure. */
pid_t postgres_tools_start(const PostgresTools *tools, const char *name, const char *const *options,
                           int files, Error *error);

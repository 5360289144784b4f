/* Finds and runs PostgreSQL's own programs, as the user who owns the database's files. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

typedef struct {
    char *programs; /* the folder of initdb and postgres */
    uid_t user;
    gid_t group;
    int log; /* takes what they print; borrowed */
} PostgresTools;

/* `version` is the major version that the files need, or 0 for the newest installed. The caller
 * frees the result. */
char *postgres_tools_find(int version, Error *error);

/* Starts `arguments[0]`, which inherits the descriptor `folder` and no other. -1 on failure. */
pid_t postgres_tools_spawn(const PostgresTools *tools, const char *const *arguments, int folder,
                           Error *error);

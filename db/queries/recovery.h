/* Takes back the work of workers that have died. Every worker and every server does this from time
 * to time, so that it is done while any of them lives. */
#pragma once

#include "base/hash.h"
#include "db/client/db.h"

/* The same for all processes that see the same process ids; empty if that cannot be told. */
Digest recovery_pid_space(void);

/* A worker in this process's `pid_space` is seen to be dead at once, and any other a few seconds
 * after its lease has run out. */
bool recovery_run(Db *db, const Digest *pid_space, Error *error);

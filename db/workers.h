/* The roll of workers. It is there for people to read: the queue relies on leases alone. */
#pragma once

#include "db/db.h"

typedef struct {
    int64_t id; /* 0 until it is first announced */
    const char *host;
    int pid;
    const char *engine_version;
} WorkerEntry;

/* Keeps the worker on the roll for `seconds` more, and strikes off those whose time has passed. */
bool workers_announce(Db *db, WorkerEntry *worker, unsigned seconds, Error *error);
bool workers_withdraw(Db *db, const WorkerEntry *worker, Error *error);

/* With the columns id, host, pid, engine_version, started_at, seen_at and experiment. */
DbRows *workers_list(Db *db, Error *error);

/* One row, with the columns queued, running and workers. */
DbRows *workers_summarise_load(Db *db, Error *error);

/* The table of live workers. People read it, and workers find their neighbours in it; that no work
 * is lost rests on leases alone. */
#pragma once

#include "base/hash.h"
#include "db/client/db.h"

typedef struct {
    int64_t id; /* 0 until it is first announced */
    const char *host;
    int pid;
    const char *engine_version;
    bool has_libraries;
    const char *problem; /* why it claims nothing, or NULL */
    Digest core_pool;    /* equal for workers that draw on the same cores */
    Digest pid_space;    /* equal for workers that see the same process ids */
} WorkerEntry;

/* Keeps the worker listed for `seconds` more, and removes those whose time has passed. */
bool workers_announce(Db *db, WorkerEntry *worker, unsigned seconds, Error *error);
bool workers_withdraw(Db *db, int64_t id, Error *error);

/* Those whose process ids mean something in `pid_space`, with the columns id, pid and listed. */
DbRows *workers_in_pid_space(Db *db, const Digest *pid_space, Error *error);

/* A busy worker's part of its pool's `cores`, which are split among the workers that have a job or
 * are about to claim one. It is at least 1. */
bool workers_share_cores(Db *db, const WorkerEntry *worker, unsigned cores, unsigned *share,
                         Error *error);

/* With the columns id, host, pid, engine_version, started_at, seen_at, experiment,
 * has_libraries and problem. */
DbRows *workers_list(Db *db, Error *error);

/* One row, with the columns queued, running, workers, fit_workers, and unclaimable: those queued
 * that no fit worker can run. */
DbRows *workers_summarise_load(Db *db, Error *error);

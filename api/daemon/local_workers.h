/* The workers that axpsimd runs beside itself, as `axpsim worker` from its own folder. */
#pragma once

#include "api/submit/service.h"
#include "db/client/db.h"

typedef struct LocalWorker LocalWorker;

/* Zeroed, there are none. */
typedef struct {
    char *program;
    const char *sysroot;
    TextList environment;
    Db *db;
    Digest pid_space;
    LocalWorker *items;
    size_t count;
} LocalWorkers;

/* Call local_workers_stop even if it fails. */
bool local_workers_start(LocalWorkers *workers, size_t count, const Service *service, Error *error);

/* Replaces those that have died or are frozen. Call it once a second. */
bool local_workers_revive(LocalWorkers *workers, Error *error);

/* Returns when they have handed their work back and gone. */
void local_workers_stop(LocalWorkers *workers);

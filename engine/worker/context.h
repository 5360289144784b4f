/* What a worker keeps from one job to the next: its connection, its entry in the table of workers,
 * and its means of waiting. */
#pragma once

#include <limits.h>

#include "db/queries/workers.h"
#include "guest/loader/libraries.h"

typedef struct {
    const char *database_url, *sysroot;
    unsigned lease_seconds;
    unsigned threads; /* the most for one job; 0 for all the cores */
} WorkerSpec;

enum { MOST_FAULTS_IN_A_ROW = 3 };

typedef struct {
    Db *db;
    unsigned lease_seconds;
    unsigned cores, threads;
    Libraries libraries;
    WorkerEntry entry;
    char host[HOST_NAME_MAX + 1];
    int signals; /* readable once SIGTERM or SIGINT has come */
    int64_t maintenance_due;

    /* See fitness.h. */
    int64_t faulted[MOST_FAULTS_IN_A_ROW]; /* the experiments, since the last without a fault */
    size_t faulted_count;
    Error problem;
    int64_t retest_due;
} WorkerContext;

/* Call context_close even if it fails. */
bool context_open(WorkerContext *context, const WorkerSpec *spec, Error *error);
void context_close(WorkerContext *context);

/* Migrates the schema and registers the worker. */
bool context_join(WorkerContext *context, Error *error);

/* When it is due: renews the registration, and requeues the work of workers that have died. It
 * fails with ERROR_INPUT once the schema is newer than this program. */
bool context_maintain(WorkerContext *context, Error *error);

/* How many threads its job may keep busy now, beside those of the other workers on these cores. */
unsigned context_share_of_cores(WorkerContext *context);

/* Whether the worker is told to stop, now or within `milliseconds`. */
bool context_must_stop(const WorkerContext *context, int milliseconds);

/* Whether `topic` may have been sent since the last call. Other topics are dropped. */
bool context_was_notified(WorkerContext *context, const char *topic);

/* Waits until `deadline` for a notification, a signal or input on `channel`, which may be -1.
 * Gives whether there is input on the channel. */
bool context_wait(const WorkerContext *context, int channel, int64_t deadline);

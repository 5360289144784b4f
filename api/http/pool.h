/* Threads that each have a database connection, so that the thread that serves the sockets never
 * waits for PostgreSQL. */
#pragma once

#include <sys/queue.h>

#include "db/db.h"

/* Its owner keeps it alive until it has run. */
typedef struct Task {
    void (*run)(void *context, Db *db);
    void *context;
    STAILQ_ENTRY(Task) link;
} Task;

typedef struct Pool Pool;

Pool *pool_start(const char *database_url, size_t threads);
void pool_submit(Pool *pool, Task *task);

/* Runs what has been submitted, and then frees the pool. */
void pool_stop(Pool *pool);

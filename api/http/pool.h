/* Threads that each have a database connection, so that the thread that serves the sockets never
 * waits for PostgreSQL. No class of task may take all of them, and no caller all of a class's. */
#pragma once

#include <sys/queue.h>

#include "db/client/db.h"

typedef enum {
    TASK_QUICK,   /* a request without a body */
    TASK_UPLOAD,  /* one with a body, which may take minutes to store */
    TASK_RESUMED, /* a waiter that looks again, or the next piece of a stream */
    TASK_CLASSES,
} TaskClass;

/* Its owner keeps it alive until it has run. */
typedef struct Task {
    void (*run)(void *context, Db *db);
    void *context;
    TaskClass task_class;
    uint64_t caller; /* any number that tells one from another */
    TAILQ_ENTRY(Task) link;
} Task;

typedef struct Pool Pool;

Pool *pool_start(const char *database_url);
void pool_submit(Pool *pool, Task *task);

/* Counts the answers to waiters that the sockets' thread has yet to take. While there are many,
 * no more are made, or it would send hundreds in a row before it saw to another request. */
void pool_add_unsent(Pool *pool);
void pool_remove_unsent(Pool *pool);

/* Runs what has been submitted, and ends the threads. */
void pool_stop(Pool *pool);
void pool_free(Pool *pool);

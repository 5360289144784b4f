/* Runs many definitions on this host, several at a time. Each has a process of its own, because a
 * result's cost is its process's CPU time. A zeroed Batch is empty. */
#pragma once

#include <sys/types.h>

#include "cli/local.h"
#include "experiment/sharing.h"

typedef struct {
    Definition *definition;
    Identities identities;
    char *result;  /* in JSON, once it has ended well */
    char *failure; /* otherwise the message */

    size_t leaders[SHARE_COUNT]; /* earlier jobs that it waits for, or else its own index */
    pid_t process;
    int report; /* a file that the process writes the result or the failure to */
} BatchJob;

typedef struct {
    BatchJob *jobs;
    size_t count, capacity;
} Batch;

/* Takes over a definition that local_admit has given. */
void batch_add(Batch *batch, Local *local, Definition *definition);

/* Returns when each job has a result or a failure. */
void batch_run(Batch *batch, Local *local);

void batch_free(Batch *batch);

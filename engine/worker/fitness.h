/* Whether a worker's host can simulate. A worker that has a `problem` stays listed, and claims
 * nothing until it has passed its self-test again. */
#pragma once

#include "db/queries/queue.h"
#include "worker/child_process.h"
#include "worker/context.h"

/* Runs a short example in a new fork server's child. The error has the remedy. */
bool fitness_self_test(WorkerContext *context, ChildProcess *child, Error *error);

/* After a fault in a job. True if the host is to blame, since it now fails its self-test. */
bool fitness_blames_host(WorkerContext *context, ChildProcess *child, const Claim *claim,
                         const char *cause);

/* After a job that the simulator saw through. */
void fitness_note_success(WorkerContext *context);

/* Whether the worker may claim now. If so, a child is waiting. */
bool fitness_allows_claim(WorkerContext *context, ChildProcess *child);

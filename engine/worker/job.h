/* One attempt at one experiment: feeds the child, keeps the lease, and stores what comes back. */
#pragma once

#include "db/queries/queue.h"
#include "worker/child_process.h"
#include "worker/context.h"

/* When it returns, the experiment has ended, is back in the queue, or is left for its lease to
 * run out. One that this program cannot read goes back untouched, for another worker. Gives the
 * claim that has pre-empted it, which has no id if none has. */
Claim job_run(WorkerContext *context, ChildProcess *child, const Claim *claim);

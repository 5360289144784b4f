/* Consumes batches on a second thread, in order, while the caller executes the next. */
#pragma once

#include "base/threads.h"
#include "isa/trace.h"

typedef struct Relay Relay;

/* The helper's share of the work on a batch. It may read the branches, or else the accesses. */
typedef struct {
    void (*consume)(void *context, const Trace *batch);
    void *context;
    bool reads_branches;
} RelayLeg;

Relay *relay_create(void);
void relay_destroy(Relay *relay);

/* Until it has settled, the caller may use nothing that the leg changes. While no second thread may
 * run, it does the work itself. */
void relay_pass(Relay *relay, RelayLeg leg, const Trace *batch, Threads threads);
void relay_settle(Relay *relay);

/* The CPU time that the two threads have spent in waiting for each other. */
double relay_idle_seconds(const Relay *relay);

/* Warms a machine on two threads. While the caller executes the next batch, a helper brings the
 * costlier half of the machine up to date with the earlier ones. The numbers are those of
 * machine_warm. */
#pragma once

#include "base/threads.h"
#include "isa/tracer.h"
#include "uarch/machine.h"

typedef struct Relay Relay;

/* The machine is borrowed. */
Relay *relay_create(Machine *machine);
void relay_destroy(Relay *relay);

/* Until it has settled, the caller may use nothing of the machine but the branch unit that
 * machine_inline_branches gives. While no second thread may run, it does all the work itself. */
void relay_warm(Relay *relay, const Trace *batch, Threads threads);
void relay_settle(Relay *relay);

/* The CPU time that the two threads have spent in waiting for each other. */
double relay_idle_seconds(const Relay *relay);

/* Puts off the end that Ctrl-C or SIGTERM asks for, so that work on a server can be cancelled
 * first. A second such signal ends the process at once. */
#pragma once

#include <stdbool.h>

void interrupt_defer(void);
bool interrupt_is_pending(void);

/* If a signal has come meanwhile, it now ends the process. */
void interrupt_deliver(void);

#include "cli/remote/interrupt.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t pending;

static void handle_with(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static void note_signal(int number)
{
    pending = number;
    handle_with(SIG_DFL);
}

void interrupt_defer(void)
{
    handle_with(note_signal);
}

bool interrupt_is_pending(void)
{
    return pending;
}

void interrupt_deliver(void)
{
    handle_with(SIG_DFL);
    if (pending)
        raise(pending);
}

#include "worker/child_process.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/subprocess.h"
#include "base/text_list.h"

/* The child's environment is empty but for the settings of the sanitizers. */
static TextList child_environment(void)
{
    TextList environment = {0};
    for (char **entry = environ; *entry; entry++)
        if (strstr(*entry, "ASAN_OPTIONS=") == *entry || strstr(*entry, "UBSAN_OPTIONS=") == *entry)
            text_list_add(&environment, *entry);
    return environment;
}

static pid_t start(int channel, Error *error)
{
    TextList environment = child_environment();
    SubprocessSpec spec = {.path = "/proc/self/exe",
                           .arguments = (const char *const[]){"axpsim", "worker", "--child", NULL},
                           .environment = text_list_items(&environment),
                           .descriptor = channel,
                           .orphan_signal = SIGKILL};
    pid_t pid = subprocess_start(&spec, error);
    text_list_free(&environment);
    return pid;
}

bool child_process_ensure(ChildProcess *child, unsigned patience_seconds, Error *error)
{
    if (!subprocess_has_ended(&child->pid))
        return true;
    child_process_dismiss(child);

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return error_set(error, ERROR_SYSTEM, "cannot make a socket: %s", strerror(errno));
    struct timeval patience = {.tv_sec = patience_seconds};
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(ends[0], SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    *child = (ChildProcess){start(ends[1], error), ends[0]};
    close(ends[1]);
    return child->pid > 0;
}

int child_process_dismiss(ChildProcess *child)
{
    if (child->channel)
        close(child->channel);
    int status = child->pid > 0 ? subprocess_wait(child->pid) : 0;
    *child = (ChildProcess){0};
    return status;
}

int child_process_kill(ChildProcess *child)
{
    if (child->pid > 0)
        kill(child->pid, SIGKILL);
    return child_process_dismiss(child);
}

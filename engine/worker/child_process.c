#include "worker/child_process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/subprocess.h"
#include "base/text_list.h"
#include "worker/fork_server.h"

/* Enough to repay its start, and little beside its limit on CPU time. */
enum { LONGEST_SERVICE_MILLISECONDS = 2000 };

/* The child's environment is empty but for the settings of the sanitizers. */
static TextList child_environment(void)
{
    TextList environment = {0};
    for (char **entry = environ; *entry; entry++)
        if (strstr(*entry, "ASAN_OPTIONS=") == *entry || strstr(*entry, "UBSAN_OPTIONS=") == *entry)
            text_list_add(&environment, *entry);
    return environment;
}

static void limit_patience(const ChildProcess *child, int socket)
{
    struct timeval patience = {.tv_sec = child->patience_seconds};
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
}

static bool start_server(ChildProcess *child, Error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return error_set(error, ERROR_SYSTEM, "cannot make a socket: %s", strerror(errno));
    TextList environment = child_environment();
    const char *const arguments[] = {"axpsim", "worker", "--child", child->sysroot, NULL};
    SubprocessSpec spec = {.path = "/proc/self/exe",
                           .arguments = arguments,
                           .environment = text_list_items(&environment),
                           .descriptor = ends[1],
                           .orphan_signal = SIGKILL};
    child->server = subprocess_start(&spec, error);
    child->control = ends[0];
    limit_patience(child, child->control);
    text_list_free(&environment);
    close(ends[1]);
    return child->server > 0;
}

static bool await_child(ChildProcess *child, Birth *birth)
{
    if (!child->control || !fork_server_await_birth(child->control, birth))
        return false;
    child->channel = birth->channel;
    child->kin = (Digest){0};
    child->busy_milliseconds = 0;
    limit_patience(child, child->channel);
    return true;
}

/* The child dies with its server. */
static int kill_server(ChildProcess *child)
{
    int status = 0;
    if (child->server > 0 && kill(child->server, SIGKILL) == 0)
        status = subprocess_wait(child->server);
    child->server = 0;
    child_process_close(child);
    return status;
}

static bool has_hung_up(int socket)
{
    return poll(&(struct pollfd){.fd = socket}, 1, 0) > 0;
}

bool child_process_ensure(ChildProcess *child, Error *error)
{
    Birth birth;
    if (child->channel && has_hung_up(child->channel))
        child_process_dismiss(child);
    if ((child->channel || await_child(child, &birth)) && !has_hung_up(child->control))
        return true;
    kill_server(child);
    return start_server(child, error) &&
           (await_child(child, &birth) ||
            error_set(error, ERROR_SYSTEM, "the simulator's process did not start"));
}

void child_process_assign(ChildProcess *child, const Digest *kin)
{
    if (strcmp(child->kin.hex, kin->hex) != 0)
        child_process_refresh(child);
    if (!child->channel)
        child_process_ensure(child, NULL);
    child->kin = *kin;
}

void child_process_relieve(ChildProcess *child, int64_t milliseconds)
{
    child->busy_milliseconds += milliseconds + 1;
    if (child->busy_milliseconds > LONGEST_SERVICE_MILLISECONDS)
        child_process_dismiss(child);
}

void child_process_allow(const ChildProcess *child, unsigned threads)
{
    if (child->channel)
        fork_server_order(child->control, threads);
}

void child_process_dismiss(ChildProcess *child)
{
    if (!child->channel)
        return;
    fork_server_order(child->control, ORDER_REPLACE);
    close(child->channel);
    child->channel = 0;
}

void child_process_refresh(ChildProcess *child)
{
    if (*child->kin.hex)
        child_process_dismiss(child);
}

int child_process_post_mortem(ChildProcess *child)
{
    Birth birth;
    child_process_dismiss(child);
    return await_child(child, &birth) ? birth.predecessor : kill_server(child);
}

void child_process_close(ChildProcess *child)
{
    if (child->channel)
        close(child->channel);
    if (child->control)
        close(child->control);
    if (child->server > 0)
        subprocess_wait(child->server);
    child->server = child->control = child->channel = 0;
}

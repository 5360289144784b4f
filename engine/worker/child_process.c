#include "worker/child_process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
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

static void set_timeouts(const ChildProcess *child, int socket)
{
    struct timeval timeout = {.tv_sec = child->timeout_seconds};
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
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
    set_timeouts(child, child->control);
    text_list_free(&environment);
    close(ends[1]);
    return child->server > 0;
}

static bool await_child(ChildProcess *child, NewChild *started)
{
    if (!child->control || !fork_server_await_child(child->control, started))
        return false;
    child->channel = started->channel;
    child->simulator = started->pid;
    child->isolation_key = (Digest){0};
    child->busy_milliseconds = 0;
    set_timeouts(child, child->channel);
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
    NewChild started;
    if (child->channel && has_hung_up(child->channel))
        child_process_replace(child);
    if ((child->channel || await_child(child, &started)) && !has_hung_up(child->control))
        return true;
    kill_server(child);
    return start_server(child, error) &&
           (await_child(child, &started) ||
            error_set(error, ERROR_SYSTEM, "the simulator's process did not start"));
}

void child_process_assign(ChildProcess *child, const Digest *isolation_key)
{
    if (strcmp(child->isolation_key.hex, isolation_key->hex) != 0)
        child_process_refresh(child);
    if (!child->channel)
        child_process_ensure(child, NULL);
    child->isolation_key = *isolation_key;
}

void child_process_release(ChildProcess *child, int64_t milliseconds)
{
    child->busy_milliseconds += milliseconds + 1;
    if (child->busy_milliseconds > LONGEST_SERVICE_MILLISECONDS)
        child_process_replace(child);
}

void child_process_allow(const ChildProcess *child, unsigned threads)
{
    if (child->channel)
        fork_server_order(child->control, threads);
}

void child_process_cancel(const ChildProcess *child)
{
    if (child->channel)
        fork_server_order(child->control, ORDER_CANCEL);
}

void child_process_replace(ChildProcess *child)
{
    if (!child->channel)
        return;
    fork_server_order(child->control, ORDER_REPLACE);
    close(child->channel);
    child->channel = 0;
}

void child_process_refresh(ChildProcess *child)
{
    if (*child->isolation_key.hex)
        child_process_replace(child);
}

void child_process_reap(ChildProcess *child, Error *ending)
{
    NewChild started;
    child_process_replace(child);
    int status = await_child(child, &started) ? started.predecessor : kill_server(child);
    error_format(ending, ERROR_SYSTEM, "", "the simulator's process ended without a result (%s)",
                 WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
}

void child_process_kill(ChildProcess *child)
{
    kill_server(child);
}

void child_process_close(ChildProcess *child)
{
    if (child->channel)
        close(child->channel);
    if (child->control)
        close(child->control);
    if (child->server > 0 && kill(child->server, SIGCONT) == 0)
        subprocess_wait(child->server);
    child->server = child->control = child->channel = 0;
}

#include "worker/fork_server.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/log.h"
#include "base/subprocess.h"
#include "worker/child.h"

enum { LONGEST_LOG_LINE = 512 };

typedef struct {
    pid_t pid;
    int errors;          /* a pipe from its standard error */
    ChildOrders *orders; /* shared with it */
} Child;

/* A message of one NewChild, with room for one descriptor. */
typedef struct {
    struct msghdr header;
    struct iovec value;
    _Alignas(struct cmsghdr) char ancillary[CMSG_SPACE(sizeof(int))];
} DescriptorMessage;

static struct cmsghdr *message_prepare(DescriptorMessage *message, NewChild *value)
{
    *message = (DescriptorMessage){.header = {.msg_iov = &message->value,
                                              .msg_iovlen = 1,
                                              .msg_control = message->ancillary,
                                              .msg_controllen = sizeof message->ancillary},
                                   .value = {value, sizeof *value}};
    return (struct cmsghdr *)message->ancillary;
}

static bool announce(int control, NewChild started)
{
    DescriptorMessage message;
    struct cmsghdr *ancillary = message_prepare(&message, &started);
    ancillary->cmsg_level = SOL_SOCKET;
    ancillary->cmsg_type = SCM_RIGHTS;
    ancillary->cmsg_len = CMSG_LEN(sizeof started.channel);
    memcpy(CMSG_DATA(ancillary), &started.channel, sizeof started.channel);
    return sendmsg(control, &message.header, MSG_NOSIGNAL) > 0;
}

bool fork_server_await_child(int control, NewChild *started)
{
    DescriptorMessage message;
    struct cmsghdr *ancillary = message_prepare(&message, started);
    if (TEMP_FAILURE_RETRY(recvmsg(control, &message.header, MSG_CMSG_CLOEXEC)) <= 0 ||
        ancillary->cmsg_type != SCM_RIGHTS)
        return false;
    memcpy(&started->channel, CMSG_DATA(ancillary), sizeof started->channel);
    return true;
}

bool fork_server_order(int control, unsigned order)
{
    return TEMP_FAILURE_RETRY(send(control, &order, sizeof order, MSG_NOSIGNAL)) > 0;
}

/* Leaves it nothing but the channel and the pipe: even the worker's log may be a host file. */
static bool keep_only(int channel, int errors)
{
    if (dup2(errors, STDERR_FILENO) < 0 || dup2(channel, SUBPROCESS_DESCRIPTOR) < 0)
        return false;
    close(STDIN_FILENO);
    close(STDOUT_FILENO);
    closefrom(SUBPROCESS_DESCRIPTOR + 1);
    return true;
}

/* Gives the worker's end of the channel, or -1. */
static int fork_child(Child *child, ChildSpec spec)
{
    int channel[2];
    int errors[2];
    spec.orders = child->orders =
        mmap(NULL, sizeof(ChildOrders), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (child->orders == MAP_FAILED || socketpair(AF_UNIX, SOCK_STREAM, 0, channel) != 0 ||
        pipe2(errors, O_NONBLOCK) != 0)
        return -1;
    child->orders->allowed_threads = 1;
    pid_t parent = getpid();
    child->pid = fork();
    if (child->pid == 0) {
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
            keep_only(channel[1], errors[1]))
            child_main(&spec);
        _exit(EXIT_SUCCESS);
    }
    close(channel[1]);
    close(errors[1]);
    child->errors = errors[0];
    return child->pid > 0 ? channel[0] : -1;
}

static void log_errors(int errors)
{
    FILE *pipe = fdopen(errors, "r");
    if (!pipe)
        return;
    for (char line[LONGEST_LOG_LINE]; fgets(line, sizeof line, pipe);)
        log_event("the simulator said: %.*s", (int)strcspn(line, "\n"), line);
    fclose(pipe);
}

/* Even a child that has reported its result is not trusted to leave. */
static int reap(const Child *child)
{
    kill(child->pid, SIGKILL);
    int status = subprocess_wait(child->pid);
    log_errors(child->errors);
    munmap(child->orders, sizeof(ChildOrders));
    return status;
}

/* Gives true when the child is to be replaced, and false when the worker has gone. */
static bool follow_orders(int control, const Child *child)
{
    for (unsigned order; TEMP_FAILURE_RETRY(recv(control, &order, sizeof order, 0)) > 0;) {
        if (order == ORDER_REPLACE)
            return true;
        if (order == ORDER_CANCEL)
            child->orders->cancelled = true;
        else
            child->orders->allowed_threads = order;
    }
    return false;
}

static bool serve(int control, const ChildSpec *spec)
{
    NewChild started = {0};
    for (bool wanted = true; wanted;) {
        Child child;
        started.channel = fork_child(&child, *spec);
        if (started.channel < 0) {
            log_event("cannot start a simulator: %s", strerror(errno));
            return false;
        }
        started.pid = child.pid;
        wanted = announce(control, started);
        close(started.channel);
        wanted = wanted && follow_orders(control, &child);
        started.predecessor = reap(&child);
    }
    return true;
}

/* When the host runs out of memory, a simulation is a smaller loss than the database. */
static void raise_oom_score(void)
{
    FILE *score = fopen("/proc/self/oom_score_adj", "we");
    if (score) {
        fputs("1000", score);
        fclose(score);
    }
}

int fork_server_main(int control, const char *sysroot_folder)
{
    prctl(PR_SET_NAME, "axpsim"); /* or `top` would call it "exe" */
    /* Slurm and systemd signal every process of a job. It is for the worker to hand the work back,
     * and a child that died first would count against the experiment. */
    signal(SIGTERM, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    raise_oom_score();

    Error no_sysroot = {0};
    Sysroot *sysroot = sysroot_load(sysroot_folder, &no_sysroot);
    ChildSpec spec = {
        .channel = SUBPROCESS_DESCRIPTOR, .sysroot = sysroot, .no_sysroot = &no_sysroot};
    bool served = serve(control, &spec);
    sysroot_free(sysroot);
    return served ? EXIT_SUCCESS : EXIT_FAILURE;
}

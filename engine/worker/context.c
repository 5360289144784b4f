#include "worker/context.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/cores.h"
#include "base/monotonic.h"
#include "db/admin/migrate.h"
#include "db/queries/recovery.h"
#include "experiment/version.h"

enum { MAINTENANCE_PER_LEASE = 6 };

static int catch_stop_signals(void)
{
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGINT);
    sigprocmask(SIG_BLOCK, &stops, NULL);
    return signalfd(-1, &stops, SFD_CLOEXEC);
}

bool context_open(WorkerContext *context, const WorkerSpec *spec, Error *error)
{
    unsigned cores = cores_available();
    *context =
        (WorkerContext){.db = db_create(spec->database_url),
                        .lease_seconds = spec->lease_seconds,
                        .cores = cores,
                        .threads = spec->threads && spec->threads < cores ? spec->threads : cores,
                        .libraries = {spec->sysroot},
                        .entry = {.host = context->host,
                                  .pid = getpid(),
                                  .engine_version = ENGINE_VERSION,
                                  .core_pool = cores_identity(),
                                  .pid_space = recovery_pid_space()},
                        .signals = catch_stop_signals()};
    if (context->signals < 0 || gethostname(context->host, sizeof context->host) != 0)
        return error_set(error, ERROR_SYSTEM, "cannot start a worker: %s", strerror(errno));
    db_set_timeout(context->db, spec->lease_seconds);
    db_keep_plans(context->db);
    db_listen(context->db);
    return true;
}

/* Once the database has proved usable, an outage is waited out like any later one. */
bool context_join(WorkerContext *context, Error *error)
{
    return migrate_schema(context->db, error) &&
           (context_maintain(context, error) || context->entry.id || db_is_down(context->db));
}

void context_close(WorkerContext *context)
{
    if (context->entry.id)
        workers_withdraw(context->db, context->entry.id, NULL);
    db_destroy(context->db);
    close(context->signals);
}

bool context_maintain(WorkerContext *context, Error *error)
{
    int64_t now = monotonic_milliseconds();
    if (now < context->maintenance_due)
        return true;
    if (!migrate_check_schema(context->db, error) ||
        !workers_announce(context->db, &context->entry, context->lease_seconds, error) ||
        !recovery_run(context->db, &context->entry.pid_space, error))
        return false;
    context->maintenance_due = now + context->lease_seconds * 1000 / MAINTENANCE_PER_LEASE;
    return true;
}

unsigned context_share_of_cores(WorkerContext *context)
{
    unsigned share = 1;
    if (context->threads > 1)
        workers_share_cores(context->db, &context->entry, context->cores, &share, NULL);
    return share < context->threads ? share : context->threads;
}

bool context_must_stop(const WorkerContext *context, int milliseconds)
{
    struct pollfd signals = {.fd = context->signals, .events = POLLIN};
    return poll(&signals, 1, milliseconds) > 0;
}

typedef struct {
    const char *topic;
    bool notified;
} Subscription;

static void match_topic(void *context, const char *topic)
{
    Subscription *subscription = context;
    subscription->notified |= !topic || strcmp(topic, subscription->topic) == 0;
}

bool context_was_notified(WorkerContext *context, const char *topic)
{
    Subscription subscription = {.topic = topic};
    return !db_each_notification(context->db, match_topic, &subscription, NULL) ||
           subscription.notified;
}

bool context_wait(const WorkerContext *context, int channel, int64_t deadline)
{
    struct pollfd sources[] = {{.fd = channel, .events = POLLIN},
                               {.fd = db_socket(context->db), .events = POLLIN},
                               {.fd = context->signals, .events = POLLIN}};
    return poll(sources, COUNT_OF(sources), monotonic_until(deadline)) > 0 && sources[0].revents;
}

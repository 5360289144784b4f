#include "api/daemon/daemon.h"

#include <signal.h>
#include <stdio.h>

#include "api/daemon/janitor.h"
#include "api/daemon/local_workers.h"
#include "api/gates/driver.h"
#include "api/http/server.h"
#include "api/resources/routes.h"
#include "base/cores.h"
#include "base/log.h"
#include "db/admin/cluster.h"
#include "db/admin/migrate.h"

typedef struct {
    Listener listener;
    Service service;
    Cluster *cluster;
    LocalWorkers workers;
    Server *server;
    sigset_t stops;
} Daemon;

/* Blocks them in every thread to come. Under nohup, SIGHUP stays ignored. Until then they end the
 * process, so that a database that keeps it waiting cannot keep it from stopping. */
static sigset_t hold_stop_signals(void)
{
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaddset(&stops, SIGHUP);
    sigprocmask(SIG_BLOCK, &stops, NULL);
    return stops;
}

static bool open_database(Daemon *daemon, const DaemonSpec *spec, Error *error)
{
    if (!spec->database_url) {
        daemon->cluster = cluster_start(spec->data, error);
        if (!daemon->cluster)
            return false;
        daemon->service.database_url = cluster_url(daemon->cluster);
    }
    Db *db = db_create(daemon->service.database_url);
    bool migrated = migrate_schema(db, error);
    db_destroy(db);
    return migrated;
}

static bool start(Daemon *daemon, const DaemonSpec *spec, Error *error)
{
    daemon->service = (Service){spec->database_url, spec->limits, libraries_identify(spec->sysroot),
                                spec->http, fit_binaries_create()};
    if (!listener_open(&daemon->listener, spec->listen, error) ||
        !open_database(daemon, spec, error))
        return false;
    daemon->stops = hold_stop_signals();
    if (!local_workers_start(&daemon->workers, spec->workers, &daemon->service, error))
        return false;
    daemon->server = api_serve(&daemon->listener, &daemon->service, error);
    return daemon->server != NULL;
}

static void announce(const Server *server)
{
    printf("axpsimd is listening on %s\n", server_url(server));
    fflush(stdout);
}

/* Looking once a second also paces the restarts of something that keeps dying. */
static void supervise(Daemon *daemon)
{
    while (sigtimedwait(&daemon->stops, NULL, &(struct timespec){.tv_sec = 1}) < 0) {
        Error error;
        if ((daemon->cluster && !cluster_revive(daemon->cluster, &error)) ||
            !local_workers_revive(&daemon->workers, &error))
            log_event("%s", error.message);
    }
}

bool daemon_run(const DaemonSpec *spec, Error *error)
{
    signal(SIGPIPE, SIG_IGN);
    Daemon daemon = {0};
    bool started = start(&daemon, spec, error);
    if (started) {
        GateDriver *gates = gate_driver_start(&daemon.service);
        announce(daemon.server);
        if (spec->workers > cores_available())
            log_event("%zu workers will share %u cores, and slow each other down", spec->workers,
                      cores_available());
        Janitor *janitor = janitor_start(daemon.service.database_url, spec->keep_artifacts);
        supervise(&daemon);
        janitor_stop(janitor);
        gate_driver_stop(gates);
        server_stop(daemon.server);
    }
    local_workers_stop(&daemon.workers);
    cluster_stop(daemon.cluster);
    fit_binaries_destroy(daemon.service.fit_binaries);
    return started;
}

#include "api/http/server.h"

#include <malloc.h>
#include <string.h>
#include <sys/resource.h>

#include "api/http/exchange.h"
#include "base/log.h"

#define TLS_PRIORITIES "NORMAL:-VERS-TLS1.1:-VERS-TLS1.0"

enum {
    SHUTDOWN_GRACE_SECONDS = 2,
    CONNECTION_MEMORY = 1 << 17,
    LARGEST_KEPT_BLOCK = 1 << 19,
    OWN_DESCRIPTORS = 64,
    /* Beyond the capacity, for those that have been dropped and are not yet closed. */
    SPARE_CONNECTIONS = 64,
};

struct Server {
    ServerState shared;
    Connections *connections;
    struct MHD_Daemon *daemon;
    char *url;
};

/* Each connection may need two descriptors: its socket, and the spool of its body. */
static size_t make_room_for_connections(size_t wanted)
{
    const rlim_t reserved = OWN_DESCRIPTORS + 2 * SPARE_CONNECTIONS;
    rlim_t needed = reserved + 2 * wanted;
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    if (files.rlim_cur < needed)
        files.rlim_cur = files.rlim_max < needed ? files.rlim_max : needed;
    setrlimit(RLIMIT_NOFILE, &files);
    if (files.rlim_cur >= needed)
        return wanted;
    size_t room = files.rlim_cur > reserved + 8 ? (files.rlim_cur - reserved) / 2 : 4;
    log_event("the limit on open files (ulimit -Hn) leaves room for %zu connections, not %zu", room,
              wanted);
    return room;
}

static void follow_connection(void *connections, struct MHD_Connection *connection, void **context,
                              enum MHD_ConnectionNotificationCode event)
{
    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        *context = connection_open(
            connections,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    else
        connection_close(*context);
}

/* The library's own decoding would cut a URL short at %00, unnoticed. */
static size_t leave_encoded(void *context, struct MHD_Connection *connection, char *text)
{
    (void)context;
    (void)connection;
    return strlen(text);
}

static struct MHD_Daemon *start_daemon(Server *server, const ServerSpec *spec, int socket,
                                       size_t capacity)
{
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, (intptr_t)capacity + SPARE_CONNECTIONS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_UNESCAPE_CALLBACK, (intptr_t)leave_encoded, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)follow_connection, server->connections},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)exchange_end, &server->shared},
        {spec->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)spec->tls_key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)spec->tls_certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_PRIORITIES},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME;
    return MHD_start_daemon(flags | (spec->tls_key ? MHD_USE_TLS : 0), 0, NULL, NULL,
                            exchange_advance, &server->shared, MHD_OPTION_ARRAY, options,
                            MHD_OPTION_END);
}

static void announce(const Server *server, const ServerSpec *spec, const Listener *listener)
{
    const ServerState *shared = &server->shared;
    LOG(LEVEL_INFO, "serving", LOG_TEXT("url", server->url),
        LOG_TEXT("access", shared->demands_tokens ? "tokens" : "open"));
    if (!listener->on_loopback && !spec->tls_key)
        log_event("%s has no TLS, so tokens cross the network in the clear unless a proxy adds it: "
                  "see --tls-certificate",
                  server->url);
}

Server *server_start(const Listener *listener, const ServerSpec *spec, Error *error)
{
    /* Left to itself, malloc would keep the chunks of one download in the heap of every thread. */
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT_BLOCK);
    /* Without this it would then give back, and fault in again, the heap of every long answer. */
    mallopt(M_TRIM_THRESHOLD, 4 * LARGEST_KEPT_BLOCK);
    size_t capacity = make_room_for_connections(spec->connections);
    Server *server = alloc_zeroed(1, sizeof *server);
    server->url = alloc_format("%s://%s", spec->tls_key ? "https" : "http", listener->authority);
    server->connections = connections_start(capacity, spec->patience);
    Pool *pool = pool_start(spec->database_url);
    server->shared = (ServerState){
        .routes = spec->routes,
        .service = spec->service,
        .access = spec->access,
        .demands_tokens = spec->require_tokens || !listener->on_loopback,
        .pool = pool,
        .wait_list = wait_list_open(spec->database_url, pool),
        /* Those who wait are never dropped, so they must leave room for the rest. */
        .most_waits = capacity * 3 / 4,
        .traffic = traffic_create(spec->routes, server->connections, &server->shared.waits),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .quiet = PTHREAD_COND_INITIALIZER};
    server->daemon = start_daemon(server, spec, listener->socket, capacity);
    if (server->daemon) {
        announce(server, spec, listener);
        return server;
    }
    server_stop(server);
    if (spec->tls_key)
        error_format(error, ERROR_INPUT, "",
                     "cannot serve TLS: --tls-certificate and --tls-key must be in PEM and belong "
                     "together, and the key must have no passphrase");
    else
        error_format(error, ERROR_SYSTEM, "", "cannot start the HTTP server");
    return NULL;
}

const char *server_url(const Server *server)
{
    return server->url;
}

static void await_open_replies(ServerState *shared)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += SHUTDOWN_GRACE_SECONDS;
    pthread_mutex_lock(&shared->lock);
    while (shared->open_exchanges &&
           pthread_cond_timedwait(&shared->quiet, &shared->lock, &deadline) == 0)
        continue;
    pthread_mutex_unlock(&shared->lock);
}

/* The daemon aborts if it is stopped with a connection suspended, so it goes last. */
void server_stop(Server *server)
{
    ServerState *shared = &server->shared;
    pthread_mutex_lock(&shared->lock);
    shared->stopping = true;
    pthread_mutex_unlock(&shared->lock);

    wait_list_close(shared->wait_list);
    pool_stop(shared->pool);
    await_open_replies(shared);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    wait_list_free(shared->wait_list);
    pool_free(shared->pool);
    traffic_free(shared->traffic);
    shared->access.destroy(shared->access.context);
    connections_stop(server->connections);
    free(server->url);
    free(server);
}

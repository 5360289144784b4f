#include "api/http/server.h"

#include <malloc.h>
#include <string.h>
#include <sys/resource.h>

#include "api/http/exchange.h"
#include "base/log.h"

#define TLS_PRIORITIES "NORMAL:-VERS-TLS1.1:-VERS-TLS1.0"

enum {
    FAREWELL_SECONDS = 2,
    CONNECTION_MEMORY = 1 << 17,
    LARGEST_KEPT_BLOCK = 1 << 19,
    OWN_DESCRIPTORS = 64,
    /* Beyond the capacity, for those that have been dropped and are not yet closed. */
    SPARE_CONNECTIONS = 64,
};

struct Server {
    Switchboard switchboard;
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

static struct MHD_Daemon *start_daemon(Server *server, int socket, size_t capacity)
{
    const HttpSettings *http = &server->switchboard.service->http;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, (intptr_t)capacity + SPARE_CONNECTIONS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_UNESCAPE_CALLBACK, (intptr_t)leave_encoded, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)follow_connection, server->connections},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)exchange_end, &server->switchboard},
        {http->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)http->tls_key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)http->tls_certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_PRIORITIES},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME;
    return MHD_start_daemon(flags | (http->tls_key ? MHD_USE_TLS : 0), 0, NULL, NULL,
                            exchange_advance, &server->switchboard, MHD_OPTION_ARRAY, options,
                            MHD_OPTION_END);
}

static void announce(const Server *server, const Listener *listener)
{
    const Switchboard *switchboard = &server->switchboard;
    LOG(LEVEL_INFO, "serving", LOG_TEXT("url", server->url),
        LOG_TEXT("access", switchboard->demands_tokens ? "tokens" : "open"));
    if (!listener->on_loopback && !switchboard->service->http.tls_key)
        log_event("%s has no TLS, so tokens cross the network in the clear unless a proxy adds it: "
                  "see --tls-certificate",
                  server->url);
}

Server *server_start(const Listener *listener, const Route *routes, const Service *service,
                     Error *error)
{
    const HttpSettings *http = &service->http;
    /* Left to itself, malloc would keep the chunks of one download in the heap of every thread. */
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT_BLOCK);
    /* Without this it would then give back, and fault in again, the heap of every long answer. */
    mallopt(M_TRIM_THRESHOLD, 4 * LARGEST_KEPT_BLOCK);
    size_t capacity = make_room_for_connections(http->connections);
    Server *server = alloc_zeroed(1, sizeof *server);
    server->url = alloc_format("%s://%s", http->tls_key ? "https" : "http", listener->authority);
    server->connections = connections_start(capacity, http->patience);
    Pool *pool = pool_start(service->database_url);
    server->switchboard = (Switchboard){
        .routes = routes,
        .service = service,
        .demands_tokens = http->require_tokens || !listener->on_loopback,
        .pool = pool,
        .room = waiting_room_open(service->database_url, pool),
        /* Those who wait are never dropped, so they must leave room for the rest. */
        .meters = {.most_waits = capacity * 3 / 4},
        .traffic = traffic_create(routes, server->connections, &server->switchboard.meters),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .quiet = PTHREAD_COND_INITIALIZER};
    server->daemon = start_daemon(server, listener->socket, capacity);
    if (server->daemon) {
        announce(server, listener);
        return server;
    }
    server_stop(server);
    if (http->tls_key)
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

static void let_replies_leave(Switchboard *switchboard)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += FAREWELL_SECONDS;
    pthread_mutex_lock(&switchboard->lock);
    while (switchboard->open_exchanges &&
           pthread_cond_timedwait(&switchboard->quiet, &switchboard->lock, &deadline) == 0)
        continue;
    pthread_mutex_unlock(&switchboard->lock);
}

/* The daemon aborts if it is stopped with a connection suspended, so it goes last. */
void server_stop(Server *server)
{
    Switchboard *switchboard = &server->switchboard;
    pthread_mutex_lock(&switchboard->lock);
    switchboard->stopping = true;
    pthread_mutex_unlock(&switchboard->lock);

    waiting_room_close(switchboard->room);
    pool_stop(switchboard->pool);
    let_replies_leave(switchboard);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    waiting_room_free(switchboard->room);
    traffic_free(switchboard->traffic);
    meters_free(&switchboard->meters);
    connections_stop(server->connections);
    free(server->url);
    free(server);
}

#include "api/http/server.h"

#include <string.h>
#include <sys/resource.h>

#include "api/http/exchange.h"

enum {
    POOL_THREADS = 8,
    IDLE_SECONDS = 60,
    FAREWELL_SECONDS = 2,
    CONNECTION_MEMORY = 1 << 17,
    MOST_DESCRIPTORS = 1 << 16,
    OWN_DESCRIPTORS = 64,
};

struct Server {
    Switchboard switchboard;
    struct MHD_Daemon *daemon;
    char *url;
};

/* Each connection may need two descriptors: its socket, and the spool of its body. */
static unsigned make_room_for_connections(void)
{
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max < MOST_DESCRIPTORS ? files.rlim_max : MOST_DESCRIPTORS;
    setrlimit(RLIMIT_NOFILE, &files);
    return files.rlim_cur > 2 * OWN_DESCRIPTORS ? (unsigned)(files.rlim_cur - OWN_DESCRIPTORS) / 2
                                                : OWN_DESCRIPTORS / 2;
}

/* The library's own decoding would cut a URL short at %00, unnoticed. */
static size_t leave_encoded(void *context, struct MHD_Connection *connection, char *text)
{
    (void)context;
    (void)connection;
    return strlen(text);
}

Server *server_start(const Listener *listener, const Route *routes, const Service *service,
                     Error *error)
{
    Server *server = alloc_zeroed(1, sizeof *server);
    server->url = alloc_text(listener->url);
    Pool *pool = pool_start(service->database_url, POOL_THREADS);
    server->switchboard = (Switchboard){.routes = routes,
                                        .service = service,
                                        .on_loopback = listener->on_loopback,
                                        .pool = pool,
                                        .room = waiting_room_open(service->database_url, pool),
                                        .lock = PTHREAD_MUTEX_INITIALIZER,
                                        .quiet = PTHREAD_COND_INITIALIZER};
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, listener->socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, make_room_for_connections(), NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_UNESCAPE_CALLBACK, (intptr_t)leave_encoded, NULL},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)exchange_end, &server->switchboard},
        {MHD_OPTION_END, 0, NULL},
    };
    server->daemon = MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME, 0,
                                      NULL, NULL, exchange_advance, &server->switchboard,
                                      MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    if (server->daemon)
        return server;
    server_stop(server);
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
    free(server->url);
    free(server);
}

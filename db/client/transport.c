#include "db/client/transport.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "base/alloc.h"
#include "base/monotonic.h"

enum {
    SILENCE_MILLISECONDS = 1000,
    /* What the kernel has buffered may still be crossing a slow link. */
    SLOWEST_BYTES_A_MILLISECOND = 100,
    LARGEST_SOCKET_BUFFER = 4 << 20,
    /* libpq counts connect_timeout in whole seconds of the clock, so it may end a second early. */
    ROUNDING_MILLISECONDS = 1100,
};

/* The URL overrides what comes before it, and is overridden by what follows. */
static const char *const keys[] = {"connect_timeout",
                                   "keepalives_idle",
                                   "tcp_user_timeout",
                                   "fallback_application_name",
                                   "dbname",
                                   "client_encoding",
                                   NULL};

typedef struct {
    char timeout[sizeof "4294967295"];
    const char *values[COUNT_OF(keys)];
} Settings;

static const char *const *settings_fill(Settings *settings, const char *url, unsigned seconds)
{
    *settings = (Settings){.values = {settings->timeout, "30", "60000", "axpsim", url, "UTF8"}};
    snprintf(settings->timeout, sizeof settings->timeout, "%u", seconds);
    return settings->values;
}

bool transport_connect(Transport *transport, unsigned seconds)
{
    int64_t deadline = monotonic_milliseconds() + seconds * 1000 - ROUNDING_MILLISECONDS;
    transport->backend = 0;
    transport->connection =
        libpq.PQconnectdbParams(keys, settings_fill(&(Settings){0}, transport->url, seconds), true);
    bool connected = libpq.PQstatus(transport->connection) == CONNECTION_OK &&
                     libpq.PQsetnonblocking(transport->connection, true) == 0;
    transport->timed_out = !connected && !monotonic_until(deadline);
    return connected;
}

PGPing transport_ping(const char *url)
{
    return libpq.PQpingParams(keys, settings_fill(&(Settings){0}, url, TRANSPORT_CONNECT_SECONDS),
                              true);
}

/* Moves bytes until a result or a failure is ready. False once none has moved for that long. */
static bool await_result(PGconn *connection, int milliseconds)
{
    for (;;) {
        int unsent = libpq.PQflush(connection);
        if (unsent < 0 || !libpq.PQisBusy(connection))
            return true;
        struct pollfd socket = {libpq.PQsocket(connection), POLLIN | (unsent ? POLLOUT : 0), 0};
        if (poll(&socket, 1, milliseconds) == 0)
            return false;
        if (!libpq.PQconsumeInput(connection))
            return true;
    }
}

/* libpq then finds the connection closed, and fails all that uses it. */
static void give_up(Transport *transport)
{
    transport->timed_out = true;
    shutdown(libpq.PQsocket(transport->connection), SHUT_RDWR);
}

static PGresult *collect(Transport *transport, size_t size,
                         bool (*await)(const Transport *, size_t size))
{
    PGresult *kept = NULL;
    transport->timed_out = false;
    do {
        if (!await(transport, size))
            give_up(transport);
        PGresult *next = libpq.PQgetResult(transport->connection);
        if (!next)
            break;
        bool keeps_failure = kept && libpq.PQresultStatus(kept) == PGRES_FATAL_ERROR;
        libpq.PQclear(keeps_failure ? next : kept);
        kept = keeps_failure ? kept : next;
    } while (libpq.PQstatus(transport->connection) == CONNECTION_OK);
    return kept;
}

static bool await_briefly(const Transport *transport, size_t size)
{
    (void)size;
    return await_result(transport->connection, TRANSPORT_CONNECT_SECONDS * 1000);
}

int transport_ask(Transport *transport, const char *sql)
{
    libpq.PQsendQuery(transport->connection, sql);
    PGresult *rows = collect(transport, 0, await_briefly);
    int value = libpq.PQntuples(rows) ? (int)strtol(libpq.PQgetvalue(rows, 0, 0), NULL, 10) : 0;
    libpq.PQclear(rows);
    return value;
}

typedef enum { SERVER_AT_WORK, SERVER_IDLE, SERVER_SILENT } ServerState;

/* Asks over a second connection. One that is refused, as when all are taken, is a sign of life. */
static ServerState examine_server(const Transport *transport)
{
    Transport second = {.url = transport->url};
    ServerState state = SERVER_AT_WORK;
    if (transport_connect(&second, TRANSPORT_CONNECT_SECONDS)) {
        char *sql = alloc_format("SELECT (count(*) = 0)::int FROM pg_stat_activity WHERE pid = %d "
                                 "AND (state NOT LIKE 'idle%%') IS NOT FALSE",
                                 transport->backend);
        if (transport_ask(&second, sql))
            state = SERVER_IDLE;
        free(sql);
    } else if (!second.timed_out && transport_ping(transport->url) == PQPING_NO_RESPONSE) {
        state = SERVER_SILENT;
    }
    libpq.PQfinish(second.connection);
    return second.timed_out ? SERVER_SILENT : state;
}

/* A server that is idle at two looks in a row has lost the statement, or we its answer. */
static bool await_while_at_work(const Transport *transport, size_t size)
{
    size_t in_transit = size < LARGEST_SOCKET_BUFFER ? size : LARGEST_SOCKET_BUFFER;
    int silence = SILENCE_MILLISECONDS + (int)(in_transit / SLOWEST_BYTES_A_MILLISECOND);
    for (ServerState last = SERVER_AT_WORK; !await_result(transport->connection, silence);) {
        ServerState state = examine_server(transport);
        if (state == SERVER_SILENT || (state == SERVER_IDLE && last == SERVER_IDLE))
            return await_result(transport->connection, 0);
        last = state;
    }
    return true;
}

PGresult *transport_receive(Transport *transport, size_t size)
{
    return collect(transport, size, await_while_at_work);
}

/* Connecting and waiting for answers, in bounded time. A statement may take any time, but a server
 * that is frozen or cut off is given up on within four seconds. */
#pragma once

#include "db/client/libpq.h"

enum { TRANSPORT_CONNECT_SECONDS = 3 };

typedef struct {
    const char *url;
    PGconn *connection;
    int backend;    /* the server's process for this connection; 0 while it is not known */
    bool timed_out; /* why the last call failed */
} Transport;

/* Sets `connection` even on failure. A connect_timeout in the URL overrides `seconds`. */
bool transport_connect(Transport *transport, unsigned seconds);

/* Waits for the answer to what was just sent, which had `size` bytes, and gives its first failure
 * or else its last result. If it times out, the connection is broken. */
PGresult *transport_receive(Transport *transport, size_t size);

/* The first value of a short statement's answer, or 0 on failure. */
int transport_ask(Transport *transport, const char *sql);

PGPing transport_ping(const char *url);

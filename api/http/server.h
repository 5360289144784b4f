/* The HTTP server. One libmicrohttpd thread moves the bytes of every connection; a complete
 * request is suspended, handled in the pool, and resumed with its reply. */
#pragma once

#include "api/http/listener.h"
#include "api/http/router.h"

typedef struct Server Server;

/* Takes over the listener's socket, and borrows the rest. */
Server *server_start(const Listener *listener, const Route *routes, const Service *service,
                     Error *error);

/* With the port that the system chose, if 0 was asked for. */
const char *server_url(const Server *server);

/* Answers those who wait with how things stand, and frees the server. */
void server_stop(Server *server);

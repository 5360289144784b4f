/* One request and its reply, from the headers to the last byte sent. */
#pragma once

#include <pthread.h>

#include "api/http/router.h"

/* What all exchanges share. */
typedef struct {
    const Route *routes;
    const Service *service;
    bool on_loopback;
    Pool *pool;
    WaitingRoom *room;

    pthread_mutex_t lock;
    pthread_cond_t quiet; /* signalled when `open_exchanges` falls to 0 */
    size_t open_exchanges;
    bool stopping; /* from then on nothing is suspended, and nothing more goes to the pool */
} Switchboard;

/* libmicrohttpd's callbacks. Their closure is the Switchboard. */
enum MHD_Result exchange_advance(void *switchboard, struct MHD_Connection *connection,
                                 const char *url, const char *method, const char *version,
                                 const char *upload, size_t *upload_size, void **state);
void exchange_end(void *switchboard, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode reason);

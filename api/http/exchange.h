/* One request and its reply, from the headers to the last byte sent. */
#pragma once

#include <netinet/in.h>
#include <pthread.h>

#include "api/http/access_control.h"
#include "api/http/traffic.h"

/* What all exchanges share. */
typedef struct {
    const Route *routes;
    const Service *service;
    AccessControl access;
    bool demands_tokens;
    Pool *pool;
    WaitList *wait_list;
    size_t most_waits;
    _Atomic size_t waits; /* open requests with ?wait */
    Traffic *traffic;

    pthread_mutex_t lock;
    pthread_cond_t quiet; /* signalled when `open_exchanges` falls to 0 */
    size_t open_exchanges;
    bool stopping; /* from then on nothing is suspended, and nothing more goes to the pool */
} ServerState;

typedef struct {
    ServerState *shared;
    Connection *connection;
    char address[INET6_ADDRSTRLEN]; /* of the client */
    double started_at;
    char *method, *path;
    const Route *route;
    bool head_is_read;
    bool counts_as_wait, counts_as_unsent;
    Request request;
    Task task;
    uint64_t received, drained, sent; /* bytes of the bodies */
    uint64_t piece_start;             /* where the reply's body lies within its stream */
    bool stream_failed;
} Exchange;

/* Suspends the connection until `run`, in the pool, resumes it. False if the server is stopping. */
bool exchange_hand_to_pool(Exchange *exchange, TaskClass task_class,
                           void (*run)(void *exchange, Db *db));

/* libmicrohttpd's callbacks. Their closure is the ServerState, and a socket's context is its
 * Connection. */
enum MHD_Result exchange_advance(void *shared, struct MHD_Connection *connection, const char *url,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **state);
void exchange_end(void *closure, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode reason);

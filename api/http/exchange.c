#include "api/http/exchange.h"

#include <math.h>
#include <netdb.h>

#include "api/http/head.h"
#include "api/http/sending.h"
#include "base/clock.h"
#include "base/log.h"

enum {
    /* A client that is still sending when we close never sees our refusal, only a broken pipe. So
     * this much of a refused body is read and dropped first. */
    MOST_DRAINED = 1 << 29,
    /* Never sent: what the log and the metrics say, as nginx's do, if there was no reply. */
    STATUS_CLIENT_LEFT = 499,
};

/* Callers are told apart by their token, or until that is known by their address. */
static uint64_t caller_of(const Exchange *exchange)
{
    uint64_t number = *exchange->request.owner != '\0';
    for (const char *letter = number ? exchange->request.owner : exchange->address; *letter;
         letter++)
        number = number * 131 + (unsigned char)*letter;
    return number;
}

bool exchange_hand_to_pool(Exchange *exchange, TaskClass task_class,
                           void (*run)(void *exchange, Db *db))
{
    ServerState *shared = exchange->shared;
    pthread_mutex_lock(&shared->lock);
    bool accepted = !shared->stopping;
    if (accepted) {
        exchange->task = (Task){.run = run,
                                .context = exchange,
                                .task_class = task_class,
                                .caller = caller_of(exchange)};
        connection_clear_deadline(exchange->connection);
        MHD_suspend_connection(exchange->request.connection);
        pool_submit(shared->pool, &exchange->task);
    }
    pthread_mutex_unlock(&shared->lock);
    return accepted;
}

/* If it gives false, it has answered the request. */
static bool hand_over(Exchange *exchange, TaskClass task_class, void (*run)(void *exchange, Db *db))
{
    if (exchange_hand_to_pool(exchange, task_class, run))
        return true;
    reply_retry(&exchange->request.reply, MHD_HTTP_SERVICE_UNAVAILABLE, 1,
                "the server is stopping");
    return false;
}

static void identify_caller(void *context, Db *db)
{
    Exchange *exchange = context;
    exchange->shared->access.identify(&exchange->request, db);
    MHD_resume_connection(exchange->request.connection);
}

static void run_handler(void *context, Db *db)
{
    Exchange *exchange = context;
    Request *request = &exchange->request;
    request->db = db;
    bool has_waited = exchange->task.task_class == TASK_RESUMED;
    exchange->task.task_class = TASK_RESUMED;
    while (!request->reply.status) {
        request->handler(request);
        body_free(&request->body);
        if (!request->reply.status && waiter_park(&request->waiter))
            return;
    }
    waiter_leave(&request->waiter);
    exchange->counts_as_unsent = has_waited;
    if (has_waited)
        pool_add_unsent(exchange->shared->pool);
    MHD_resume_connection(request->connection);
}

static void note_answer_taken(Exchange *exchange)
{
    if (exchange->counts_as_unsent)
        pool_remove_unsent(exchange->shared->pool);
    exchange->counts_as_unsent = false;
}

static Exchange *create(ServerState *shared, struct MHD_Connection *connection, const char *method)
{
    Exchange *exchange = alloc_zeroed(1, sizeof *exchange);
    exchange->shared = shared;
    exchange->connection =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    exchange->started_at = clock_seconds(CLOCK_MONOTONIC);
    exchange->method = alloc_text(method);
    const struct sockaddr *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    socklen_t size =
        client->sa_family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6);
    getnameinfo(client, size, exchange->address, sizeof exchange->address, NULL, 0, NI_NUMERICHOST);

    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    exchange->request =
        (Request){.service = shared->service,
                  .traffic = shared->traffic,
                  .connection = connection,
                  .owner = "",
                  .waiter = {.list = shared->wait_list, .task = &exchange->task, .socket = socket}};
    pthread_mutex_lock(&shared->lock);
    shared->open_exchanges++;
    pthread_mutex_unlock(&shared->lock);
    return exchange;
}

/* A reply can be queued only on the first call or the last, and on the first it closes the
 * connection. That suits a client that awaits our word before sending, and a body too long to
 * drain. A first call that suspends the connection is repeated when that is resumed. */
static enum MHD_Result begin(Exchange *exchange)
{
    exchange->head_is_read = true;
    connection_reset_deadline(exchange->connection);
    head_admit(exchange);
    bool spare_the_body = request_header(&exchange->request, MHD_HTTP_HEADER_EXPECT) ||
                          head_declared_size(exchange) > MOST_DRAINED;
    return exchange->request.reply.status && spare_the_body ? sending_start(exchange) : MHD_YES;
}

static enum MHD_Result receive(Exchange *exchange, Bytes bytes)
{
    Request *request = &exchange->request;
    Error error;
    exchange->received += bytes.size;
    /* A body that is dropped earns no time, so nobody can hold a connection by sending one. */
    if (request->reply.status || !exchange->route->body) {
        exchange->drained += bytes.size;
        return exchange->drained > MOST_DRAINED ? MHD_NO : MHD_YES;
    }
    connection_extend_deadline(exchange->connection, bytes.size);
    if (exchange->shared->access.admit_body(request, exchange->received) &&
        !body_feed(&request->body, bytes, &error))
        reply_error(&request->reply, &error);
    if (request->reply.status)
        body_free(&request->body);
    return MHD_YES;
}

static enum MHD_Result conclude(Exchange *exchange)
{
    Request *request = &exchange->request;
    Error error;
    note_answer_taken(exchange);
    if (request->reply.status)
        return sending_start(exchange);
    TaskClass task_class = exchange->route->body ? TASK_UPLOAD : TASK_QUICK;
    if (!body_finish(&request->body, &error))
        reply_error(&request->reply, &error);
    else if (hand_over(exchange, task_class, run_handler))
        return MHD_YES;
    return sending_start(exchange);
}

enum MHD_Result exchange_advance(void *shared, struct MHD_Connection *connection, const char *url,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **state)
{
    (void)version;
    Exchange *exchange = *state;
    if (!exchange) {
        *state = exchange = create(shared, connection, method);
        if (head_read(exchange, url) && hand_over(exchange, TASK_QUICK, identify_caller))
            return MHD_YES;
    }
    if (!exchange->head_is_read)
        return begin(exchange);
    if (!*upload_size)
        return conclude(exchange);
    Bytes bytes = {(const uint8_t *)upload, *upload_size};
    *upload_size = 0;
    return receive(exchange, bytes);
}

/* The query and the headers stay out of the log. */
static void record(const Exchange *exchange, bool completed)
{
    const Request *request = &exchange->request;
    unsigned status = request->reply.status ? request->reply.status : STATUS_CLIENT_LEFT;
    double seconds = clock_seconds(CLOCK_MONOTONIC) - exchange->started_at;
    traffic_count(request->traffic, exchange->route, status);
    if (!request->waiter.asked)
        traffic_time(request->traffic, exchange->route, seconds);
    bool quiet = exchange->route && exchange->route->quiet && status < MHD_HTTP_BAD_REQUEST;
    LOG(quiet ? LEVEL_DEBUG : LEVEL_INFO, completed ? "request" : "request cut short",
        LOG_TEXT("method", exchange->method), LOG_TEXT("path", exchange->path),
        LOG_NUMBER("status", status), LOG_NUMBER("seconds", round(seconds * 1e4) / 1e4),
        LOG_TEXT("owner", *request->owner ? request->owner : NULL),
        LOG_TEXT("client", exchange->address),
        LOG_TEXT("location", text_map_get(&request->reply.headers, MHD_HTTP_HEADER_LOCATION)));
}

void exchange_end(void *closure, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode reason)
{
    (void)connection;
    ServerState *shared = closure;
    Exchange *exchange = *state;
    if (!exchange)
        return;
    note_answer_taken(exchange);
    record(exchange, reason == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    connection_reset_deadline(exchange->connection);
    shared->waits -= exchange->counts_as_wait;
    if (exchange->request.caller)
        shared->access.end(&exchange->request);
    fields_free(&exchange->request.query);
    body_free(&exchange->request.body);
    reply_free(&exchange->request.reply);
    free(exchange->method);
    free(exchange->path);
    free(exchange);
    *state = NULL;

    pthread_mutex_lock(&shared->lock);
    if (--shared->open_exchanges == 0)
        pthread_cond_signal(&shared->quiet);
    pthread_mutex_unlock(&shared->lock);
}

#include "api/http/exchange.h"

#include <string.h>

#include "api/http/guard.h"
#include "base/log.h"

enum {
    /* A client that is still sending when we close never sees our refusal, only a broken pipe. So
     * this much of a refused body is read and dropped first. */
    MOST_DRAINED = 1 << 29,
    SEND_BLOCK_SIZE = 1 << 16,
};

typedef struct {
    Switchboard *switchboard;
    struct MHD_Connection *connection;
    char *path;
    Request request;
    Task task;
    uint64_t drained;
    uint64_t piece_start; /* where the reply's body lies within its stream */
    bool stream_failed;
} Exchange;

static const char *header(const Exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

/* Suspends the connection until `run` resumes it, unless the server is stopping. */
static bool hand_to_pool(Exchange *exchange, void (*run)(void *context, Db *db))
{
    Switchboard *switchboard = exchange->switchboard;
    pthread_mutex_lock(&switchboard->lock);
    bool accepted = !switchboard->stopping;
    if (accepted) {
        exchange->task = (Task){.run = run, .context = exchange};
        MHD_suspend_connection(exchange->connection);
        pool_submit(switchboard->pool, &exchange->task);
    }
    pthread_mutex_unlock(&switchboard->lock);
    return accepted;
}

static void run_handler(void *context, Db *db)
{
    Exchange *exchange = context;
    Request *request = &exchange->request;
    request->db = db;
    while (!request->reply.status) {
        request->handler(request);
        body_free(&request->body);
        if (!request->reply.status && waiter_park(&request->waiter))
            return;
    }
    waiter_leave(&request->waiter);
    MHD_resume_connection(exchange->connection);
}

static void read_next_piece(void *context, Db *db)
{
    Exchange *exchange = context;
    Reply *reply = &exchange->request.reply;
    Error error;
    exchange->piece_start += reply->body.size;
    buffer_clear(&reply->body);
    exchange->stream_failed =
        !reply->stream.read(reply->stream.state, db, exchange->piece_start, &reply->body, &error);
    if (exchange->stream_failed)
        log_event("%s: %s", exchange->path, error.message);
    MHD_resume_connection(exchange->connection);
}

static ssize_t send_stream(void *context, uint64_t offset, char *block, size_t room)
{
    Exchange *exchange = context;
    const Reply *reply = &exchange->request.reply;
    if (exchange->stream_failed)
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (!reply->body.size)
        return reply->stream.size == MHD_SIZE_UNKNOWN ? MHD_CONTENT_READER_END_OF_STREAM
                                                      : MHD_CONTENT_READER_END_WITH_ERROR;
    size_t sent = offset - exchange->piece_start;
    if (sent == reply->body.size)
        return hand_to_pool(exchange, read_next_piece) ? 0 : MHD_CONTENT_READER_END_WITH_ERROR;

    size_t size = reply->body.size - sent < room ? reply->body.size - sent : room;
    /* An output that is still growing may have more than was announced. */
    if (size > reply->stream.size - offset)
        size = reply->stream.size - offset;
    memcpy(block, reply->body.data + sent, size);
    return (ssize_t)size;
}

/* What a guest or a user wrote must never run as a page of ours. A handler may overrule these. */
static void add_default_headers(TextMap *headers)
{
    static const char *const defaults[][2] = {
        {"X-Content-Type-Options", "nosniff"},
        {"Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {MHD_HTTP_HEADER_CACHE_CONTROL, "no-store"},
    };
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        if (!text_map_get(headers, defaults[i][0]))
            text_map_set(headers, defaults[i][0], defaults[i][1]);
}

static enum MHD_Result send_reply(Exchange *exchange)
{
    Reply *reply = &exchange->request.reply;
    struct MHD_Response *response =
        reply->stream.read ? MHD_create_response_from_callback(reply->stream.size, SEND_BLOCK_SIZE,
                                                               send_stream, exchange, NULL)
                           : MHD_create_response_from_buffer(reply->body.size, reply->body.data,
                                                             MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    add_default_headers(&reply->headers);
    for (size_t i = 0; i < reply->headers.count; i++)
        MHD_add_response_header(response, reply->headers.entries[i].key,
                                reply->headers.entries[i].value);
    enum MHD_Result queued = MHD_queue_response(exchange->connection, reply->status, response);
    MHD_destroy_response(response);
    return queued;
}

static bool admit(Exchange *exchange, const char *method)
{
    Error error;
    Provenance provenance = {
        method, header(exchange, MHD_HTTP_HEADER_HOST), header(exchange, MHD_HTTP_HEADER_ORIGIN),
        header(exchange, "Sec-Fetch-Site"), header(exchange, "Sec-Fetch-Dest")};
    if (guard_admit(&provenance, exchange->switchboard->on_loopback, &error))
        return true;
    reply_error_as(&exchange->request.reply, MHD_HTTP_FORBIDDEN, &error);
    return false;
}

static enum MHD_Result add_query_field(void *context, enum MHD_ValueKind kind, const char *name,
                                       const char *value)
{
    (void)kind;
    Request *request = context;
    Error error;
    if (fields_add(&request->query, name, value, &error))
        return MHD_YES;
    reply_error(&request->reply, &error);
    return MHD_NO;
}

static bool decode_url(Exchange *exchange, const char *url)
{
    Request *request = &exchange->request;
    Error error;
    exchange->path = percent_decode(url, &error);
    if (exchange->path)
        MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, add_query_field,
                                  request);
    else
        reply_error(&request->reply, &error);
    return !request->reply.status;
}

static uint64_t declared_size(const Exchange *exchange)
{
    const char *length = header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    return length ? strtoull(length, NULL, 10) : 0;
}

static void read_head(Exchange *exchange, const char *url, const char *method)
{
    Request *request = &exchange->request;
    if (!admit(exchange, method) || !decode_url(exchange, url))
        return;
    const Route *route =
        router_route(exchange->switchboard->routes, method, exchange->path, request);
    Error error;
    if (route &&
        !body_start(&request->body, route->body, header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE),
                    declared_size(exchange), &request->service->limits, &error))
        reply_error(&request->reply, &error);
}

static Exchange *create(Switchboard *switchboard, struct MHD_Connection *connection)
{
    Exchange *exchange = alloc_zeroed(1, sizeof *exchange);
    exchange->switchboard = switchboard;
    exchange->connection = connection;
    exchange->request.service = switchboard->service;
    exchange->request.connection = connection;
    exchange->request.owner = "";
    exchange->request.role = ROLE_ADMIN;
    exchange->request.waiter = (Waiter){
        .room = switchboard->room,
        .task = &exchange->task,
        .socket =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd};
    pthread_mutex_lock(&switchboard->lock);
    switchboard->open_exchanges++;
    pthread_mutex_unlock(&switchboard->lock);
    return exchange;
}

/* A reply can be queued only on the first call or the last, and on the first it closes the
 * connection. That suits a client that awaits our word before sending, and a body too long to
 * drain.
 */
static enum MHD_Result begin(Exchange *exchange, const char *url, const char *method)
{
    read_head(exchange, url, method);
    bool spare_the_body =
        header(exchange, MHD_HTTP_HEADER_EXPECT) || declared_size(exchange) > MOST_DRAINED;
    return exchange->request.reply.status && spare_the_body ? send_reply(exchange) : MHD_YES;
}

static enum MHD_Result receive(Exchange *exchange, Bytes bytes)
{
    Request *request = &exchange->request;
    Error error;
    if (request->reply.status) {
        exchange->drained += bytes.size;
    } else if (!body_feed(&request->body, bytes, &error)) {
        reply_error(&request->reply, &error);
        body_free(&request->body);
    }
    return exchange->drained > MOST_DRAINED ? MHD_NO : MHD_YES;
}

static enum MHD_Result conclude(Exchange *exchange)
{
    Request *request = &exchange->request;
    Error error;
    if (request->reply.status)
        return send_reply(exchange);
    if (!body_finish(&request->body, &error))
        reply_error(&request->reply, &error);
    else if (hand_to_pool(exchange, run_handler))
        return MHD_YES;
    else
        reply_problem(&request->reply, MHD_HTTP_SERVICE_UNAVAILABLE, "the server is stopping");
    return send_reply(exchange);
}

enum MHD_Result exchange_advance(void *switchboard, struct MHD_Connection *connection,
                                 const char *url, const char *method, const char *version,
                                 const char *upload, size_t *upload_size, void **state)
{
    (void)version;
    if (!*state) {
        *state = create(switchboard, connection);
        return begin(*state, url, method);
    }
    if (!*upload_size)
        return conclude(*state);
    Bytes bytes = {(const uint8_t *)upload, *upload_size};
    *upload_size = 0;
    return receive(*state, bytes);
}

void exchange_end(void *switchboard, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode reason)
{
    (void)connection;
    (void)reason;
    Exchange *exchange = *state;
    if (!exchange)
        return;
    fields_free(&exchange->request.query);
    body_free(&exchange->request.body);
    reply_free(&exchange->request.reply);
    free(exchange->path);
    free(exchange);
    *state = NULL;

    Switchboard *shared = switchboard;
    pthread_mutex_lock(&shared->lock);
    if (--shared->open_exchanges == 0)
        pthread_cond_signal(&shared->quiet);
    pthread_mutex_unlock(&shared->lock);
}

#include "cli/remote/client.h"

#include <math.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/options/quantity.h"
#include "base/text.h"
#include "cli/remote/interrupt.h"

#define FIRST_PAUSE_SECONDS 0.1

enum { RETRY_SECONDS = 600, FIRST_RETRY_SECONDS = 3, LONGEST_PAUSE_SECONDS = 2 };
enum { CONNECT_SECONDS = 10, SILENT_SECONDS = 120 + CLIENT_LONGEST_WAIT, DEEPEST_JSON = 512 };
enum { UNAUTHORIZED = 401, TOO_MANY_REQUESTS = 429, BAD_GATEWAY = 502, GATEWAY_TIMEOUT = 504 };

/* The URL is left out of the messages, because it may hold a password. */
static bool read_url(Client *client, const char *text, Error *error)
{
    char *url = text_trim(text);
    const char *separator = strstr(url, "://");
    const char *host = separator ? separator + strlen("://") : url;
    bool is_http = !separator || strncasecmp(url, "http://", strlen("http://")) == 0 ||
                   strncasecmp(url, "https://", strlen("https://")) == 0;
    bool is_valid = is_http && *host && *host != '/' && !strpbrk(host, "@?# \t\r\n");
    size_t length = strlen(url);
    while (length && url[length - 1] == '/')
        length--;
    client->url = alloc_format("%s%.*s", separator ? "" : "http://", (int)length, url);
    free(url);
    return is_valid || error_set(error, ERROR_INPUT,
                                 "--server takes an address such as http://localhost:8080, with no "
                                 "query and no password; a token goes in AXPSIM_TOKEN");
}

static bool read_token(Client *client, Error *error)
{
    const char *variable = getenv("AXPSIM_TOKEN");
    char *token = text_trim(variable ? variable : "");
    size_t length = 0;
    while (token[length] > ' ' && token[length] <= '~')
        length++;
    bool is_valid = !token[length];
    client->token = length ? alloc_text(token) : NULL;
    free(token);
    return is_valid || error_set(error, ERROR_INPUT, "AXPSIM_TOKEN must hold a token and no more");
}

bool client_open(Client *client, const Arguments *arguments, Console *console, Error *error)
{
    *client = (Client){.console = console, .retry_seconds = arguments->retry_seconds};
    if (!read_url(client, arguments->server, error) || !read_token(client, error))
        return false;
    client->library = libcurl_load(error);
    if (!client->library)
        return false;
    client->handle = client->library->curl_easy_init();
    return client->handle || error_set(error, ERROR_SYSTEM, "libcurl could not start");
}

void client_close(Client *client)
{
    if (client->handle)
        client->library->curl_easy_cleanup(client->handle);
    free(client->url);
    free(client->token);
}

/* One try of a call. */
typedef struct {
    Client *client;
    const Call *call;
    Answer *answer;
    CURLcode code;
    char cause[CURL_ERROR_SIZE];
    curl_off_t retry_after; /* seconds; 0 if the server did not say */
} Attempt;

static size_t receive(char *bytes, size_t one, size_t size, void *body)
{
    buffer_append(body, bytes, one * size);
    return one * size;
}

static int watch(void *context, curl_off_t to_receive, curl_off_t received, curl_off_t to_send,
                 curl_off_t sent)
{
    (void)to_receive, (void)received;
    const Attempt *attempt = context;
    if (attempt->call->upload_name && to_send)
        console_show_status(attempt->client->console, "uploading %s: %sB of %sB",
                            attempt->call->upload_name, quantity_format_rounded((double)sent).text,
                            quantity_format_rounded((double)to_send).text);
    return interrupt_is_pending() && !attempt->call->outlasts_interrupt;
}

static struct curl_slist *make_headers(const Client *client, const Call *call)
{
    const Libcurl *library = client->library;
    /* Without this, libcurl would call each body a form. */
    struct curl_slist *headers = library->curl_slist_append(NULL, "Content-Type:");
    if (call->header)
        headers = library->curl_slist_append(headers, call->header);
    if (client->token) {
        char *header = alloc_format("Authorization: Bearer %s", client->token);
        headers = library->curl_slist_append(headers, header);
        free(header);
    }
    return headers;
}

#define SET(option, value) \
    client->library->curl_easy_setopt(client->handle, CURLOPT_##option, value)

static void prepare(Attempt *attempt, const char *url, struct curl_slist *headers)
{
    const Client *client = attempt->client;
    const Call *call = attempt->call;
    client->library->curl_easy_reset(client->handle);
    SET(URL, url);
    SET(HTTPHEADER, headers);
    SET(USERAGENT, "axpsim");
    SET(NOBODY, (long)(call->method == METHOD_HEAD));
    if (call->method == METHOD_POST) {
        SET(POSTFIELDSIZE_LARGE, (curl_off_t)call->body.size);
        SET(POSTFIELDS, call->body.size ? (const char *)call->body.data : "");
    }
    SET(WRITEFUNCTION, receive);
    SET(WRITEDATA, &attempt->answer->body);
    SET(XFERINFOFUNCTION, watch);
    SET(XFERINFODATA, attempt);
    SET(NOPROGRESS, 0L);
    SET(ERRORBUFFER, attempt->cause);
    SET(CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    SET(LOW_SPEED_LIMIT, 1L);
    SET(LOW_SPEED_TIME, (long)SILENT_SECONDS);
    if (interrupt_is_pending())
        SET(TIMEOUT, (long)CONNECT_SECONDS);
    /* The curl command reads this variable, but the library does not. */
    const char *certificates = getenv("CURL_CA_BUNDLE");
    if (certificates && *certificates)
        SET(CAINFO, certificates);
}

static void perform(Attempt *attempt)
{
    Client *client = attempt->client;
    const Libcurl *library = client->library;
    char *url = alloc_format("%s%s", client->url, attempt->call->path);
    struct curl_slist *headers = make_headers(client, attempt->call);
    buffer_clear(&attempt->answer->body);
    prepare(attempt, url, headers);
    attempt->code = library->curl_easy_perform(client->handle);
    library->curl_easy_getinfo(client->handle, CURLINFO_RESPONSE_CODE, &attempt->answer->status);
    library->curl_easy_getinfo(client->handle, CURLINFO_RETRY_AFTER, &attempt->retry_after);
    client->has_answered |= attempt->code == CURLE_OK;
    library->curl_easy_reset(client->handle);
    library->curl_slist_free_all(headers);
    free(url);
}

static bool may_pass(const Attempt *attempt)
{
    static const CURLcode passing[] = {
        CURLE_COULDNT_RESOLVE_HOST, CURLE_COULDNT_CONNECT, CURLE_SSL_CONNECT_ERROR,
        CURLE_OPERATION_TIMEDOUT,   CURLE_GOT_NOTHING,     CURLE_PARTIAL_FILE,
        CURLE_SEND_ERROR,           CURLE_RECV_ERROR,      CURLE_HTTP2,
        CURLE_HTTP2_STREAM};
    for (size_t i = 0; i < COUNT_OF(passing); i++)
        if (attempt->code == passing[i])
            return true;
    long status = attempt->answer->status;
    return attempt->code == CURLE_OK &&
           (status == TOO_MANY_REQUESTS || (status >= BAD_GATEWAY && status <= GATEWAY_TIMEOUT));
}

static void describe_failure(const Attempt *attempt, Error *error)
{
    const Client *client = attempt->client;
    if (attempt->code != CURLE_OK) {
        error_format(error, ERROR_SYSTEM, "", "%s does not answer: %s%s", client->url,
                     *attempt->cause ? attempt->cause
                                     : client->library->curl_easy_strerror(attempt->code),
                     attempt->code == CURLE_PEER_FAILED_VERIFICATION
                         ? ". CURL_CA_BUNDLE names a file of certificates to trust"
                         : "");
        return;
    }
    long status = attempt->answer->status;
    cJSON *problem = json_parse(buffer_bytes(&attempt->answer->body), DEEPEST_JSON, NULL);
    const char *detail = json_get_text(problem, "detail");
    ErrorKind kind = may_pass(attempt) ? ERROR_SYSTEM : ERROR_INPUT;
    if (status == UNAUTHORIZED && !client->token)
        error_format(error, kind, "",
                     "%s demands a token: put one in AXPSIM_TOKEN. Its operator makes one with "
                     "`axpsimd token create NAME`",
                     client->url);
    else if (detail)
        error_format(error, kind, "", "%s%s", status == UNAUTHORIZED ? "AXPSIM_TOKEN: " : "",
                     detail);
    else
        error_format(error, kind, "", "%s%.80s answers with HTTP status %ld%s", client->url,
                     attempt->call->path, status,
                     may_pass(attempt) ? "" : "; --server takes the address of the dashboard");
    cJSON_Delete(problem);
}

static double retry_seconds(const Client *client)
{
    if (interrupt_is_pending())
        return FIRST_RETRY_SECONDS;
    if (client->retry_seconds)
        return (double)client->retry_seconds;
    return client->has_answered ? RETRY_SECONDS : FIRST_RETRY_SECONDS;
}

bool client_call(Client *client, const Call *call, Answer *answer, Error *error)
{
    double first_failure = NAN, pause = FIRST_PAUSE_SECONDS;
    while (!interrupt_is_pending() || call->outlasts_interrupt) {
        Attempt attempt = {.client = client, .call = call, .answer = answer};
        perform(&attempt);
        if (attempt.code == CURLE_OK &&
            (answer->status / 100 == 2 || answer->status == call->harmless_status))
            return true;
        if (attempt.code == CURLE_ABORTED_BY_CALLBACK)
            break;
        describe_failure(&attempt, error);
        bool is_first = isnan(first_failure);
        double now = clock_seconds(CLOCK_MONOTONIC);
        double delay = fmax(pause, (double)attempt.retry_after);
        first_failure = fmin(first_failure, now);
        if (!may_pass(&attempt) || now + delay > first_failure + retry_seconds(client))
            return false;
        if (is_first && client->has_answered)
            console_say(client->console, "%s; trying again for %.0f s", error->message,
                        retry_seconds(client));
        poll(NULL, 0, (int)(1000 * delay));
        pause = fmin(2 * pause, LONGEST_PAUSE_SECONDS);
    }
    return error_set(error, ERROR_CANCELLED, "interrupted");
}

cJSON *client_call_json(Client *client, const Call *call, Error *error)
{
    Answer answer = {0};
    bool answered = client_call(client, call, &answer, error);
    cJSON *json = answered ? json_parse(buffer_bytes(&answer.body), DEEPEST_JSON, NULL) : NULL;
    buffer_free(&answer.body);
    if (!answered || cJSON_IsObject(json))
        return json;
    cJSON_Delete(json);
    error_format(error, ERROR_INPUT, "", "%s%.80s does not answer as axpsimd does", client->url,
                 call->path);
    return NULL;
}

static char *format_path(const char *format, va_list arguments)
{
    char *path;
    if (vasprintf(&path, format, arguments) < 0)
        abort();
    return path;
}

bool client_get(Client *client, Buffer *body, Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *path = format_path(format, arguments);
    va_end(arguments);
    Answer answer = {.body = *body};
    bool answered = client_call(client, &(Call){.path = path}, &answer, error);
    *body = answer.body;
    free(path);
    return answered;
}

cJSON *client_get_json(Client *client, Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *path = format_path(format, arguments);
    va_end(arguments);
    cJSON *json = client_call_json(client, &(Call){.path = path}, error);
    free(path);
    return json;
}

void client_escape(const Client *client, const char *text, Buffer *out)
{
    char *escaped = client->library->curl_easy_escape(client->handle, text, 0);
    if (!escaped)
        abort();
    buffer_append_text(out, escaped);
    client->library->curl_free(escaped);
}

/* Requests to a server. One that gets no answer, or is told to try again, is repeated until
 * --retry-time has passed, so each must be safe to repeat. */
#pragma once

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/remote/libcurl.h"

/* Call client_close whether or not client_open succeeds. */
typedef struct {
    const Libcurl *library;
    CURL *handle;
    char *url;   /* with a scheme, and no slash at its end */
    char *token; /* may be NULL */
    Console *console;
    uint64_t retry_seconds; /* 0 for the default */
    bool has_answered;
} Client;

typedef enum { METHOD_GET, METHOD_HEAD, METHOD_POST } Method;

typedef struct {
    Method method;
    const char *path; /* with its query */
    Bytes body;
    const char *header;      /* one more, or NULL */
    const char *upload_name; /* shows the body's progress under this name, unless NULL */
    long harmless_status;    /* an error's status that is no failure, or 0 */
    bool outlasts_interrupt; /* Ctrl-C waits for its answer */
} Call;

typedef struct {
    long status;
    Buffer body; /* the caller frees it, whatever happens */
} Answer;

/* The longest ?wait that a request may have. */
enum { CLIENT_LONGEST_WAIT = 10 };

bool client_open(Client *client, const Arguments *arguments, Console *console, Error *error);
void client_close(Client *client);

/* Fails with ERROR_CANCELLED after Ctrl-C, and with the server's words if it refuses. */
bool client_call(Client *client, const Call *call, Answer *answer, Error *error);

/* Likewise, for an answer that is a JSON object. The caller owns it. */
cJSON *client_call_json(Client *client, const Call *call, Error *error);

/* Each GETs the path that `format` makes. */
bool client_get(Client *client, Buffer *body, Error *error, const char *format, ...) PRINTF_LIKE(4);
cJSON *client_get_json(Client *client, Error *error, const char *format, ...) PRINTF_LIKE(3);

/* Appends `text` as it is written in a path or a query. */
void client_escape(const Client *client, const char *text, Buffer *out);

#include "api/http/reply.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/log.h"

enum { TEXT_SIZE = 1024 };

void reply_header(Reply *reply, const char *name, const char *format, ...)
{
    char value[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    text_map_set(&reply->headers, name, value);
}

void reply_bytes(Reply *reply, unsigned status, const char *type, Bytes bytes)
{
    reply->status = status;
    reply_header(reply, MHD_HTTP_HEADER_CONTENT_TYPE, "%s", type);
    buffer_clear(&reply->body);
    buffer_append(&reply->body, bytes.data, bytes.size);
}

void reply_text(Reply *reply, unsigned status, const char *type, const char *text)
{
    reply_bytes(reply, status, type, bytes_of_text(text));
}

static void reply_json_as(Reply *reply, unsigned status, const char *type, cJSON *json)
{
    char *text = json_print_indented(json);
    reply_text(reply, status, type, text);
    buffer_append_text(&reply->body, "\n");
    free(text);
    cJSON_Delete(json);
}

void reply_json(Reply *reply, unsigned status, cJSON *json)
{
    reply_json_as(reply, status, TYPE_JSON, json);
}

void reply_items(Reply *reply, cJSON *items)
{
    cJSON *list = cJSON_CreateObject();
    json_set(list, "items", items);
    reply_json(reply, MHD_HTTP_OK, list);
}

void reply_stream(Reply *reply, const char *type, Stream stream, Db *db)
{
    Error error;
    reply_text(reply, MHD_HTTP_OK, type, "");
    reply->stream = stream;
    if (stream.size && !stream.read(stream.state, db, 0, &reply->body, &error)) {
        reply_free(reply);
        reply_error(reply, &error);
    }
}

static void send_problem(Reply *reply, unsigned status, const char *field, const char *detail)
{
    cJSON *problem = cJSON_CreateObject();
    json_set_text(problem, "type", "about:blank");
    json_set_text(problem, "title", MHD_get_reason_phrase_for(status));
    json_set_count(problem, "status", status);
    json_set_text(problem, "detail", detail);
    if (*field)
        json_set_text(problem, "field", field);
    reply_json_as(reply, status, "application/problem+json", problem);
}

void reply_problem(Reply *reply, unsigned status, const char *format, ...)
{
    char detail[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    send_problem(reply, status, "", detail);
}

void reply_retry(Reply *reply, unsigned status, unsigned seconds, const char *format, ...)
{
    char detail[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    reply_header(reply, MHD_HTTP_HEADER_RETRY_AFTER, "%u", seconds);
    send_problem(reply, status, "", detail);
}

void reply_error_as(Reply *reply, unsigned input_status, const Error *error)
{
    unsigned status = error->kind == ERROR_LIMIT ? MHD_HTTP_CONTENT_TOO_LARGE : input_status;
    if (error->kind == ERROR_SYSTEM) {
        status = MHD_HTTP_SERVICE_UNAVAILABLE;
        reply_header(reply, MHD_HTTP_HEADER_RETRY_AFTER, "1");
        log_event("%s", error->message);
    }
    send_problem(reply, status, error->field, error->message);
}

void reply_error(Reply *reply, const Error *error)
{
    reply_error_as(reply, MHD_HTTP_BAD_REQUEST, error);
}

void reply_free(Reply *reply)
{
    if (reply->stream.release)
        reply->stream.release(reply->stream.state);
    text_map_free(&reply->headers);
    buffer_free(&reply->body);
    *reply = (Reply){0};
}

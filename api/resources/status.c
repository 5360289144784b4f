#include "api/resources/status.h"

#include "api/auth/caller.h"
#include "api/format/row_json.h"
#include "api/submit/service.h"
#include "db/queries/counts.h"
#include "db/queries/workers.h"
#include "experiment/version.h"

static cJSON *worker_to_json(Row row)
{
    cJSON *worker = cJSON_CreateObject();
    row_copy_count(worker, row, "id");
    row_copy_text(worker, row, "host");
    row_copy_count(worker, row, "pid");
    row_copy_text(worker, row, "engine_version");
    row_copy_text(worker, row, "started_at");
    row_copy_text(worker, row, "seen_at");
    row_copy_count(worker, row, "experiment");
    row_copy_flag(worker, row, "has_libraries");
    row_copy_text(worker, row, "problem");
    return worker;
}

void list_workers(Request *request)
{
    Error error;
    DbRows *rows = workers_list(request->db, &error);
    if (rows)
        reply_items(&request->reply, rows_to_json(rows, db_row_count(rows), worker_to_json));
    else
        reply_error(&request->reply, &error);
    db_rows_free(rows);
}

static const char *why_unclaimable(Row load)
{
    if (!db_integer(load.rows, load.index, "workers"))
        return "there are no workers: start one with `axpsim worker`, or see the log for why they "
               "have exited";
    if (!db_integer(load.rows, load.index, "fit_workers"))
        return "every worker has stepped aside: see /v1/workers";
    return "some of it needs the Alpha libraries or a later release, and no worker has them: see "
           "/v1/workers";
}

static cJSON *health_warnings(Row load)
{
    cJSON *warnings = cJSON_CreateArray();
    if (db_integer(load.rows, load.index, "unclaimable")) {
        char *text = alloc_format("work is queued, but %s", why_unclaimable(load));
        cJSON_AddItemToArray(warnings, json_text(text));
        free(text);
    }
    return warnings;
}

static cJSON *health_to_json(Row load, const Limits *limits)
{
    cJSON *health = cJSON_CreateObject();
    json_set_text(health, "status", "ok");
    json_set_text(health, "engine_version", ENGINE_VERSION);
    row_copy_count(health, load, "workers");
    row_copy_count(health, load, "queued");
    row_copy_count(health, load, "running");
    json_set(health, "warnings", health_warnings(load));
    json_set(health, "limits", options_to_json(limit_options, limits));
    return health;
}

void get_health(Request *request)
{
    Error error;
    DbRows *rows = workers_summarise_load(request->db, &error);
    if (rows)
        reply_json(&request->reply, MHD_HTTP_OK,
                   health_to_json((Row){rows, 0}, &request->service->limits));
    else
        reply_error(&request->reply, &error);
    db_rows_free(rows);
}

static cJSON *owner_to_json(Row row)
{
    cJSON *owner = cJSON_CreateObject();
    row_copy_text(owner, row, "owner");
    row_copy_count(owner, row, "queued");
    row_copy_count(owner, row, "running");
    row_copy_count(owner, row, "longest_wait_seconds");
    return owner;
}

static cJSON *queue_to_json(const DbRows *statuses, const DbRows *owners)
{
    cJSON *queue = cJSON_CreateObject();
    cJSON *counts = json_set(queue, "statuses", cJSON_CreateObject());
    for (size_t i = 0; i < db_row_count(statuses); i++)
        json_set_count(counts, db_text(statuses, i, "status"),
                       (uint64_t)db_integer(statuses, i, "count"));
    json_set(queue, "owners", rows_to_json(owners, db_row_count(owners), owner_to_json));
    return queue;
}

void get_queue(Request *request)
{
    Error error;
    DbRows *statuses = counts_by_status(request->db, &error);
    DbRows *owners = statuses ? counts_by_owner(request->db, &error) : NULL;
    if (owners)
        reply_json(&request->reply, MHD_HTTP_OK, queue_to_json(statuses, owners));
    else
        reply_error(&request->reply, &error);
    db_rows_free(statuses);
    db_rows_free(owners);
}

void get_session(Request *request)
{
    bool has_token = *request->owner;
    bool is_stranger = request->caller->role == ROLE_ANYONE;
    cJSON *session = cJSON_CreateObject();
    cJSON_AddBoolToObject(session, "tokens_required", has_token || is_stranger);
    json_set_text(session, "name", has_token ? request->owner : NULL);
    json_set_text(session, "role", is_stranger ? NULL : role_name(request->caller->role));
    json_set(session, "quotas",
             has_token ? options_to_json(quota_options, &request->caller->quotas)
                       : cJSON_CreateNull());
    reply_json(&request->reply, MHD_HTTP_OK, session);
}

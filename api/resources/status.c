#include "api/resources/status.h"

#include "api/row_json.h"
#include "db/workers.h"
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

static cJSON *health_to_json(Row load, const Limits *limits)
{
    cJSON *health = cJSON_CreateObject();
    json_set_text(health, "status", "ok");
    json_set_text(health, "engine_version", ENGINE_VERSION);
    row_copy_count(health, load, "workers");
    row_copy_count(health, load, "queued");
    row_copy_count(health, load, "running");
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

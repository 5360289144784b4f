#include "api/resources/experiment.h"

#include <string.h>

#include "api/intake.h"
#include "api/submission.h"
#include "db/experiments.h"
#include "experiment/measured.h"

static cJSON *measured_result(Row row)
{
    cJSON *result = row_json(row, "result");
    cJSON *reference = row_json(row, "reference_result");
    if (cJSON_IsObject(result) && cJSON_IsObject(reference))
        result_add_measured(result, reference);
    cJSON_Delete(reference);
    return result;
}

cJSON *experiment_to_json(Row row)
{
    cJSON *experiment = cJSON_CreateObject();
    row_copy_count(experiment, row, "id");
    row_copy_text(experiment, row, "status");
    row_copy_text(experiment, row, "created_at");
    row_copy_text(experiment, row, "started_at");
    row_copy_text(experiment, row, "finished_at");
    row_copy_count(experiment, row, "attempt");
    row_copy_count(experiment, row, "reference_id");
    row_copy_count(experiment, row, "measured_against");
    row_copy_json(experiment, row, "definition");
    row_copy_json(experiment, row, "progress");
    json_set(experiment, "result", measured_result(row));
    row_copy_json(experiment, row, "failure");
    return experiment;
}

void reply_no_experiment(Request *request)
{
    reply_problem(&request->reply, MHD_HTTP_NOT_FOUND, "there is no experiment %" PRId64,
                  request->id);
}

static bool has_status(const DbRows *rows, const char *status)
{
    return strcmp(db_text(rows, 0, "status"), status) == 0;
}

/* An experiment that asked for a reference is not worth reading until that has ended too. */
static bool will_change(const DbRows *rows)
{
    return has_status(rows, "queued") || has_status(rows, "running") ||
           (has_status(rows, "done") && db_boolean(rows, 0, "awaits_reference"));
}

static DbRows *select_experiment(const Request *request, Error *error)
{
    return experiments_select(request->db, &(ExperimentFilter){.id = request->id, .limit = 1},
                              error);
}

/* A request that still has time also waits out a database that is down. */
static void show_when_ended(Request *request, unsigned status)
{
    Error error;
    waiter_watch(&request->waiter, topic_of_experiment(request->id));
    DbRows *rows = select_experiment(request, &error);
    if (rows && !db_row_count(rows))
        reply_no_experiment(request);
    else if (rows && !(will_change(rows) && waiter_has_time(&request->waiter)))
        reply_json(&request->reply, status, experiment_to_json((Row){rows, 0}));
    else if (!rows && !waiter_has_time(&request->waiter))
        reply_error(&request->reply, &error);
    db_rows_free(rows);
}

void get_experiment(Request *request)
{
    show_when_ended(request, MHD_HTTP_OK);
}

static void show_created(Request *request)
{
    show_when_ended(request, MHD_HTTP_CREATED);
}

static bool submit(Request *request, const cJSON *draft, Uploads *uploads, Error *error)
{
    Db *db = request->db;
    Submission submission = {.service = request->service, .db = db, .uploads = uploads};
    bool queued = submission_check(&submission, draft, error) && db_begin(db, error) &&
                  uploads_store(uploads, db, error) &&
                  submission_queue(&submission, &request->id, error);
    submission_free(&submission);
    return db_end(db, queued, error);
}

void post_experiment(Request *request)
{
    Error error;
    Uploads uploads = {0};
    cJSON *draft = intake_read(&request->body, &request->service->limits, &uploads, &error);
    if (!draft) {
        reply_error(&request->reply, &error);
    } else if (!submit(request, draft, &uploads, &error)) {
        reply_error_as(&request->reply, MHD_HTTP_UNPROCESSABLE_CONTENT, &error);
    } else {
        reply_header(&request->reply, MHD_HTTP_HEADER_LOCATION, "/v1/experiments/%" PRId64,
                     request->id);
        request->handler = show_created;
        show_created(request);
    }
    cJSON_Delete(draft);
    uploads_free(&uploads);
}

void cancel_experiment(Request *request)
{
    Error error;
    DbRows *rows = experiments_cancel(request->db, request->id, &error)
                       ? select_experiment(request, &error)
                       : NULL;
    if (!rows)
        reply_error(&request->reply, &error);
    else if (!db_row_count(rows))
        reply_no_experiment(request);
    else if (has_status(rows, "cancelled"))
        reply_json(&request->reply, MHD_HTTP_OK, experiment_to_json((Row){rows, 0}));
    else
        reply_problem(&request->reply, MHD_HTTP_CONFLICT,
                      "experiment %" PRId64 " has already ended as '%s', so it cannot be cancelled",
                      request->id, db_text(rows, 0, "status"));
    db_rows_free(rows);
}

void delete_experiment(Request *request)
{
    Error error;
    bool existed;
    if (!experiments_delete(request->db, request->id, &existed, &error))
        reply_error(&request->reply, &error);
    else if (!existed)
        reply_no_experiment(request);
    else
        request->reply.status = MHD_HTTP_NO_CONTENT;
}

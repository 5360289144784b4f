#include "api/resources/experiment.h"

#include <math.h>
#include <string.h>

#include "api/auth/caller.h"
#include "api/resources/series.h"
#include "api/submit/creation.h"
#include "api/submit/submission.h"
#include "experiment/measured.h"

/* Takes over `result`. */
static cJSON *measured_result(Row row, cJSON *result)
{
    cJSON *reference = row_json(row, "reference_result");
    if (cJSON_IsObject(result) && cJSON_IsObject(reference))
        result_add_measured(result, reference);
    cJSON_Delete(reference);
    return result;
}

cJSON *experiment_progress(Row row)
{
    cJSON *progress = row_json(row, "progress");
    if (!cJSON_IsObject(progress))
        return progress;
    double length = row_number(row, "known_length");
    if (isnan(json_get_number(progress, "length")) && length > 0) {
        json_set_count(progress, "length", (uint64_t)length);
        json_set_number(progress, "fraction",
                        fmin(1, json_get_number(progress, "instructions") / length));
    }
    double fraction = json_get_number(progress, "fraction");
    double remaining = row_number(row, "pass_seconds") * (1 - fraction) / fraction;
    json_set_number(progress, "remaining_seconds", round(remaining * 10) / 10);
    return progress;
}

/* Takes over `definition` and `result`. */
static cJSON *describe(Row row, cJSON *definition, cJSON *result)
{
    cJSON *experiment = cJSON_CreateObject();
    row_copy_count(experiment, row, "id");
    row_copy_text(experiment, row, "status");
    row_copy_text(experiment, row, "owner");
    row_copy_text(experiment, row, "created_at");
    row_copy_text(experiment, row, "started_at");
    row_copy_text(experiment, row, "finished_at");
    row_copy_count(experiment, row, "attempt");
    row_copy_flag(experiment, row, "reused");
    row_copy_count(experiment, row, "reused_from");
    row_copy_count(experiment, row, "sweep_id");
    row_copy_json(experiment, row, "varied");
    row_copy_json(experiment, row, "file_names");
    row_copy_count(experiment, row, "reference_id");
    row_copy_count(experiment, row, "measured_against");
    json_set(experiment, "definition", definition);
    json_set(experiment, "progress", experiment_progress(row));
    json_set(experiment, "result", measured_result(row, result));
    row_copy_json(experiment, row, "failure");
    return experiment;
}

static cJSON *experiment_to_json(Row row)
{
    return describe(row, row_json(row, "definition"), row_json(row, "result"));
}

cJSON *experiment_to_item(Row row)
{
    const char *result = db_text(row.rows, row.index, "result");
    return describe(row, cJSON_CreateRaw(db_text(row.rows, row.index, "definition")),
                    result ? json_parse_members(result, measured_members) : cJSON_CreateNull());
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
    return experiments_select(request->db, request->id, error);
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

static bool check_posted(Request *request, void *state, Posted *posted, Error *error)
{
    Submission *submission = state;
    *submission =
        (Submission){request->service, request->db, &posted->uploads, .owner = request->owner};
    return submission_check(submission, posted->draft, error);
}

static bool store_posted(Request *request, void *submission, Error *error)
{
    return submission_queue(submission, &request->id, error);
}

static cJSON *preview(void *state)
{
    const NewExperiment *experiment = ((Submission *)state)->experiments.items;
    cJSON *json = cJSON_CreateObject();
    json_set(json, "definition", cJSON_CreateRaw(experiment->definition));
    json_set(json, "file_names", cJSON_CreateRaw(experiment->file_names));
    return json;
}

static const Creation creation = {"/v1/experiments", NULL,         check_posted,
                                  store_posted,      show_created, preview};

void post_experiment(Request *request)
{
    Submission submission = {0};
    creation_handle(request, &creation, &submission);
    submission_free(&submission);
}

void check_experiment(Request *request)
{
    Submission submission = {0};
    creation_preview(request, &creation, &submission);
    submission_free(&submission);
}

/* If not, it has answered. */
static bool may_change(Request *request)
{
    Error error;
    DbRows *rows = select_experiment(request, &error);
    if (!rows)
        reply_error(&request->reply, &error);
    else if (!db_row_count(rows))
        reply_no_experiment(request);
    bool may = rows && db_row_count(rows) &&
               request_may_change(request, "this experiment", db_text(rows, 0, "owner"));
    db_rows_free(rows);
    return may;
}

void cancel_experiment(Request *request)
{
    if (!may_change(request))
        return;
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
    if (!may_change(request) || !series_can_spare(request, request->id))
        return;
    Error error;
    bool existed;
    if (!experiments_delete(request->db, request->id, &existed, &error))
        reply_error(&request->reply, &error);
    else if (!existed)
        reply_no_experiment(request);
    else
        request->reply.status = MHD_HTTP_NO_CONTENT;
}

bool experiments_awaited(Request *request, const ExperimentFilter *filter)
{
    /* The topic must be watched before the state is read, and is known only after it. */
    for (int64_t watched = 0, unfinished; waiter_has_time(&request->waiter); watched = unfinished) {
        waiter_watch(&request->waiter, topic_of_experiment(watched));
        if (!experiments_find_unfinished(request->db, filter, &unfinished, NULL))
            return true;
        if (!unfinished || unfinished == watched)
            return unfinished != 0;
    }
    return false;
}

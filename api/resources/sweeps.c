#include "api/resources/sweeps.h"

#include <math.h>
#include <string.h>

#include "analysis/endings.h"
#include "analysis/sweep/reproduction.h"
#include "api/auth/caller.h"
#include "api/format/page.h"
#include "api/http/query.h"
#include "api/resources/experiment.h"
#include "api/resources/export.h"
#include "api/resources/outputs.h"
#include "api/submit/bundle.h"
#include "api/submit/creation.h"
#include "base/json_texts.h"
#include "db/queries/sweeps.h"

#define PATH "/v1/sweeps"

enum { RESULTS_AT_ONCE = 100 };

static cJSON *progress_to_json(Row row)
{
    static const char *const counts[] = {"total",     "queued",      "running", "done",
                                         "failed",    "cancelled",   "reused",  "references",
                                         "cut_short", "nonzero_exit"};
    cJSON *progress = cJSON_CreateObject();
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        row_copy_count(progress, row, counts[i]);
    json_set_number(progress, "skipped", row_number(row, "skipped_count"));
    double total = row_number(row, "total");
    double left = row_number(row, "queued") + row_number(row, "running");
    double simulated =
        row_number(row, "done") + row_number(row, "failed") - row_number(row, "reused");
    double remaining = left ? row_number(row, "elapsed") * left / simulated
                       : row_number(row, "references") ? NAN
                                                       : 0;
    json_set_number(progress, "fraction", left ? 1 - left / total : 1);
    json_set_number(progress, "remaining_seconds", round(remaining));
    return progress;
}

static cJSON *warnings_to_json(Endings endings)
{
    TextList warnings = {0};
    endings_warn(&endings, &warnings);
    cJSON *json = json_of_texts(text_list_items(&warnings));
    text_list_free(&warnings);
    return json;
}

static size_t count_of(Row row, const char *column)
{
    return (size_t)db_integer(row.rows, row.index, column);
}

static cJSON *sweep_to_json(Row row)
{
    cJSON *sweep = cJSON_CreateObject();
    row_copy_count(sweep, row, "id");
    row_copy_text(sweep, row, "status");
    row_copy_text(sweep, row, "name");
    row_copy_json(sweep, row, "labels");
    row_copy_text(sweep, row, "owner");
    row_copy_json(sweep, row, "fields");
    row_copy_text(sweep, row, "created_at");
    row_copy_text(sweep, row, "finished_at");
    json_set(sweep, "progress", progress_to_json(row));
    json_set(sweep, "warnings",
             warnings_to_json((Endings){count_of(row, "failed"), count_of(row, "cancelled"),
                                        count_of(row, "cut_short"), count_of(row, "nonzero_exit"),
                                        count_of(row, "skipped_count")}));
    if (db_text(row.rows, row.index, "vary")) {
        row_copy_json(sweep, row, "definition");
        row_copy_json(sweep, row, "vary");
        row_copy_json(sweep, row, "skipped");
    }
    return sweep;
}

DbRows *sweep_find(Request *request, int64_t id)
{
    Error error;
    DbRows *rows = sweeps_select(request->db, &(SweepFilter){.id = id, .limit = 1}, &error);
    if (rows && db_row_count(rows))
        return rows;
    if (rows)
        reply_problem(&request->reply, MHD_HTTP_NOT_FOUND, "there is no sweep %" PRId64, id);
    else
        reply_error(&request->reply, &error);
    db_rows_free(rows);
    return NULL;
}

static bool runs_awaited(Request *request)
{
    return experiments_awaited(request, &(ExperimentFilter){.sweep = request->id});
}

static bool compare_with_bundle(Db *db, int64_t sweep, Reproduction *reproduction, Error *error)
{
    int64_t last = 0;
    for (size_t count = RESULTS_AT_ONCE; count == RESULTS_AT_ONCE;) {
        DbRows *rows = sweeps_select_reproduced(db, sweep, last, RESULTS_AT_ONCE, error);
        if (!rows)
            return false;
        count = db_row_count(rows);
        for (size_t i = 0; i < count; i++) {
            cJSON *expected = row_json((Row){rows, i}, "figures");
            cJSON *result = row_json((Row){rows, i}, "result");
            last = db_integer(rows, i, "id");
            reproduction_add(reproduction, last, expected, cJSON_IsNull(result) ? NULL : result);
            cJSON_Delete(expected);
            cJSON_Delete(result);
        }
        db_rows_free(rows);
    }
    return true;
}

static bool add_reproduction(cJSON *sweep, Row row, Db *db, Error *error)
{
    if (!db_text(row.rows, row.index, "bundle"))
        return cJSON_AddNullToObject(sweep, "reproduction");
    Reproduction reproduction = {0};
    bool has_ended = db_text(row.rows, row.index, "finished_at") != NULL;
    bool compared = !has_ended || compare_with_bundle(db, db_integer(row.rows, row.index, "id"),
                                                      &reproduction, error);
    cJSON *bundle = row_json(row, "bundle");
    const cJSON *json =
        json_set(sweep, "reproduction", reproduction_finish(&reproduction, bundle, has_ended));
    cJSON_Delete(bundle);
    if (cJSON_IsFalse(json_get(json, "agrees")))
        cJSON_AddItemToArray(json_get(sweep, "warnings"),
                             json_text(json_get_text(json, "summary")));
    return compared;
}

static void show(Request *request, unsigned status)
{
    DbRows *rows = sweep_find(request, request->id);
    if (!rows)
        return;
    Error error;
    cJSON *sweep = sweep_to_json((Row){rows, 0});
    if (add_reproduction(sweep, (Row){rows, 0}, request->db, &error)) {
        reply_json(&request->reply, status, sweep);
    } else {
        reply_error(&request->reply, &error);
        cJSON_Delete(sweep);
    }
    db_rows_free(rows);
}

static void export_runs(Request *request)
{
    DbRows *rows = sweep_find(request, request->id);
    if (!rows)
        return;
    ListQuery runs = {.filter.sweep = request->id,
                      .order = {.key = experiment_sort_keys, .ascending = true}};
    char *name = alloc_format("sweep-%" PRId64, request->id);
    export_reply(request, name, alloc_copy(&runs, sizeof runs), row_json((Row){rows, 0}, "fields"));
    free(name);
    db_rows_free(rows);
}

void get_sweep(Request *request)
{
    bool as_csv;
    if (!request_wants_csv(request, &as_csv) || runs_awaited(request))
        return;
    if (as_csv)
        export_runs(request);
    else
        show(request, MHD_HTTP_OK);
}

static bool check_posted(Request *request, void *state, Posted *posted, Error *error)
{
    SweepSubmission *sweep = state;
    sweep->runs =
        (Submission){request->service, request->db, &posted->uploads, .owner = request->owner};
    const cJSON *bundle = json_get(posted->extras, "bundle");
    if (!bundle)
        return sweep_submission_check(sweep, posted->draft, posted->extras, error);
    if (posted->draft->child || cJSON_GetArraySize(posted->extras) > 1)
        return error_in_field(error, "bundle",
                              "a bundle is a whole sweep, so send no other field with it");
    return bundle_check(sweep, bundle, error);
}

static cJSON *preview(void *state)
{
    const SweepSubmission *sweep = state;
    const NewExperiments *all = &sweep->runs.experiments;
    cJSON *json = cJSON_CreateObject(), *runs = cJSON_CreateArray();
    for (const NewExperiment *item = all->items; item < all->items + all->count; item++) {
        if (item->implicit)
            continue;
        cJSON *run = cJSON_CreateObject();
        json_set(run, "varied", cJSON_CreateRaw(item->varied ? item->varied : "{}"));
        json_set(run, "file_names", cJSON_CreateRaw(item->file_names));
        cJSON_AddItemToArray(runs, run);
    }
    size_t skipped = (size_t)cJSON_GetArraySize(sweep->plan.skipped);
    json_set_count(json, "total", (uint64_t)cJSON_GetArraySize(runs));
    json_set(json, "warnings", warnings_to_json((Endings){.skipped = skipped}));
    json_set(json, "fields", cJSON_Duplicate(sweep->plan.shape.fields, true));
    json_set(json, "skipped", cJSON_Duplicate(sweep->plan.skipped, true));
    json_set(json, "runs", runs);
    return json;
}

static bool store_posted(Request *request, void *sweep, Error *error)
{
    return sweep_submission_store(sweep, &request->id, error);
}

static void show_created(Request *request)
{
    if (!runs_awaited(request))
        show(request, MHD_HTTP_CREATED);
}

static const ExtraField extras[] = {
    {"vary", EXTRA_LISTS}, {"skip_invalid", EXTRA_TEXT}, {"bundle", EXTRA_ARCHIVE}, {0}};
static const Creation creation = {PATH, extras, check_posted, store_posted, show_created, preview};

void post_sweep(Request *request)
{
    SweepSubmission sweep = {0};
    creation_handle(request, &creation, &sweep);
    sweep_submission_free(&sweep);
}

void check_sweep(Request *request)
{
    SweepSubmission sweep = {0};
    creation_preview(request, &creation, &sweep);
    sweep_submission_free(&sweep);
}

void list_sweeps(Request *request)
{
    Error error;
    SweepFilter filter = {.owner = fields_get(&request->query, "owner")};
    size_t size;
    DbRows *rows = NULL;
    if (page_read_size(&request->query, &size, &error) &&
        query_positive(&request->query, "before", &filter.before, &error)) {
        filter.limit = size + 1;
        rows = sweeps_select(request->db, &filter, &error);
    }
    if (rows)
        page_reply(request, PATH, rows, size, sweep_to_json);
    else
        reply_error(&request->reply, &error);
    db_rows_free(rows);
}

/* If not, it has answered. */
static bool may_change(Request *request, bool *done)
{
    DbRows *rows = sweep_find(request, request->id);
    bool may = rows && request_may_change(request, "this sweep", db_text(rows, 0, "owner"));
    *done = may && strcmp(db_text(rows, 0, "status"), "done") == 0;
    db_rows_free(rows);
    return may;
}

void cancel_sweep(Request *request)
{
    Error error;
    bool done;
    if (!may_change(request, &done))
        return;
    if (done)
        reply_problem(&request->reply, MHD_HTTP_CONFLICT,
                      "sweep %" PRId64 " has already ended, so it cannot be cancelled",
                      request->id);
    else if (sweeps_cancel(request->db, request->id, &error))
        show(request, MHD_HTTP_OK);
    else
        reply_error(&request->reply, &error);
}

void delete_sweep(Request *request)
{
    Error error;
    bool done;
    if (!may_change(request, &done))
        return;
    if (sweeps_delete(request->db, request->id, &error))
        request->reply.status = MHD_HTTP_NO_CONTENT;
    else
        reply_error(&request->reply, &error);
}

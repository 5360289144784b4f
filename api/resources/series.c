#include "api/resources/series.h"

#include "analysis/gate/verdict.h"
#include "api/format/page.h"
#include "api/format/row_csv.h"
#include "api/http/query.h"
#include "api/resources/gate.h"
#include "db/queries/gates.h"
#include "db/queries/series.h"

cJSON *series_to_json(Row row)
{
    cJSON *series = cJSON_CreateObject();
    row_copy_count(series, row, "id");
    row_copy_text(series, row, "name");
    row_copy_text(series, row, "owner");
    row_copy_json(series, row, "members");
    row_copy_text(series, row, "base_branch");
    row_copy_text(series, row, "created_at");
    row_copy_json(series, row, "baseline");
    row_copy_json(series, row, "pinned");
    row_copy_json(series, row, "latest");
    return series;
}

/* Its limit is the size of a page. */
static bool read_filter(const Fields *query, GateFilter *filter, Error *error)
{
    int verdict = -1;
    *filter =
        (GateFilter){.branch = fields_get(query, "branch"), .commit = fields_get(query, "commit")};
    bool read = query_choice(query, "verdict", verdict_names, &verdict, error) &&
                query_positive(query, "before", &filter->before, error) &&
                page_read_size(query, &filter->limit, error);
    filter->verdict = verdict < 0 ? NULL : verdict_names[verdict];
    return read;
}

/* NULL on failure. */
static cJSON *page_of_gates(Request *request, const char *path, GateFilter filter, Error *error)
{
    size_t size = filter.limit++;
    DbRows *rows = gates_select(request->db, &filter, error);
    cJSON *page = rows ? page_to_json(request, path, rows, size, gate_to_json) : NULL;
    db_rows_free(rows);
    return page;
}

/* A series that does not exist has no gates, as under an id that none has. */
static bool choose_series(Request *request, GateFilter *filter, Error *error)
{
    const char *name = fields_get(&request->query, "series");
    if (!name || !*name) {
        filter->series = name ? IN_NO_SERIES : 0;
        return true;
    }
    DbRows *rows = series_select(request->db, name, NULL, 0, 1, error);
    if (!rows)
        return false;
    filter->series = db_row_count(rows) ? db_integer(rows, 0, "id") : -1;
    db_rows_free(rows);
    return true;
}

void list_gates(Request *request)
{
    Error error;
    GateFilter filter;
    cJSON *page =
        read_filter(&request->query, &filter, &error) && choose_series(request, &filter, &error)
            ? page_of_gates(request, "/v1/gates", filter, &error)
            : NULL;
    if (page)
        reply_json(&request->reply, MHD_HTTP_OK, page);
    else
        reply_error(&request->reply, &error);
}

void list_series(Request *request)
{
    Error error;
    GateFilter filter;
    DbRows *rows =
        read_filter(&request->query, &filter, &error)
            ? series_select(request->db, NULL, NULL, filter.before, filter.limit + 1, &error)
            : NULL;
    if (rows)
        page_reply(request, "/v1/series", rows, filter.limit, series_to_json);
    else
        reply_error(&request->reply, &error);
    db_rows_free(rows);
}

DbRows *series_find(Request *request)
{
    Error error;
    DbRows *rows = series_select(request->db, request->tail, fields_get(&request->query, "branch"),
                                 0, 1, &error);
    if (rows && db_row_count(rows))
        return rows;
    if (rows)
        reply_problem(&request->reply, MHD_HTTP_NOT_FOUND,
                      "there is no series '%s'; /v1/series lists them", request->tail);
    else
        reply_error(&request->reply, &error);
    db_rows_free(rows);
    return NULL;
}

static bool reply_history(Request *request, Row series, GateFilter filter, Error *error)
{
    Buffer path = {0};
    buffer_append_text(&path, "/v1/series/");
    page_append_encoded(&path, request->tail);
    cJSON *page = page_of_gates(request, buffer_text(&path), filter, error);
    buffer_free(&path);
    DbRows *branches = page ? series_select_branches(request->db, filter.series, error) : NULL;
    if (!branches) {
        cJSON_Delete(page);
        return false;
    }
    cJSON *history = series_to_json(series);
    row_copy_json(history, (Row){branches, 0}, "branches");
    db_rows_free(branches);
    json_set(history, "items", cJSON_DetachItemFromObjectCaseSensitive(page, "items"));
    json_set_text(history, "next", json_get_text(page, "next"));
    reply_json(&request->reply, MHD_HTTP_OK, history);
    cJSON_Delete(page);
    return true;
}

static bool reply_csv(Request *request, const GateFilter *filter, Error *error)
{
    DbRows *rows = gates_select_checks(request->db, filter, error);
    if (!rows)
        return false;
    Buffer text = {0};
    csv_append_header(&text, rows);
    csv_append_rows(&text, rows);
    reply_header(&request->reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                 "attachment; filename=\"series-%" PRId64 ".csv\"", filter->series);
    reply_text(&request->reply, MHD_HTTP_OK, TYPE_CSV, buffer_text(&text));
    buffer_free(&text);
    db_rows_free(rows);
    return true;
}

static bool reply_series(Request *request, Row series, Error *error)
{
    static const char *const formats[] = {"json", "csv", NULL};
    int as_csv = 0;
    GateFilter filter;
    if (!query_choice(&request->query, "format", formats, &as_csv, error) ||
        !read_filter(&request->query, &filter, error))
        return false;
    filter.series = db_integer(series.rows, series.index, "id");
    if (as_csv && !fields_get(&request->query, "limit"))
        filter.limit = INT64_MAX;
    return as_csv ? reply_csv(request, &filter, error)
                  : reply_history(request, series, filter, error);
}

void get_series(Request *request)
{
    Error error;
    DbRows *rows = series_find(request);
    if (rows && !reply_series(request, (Row){rows, 0}, &error))
        reply_error(&request->reply, &error);
    db_rows_free(rows);
}

bool series_can_spare(Request *request, int64_t experiment)
{
    Error error;
    Buffer name = {0};
    if (!series_resting_on(request->db, experiment, &name, &error))
        reply_error(&request->reply, &error);
    else if (name.size)
        reply_problem(&request->reply, MHD_HTTP_CONFLICT,
                      "experiment %" PRId64 " is the baseline of the series '%s': first accept or "
                      "pin another run there, or delete the series",
                      experiment, buffer_text(&name));
    buffer_free(&name);
    return !request->reply.status;
}

#include "api/resources/experiment_list.h"

#include <string.h>

#include "api/format/page.h"
#include "api/http/query.h"
#include "api/resources/experiment.h"
#include "api/resources/export.h"

#define PATH "/v1/experiments"

enum { AS_JSON, AS_CSV };
static const char *const formats[] = {[AS_JSON] = "json", [AS_CSV] = "csv", NULL};
static const char *const views[] = {"full", "summary", NULL};

static bool is_among(const char *column, const char *const *columns)
{
    while (*columns && strcmp(*columns, column) != 0)
        columns++;
    return *columns;
}

/* The view writes a time as "2030-01-31 12:00:00.123456+00". */
static cJSON *time_to_json(const char *time)
{
    char *text =
        time ? alloc_format("%.10sT%.*sZ", time, (int)strcspn(time + 11, "+"), time + 11) : NULL;
    cJSON *json = json_text(text);
    free(text);
    return json;
}

static cJSON *cell_to_json(Row row, size_t index)
{
    static const char *const flags[] = {"complete", "reused", NULL};
    static const char *const objects[] = {"labels", "varied", "file_names", NULL};
    static const char *const times[] = {"created_at", "started_at", "finished_at", NULL};
    const char *column = db_column_name(row.rows, index);
    const char *text = db_text(row.rows, row.index, column);
    if (text && (db_column_is_number(row.rows, index) || is_among(column, objects)))
        return cJSON_CreateRaw(text);
    if (text && is_among(column, flags))
        return cJSON_CreateBool(db_boolean(row.rows, row.index, column));
    return is_among(column, times) ? time_to_json(text) : json_text(text);
}

static cJSON *summary_to_json(Row row)
{
    cJSON *summary = cJSON_CreateObject();
    for (size_t i = 0; strcmp(db_column_name(row.rows, i), "progress") != 0; i++)
        cJSON_AddItemToObject(summary, db_column_name(row.rows, i), cell_to_json(row, i));
    json_set(summary, "progress", experiment_progress(row));
    return summary;
}

static bool reply_page(Request *request, ListQuery *query, Error *error)
{
    size_t size;
    int summary = false;
    if (!page_read_size(&request->query, &size, error) ||
        !query_choice(&request->query, "view", views, &summary, error))
        return false;
    query->filter.limit = size + 1;
    const ExperimentOrder *order = &query->order;
    DbRows *rows = experiments_list(request->db, &query->filter, order,
                                    summary ? VIEW_SUMMARY : VIEW_FULL, error);
    if (!rows)
        return false;
    bool newest_first = order->key == experiment_sort_keys && !order->ascending;
    page_reply_sorted(request, PATH, rows, size, summary ? summary_to_json : experiment_to_item,
                      newest_first ? NULL : order->key->column);
    db_rows_free(rows);
    return true;
}

void list_experiments(Request *request)
{
    Error error;
    int format = AS_JSON;
    int64_t limit = 0;
    ListQuery *query = query_choice(&request->query, "format", formats, &format, &error) &&
                               query_positive(&request->query, "limit", &limit, &error)
                           ? list_query_read(&request->query, &error)
                           : NULL;
    if (query && format == AS_CSV) {
        query->filter.limit = (size_t)limit;
        export_reply(request, "experiments", query, NULL);
        return;
    }
    if (!query || !reply_page(request, query, &error))
        reply_error(&request->reply, &error);
    list_query_free(query);
}

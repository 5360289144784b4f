#include "api/resources/experiment_list.h"

#include <ctype.h>
#include <string.h>

#include "api/csv.h"
#include "api/list_query.h"
#include "api/resources/experiment.h"

enum { DEFAULT_PAGE = 50, LARGEST_PAGE = 1000, CSV_BATCH = 1000 };

/* The same query, carried on after the experiment `last`. */
static char *next_page(const Fields *query, int64_t last)
{
    Buffer url = {0};
    buffer_append_text(&url, "/v1/experiments?");
    for (size_t i = 0; i < query->names.count; i++) {
        if (strcmp(query->names.items[i], "before") == 0)
            continue;
        buffer_printf(&url, "%s=", query->names.items[i]);
        for (const unsigned char *byte = (unsigned char *)query->values.items[i]; *byte; byte++)
            buffer_printf(&url, isalnum(*byte) || strchr("-._:", *byte) ? "%c" : "%%%02X", *byte);
        buffer_append_text(&url, "&");
    }
    char *next = alloc_format("%sbefore=%" PRId64, buffer_text(&url), last);
    buffer_free(&url);
    return next;
}

/* One row more than the page holds tells whether another page follows. */
static bool reply_page(Request *request, ExperimentFilter filter, Error *error)
{
    size_t size = filter.limit ? filter.limit : DEFAULT_PAGE;
    if (size > LARGEST_PAGE)
        return error_in_field(error, "limit",
                              "limit must be at most %d; format=csv has no such cap", LARGEST_PAGE);
    filter.limit = size + 1;
    DbRows *rows = experiments_select(request->db, &filter, error);
    if (!rows)
        return false;
    bool more = db_row_count(rows) > size;
    char *next = more ? next_page(&request->query, db_integer(rows, size - 1, "id")) : NULL;
    cJSON *page = cJSON_CreateObject();
    json_set(page, "items",
             rows_to_json(rows, more ? size : db_row_count(rows), experiment_to_json));
    json_set_text(page, "next", next);
    reply_json(&request->reply, MHD_HTTP_OK, page);
    free(next);
    db_rows_free(rows);
    return true;
}

/* The query's own filter is the cursor: `before` and `limit` fall as rows are sent. */
static bool read_csv_batch(void *state, Db *db, uint64_t offset, Buffer *piece, Error *error)
{
    ExperimentFilter *rest = &((ListQuery *)state)->filter;
    ExperimentFilter batch = *rest;
    batch.limit = rest->limit < CSV_BATCH ? rest->limit : CSV_BATCH;
    DbRows *rows = experiments_select_metrics(db, &batch, error);
    if (!rows)
        return false;
    if (offset == 0)
        csv_append_header(piece, rows);
    csv_append_rows(piece, rows);
    size_t count = db_row_count(rows);
    rest->limit = count ? rest->limit - count : 0;
    rest->before = count ? db_integer(rows, count - 1, "id") : 0;
    db_rows_free(rows);
    return true;
}

static void release_query(void *query)
{
    list_query_free(query);
}

/* Takes over the query. */
static void reply_csv(Request *request, ListQuery *query)
{
    if (!query->filter.limit)
        query->filter.limit = SIZE_MAX;
    reply_header(&request->reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                 "attachment; filename=\"experiments.csv\"");
    reply_stream(&request->reply, TYPE_CSV,
                 (Stream){read_csv_batch, release_query, query, MHD_SIZE_UNKNOWN}, request->db);
}

void list_experiments(Request *request)
{
    Error error;
    ListQuery *query = list_query_read(&request->query, &error);
    if (query && query->format == FORMAT_CSV) {
        reply_csv(request, query);
        return;
    }
    if (!query || !reply_page(request, query->filter, &error))
        reply_error(&request->reply, &error);
    list_query_free(query);
}

#include "api/resources/export.h"

#include "analysis/format/varied_csv.h"
#include "api/format/row_csv.h"
#include "uarch/counters.h"

enum { BATCH = 1000 };

/* The query is the cursor: its limit falls, and its order moves on, as rows are sent. */
typedef struct {
    ListQuery *query;
    cJSON *fields;
    char *last_value;
} Export;

static size_t metric_count(const Export *export, const DbRows *rows)
{
    return db_column_count(rows) - (export->fields ? COLUMNS_AFTER_METRICS : 0);
}

/* The varied fields of a sweep come after the id, and its CPI stack last. */
static void append_header(Buffer *out, const Export *export, const DbRows *rows)
{
    csv_append_text(out, db_column_name(rows, 0));
    if (export->fields)
        varied_csv_append_heading(out, export->fields);
    for (size_t column = 1; column < metric_count(export, rows); column++)
        csv_append_text(out, db_column_name(rows, column));
    for (size_t part = 0; export->fields && part < STACK_COUNT; part++)
        buffer_printf(out, "cpi_stack.%s,", stack_names[part]);
    csv_end_row(out);
}

void export_append_varied(Buffer *out, const cJSON *fields, Row row)
{
    cJSON *varied = row_json(row, "varied"), *file_names = row_json(row, "file_names");
    varied_csv_append_values(out, fields, varied, file_names);
    cJSON_Delete(varied);
    cJSON_Delete(file_names);
}

static void append_stack(Buffer *out, Row row)
{
    cJSON *stack = row_json(row, "cpi_stack");
    for (size_t part = 0; part < STACK_COUNT; part++)
        csv_append_json(out, json_get(stack, stack_names[part]));
    cJSON_Delete(stack);
}

static void append_row(Buffer *out, const Export *export, Row row)
{
    csv_append_cell(out, row, 0);
    if (export->fields)
        export_append_varied(out, export->fields, row);
    for (size_t column = 1; column < metric_count(export, row.rows); column++)
        csv_append_cell(out, row, column);
    if (export->fields)
        append_stack(out, row);
    csv_end_row(out);
}

static void move_past(Export *export, Row last)
{
    ExperimentOrder *order = &export->query->order;
    const char *value = db_text(last.rows, last.index, order->key->column);
    free(export->last_value);
    order->last_value = export->last_value = value ? alloc_text(value) : NULL;
    order->last_id = db_integer(last.rows, last.index, "id");
}

static bool read_batch(void *state, Db *db, uint64_t offset, Buffer *piece, Error *error)
{
    Export *export = state;
    ExperimentFilter *rest = &export->query->filter;
    ExperimentFilter batch = *rest;
    batch.limit = rest->limit < BATCH ? rest->limit : BATCH;
    DbRows *rows = experiments_list(db, &batch, &export->query->order,
                                    export->fields ? VIEW_VARIED : VIEW_METRICS, error);
    if (!rows)
        return false;
    size_t count = db_row_count(rows);
    if (offset == 0)
        append_header(piece, export, rows);
    for (size_t row = 0; row < count; row++)
        append_row(piece, export, (Row){rows, row});
    rest->limit = count == BATCH ? rest->limit - count : 0;
    if (count)
        move_past(export, (Row){rows, count - 1});
    db_rows_free(rows);
    return true;
}

static void release(void *state)
{
    Export *export = state;
    list_query_free(export->query);
    cJSON_Delete(export->fields);
    free(export->last_value);
    free(export);
}

void export_reply(Request *request, const char *name, ListQuery *query, cJSON *fields)
{
    if (!query->filter.limit)
        query->filter.limit = SIZE_MAX;
    Export *export = alloc_copy(&(Export){query, fields, NULL}, sizeof *export);
    reply_header(&request->reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                 "attachment; filename=\"%s.csv\"", name);
    reply_stream(&request->reply, TYPE_CSV, (Stream){read_batch, release, export, MHD_SIZE_UNKNOWN},
                 request->db);
}

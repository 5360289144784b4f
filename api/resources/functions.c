#include "api/resources/functions.h"

#include "analysis/compare/by_function.h"
#include "analysis/format/csv.h"
#include "api/http/query.h"
#include "api/resources/experiment.h"
#include "api/resources/outputs.h"

static void add_columns(TextList *columns, const char *group, const char *const *names,
                        size_t count, bool added)
{
    for (size_t i = 0; i < count; i++)
        if (structure_is_added(names[i]) == added)
            text_list_printf(columns, "%s.%s", group, names[i]);
}

/* By their paths in an item. */
static TextList list_columns(void)
{
    static const char *const first[] = {"name",         "symbol",       "module",
                                        "address",      "instructions", "cycles",
                                        "cycles_error", "share",        "cpi"};
    TextList columns = {0};
    for (size_t i = 0; i < COUNT_OF(first); i++)
        text_list_add(&columns, first[i]);
    add_columns(&columns, "misses", cache_names, CACHE_COUNT, false);
    text_list_add(&columns, "mispredictions");
    add_columns(&columns, "stack", stack_names, STACK_COUNT, false);
    add_columns(&columns, "misses", cache_names, CACHE_COUNT, true);
    add_columns(&columns, "stack", stack_names, STACK_COUNT, true);
    return columns;
}

/* A column that no item has is the table's own, and is given on the first line. */
static void reply_table(Reply *reply, const cJSON *table, const char *const *columns)
{
    Buffer csv = {0};
    for (const char *const *column = columns; *column; column++)
        csv_append_text(&csv, *column);
    csv_end_row(&csv);
    const cJSON *items = json_get(table, "items"), *item;
    cJSON_ArrayForEach(item, items)
    {
        for (const char *const *column = columns; *column; column++) {
            const cJSON *value = json_get_path(item, *column);
            value = value || item != items->child ? value : json_get(table, *column);
            if (cJSON_IsArray(value))
                csv_append_texts(&csv, value);
            else
                csv_append_json(&csv, value);
        }
        csv_end_row(&csv);
    }
    reply_bytes(reply, MHD_HTTP_OK, TYPE_CSV, buffer_bytes(&csv));
    buffer_free(&csv);
}

static cJSON *read_table(Db *db, const Output *output, Error *error)
{
    Buffer text = {0};
    bool read = outputs_read_whole(db, output, &text, error);
    cJSON *table = read ? json_parse(buffer_bytes(&text), JSON_DEFAULT_DEPTH, NULL) : NULL;
    if (read && !table)
        error_format(error, ERROR_SYSTEM, "", "the table of functions could not be read whole");
    buffer_free(&text);
    return table;
}

static void reply_csv(Request *request, const Output *output)
{
    Error error;
    cJSON *table = read_table(request->db, output, &error);
    if (!table) {
        reply_error(&request->reply, &error);
        return;
    }
    TextList columns = list_columns();
    reply_table(&request->reply, table, text_list_items(&columns));
    text_list_free(&columns);
    cJSON_Delete(table);
}

/* If not, it has answered or is to wait. The caller frees the definition and the table anyway. */
static bool read_run(Request *request, int64_t id, ProfiledRun *run)
{
    Error error;
    Output output;
    int64_t own = request->id;
    run->id = request->id = id;
    DbRows *rows = NULL;
    if (find_output_of_result(request, OUTPUT_FUNCTIONS, &output)) {
        run->table = read_table(request->db, &output, &error);
        rows = run->table ? experiments_select(request->db, id, &error) : NULL;
        if (!rows)
            reply_error(&request->reply, &error);
        else if (!db_row_count(rows))
            reply_no_experiment(request);
    }
    if (rows && db_row_count(rows)) {
        run->definition = row_json((Row){rows, 0}, "definition");
        run->figures = figures_of_result(db_text(rows, 0, "result"));
    }
    db_rows_free(rows);
    request->id = own;
    return run->definition != NULL;
}

static void reply_comparison(Request *request, int64_t baseline_id, bool as_csv)
{
    static const char *const columns[] = {"name",           "module",
                                          "cycles",         "baseline_cycles",
                                          "instructions",   "baseline_instructions",
                                          "change",         "change_error",
                                          "share",          "significant",
                                          "only_in",        "probably_inlined",
                                          "engine_version", "baseline_engine_version",
                                          "warnings",       NULL};
    ProfiledRun runs[2] = {0};
    if (read_run(request, request->id, &runs[0]) && read_run(request, baseline_id, &runs[1])) {
        cJSON *comparison = compare_functions(&runs[0], &runs[1]);
        if (as_csv) {
            reply_table(&request->reply, comparison, columns);
            cJSON_Delete(comparison);
        } else {
            reply_json(&request->reply, MHD_HTTP_OK, comparison);
        }
    }
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        cJSON_Delete(runs[i].definition);
        cJSON_Delete(runs[i].table);
    }
}

void get_functions(Request *request)
{
    bool as_csv;
    Error error;
    int64_t baseline = 0;
    if (!request_wants_csv(request, &as_csv))
        return;
    if (!query_positive(&request->query, "baseline", &baseline, &error)) {
        reply_error(&request->reply, &error);
        return;
    }
    if (baseline) {
        reply_comparison(request, baseline, as_csv);
        return;
    }
    Output output;
    if (!find_output_of_result(request, OUTPUT_FUNCTIONS, &output))
        return;
    if (as_csv)
        reply_csv(request, &output);
    else
        reply_output(request, TYPE_JSON, &output);
}

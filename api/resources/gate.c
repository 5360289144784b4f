#include "api/resources/gate.h"

#include <string.h>

#include "analysis/gate/reports.h"
#include "api/http/query.h"
#include "base/options/option_row.h"
#include "db/queries/gates.h"

typedef struct {
    bool check;
    int format;
} GateQuery;

static bool read_query(Request *request, GateQuery *query)
{
    Error error;
    *query = (GateQuery){.format = REPORT_JSON};
    bool read = query_flag(&request->query, "check", &query->check, &error) &&
                query_choice(&request->query, "format", report_formats, &query->format, &error);
    if (!read)
        reply_error(&request->reply, &error);
    return read;
}

bool gate_query_is_valid(Request *request)
{
    return read_query(request, &(GateQuery){0});
}

static cJSON *summary_of(Row row)
{
    const char *summary = db_text(row.rows, row.index, "summary");
    if (summary)
        return json_text(summary);
    const char *ahead = db_text(row.rows, row.index, "waiting_for");
    char *text = alloc_format("There is no verdict yet: the gate is %s round %s%s%s.",
                              db_boolean(row.rows, row.index, "queued") ? "queued for" : "in",
                              db_text(row.rows, row.index, "round"),
                              ahead ? ", and has its turn after gate " : "", ahead ? ahead : "");
    cJSON *json = json_text(text);
    free(text);
    return json;
}

static void copy_flag(cJSON *object, Row row, const char *column)
{
    cJSON_AddBoolToObject(object, column, db_boolean(row.rows, row.index, column));
}

/* A row of a verdict that the first release stored has no `benchmark`. */
static void copy_findings(cJSON *gate, Row row)
{
    static const char *const lists[] = {"checks", "functions", "cpi_stack", "notes"};
    cJSON *findings = row_json(row, "findings");
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        cJSON *list = cJSON_DetachItemFromObjectCaseSensitive(findings, lists[i]);
        list = json_set(gate, lists[i], list ? list : cJSON_CreateArray());
        for (cJSON *item = list->child; cJSON_IsObject(item); item = item->next)
            if (!json_get(item, "benchmark"))
                cJSON_AddNullToObject(item, "benchmark");
    }
    row_copy_json(gate, row, "warnings");
    row_copy_json(gate, row, "benchmarks");
    int position = 0;
    for (cJSON *item = json_get(gate, "benchmarks")->child; item; item = item->next) {
        const cJSON *found = cJSON_GetArrayItem(json_get(findings, "benchmarks"), position++);
        json_set_text(item, "verdict", json_get_text(found, "verdict"));
        json_set_text(item, "summary", json_get_text(found, "summary"));
    }
    cJSON_Delete(findings);
}

cJSON *gate_to_json(Row row)
{
    static const char *const texts[] = {"series", "owner",      "name",       "branch",
                                        "commit", "created_at", "finished_at"};
    cJSON *gate = cJSON_CreateObject();
    row_copy_count(gate, row, "id");
    row_copy_text(gate, row, "status");
    copy_flag(gate, row, "queued");
    row_copy_text(gate, row, "verdict");
    json_set(gate, "summary", summary_of(row));
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        row_copy_text(gate, row, texts[i]);
    copy_findings(gate, row);
    row_copy_json(gate, row, "rules");
    row_copy_count(gate, row, "experiment_id");
    row_copy_json(gate, row, "baseline");
    row_copy_count(gate, row, "waiting_for");
    row_copy_count(gate, row, "round");
    row_copy_json(gate, row, "runs");
    copy_flag(gate, row, "set_baseline");
    copy_flag(gate, row, "accepted");
    row_copy_text(gate, row, "accepted_by");
    copy_flag(gate, row, "is_baseline");
    copy_flag(gate, row, "pinned");
    row_copy_count(gate, row, "series_pin");
    row_copy_text(gate, row, "series_owner");
    row_copy_json(gate, row, "series_members");
    return gate;
}

/* Bencher's format has no place for a reason, and the other has one only beside a figure. */
static bool can_give_reason(int format, const cJSON *gate)
{
    if (format != REPORT_ACTION_BENCHMARK)
        return format != REPORT_BENCHER;
    cJSON *figures = report_action_benchmark(gate);
    bool has_figures = figures->child;
    cJSON_Delete(figures);
    return has_figures;
}

static void reply_reason(Reply *reply, const cJSON *gate)
{
    Buffer text = {0};
    for (const cJSON *warning = json_get(gate, "warnings")->child; warning; warning = warning->next)
        buffer_printf(&text, "Warning: %s ", warning->valuestring);
    reply_problem(reply, MHD_HTTP_CONFLICT, "gate %.0f: %s: %s%s", json_get_number(gate, "id"),
                  report_outcome(gate), buffer_text(&text), json_get_text(gate, "summary"));
    buffer_free(&text);
}

static void advise_waiting(cJSON *gate)
{
    char *text = alloc_format("%s Ask again, with a longer wait.", json_get_text(gate, "summary"));
    json_set_text(gate, "summary", text);
    free(text);
}

static void reply_report(Reply *reply, unsigned status, int format, const cJSON *gate)
{
    Buffer text = {0};
    if (format == REPORT_MARKDOWN || format == REPORT_JUNIT) {
        report_write(gate, format, &text);
        reply_text(reply, status, format == REPORT_JUNIT ? TYPE_XML : TYPE_MARKDOWN,
                   buffer_text(&text));
    } else {
        reply_json(reply, status,
                   format == REPORT_JSON      ? cJSON_Duplicate(gate, true)
                   : format == REPORT_BENCHER ? report_bencher(gate)
                                              : report_action_benchmark(gate));
    }
    buffer_free(&text);
}

static void reply_gate(Request *request, unsigned status, Row row)
{
    GateQuery query;
    if (!read_query(request, &query))
        return;
    cJSON *gate = gate_to_json(row);
    bool refused = query.check && strcmp(report_outcome(gate), "pass") != 0;
    if (refused && !json_get_text(gate, "finished_at"))
        advise_waiting(gate);
    if (refused && !can_give_reason(query.format, gate))
        reply_reason(&request->reply, gate);
    else
        reply_report(&request->reply, refused ? MHD_HTTP_CONFLICT : status, query.format, gate);
    cJSON_Delete(gate);
}

/* With `patient`, a database that is down gets no answer, so that the request waits it out. */
static DbRows *find(Request *request, bool patient)
{
    Error error;
    DbRows *rows = gates_select(request->db, &(GateFilter){.id = request->id, .limit = 1}, &error);
    if (rows && db_row_count(rows))
        return rows;
    if (rows)
        reply_problem(&request->reply, MHD_HTTP_NOT_FOUND, "there is no gate %" PRId64,
                      request->id);
    else if (!patient)
        reply_error(&request->reply, &error);
    db_rows_free(rows);
    return NULL;
}

DbRows *gate_find(Request *request)
{
    return find(request, false);
}

static void show_when_ended(Request *request, unsigned status)
{
    waiter_watch(&request->waiter, topic_of_gate(request->id));
    bool patient = waiter_has_time(&request->waiter);
    DbRows *rows = find(request, patient);
    if (rows && (!patient || db_text(rows, 0, "finished_at")))
        reply_gate(request, status, (Row){rows, 0});
    db_rows_free(rows);
}

void get_gate(Request *request)
{
    if (gate_query_is_valid(request))
        show_when_ended(request, MHD_HTTP_OK);
}

void show_created_gate(Request *request)
{
    show_when_ended(request, MHD_HTTP_CREATED);
}

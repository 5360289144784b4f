#include "api/resources/samples.h"

#include "analysis/format/csv.h"
#include "analysis/format/samples_csv.h"
#include "analysis/format/varied_csv.h"
#include "api/format/row_json.h"
#include "api/resources/experiment.h"
#include "api/resources/export.h"
#include "api/resources/outputs.h"
#include "api/resources/sweeps.h"
#include "base/json_scan.h"

static void reply_csv(Request *request, const Output *output)
{
    Error error;
    Buffer stored = {0}, csv = {0};
    if (outputs_read_whole(request->db, output, &stored, &error)) {
        samples_csv_append_heading(&csv);
        samples_csv_append_rows(&csv, "", json_scan_get(buffer_text(&stored), "items"));
        reply_bytes(&request->reply, MHD_HTTP_OK, TYPE_CSV, buffer_bytes(&csv));
    } else {
        reply_error(&request->reply, &error);
    }
    buffer_free(&stored);
    buffer_free(&csv);
}

void get_samples(Request *request)
{
    bool as_csv;
    Output output;
    if (!request_wants_csv(request, &as_csv) ||
        !find_output_of_result(request, OUTPUT_SAMPLES, &output))
        return;
    if (as_csv)
        reply_csv(request, &output);
    else
        reply_output(request, TYPE_JSON, &output);
}

/* A sweep's samples are sent a run at a time, as the client takes them. */
typedef struct {
    int64_t sweep, last_id;
    cJSON *fields; /* the paths that it varies */
    bool as_csv, has_items, ended;
} SweepSamples;

static void append_opening(Buffer *out, const SweepSamples *stream)
{
    if (!stream->as_csv) {
        buffer_append_text(out, "{\"items\":[");
        return;
    }
    csv_append_text(out, "id");
    varied_csv_append_heading(out, stream->fields);
    samples_csv_append_heading(out);
}

static void append_run(Buffer *out, SweepSamples *stream, Row row, const char *list)
{
    if (stream->as_csv) {
        Buffer prefix = {0};
        buffer_printf(&prefix, "%" PRId64 ",", stream->last_id);
        export_append_varied(&prefix, stream->fields, row);
        samples_csv_append_rows(out, buffer_text(&prefix), list);
        buffer_free(&prefix);
        return;
    }
    const char *values = db_text(row.rows, row.index, "varied");
    buffer_printf(out,
                  "%s{\"id\":%" PRId64 ",\"varied\":%s,\"samples\":", stream->has_items ? "," : "",
                  stream->last_id, values ? values : "{}");
    buffer_append(out, list, json_scan_text(list).size);
    buffer_append_text(out, "}");
    stream->has_items = true;
}

/* A run that has just been deleted is passed over. */
static bool read_run(SweepSamples *stream, Db *db, Row row, Buffer *piece, Error *error)
{
    stream->last_id = db_integer(row.rows, row.index, "id");
    Output output;
    Buffer stored = {0};
    bool read = outputs_find(db, stream->last_id, OUTPUT_SAMPLES, &output, error) &&
                outputs_read_whole(db, &output, &stored, error);
    const char *list = read ? json_scan_get(buffer_text(&stored), "items") : NULL;
    if (list)
        append_run(piece, stream, row, list);
    buffer_free(&stored);
    return read;
}

static bool read_next_run(SweepSamples *stream, Db *db, Buffer *piece, Error *error)
{
    ExperimentFilter filter = {.sweep = stream->sweep, .status = "done", .limit = 1};
    char *last_value = alloc_format("%" PRId64, stream->last_id);
    ExperimentOrder order = {experiment_sort_keys, true, stream->last_id, last_value};
    DbRows *rows = experiments_list(db, &filter, &order, VIEW_VARIED, error);
    free(last_value);
    if (!rows)
        return false;
    stream->ended = !db_row_count(rows);
    if (stream->ended && !stream->as_csv)
        buffer_append_text(piece, "]}");
    bool read = stream->ended || read_run(stream, db, (Row){rows, 0}, piece, error);
    db_rows_free(rows);
    return read;
}

/* An empty piece would end the stream. */
static bool read_piece(void *state, Db *db, uint64_t offset, Buffer *piece, Error *error)
{
    SweepSamples *stream = state;
    if (offset == 0)
        append_opening(piece, stream);
    while (!piece->size && !stream->ended)
        if (!read_next_run(stream, db, piece, error))
            return false;
    return true;
}

static void release(void *state)
{
    cJSON_Delete(((SweepSamples *)state)->fields);
    free(state);
}

void get_sweep_samples(Request *request)
{
    SweepSamples stream = {.sweep = request->id};
    if (!request_wants_csv(request, &stream.as_csv) ||
        experiments_awaited(request, &(ExperimentFilter){.sweep = request->id}))
        return;
    DbRows *rows = sweep_find(request, request->id);
    if (!rows)
        return;
    stream.fields = row_json((Row){rows, 0}, "fields");
    db_rows_free(rows);
    reply_stream(
        &request->reply, stream.as_csv ? TYPE_CSV : TYPE_JSON,
        (Stream){read_piece, release, alloc_copy(&stream, sizeof stream), MHD_SIZE_UNKNOWN},
        request->db);
}

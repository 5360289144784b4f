#include "api/gates/stored_run.h"

#include <string.h>

#include "api/format/row_json.h"
#include "db/queries/gate_steps.h"
#include "db/queries/outputs.h"
#include "experiment/definition.h"

/* Its worker made `work` from its own timing version and, for a dynamic program, its libraries.
 * A definition that no longer parses cannot be run again, and is taken as it is. */
static bool is_current(const GateRun *run, const Service *service)
{
    Definition *definition = definition_parse(run->definition, &service->limits, NULL);
    if (!definition)
        return true;
    Digest if_static = definition_work_id(definition, NULL);
    Digest if_dynamic = definition_work_id(definition, service->libraries.identity.hex);
    bool same_version =
        strcmp(run->figures.engine_version, definition_engine_version(definition)) == 0;
    definition_free(definition);
    return same_version && (strcmp(run->work.hex, if_static.hex) == 0 ||
                            strcmp(run->work.hex, if_dynamic.hex) == 0);
}

bool gate_run_load(GateRun *run, const Service *service, Db *db, int64_t id, Error *error)
{
    DbRows *rows = gate_steps_load_run(db, id, error);
    if (!rows)
        return false;
    Row row = {rows, 0};
    if (!db_row_count(rows)) {
        run->lost = "deleted";
    } else if (strcmp(db_text(rows, 0, "status"), "cancelled") == 0) {
        run->lost = "cancelled";
    } else {
        *run = (GateRun){.id = id,
                         .stored = true,
                         .definition = row_json(row, "definition"),
                         .failure = row_json(row, "failure"),
                         .file_bytes = (uint64_t)db_integer(rows, 0, "file_bytes")};
        gate_run_read_result(run, db_text(rows, 0, "result"));
        digest_parse(db_text(rows, 0, "work"), &run->work);
        digest_parse(db_text(rows, 0, "files"), &run->files);
        run->current = is_current(run, service);
    }
    db_rows_free(rows);
    return true;
}

bool gate_run_load_functions(const GateRun *run, Db *db, cJSON **table, Error *error)
{
    Output output;
    Buffer text = {0};
    bool read = outputs_find(db, run->id, OUTPUT_FUNCTIONS, &output, error);
    for (size_t before = SIZE_MAX; read && text.size < output.size && text.size != before;) {
        before = text.size;
        read = outputs_read_chunk(db, &output, text.size, &text, error);
    }
    *table = read && text.size ? json_parse(buffer_bytes(&text), JSON_DEFAULT_DEPTH, NULL) : NULL;
    buffer_free(&text);
    return read;
}

#include "db/queries/outputs.h"

/* An experiment that reuses a result reads the outputs of the one that ran. */
#define WRITER "coalesce(reused_from, id)"

bool outputs_append(Db *db, int64_t experiment, uint32_t number, const char *name, uint64_t start,
                    Bytes chunk, Error *error)
{
    /* Repeating a write changes nothing, for a commit may succeed and its answer be lost. */
    DbStatement append =
        SQL("WITH grown AS ("
            "    INSERT INTO outputs VALUES ($1, $2, $3, $4::bigint + length($5::bytea))"
            "    ON CONFLICT (experiment_id, number) DO UPDATE SET size = excluded.size)"
            "INSERT INTO output_chunks VALUES ($1, $2, $4, $5)"
            "ON CONFLICT (experiment_id, number, start) DO UPDATE SET data = excluded.data",
            DB_INTEGER(experiment), DB_INTEGER(number), DB_TEXT(name), DB_INTEGER(start),
            DB_BYTES(chunk));
    return db_execute(db, append, error);
}

bool outputs_find(Db *db, int64_t experiment, const char *name, Output *output, Error *error)
{
    DbStatement find =
        SQL("SELECT attempt, status = 'done' AS done, number, size, finished_at IS NOT NULL AND"
            "    (status = 'cancelled' AND lease_until > now()) IS NOT TRUE AS ended "
            "FROM experiments "
            "LEFT JOIN outputs ON experiment_id = " WRITER " AND outputs.name = $2 "
            "WHERE id = $1",
            DB_INTEGER(experiment), DB_TEXT(name));
    DbRows *rows = db_query(db, find, error);
    if (!rows)
        return false;
    *output = (Output){0};
    if (db_row_count(rows))
        *output = (Output){.experiment = experiment,
                           .attempt = db_integer(rows, 0, "attempt"),
                           .ended = db_boolean(rows, 0, "ended"),
                           .done = db_boolean(rows, 0, "done"),
                           .exists = db_text(rows, 0, "number") != NULL,
                           .number = db_integer(rows, 0, "number"),
                           .size = (uint64_t)db_integer(rows, 0, "size")};
    db_rows_free(rows);
    return true;
}

bool outputs_read_chunk(Db *db, const Output *output, uint64_t start, Buffer *chunk, Error *error)
{
    DbStatement read =
        SQL("SELECT data FROM output_chunks JOIN experiments ON experiment_id = " WRITER " "
            "WHERE id = $1 AND attempt = $2 AND number = $3 AND start = $4",
            DB_INTEGER(output->experiment), DB_INTEGER(output->attempt), DB_INTEGER(output->number),
            DB_INTEGER(start));
    return db_query_bytes(db, read, chunk, error);
}

bool outputs_read_whole(Db *db, const Output *output, Buffer *contents, Error *error)
{
    while (contents->size < output->size) {
        size_t had = contents->size;
        if (!outputs_read_chunk(db, output, had, contents, error))
            return false;
        if (contents->size == had)
            return error_set(error, ERROR_SYSTEM, "the output was removed while it was read");
    }
    return true;
}

DbRows *outputs_list_files(Db *db, int64_t experiment, Error *error)
{
    DbStatement list = SQL("SELECT substr(outputs.name, length($2) + 1) AS name, size FROM outputs "
                           "JOIN experiments ON experiment_id = " WRITER
                           " WHERE id = $1 AND starts_with(outputs.name, $2) ORDER BY number",
                           DB_INTEGER(experiment), DB_TEXT(OUTPUT_FILES));
    return db_query(db, list, error);
}

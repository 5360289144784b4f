#include "tests/support/batch.h"

#include "tests/support/expect.h"

int64_t batch_submit(Db *connection, Batch batch)
{
    int64_t first;
    Error error;
    DbStatement insert =
        SQL("WITH made AS (INSERT INTO experiments (definition, name, labels, program, policy,"
            "    limits, work, exhaustive, implicit, owner, priority, after_id)"
            "    SELECT to_json($1::text), $1, '{}', '', '', '{}', '', false, false, $3, $4,"
            "           nullif($5::bigint, 0) FROM generate_series(1, $2) RETURNING id)"
            "SELECT min(id) FROM made",
            DB_TEXT(batch.name), DB_INTEGER(batch.count), DB_TEXT(batch.owner),
            DB_INTEGER(batch.priority), DB_INTEGER(batch.after));
    if (!db_query_integer(connection, insert, &first, &error))
        fail_msg("%s", error.message);
    return first;
}

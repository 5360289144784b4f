/* The one wrapper of libpq: a connection that mends itself, parameters, rows, transactions and
 * notifications. A Db belongs to one thread at a time. Every failure is an ERROR_SYSTEM, and a
 * server that has stopped answering is one within four seconds. */
#pragma once

#include "base/alloc.h"
#include "base/buffer.h"

typedef struct Db Db;
typedef struct pg_result DbRows;

/* The value of one $N in a statement. A NULL text is SQL's NULL. */
typedef struct {
    enum { DB_KIND_TEXT, DB_KIND_INTEGER, DB_KIND_BYTES } kind;
    const char *text;
    int64_t integer;
    Bytes bytes;
} DbValue;

#define DB_TEXT(value) ((DbValue){.kind = DB_KIND_TEXT, .text = (value)})
#define DB_BOOLEAN(value) DB_TEXT((value) ? "true" : "false")
#define DB_INTEGER(value) ((DbValue){.kind = DB_KIND_INTEGER, .integer = (int64_t)(value)})
#define DB_BYTES(value) ((DbValue){.kind = DB_KIND_BYTES, .bytes = (value)})

typedef struct {
    const char *sql;
    const DbValue *values;
    size_t count;
    bool keeps_plan;
} DbStatement;

/* SQL("SELECT $1", DB_TEXT(name)). The unused first element lets the list be empty. */
#define SQL(text, ...)                                  \
    ((DbStatement){(text), DB_VALUES_(__VA_ARGS__) + 1, \
                   sizeof DB_VALUES_(__VA_ARGS__) / sizeof(DbValue) - 1, false})
#define DB_VALUES_(...) ((const DbValue[]){{0}, __VA_ARGS__})

/* For a frequent statement whose text is fixed and whose best plan is the same for all values: it
 * is prepared once, and planned again only every few seconds, as the tables grow. */
static inline DbStatement db_planned_once(DbStatement statement)
{
    statement.keeps_plan = true;
    return statement;
}

/* The connection is made on first use, and again whenever it is found broken between
 * transactions. `url` is anything that libpq takes. */
Db *db_create(const char *url);
void db_destroy(Db *db);
bool db_connect(Db *db, Error *error);

/* A circuit breaker, for connections whose users wait in one line. Once one of them has timed out,
 * they all fail at once, but for one at a time that tries the server again. Zeroed, it is closed.
 */
typedef struct {
    _Atomic int64_t open_until; /* by monotonic_milliseconds */
} DbBreaker;

void db_share_breaker(Db *db, DbBreaker *breaker);

/* Fails with ERROR_INPUT behind a pooler that gives each transaction another session. */
bool db_check_pooling(Db *db, Error *error);

/* For a process that may freeze, and whose neighbours may: the server ends a transaction that it
 * leaves idle for `seconds`, and fails a statement that waits a third of that for a lock. */
void db_set_timeout(Db *db, unsigned seconds);

/* Treats every statement as db_planned_once does. */
void db_keep_plans(Db *db);

/* Whether the last failure was of the connection, rather than of a statement. */
bool db_is_down(const Db *db);

/* Fails if `bytes` more would leave the disk too full for PostgreSQL's own log, without which it
 * stops. Only a private database's disk can be seen from here; any other passes. */
bool db_check_room(Db *db, uint64_t bytes, Error *error);

/* The caller releases the rows with db_rows_free. */
DbRows *db_query(Db *db, DbStatement statement, Error *error);
bool db_execute(Db *db, DbStatement statement, Error *error);

/* The first value of the answer: 0 if there is no row or it is NULL. */
bool db_query_integer(Db *db, DbStatement statement, int64_t *value, Error *error);

/* Appends the first value of the answer, a bytea, if there is a row. */
bool db_query_bytes(Db *db, DbStatement statement, Buffer *bytes, Error *error);

/* Several statements without parameters. */
bool db_execute_script(Db *db, const char *script, Error *error);

/* db_end commits if `succeeded` and rolls back if not, leaving `error` as the work set it. It
 * gives true only if the work is committed: `return db_end(db, db_begin(…) && work(…), error)`. */
bool db_begin(Db *db, Error *error);
bool db_end(Db *db, bool succeeded, Error *error);

size_t db_row_count(const DbRows *rows);
size_t db_column_count(const DbRows *rows);
const char *db_column_name(const DbRows *rows, size_t column);
bool db_column_is_number(const DbRows *rows, size_t column);

/* NULL for SQL's NULL. The text lives as long as the rows. */
const char *db_text(const DbRows *rows, size_t row, const char *column);
int64_t db_integer(const DbRows *rows, size_t row, const char *column);
bool db_boolean(const DbRows *rows, size_t row, const char *column);
void db_rows_free(DbRows *rows);

/* Notifications are topics, short texts that the schema's triggers send when their transaction
 * commits. Listening lasts across reconnections, but what is sent in between is lost: so after
 * each new connection `hear` is called with a NULL topic, which stands for any. */
void db_listen(Db *db);
bool db_each_notification(Db *db, void (*hear)(void *context, const char *topic), void *context,
                          Error *error);

/* What to poll for input before asking for notifications; -1 while there is no connection. */
int db_socket(const Db *db);

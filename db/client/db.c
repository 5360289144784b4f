#include "db/client/db.h"

#include <assert.h>
#include <inttypes.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>

#include "base/monotonic.h"
#include "base/options/quantity.h"
#include "base/text_list.h"
#include "db/client/transport.h"

enum { PLAN_MILLISECONDS = 5000, MOST_VALUES = 24, FORMAT_TEXT = 0, FORMAT_BINARY = 1 };

enum {
    FIRST_CONNECT_SECONDS = 10,
    /* Long enough to refuse all who were waiting for a connection when the breaker opened. */
    BREAKER_MILLISECONDS = 250,
    BREAKER_TRIAL_MILLISECONDS = 10000,
};

/* The write-ahead log grows by segments of 16 MiB, to about max_wal_size. */
enum { LOG_RESERVE = 32 << 20, LARGEST_LOG = 1 << 30 };

#define SQLSTATE_DISK_FULL "53100"
#define DISK_FULL "the database's disk is full, so free some space on it"
#define NO_ANSWER "the database does not answer: it is frozen, or the network to it is cut"
#define ASK_BACKEND "SELECT pg_backend_pid()"

/* What our SQL relies on, whatever the defaults of the server, the database or the user. Without
 * the keepalives, a client that has vanished from the network would hold its locks for hours. */
#define SESSION_SETTINGS                                                                          \
    "SET default_transaction_isolation = 'read committed'; SET standard_conforming_strings = on;" \
    "SET extra_float_digits = 1; SET DateStyle = ISO; SET TimeZone = 'UTC'; SET jit = off;"       \
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = " \
    "3;"

struct Db {
    char *url;
    Transport transport;
    DbBreaker *breaker; /* may be NULL */
    bool has_connected;
    unsigned timeout_seconds;
    bool keeps_plans;
    TextMap prepared; /* the names of this connection's statements, by their SQL */
    int64_t replanning_due;
    bool in_transaction;
    bool listening;
    bool missed_notifications;
};

Db *db_create(const char *url)
{
    Db *db = alloc_zeroed(1, sizeof *db);
    db->transport.url = db->url = alloc_text(url);
    return db;
}

static void disconnect(Db *db)
{
    if (db->transport.connection)
        libpq.PQfinish(db->transport.connection);
    db->transport.connection = NULL;
    text_map_free(&db->prepared);
}

void db_destroy(Db *db)
{
    if (!db)
        return;
    disconnect(db);
    free(db->url);
    free(db);
}

static bool report(const char *what, const char *message, Error *error)
{
    return error_set(error, ERROR_SYSTEM, "%s: %.*s", what, (int)strcspn(message, "\n"), message);
}

/* A private database keeps its socket among its files. */
static uint64_t free_space(const Db *db)
{
    const char *host = libpq.PQhost(db->transport.connection);
    if (!host || *host != '/')
        return UINT64_MAX;
    struct statvfs disk;
    char *marker = alloc_format("%s/PG_VERSION", host);
    bool seen = statvfs(marker, &disk) == 0;
    free(marker);
    return seen ? (uint64_t)disk.f_bavail * disk.f_frsize : UINT64_MAX;
}

/* A server that cannot write its log just goes away. */
static bool report_connection(const Db *db, const char *what, Error *error)
{
    if (!db->transport.timed_out)
        return report(free_space(db) < LOG_RESERVE / 2 ? DISK_FULL : what,
                      libpq.PQerrorMessage(db->transport.connection), error);
    if (db->breaker)
        db->breaker->open_until = monotonic_milliseconds() + BREAKER_MILLISECONDS;
    return error_set(error, ERROR_SYSTEM, NO_ANSWER);
}

/* The answer to what was just sent, which had `size` bytes; NULL on failure. */
static PGresult *receive(Db *db, size_t size, Error *error)
{
    PGresult *result = transport_receive(&db->transport, size);
    ExecStatusType status = libpq.PQresultStatus(result);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK)
        return result;
    const char *message = libpq.PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    const char *code = libpq.PQresultErrorField(result, PG_DIAG_SQLSTATE);
    bool full = code && strcmp(code, SQLSTATE_DISK_FULL) == 0;
    if (message)
        report(full ? DISK_FULL : "the database failed", message, error);
    else
        report_connection(db, "the database failed", error);
    libpq.PQclear(result);
    return NULL;
}

static bool run_script(Db *db, const char *script, Error *error)
{
    libpq.PQsendQuery(db->transport.connection, script);
    PGresult *result = receive(db, strlen(script), error);
    libpq.PQclear(result);
    return result != NULL;
}

/* A server that has gone away shows only when what it left on the socket is read. */
static bool still_connected(Db *db)
{
    if (db_is_down(db))
        return false;
    struct pollfd socket = {.fd = libpq.PQsocket(db->transport.connection), .events = POLLIN};
    while (poll(&socket, 1, 0) > 0)
        if (!libpq.PQconsumeInput(db->transport.connection))
            return false;
    return true;
}

static void ignore_notice(void *context, const char *message)
{
    (void)context;
    (void)message;
}

static bool prepare_session(Db *db, Error *error)
{
    Buffer script = {0};
    buffer_append_text(&script, SESSION_SETTINGS);
    if (db->timeout_seconds)
        buffer_printf(&script,
                      "SET idle_in_transaction_session_timeout = %u; SET lock_timeout = %u;",
                      db->timeout_seconds * 1000, db->timeout_seconds * 1000 / 3);
    if (db->listening)
        buffer_append_text(&script, "LISTEN axpsim;");
    buffer_append_text(&script, ASK_BACKEND);
    db->transport.backend = transport_ask(&db->transport, buffer_text(&script));
    buffer_free(&script);
    return db->transport.backend || report_connection(db, "cannot use the database", error);
}

static bool open_connection(Db *db, Error *error)
{
    bool in_haste = db->has_connected || db->breaker;
    if (!transport_connect(&db->transport,
                           in_haste ? TRANSPORT_CONNECT_SECONDS : FIRST_CONNECT_SECONDS))
        return report_connection(db, "cannot reach the database", error);
    libpq.PQsetNoticeProcessor(db->transport.connection, ignore_notice, NULL);
    db->has_connected = db->missed_notifications = true;
    return prepare_session(db, error);
}

static bool reconnect(Db *db, Error *error)
{
    disconnect(db);
    if (libpq_load(error) && open_connection(db, error))
        return true;
    disconnect(db);
    return false;
}

static bool reconnect_through_breaker(Db *db, int64_t open_until, Error *error)
{
    int64_t now = monotonic_milliseconds();
    if (now < open_until || !atomic_compare_exchange_strong(&db->breaker->open_until, &open_until,
                                                            now + BREAKER_TRIAL_MILLISECONDS))
        return error_set(error, ERROR_SYSTEM, NO_ANSWER);
    bool connected = reconnect(db, error);
    if (!db->transport.timed_out)
        db->breaker->open_until = 0;
    return connected;
}

bool db_connect(Db *db, Error *error)
{
    /* A new connection would run the rest of a transaction outside it. */
    if (db->in_transaction)
        return true;
    int64_t open_until = db->breaker ? db->breaker->open_until : 0;
    if (open_until)
        return reconnect_through_breaker(db, open_until, error);
    return still_connected(db) || reconnect(db, error);
}

void db_share_breaker(Db *db, DbBreaker *breaker)
{
    db->breaker = breaker;
}

/* A pooler hands out either the session that was used last, or each in turn. */
static bool shares_sessions(Transport *transport)
{
    if (transport_ask(transport, ASK_BACKEND) != transport->backend)
        return libpq.PQstatus(transport->connection) == CONNECTION_OK;
    Transport second = {.url = transport->url};
    bool shared = transport_connect(&second, TRANSPORT_CONNECT_SECONDS) &&
                  transport_ask(&second, ASK_BACKEND) == transport->backend;
    libpq.PQfinish(second.connection);
    return shared;
}

bool db_check_pooling(Db *db, Error *error)
{
    if (!db_connect(db, error))
        return false;
    bool direct = libpq.PQbackendPID(db->transport.connection) == db->transport.backend;
    return direct || !shares_sessions(&db->transport) ||
           error_set(error, ERROR_INPUT,
                     "the database is behind a pooler in transaction mode, and axpsim needs whole "
                     "sessions for its notifications and prepared statements: connect to "
                     "PostgreSQL directly, or give PgBouncer pool_mode = session");
}

void db_set_timeout(Db *db, unsigned seconds)
{
    db->timeout_seconds = seconds;
    disconnect(db);
}

void db_keep_plans(Db *db)
{
    db->keeps_plans = true;
}

bool db_is_down(const Db *db)
{
    return !db->transport.connection || libpq.PQstatus(db->transport.connection) != CONNECTION_OK;
}

bool db_check_room(Db *db, uint64_t bytes, Error *error)
{
    if (!db_connect(db, error))
        return false;
    /* What is written goes to the log first, which a checkpoint later trims. */
    uint64_t needed = bytes + (bytes < LARGEST_LOG ? bytes : LARGEST_LOG) + LOG_RESERVE;
    uint64_t left = free_space(db);
    return needed <= left ||
           error_set(error, ERROR_SYSTEM, DISK_FULL ": storing this needs %sB, and %sB are left",
                     quantity_format_rounded((double)needed).text,
                     quantity_format_rounded((double)left).text);
}

/* Gives the statement's name, or NULL on failure. */
static const char *prepare(Db *db, const char *sql, Error *error)
{
    if (!monotonic_until(db->replanning_due)) {
        if (!run_script(db, "DISCARD PLANS", error))
            return NULL;
        db->replanning_due = monotonic_milliseconds() + PLAN_MILLISECONDS;
    }
    const char *known = text_map_get(&db->prepared, sql);
    if (known)
        return known;
    char *name = alloc_format("s%zu", db->prepared.count);
    libpq.PQsendPrepare(db->transport.connection, name, sql, 0, NULL);
    PGresult *result = receive(db, 0, error);
    if (result)
        text_map_set(&db->prepared, sql, name);
    libpq.PQclear(result);
    free(name);
    return text_map_get(&db->prepared, sql);
}

static PGresult *run(Db *db, DbStatement statement, int result_format, Error *error)
{
    assert(statement.count <= MOST_VALUES);
    char digits[MOST_VALUES][sizeof "-9223372036854775808"];
    const char *values[MOST_VALUES];
    int lengths[MOST_VALUES] = {0};
    int formats[MOST_VALUES] = {FORMAT_TEXT};
    size_t size = 0;
    for (size_t i = 0; i < statement.count; i++) {
        const DbValue *value = &statement.values[i];
        values[i] = value->text;
        if (value->kind == DB_KIND_INTEGER) {
            snprintf(digits[i], sizeof digits[i], "%" PRId64, value->integer);
            values[i] = digits[i];
        } else if (value->kind == DB_KIND_BYTES) {
            values[i] = value->bytes.size ? (const char *)value->bytes.data : "";
            lengths[i] = (int)value->bytes.size;
            formats[i] = FORMAT_BINARY;
        }
        size += value->text ? strlen(value->text) : value->bytes.size;
    }
    if (!db_connect(db, error))
        return NULL;
    bool kept = db->keeps_plans || statement.keeps_plan;
    const char *name = kept ? prepare(db, statement.sql, error) : NULL;
    if (kept && !name)
        return NULL;
    int count = (int)statement.count;
    if (name)
        libpq.PQsendQueryPrepared(db->transport.connection, name, count, values, lengths, formats,
                                  result_format);
    else
        libpq.PQsendQueryParams(db->transport.connection, statement.sql, count, NULL, values,
                                lengths, formats, result_format);
    return receive(db, size, error);
}

DbRows *db_query(Db *db, DbStatement statement, Error *error)
{
    return run(db, statement, FORMAT_TEXT, error);
}

bool db_execute(Db *db, DbStatement statement, Error *error)
{
    DbRows *rows = db_query(db, statement, error);
    db_rows_free(rows);
    return rows != NULL;
}

bool db_query_integer(Db *db, DbStatement statement, int64_t *value, Error *error)
{
    DbRows *rows = db_query(db, statement, error);
    if (!rows)
        return false;
    *value = libpq.PQntuples(rows) ? strtoll(libpq.PQgetvalue(rows, 0, 0), NULL, 10) : 0;
    db_rows_free(rows);
    return true;
}

bool db_query_bytes(Db *db, DbStatement statement, Buffer *bytes, Error *error)
{
    DbRows *rows = run(db, statement, FORMAT_BINARY, error);
    if (!rows)
        return false;
    if (libpq.PQntuples(rows))
        buffer_append(bytes, libpq.PQgetvalue(rows, 0, 0), (size_t)libpq.PQgetlength(rows, 0, 0));
    db_rows_free(rows);
    return true;
}

bool db_execute_script(Db *db, const char *script, Error *error)
{
    return db_connect(db, error) && run_script(db, script, error);
}

bool db_begin(Db *db, Error *error)
{
    assert(!db->in_transaction);
    db->in_transaction = db_execute_script(db, "BEGIN", error);
    return db->in_transaction;
}

bool db_end(Db *db, bool succeeded, Error *error)
{
    if (!db->in_transaction)
        return false;
    db->in_transaction = false;
    /* COMMIT would report success for a transaction in which a statement has failed. */
    if (succeeded && libpq.PQtransactionStatus(db->transport.connection) != PQTRANS_INTRANS)
        succeeded = error_set(error, ERROR_SYSTEM, "the database rolled the transaction back");
    if (succeeded)
        return run_script(db, "COMMIT", error);
    if (!run_script(db, "ROLLBACK", NULL))
        disconnect(db);
    return false;
}

void db_listen(Db *db)
{
    db->listening = true;
    disconnect(db);
}

bool db_each_notification(Db *db, void (*hear)(void *context, const char *topic), void *context,
                          Error *error)
{
    if (!db_connect(db, error))
        return false;
    if (db->missed_notifications)
        hear(context, NULL);
    db->missed_notifications = false;
    for (PGnotify *notification; (notification = libpq.PQnotifies(db->transport.connection));) {
        hear(context, notification->extra);
        libpq.PQfreemem(notification);
    }
    return true;
}

int db_socket(const Db *db)
{
    return db->transport.connection ? libpq.PQsocket(db->transport.connection) : -1;
}

#include "api/resources/metrics.h"

#include "api/http/exposition.h"
#include "api/http/traffic.h"
#include "base/log.h"
#include "db/queries/counts.h"
#include "db/queries/workers.h"
#include "experiment/version.h"

/* A family with a sample for each row of a query. */
typedef struct {
    const char *name, *column;
    const char *label; /* also the name of its column; NULL for a query of one row */
    const char *help;
} Gauge;

static const struct {
    DbRows *(*count)(Db *db, Error *error);
    Gauge gauges[4];
} queries[] = {
    {counts_by_status, {{"axpsim_experiments", "count", "status", "Stored experiments."}}},
    {counts_by_owner,
     {{"axpsim_queue_waiting", "queued", "owner", "Queued experiments."},
      {"axpsim_queue_running", "running", "owner", "Running experiments."},
      {"axpsim_queue_longest_wait_seconds", "longest_wait_seconds", "owner",
       "Age of the oldest queued experiment."}}},
    {workers_summarise_load,
     {{"axpsim_queue_unclaimable", "unclaimable", NULL,
       "Queued experiments that no worker can run."}}},
    {counts_of_resources,
     {{"axpsim_workers", "workers", NULL, "Workers that have been heard from within their lease."},
      {"axpsim_database_size_bytes", "database_bytes", NULL, "Disk space of the database."}}},
};

static void expose_gauge(const Gauge *gauge, const DbRows *rows, Buffer *out)
{
    exposition_begin(out, gauge->name, "gauge", gauge->help);
    for (size_t row = 0; row < db_row_count(rows); row++)
        exposition_sample(out, gauge->name,
                          gauge->label ? LABELS({gauge->label, db_text(rows, row, gauge->label)})
                                       : NULL,
                          (double)db_integer(rows, row, gauge->column));
}

static bool expose_counts(Db *db, Buffer *out, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        DbRows *rows = queries[i].count(db, error);
        if (!rows)
            return false;
        for (const Gauge *gauge = queries[i].gauges; gauge->name; gauge++)
            expose_gauge(gauge, rows, out);
        db_rows_free(rows);
    }
    return true;
}

/* The server's own figures matter most while the database is down, so that is no failure. */
void get_metrics(Request *request)
{
    Buffer *out = &request->reply.body;
    reply_text(&request->reply, MHD_HTTP_OK, TYPE_EXPOSITION, "");
    exposition_begin(out, "axpsim_build_info", "gauge", "The version of the engine.");
    exposition_sample(out, "axpsim_build_info", LABELS({"engine_version", ENGINE_VERSION}), 1);
    traffic_expose(request->traffic, out);

    Error error;
    bool counted = expose_counts(request->db, out, &error);
    if (!counted)
        log_event("%s", error.message);
    exposition_single(out, "axpsim_database_up", "gauge", "Whether the database answered.",
                      counted);
}

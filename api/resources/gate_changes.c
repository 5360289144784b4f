#include "api/resources/gate_changes.h"

#include <string.h>

#include "api/auth/caller.h"
#include "api/gates/step.h"
#include "api/resources/gate.h"
#include "api/resources/series_changes.h"
#include "db/queries/gates.h"
#include "db/queries/series.h"

typedef struct {
    Request *request;
    DbRows *gate; /* as it was */
    DbRows *abandoned;
    bool deleted;
    int64_t unpinned; /* the gate that the pin has left as a side effect, or 0 */
} Change;

/* It may have answered with a refusal. If not, an ERROR_INPUT is a conflict with the gate's state.
 */
typedef bool Action(Change *change, Error *error);

static void answer(const Change *change)
{
    Request *request = change->request;
    if (change->deleted) {
        request->reply.status = MHD_HTTP_NO_CONTENT;
        return;
    }
    DbRows *rows = gate_find(request);
    if (!rows)
        return;
    cJSON *gate = gate_to_json((Row){rows, 0});
    if (change->unpinned) {
        char *text =
            alloc_format("Accepting this gate moved the series' pin to it, from gate %" PRId64 ".",
                         change->unpinned);
        cJSON_AddItemToArray(json_get(gate, "warnings"), json_text(text));
        free(text);
    }
    reply_json(&request->reply, MHD_HTTP_OK, gate);
    db_rows_free(rows);
}

static void change_gate(Request *request, Action *action)
{
    Error error;
    Db *db = request->db;
    bool locked = db_begin(db, &error) && series_lock_for_gate(db, request->id, &error);
    Change change = {request, .gate = locked ? gate_find(request) : NULL};
    if (db_end(db, change.gate && action(&change, &error), &error)) {
        if (change.abandoned)
            gate_abandon_runs(db, change.abandoned);
        answer(&change);
    } else if (!request->reply.status) {
        reply_error_as(&request->reply, MHD_HTTP_CONFLICT, &error);
    }
    db_rows_free(change.abandoned);
    db_rows_free(change.gate);
}

static const char *status_of(const Change *change)
{
    return db_text(change->gate, 0, "status");
}

static bool may_change_series(const Change *change, Error *error)
{
    if (!*db_text(change->gate, 0, "series"))
        return error_set(error, ERROR_INPUT,
                         "gate %" PRId64 " is in no series, so it can be no baseline",
                         change->request->id);
    return series_may_move_baseline(change->request, (Row){change->gate, 0});
}

static bool may_change_gate(const Change *change)
{
    const char *series_owner = db_text(change->gate, 0, "series_owner");
    return (series_owner && strcmp(series_owner, change->request->owner) == 0) ||
           request_may_change(change->request, "this gate", db_text(change->gate, 0, "owner"));
}

static bool check_fit_for_baseline(const Change *change, Error *error)
{
    int64_t id = change->request->id;
    bool fit;
    if (!may_change_series(change, error))
        return false;
    if (strcmp(status_of(change), "done") != 0)
        return error_set(error, ERROR_INPUT,
                         "gate %" PRId64 " is %s: only one with a verdict can be a baseline", id,
                         status_of(change));
    return gates_hold_candidate(change->request->db, id, &fit, error) &&
           (fit || error_set(error, ERROR_INPUT,
                             "the run of gate %" PRId64 " cannot be a baseline: it crashed, exited "
                             "with an error, was cut short, or has been deleted",
                             id));
}

static bool accept_run(Change *change, Error *error)
{
    const Request *request = change->request;
    if (!db_boolean(change->gate, 0, "pinned"))
        change->unpinned = db_integer(change->gate, 0, "series_pin");
    return check_fit_for_baseline(change, error) &&
           series_accept(request->db, request->id, request->owner, error);
}

static bool pin(Change *change, Error *error)
{
    return check_fit_for_baseline(change, error) &&
           series_pin(change->request->db, change->request->id, error);
}

static bool unpin(Change *change, Error *error)
{
    return may_change_series(change, error) &&
           series_unpin(change->request->db, change->request->id, error);
}

static bool cancel(Change *change, Error *error)
{
    const Request *request = change->request;
    if (!may_change_gate(change))
        return false;
    if (strcmp(status_of(change), "done") == 0)
        return error_set(error, ERROR_INPUT,
                         "gate %" PRId64 " already has its verdict, so it cannot be cancelled",
                         request->id);
    GateEnding ending = {.summary = "The gate was cancelled."};
    change->abandoned = gates_end(request->db, request->id, &ending, error);
    return change->abandoned != NULL;
}

static bool erase(Change *change, Error *error)
{
    const Request *request = change->request;
    if (!may_change_gate(change))
        return false;
    if (*db_text(change->gate, 0, "series"))
        return error_set(error, ERROR_INPUT,
                         "gate %" PRId64 " is a part of its series' history, and goes only with it",
                         request->id);
    change->deleted = true;
    change->abandoned = gates_end(request->db, request->id, &(GateEnding){0}, error);
    return change->abandoned && gates_delete(request->db, request->id, error);
}

void delete_gate(Request *request)
{
    change_gate(request, erase);
}

void accept_gate(Request *request)
{
    change_gate(request, accept_run);
}

void pin_gate(Request *request)
{
    change_gate(request, pin);
}

void unpin_gate(Request *request)
{
    change_gate(request, unpin);
}

void cancel_gate(Request *request)
{
    change_gate(request, cancel);
}

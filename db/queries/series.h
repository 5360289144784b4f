/* Series: the histories that gates belong to, with their baselines and pins. */
#pragma once

#include "db/client/db.h"

/* Within a transaction: makes the series if it is new, and locks it. If it has no base branch yet,
 * it takes `base_branch`, which may be NULL, but not from a stranger once it has a baseline. Gives
 * the columns id and base_branch. */
DbRows *series_open(Db *db, const char *name, const char *owner, const char *base_branch,
                    Error *error);

/* Within a transaction: locks the series of a gate, as whoever changes the gate must. A gate that
 * has none is locked itself. */
bool series_lock_for_gate(Db *db, int64_t gate, Error *error);

/* Newest first. NULL and 0 match anything. The columns are id, name, owner, base_branch and
 * created_at, and as JSON members and the gates baseline, pinned and latest. With a `branch`,
 * base_branch and baseline are those of that branch's latest gate. */
DbRows *series_select(Db *db, const char *name, const char *branch, int64_t before, size_t limit,
                      Error *error);

/* One row, whose column branches is a JSON list of all that its gates are on. */
DbRows *series_select_branches(Db *db, int64_t id, Error *error);

/* `members` is a JSON list of names. */
bool series_set_members(Db *db, int64_t id, const char *members, Error *error);

/* Its experiments stay. Gives those that its gates had queued and that have not ended, as id. */
DbRows *series_delete(Db *db, int64_t id, Error *error);

/* These need the series' lock. Accepting also moves the pin, if there is one. */
bool series_accept(Db *db, int64_t gate, const char *by, Error *error);
bool series_pin(Db *db, int64_t gate, Error *error);
bool series_unpin(Db *db, int64_t gate, Error *error);

/* Appends the name of the series whose baseline or pin the experiment is, if there is one. */
bool series_resting_on(Db *db, int64_t experiment, Buffer *name, Error *error);

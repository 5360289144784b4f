/* Sweeps. Their runs are experiments, and their progress is counted from those. */
#pragma once

#include "db/client/db.h"

typedef struct {
    const char *owner, *name;
    const char *labels, *definition, *vary, *fields, *skipped; /* JSON */
    const char *bundle;                                        /* JSON, or NULL */
} NewSweep;

/* Within a transaction that goes on to store its runs. */
bool sweeps_create(Db *db, const NewSweep *sweep, int64_t *id, Error *error);

/* NULL and 0 match anything. */
typedef struct {
    int64_t id, before;
    const char *owner;
    size_t limit;
} SweepFilter;

/* Newest first, with the columns id, status, name, labels, owner, fields, created_at, finished_at,
 * the counts total, queued, running, done, failed, cancelled, reused, references, cut_short,
 * nonzero_exit and skipped_count, and the seconds `elapsed` since a run first started. Given an id,
 * also definition, vary, skipped and bundle. */
DbRows *sweeps_select(Db *db, const SweepFilter *filter, Error *error);

/* These two give the next runs after an id. The first has the columns id, program and run, which is
 * the JSON of a bundle's file. */
DbRows *sweeps_select_runs(Db *db, int64_t sweep, int64_t after, size_t limit, Error *error);

/* Of those that are done or failed and have a bundled result: id, figures and result. */
DbRows *sweeps_select_reproduced(Db *db, int64_t sweep, int64_t after, size_t limit, Error *error);

/* The columns sha256 and size, of all that it or its runs name. */
DbRows *sweeps_select_artifacts(Db *db, int64_t sweep, Error *error);

bool sweeps_cancel(Db *db, int64_t id, Error *error);
bool sweeps_delete(Db *db, int64_t id, Error *error);

/* Experiments as their users see them: created, read, listed, cancelled and deleted. */
#pragma once

#include "base/hash.h"
#include "db/db.h"

typedef struct {
    const char *definition; /* canonical JSON */
    const char *limits;     /* JSON */
    Digest work;
    bool exhaustive;       /* a detailed run with no budget to cut it short */
    bool implicit;         /* queued only to be the reference of others */
    const char *artifacts; /* their digests, with commas between */
} NewExperiment;

/* Within a transaction. */
bool experiments_create(Db *db, const NewExperiment *experiment, int64_t *id, Error *error);

/* Within a transaction: gives `id` a reference, which is a finished or coming detailed run of the
 * same work if there is one, and otherwise a new experiment made from `reference`. */
bool experiments_attach_reference(Db *db, int64_t id, const NewExperiment *reference, Error *error);

/* NULL and 0 match anything. */
typedef struct {
    int64_t id;
    int64_t before; /* an id */
    const char *status, *policy, *binary, *name;
    const char *labels; /* a JSON object, all of whose members must be present */
    size_t limit;
} ExperimentFilter;

/* Newest first, with the columns id, status, definition, progress, failure, result, attempt,
 * reference_id, created_at, started_at, finished_at, awaits_reference, measured_against and
 * reference_result. */
DbRows *experiments_select(Db *db, const ExperimentFilter *filter, Error *error);

/* Newest first, with the columns of the view `metrics`. */
DbRows *experiments_select_metrics(Db *db, const ExperimentFilter *filter, Error *error);

/* Cancelling leaves an experiment that has ended as it is. Both also cancel an unfinished implicit
 * reference that nothing else needs. */
bool experiments_cancel(Db *db, int64_t id, Error *error);
bool experiments_delete(Db *db, int64_t id, bool *existed, Error *error);

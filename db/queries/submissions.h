/* Stores new experiments, one or thousands at a time, and links each to what the database holds: a
 * result to reuse, an experiment to wait for, and a reference. */
#pragma once

#include "base/hash.h"
#include "db/client/db.h"

enum { SHARED_LEVELS = 2 };

/* An empty digest matches nothing. */
typedef struct {
    char *definition; /* canonical JSON */
    char *varied;     /* a JSON object, or NULL */
    char *file_names; /* a JSON object */
    char *expected;   /* JSON: the figures that its bundle has for it; or NULL */
    char *artifacts;  /* their digests, with commas between */
    const char *engine_version;
    Digest work, identity;
    Digest workload, machine, method;
    /* Experiments that agree in one of these can use what the first of them stores, so they wait
     * for it. The one that shares most comes first. */
    Digest shares[SHARED_LEVELS];
    int priority;
    bool fresh;
    bool dynamic; /* it needs the Alpha libraries */
    bool wants_reference;
    bool exhaustive; /* a detailed run with no budget to cut it short */
    bool implicit;   /* offered as the reference of its work, and stored only if that has none */

    int64_t id; /* set by submissions_store; 0 for an implicit one that was not needed */
} NewExperiment;

typedef struct {
    NewExperiment *items;
    size_t count, capacity;
    const char *owner;
    const char *limits; /* JSON */
    int64_t sweep;      /* or 0 */
} NewExperiments;

/* Within a transaction. Ids rise in the order of the items. */
bool submissions_store(Db *db, NewExperiments *experiments, Error *error);

/* Gates as their users see them. What changes one needs the lock of series_lock_for_gate. */
#pragma once

#include "db/client/db.h"
#include "db/client/topic.h"

typedef struct {
    int64_t series; /* 0 for none */
    const char *owner;
    bool by_admin;
    const char *rules, *warnings;                                   /* JSON */
    const char *name, *branch, *commit, *base_branch, *base_commit; /* each may be NULL */
    bool baseline_is_given;                                         /* for every benchmark */
} NewGate;

typedef struct {
    int64_t gate;
    size_t position;
    const char *name, *program;
    const char *varied; /* JSON, or NULL */
    uint64_t cap;       /* or 0 */
    int64_t baseline;   /* the experiment that was given, or 0 */
} NewBenchmark;

/* Within the transaction of series_open, which goes on to add its benchmarks and their runs. */
bool gates_create(Db *db, const NewGate *gate, int64_t *id, Error *error);
bool gates_add_benchmark(Db *db, const NewBenchmark *benchmark, Error *error);

/* For a gate that has ended. Its experiments stay. */
bool gates_delete(Db *db, int64_t id, Error *error);

/* Whether the experiment exists. If so, it cannot be deleted until the transaction ends. */
bool gates_hold_experiment(Db *db, int64_t experiment, bool *exists, Error *error);

enum { IN_NO_SERIES = -2 };

/* NULL and 0 match anything. */
typedef struct {
    int64_t id;
    int64_t series; /* an id, or IN_NO_SERIES */
    int64_t before; /* an id */
    const char *verdict, *branch, *commit;
    size_t limit;
} GateFilter;

/* Newest first, with a column for each field of the API's Gate but those that are in `findings`. */
DbRows *gates_select(Db *db, const GateFilter *filter, Error *error);

/* The same gates, with a row of plain columns for each of their checks. */
DbRows *gates_select_checks(Db *db, const GateFilter *filter, Error *error);

/* Whether its candidates are there, and ended well enough to be baselines. If so, they cannot be
 * deleted until the transaction ends. */
bool gates_hold_candidate(Db *db, int64_t id, bool *fit, Error *error);

typedef struct {
    const char *verdict; /* NULL cancels the gate */
    const char *summary;
    const char *findings; /* JSON, or NULL */
    bool sets_baseline;
} GateEnding;

/* Leaves a gate that has ended as it is. Gives the runs that it queued and that have not ended, as
 * id. */
DbRows *gates_end(Db *db, int64_t id, const GateEnding *ending, Error *error);

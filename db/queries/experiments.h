/* Experiments as their users see them: read, listed, cancelled and deleted. */
#pragma once

#include "db/client/db.h"

#define UNFINISHED "status IN ('queued', 'running')"

/* NULL and 0 match anything. */
typedef struct {
    int64_t id, sweep;
    int64_t before;  /* an id */
    const char *ids; /* with commas between */
    const char *status, *policy, *binary, *preset, *owner;
    const char *name, *search; /* the whole name, or a part of its title */
    const char *labels;        /* a JSON object, all of whose members must be present */
    size_t limit;
} ExperimentFilter;

/* A filter as a condition on `experiments e`, and its values, which are $1 to $12. Each statement
 * is planned for its own values, so a condition that is not used costs nothing. */
#define FILTER_CONDITION                                                                          \
    "($1::bigint = 0 OR e.id = $1) AND ($2::bigint = 0 OR e.sweep_id = $2)"                       \
    " AND ($3::bigint = 0 OR e.id < $3)"                                                          \
    " AND ($4::text IS NULL OR e.id = ANY (string_to_array($4, ',')::bigint[]))"                  \
    " AND ($5::text IS NULL OR e.status = $5) AND ($6::text IS NULL OR e.policy = $6)"            \
    " AND ($7::text IS NULL OR e.program = $7) AND ($8::text IS NULL OR e.preset = $8)"           \
    " AND ($9::text IS NULL OR e.owner = $9) AND ($10::text IS NULL OR e.name = $10)"             \
    " AND ($11::text IS NULL OR"                                                                  \
    "      e.search_text LIKE '%' || regexp_replace(fold_text($11), '[\\\\%_]', '\\\\\\&', 'g') " \
    "|| '%')"                                                                                     \
    " AND ($12::jsonb IS NULL OR e.labels @> $12) "
#define FILTER_VALUES(filter)                                                            \
    DB_INTEGER((filter)->id), DB_INTEGER((filter)->sweep), DB_INTEGER((filter)->before), \
        DB_TEXT((filter)->ids), DB_TEXT((filter)->status), DB_TEXT((filter)->policy),    \
        DB_TEXT((filter)->binary), DB_TEXT((filter)->preset), DB_TEXT((filter)->owner),  \
        DB_TEXT((filter)->name), DB_TEXT((filter)->search), DB_TEXT((filter)->labels)

typedef struct {
    const char *column; /* of the view `metrics` */
    enum { SORT_TEXT, SORT_INTEGER, SORT_NUMBER } type;
    bool of_result;
} SortKey;

/* The first is "id", and the last has no column. */
extern const SortKey experiment_sort_keys[];

/* By a key and then by id, with those that lack the key last. */
typedef struct {
    const SortKey *key;
    bool ascending;
    /* The rows follow the one with this id and this value of the key, which may be NULL. */
    int64_t last_id;
    const char *last_value;
} ExperimentOrder;

/* Each has the order's column, and VIEW_FULL and VIEW_SUMMARY have progress, pass_seconds and
 * known_length. */
typedef enum {
    /* id, status, owner, definition, failure, result, attempt, reused, reused_from, sweep_id,
     * varied, file_names, reference_id, created_at, started_at, finished_at, awaits_reference,
     * measured_against and reference_result */
    VIEW_FULL,
    VIEW_METRICS, /* the columns of the view `metrics` */
    VIEW_VARIED,  /* those, and last of all varied, file_names and cpi_stack */
    VIEW_SUMMARY, /* those, with varied and file_names */
} ExperimentView;

enum { COLUMNS_AFTER_METRICS = 3 }; /* in VIEW_VARIED */

DbRows *experiments_list(Db *db, const ExperimentFilter *filter, const ExperimentOrder *order,
                         ExperimentView view, Error *error);

/* One row in VIEW_FULL, or none. */
DbRows *experiments_select(Db *db, int64_t id, Error *error);

/* The last that has yet to end, or whose reference has; 0 if there is none. */
bool experiments_find_unfinished(Db *db, const ExperimentFilter *filter, int64_t *id, Error *error);

/* Cancelling leaves an experiment that has ended as it is. Both also cancel an unfinished implicit
 * reference that nothing else needs. */
bool experiments_cancel(Db *db, int64_t id, Error *error);
bool experiments_delete(Db *db, int64_t id, bool *existed, Error *error);

/* Within a transaction: the same for all that match, and how many that were. */
bool experiments_cancel_all(Db *db, const ExperimentFilter *filter, int64_t *count, Error *error);
bool experiments_delete_all(Db *db, const ExperimentFilter *filter, int64_t *count, Error *error);

/* Within a transaction: makes those who add, cancel or delete references take turns. */
bool experiments_lock_references(Db *db, Error *error);

/* Call it before changing many rows. Foreign keys and triggers keep their plans, and one that was
 * made while the table was small reads the whole table for each row. */
bool experiments_replan(Db *db, Error *error);

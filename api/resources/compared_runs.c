#include "api/resources/compared_runs.h"

#include <inttypes.h>
#include <string.h>

#include "api/format/row_json.h"
#include "db/queries/comparisons.h"

/* A result has some kilobytes, and a sweep may have tens of thousands. */
enum { RESULTS_AT_ONCE = 100 };

static Run run_of_row(const DbRows *rows, size_t row)
{
    return (Run){.id = db_integer(rows, row, "id"),
                 .name = db_text(rows, row, "name"),
                 .named_by_case = db_boolean(rows, row, "named_by_case"),
                 .status = db_text(rows, row, "status"),
                 .failure = db_text(rows, row, "failure"),
                 .seed = strtoull(db_text(rows, row, "seed"), NULL, 10),
                 .detailed = db_boolean(rows, row, "detailed"),
                 .keys = {[FACET_WORKLOAD] = db_text(rows, row, "workload"),
                          [FACET_MACHINE] = db_text(rows, row, "machine"),
                          [FACET_METHOD] = db_text(rows, row, "method"),
                          [FACET_PROGRAM] = db_text(rows, row, "program"),
                          [FACET_WORK] = db_text(rows, row, "work")}};
}

bool compared_runs_select(ComparedRuns *stored, Db *db, const ExperimentFilter *filter,
                          Error *error)
{
    stored->rows = comparisons_select_runs(db, filter, error);
    if (!stored->rows)
        return false;
    Runs *runs = &stored->runs;
    runs->count = db_row_count(stored->rows);
    runs->items = alloc_zeroed(runs->count, sizeof *runs->items);
    for (size_t i = 0; i < runs->count; i++)
        runs->items[i] = run_of_row(stored->rows, i);
    return true;
}

static void append_id(Buffer *ids, int64_t id)
{
    buffer_printf(ids, "%s%" PRId64, ids->size ? "," : "", id);
}

static bool load_some_figures(Run *runs, size_t count, Db *db, Error *error)
{
    Buffer ids = {0};
    for (size_t i = 0; i < count; i++)
        append_id(&ids, runs[i].id);
    DbRows *rows = comparisons_select_results(db, buffer_text(&ids), error);
    for (size_t i = 0; rows && i < count; i++) {
        const char *result = db_text(rows, i, "result");
        runs[i].figures = figures_of_result(result);
        if (!result && strcmp(runs[i].status, "done") == 0)
            run_exclude(&runs[i], "it was deleted");
    }
    buffer_free(&ids);
    db_rows_free(rows);
    return rows != NULL;
}

static bool load_figures(Runs *runs, Db *db, Error *error)
{
    for (size_t done = 0; done < runs->count; done += RESULTS_AT_ONCE) {
        size_t left = runs->count - done;
        if (!load_some_figures(runs->items + done, left < RESULTS_AT_ONCE ? left : RESULTS_AT_ONCE,
                               db, error))
            return false;
    }
    return true;
}

static bool load_definitions(Runs *runs, Db *db, Error *error)
{
    Buffer ids = {0};
    for (const Run *run = runs->items; run < runs->items + runs->count; run++)
        if (run_needs_definition(runs, run))
            append_id(&ids, run->id);
    DbRows *rows = comparisons_select_definitions(db, buffer_text(&ids), error);
    for (size_t i = 0; rows && i < db_row_count(rows); i++) {
        Run *run = runs_find(runs, db_integer(rows, i, "id"));
        run->definition = row_json((Row){rows, i}, "definition");
        run->file_names = row_json((Row){rows, i}, "file_names");
    }
    buffer_free(&ids);
    db_rows_free(rows);
    return rows != NULL;
}

/* `pairs` come in order of their references. */
static void list_references(ComparedRuns *stored, const DbRows *pairs)
{
    Runs *references = &stored->references;
    size_t capacity = 0;
    for (size_t i = 0; i < db_row_count(pairs); i++) {
        int64_t id = db_integer(pairs, i, "measured_against");
        if (runs_find(&stored->runs, id) || runs_find(references, id))
            continue;
        references->items =
            alloc_grow(references->items, &capacity, references->count + 1, sizeof(Run));
        references->items[references->count++] = (Run){.id = id, .status = "done"};
    }
}

static void link_references(ComparedRuns *stored, const DbRows *pairs)
{
    for (size_t i = 0; i < db_row_count(pairs); i++) {
        int64_t id = db_integer(pairs, i, "measured_against");
        const Run *reference = runs_find(&stored->runs, id);
        reference = reference ? reference : runs_find(&stored->references, id);
        /* It may have ended, or gone, since the runs were read. */
        if (reference->figures.complete)
            runs_find(&stored->runs, db_integer(pairs, i, "id"))->reference = reference;
    }
}

static bool load_references(ComparedRuns *stored, Db *db, Error *error)
{
    Buffer ids = {0};
    const Runs *runs = &stored->runs;
    for (const Run *run = runs->items; run < runs->items + runs->count; run++)
        if (!run->exclusion && !run_is_reference(run))
            append_id(&ids, run->id);
    DbRows *pairs = comparisons_select_references(db, buffer_text(&ids), error);
    buffer_free(&ids);
    if (!pairs)
        return false;
    list_references(stored, pairs);
    bool loaded = load_figures(&stored->references, db, error);
    if (loaded)
        link_references(stored, pairs);
    db_rows_free(pairs);
    return loaded;
}

bool compared_runs_load(ComparedRuns *stored, Db *db, const ComparisonSpec *spec, Error *error)
{
    Runs *runs = &stored->runs;
    if (!load_figures(runs, db, error))
        return false;
    runs_classify(runs);
    return load_definitions(runs, db, error) &&
           (!comparison_needs_references(runs, spec) || load_references(stored, db, error));
}

void compared_runs_free(ComparedRuns *stored)
{
    runs_free(&stored->runs);
    runs_free(&stored->references);
    db_rows_free(stored->rows);
}

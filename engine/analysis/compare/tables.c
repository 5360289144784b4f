/* What the kinds of table share. */
#include "analysis/compare/tables.h"

#include "base/alloc.h"
#include "base/json_texts.h"

static bool *kinds_in_all_rows(const Runs *runs, Axes axes, bool (*counts)(const Run *run))
{
    const Facet *compared = &runs->facets[axes.compared];
    size_t kinds = runs->facets[axes.within].count, rows = 0;
    /* How many of the first rows, without a gap, have each kind. */
    size_t *reach = alloc_zeroed(kinds, sizeof *reach);
    for (const Kind *row = compared->kinds; row < compared->kinds + compared->count; row++) {
        for (size_t i = 0; i < row->count; i++)
            if (counts(row->runs[i]) && reach[row->runs[i]->kinds[axes.within]] == rows)
                reach[row->runs[i]->kinds[axes.within]]++;
        rows += kind_count_runs(row, counts) > 0;
    }
    bool *in_all = alloc_zeroed(kinds, sizeof *in_all);
    for (size_t i = 0; i < kinds; i++)
        in_all[i] = reach[i] == rows;
    free(reach);
    return in_all;
}

bool rows_overlap(const Runs *runs, Axes axes, bool (*counts)(const Run *run))
{
    bool *in_all = kinds_in_all_rows(runs, axes, counts), any = !runs->count;
    for (size_t i = 0; i < runs->facets[axes.within].count; i++)
        any |= in_all[i];
    free(in_all);
    return any;
}

bool mark_shared(Runs *runs, Axes axes)
{
    bool *in_all = kinds_in_all_rows(runs, axes, run_is_counted);
    bool overlap = rows_overlap(runs, axes, run_is_counted);
    for (Run *run = runs->items; run < runs->items + runs->count; run++)
        run->in_mean = !run->exclusion && (!overlap || in_all[run->kinds[axes.within]]);
    free(in_all);
    return overlap;
}

cJSON *row_start(cJSON *rows, const Kind *kind)
{
    cJSON *row = cJSON_CreateObject();
    cJSON_AddItemToArray(rows, row);
    json_set_text(row, "title", kind->title);
    json_set(row, "settings", json_of_map(&kind->settings));
    return row;
}

cJSON *run_heading(const Runs *runs, const Run *run, FacetName left_out)
{
    static const char *const keys[] = {
        [FACET_WORKLOAD] = "workload", [FACET_MACHINE] = "config", [FACET_METHOD] = "policy"};
    cJSON *heading = cJSON_CreateObject();
    json_set_count(heading, "id", (uint64_t)run->id);
    json_set_text(heading, "name", run->name);
    for (FacetName facet = 0; facet < COUNT_OF(keys); facet++)
        if (facet != left_out)
            json_set_text(heading, keys[facet], runs_kind(runs, run, facet)->title);
    return heading;
}

void run_add_standing(cJSON *json, const Run *run)
{
    cJSON_AddBoolToObject(json, "in_mean", run->in_mean);
    json_set_number(json, "exit_code", run->figures.exit_code);
    json_set_text(json, "engine_version", run->figures.engine_version);
}

/* Each test outweighs all that follow it. */
static int likeness(const Run *run, const Run *other)
{
    return 8 * (run->kinds[FACET_TIMING] == other->kinds[FACET_TIMING]) +
           4 * (run->kinds[FACET_METHOD] == other->kinds[FACET_METHOD]) + 2 * other->figures.exact +
           (run->seed == other->seed);
}

const Run *run_counterpart(const Runs *runs, const Run *run, Axes axes, const Kind *baseline)
{
    FacetName within = axes.within, compared = axes.compared;
    if (runs_kind(runs, run, compared) == baseline)
        return run;
    const Kind *own_kind = runs_kind(runs, run, within);
    const Kind *fewer = own_kind->count < baseline->count ? own_kind : baseline;
    const Run *best = NULL;
    for (size_t i = 0; i < fewer->count; i++) {
        const Run *other = fewer->runs[i];
        if (!other->exclusion && runs_kind(runs, other, within) == own_kind &&
            runs_kind(runs, other, compared) == baseline &&
            (!best || likeness(run, other) > likeness(run, best)))
            best = other;
    }
    return best;
}

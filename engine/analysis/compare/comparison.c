#include "analysis/compare/comparison.h"

#include <string.h>

#include "analysis/compare/tables.h"
#include "analysis/compare/titles.h"
#include "analysis/compare/warnings.h"
#include "base/alloc.h"
#include "base/json_texts.h"
#include "base/text.h"
#include "base/text_list.h"

const char *const comparison_by_names[] = {
    [BY_POLICY] = "policy", [BY_CONFIG] = "config", [BY_BINARY] = "binary", NULL};
const char *const comparison_cost_names[] = {
    [COST_TIME] = "time", [COST_INSTRUCTIONS] = "instructions", NULL};

static const Axes axes_by[] = {[BY_POLICY] = {FACET_METHOD, FACET_WORK},
                               [BY_CONFIG] = {FACET_MACHINE, FACET_WORKLOAD},
                               [BY_BINARY] = {FACET_PROGRAM, FACET_SETUP}};

/* Whether any two runs could stand side by side in such a table. */
static bool has_pair(const Runs *runs, Axes axes)
{
    for (const Run *run = runs->items; run < runs->items + runs->count; run++)
        if (run->kinds[axes.compared] !=
            runs_kind(runs, run, axes.within)->runs[0]->kinds[axes.compared])
            return true;
    return false;
}

/* Runs on two machines may well differ in a detail of their policy, such as a sweep's library. */
static bool is_by_config(const Runs *runs, const ComparisonSpec *spec)
{
    if (spec->by != BY_WHAT_VARIES)
        return spec->by == BY_CONFIG;
    return runs->facets[FACET_MACHINE].count > 1 &&
           (runs->facets[FACET_METHOD].count == 1 ||
            (has_pair(runs, axes_by[BY_CONFIG]) && !has_pair(runs, axes_by[BY_POLICY])));
}

/* Programs that have references are taken for a suite, on which a policy is tried. */
static ComparisonBy choose_table(const Runs *runs, const ComparisonSpec *spec)
{
    if (spec->by != BY_WHAT_VARIES || is_by_config(runs, spec))
        return spec->by == BY_WHAT_VARIES ? BY_CONFIG : spec->by;
    for (const Run *run = runs->items; run < runs->items + runs->count; run++)
        if (run->reference || cJSON_IsTrue(json_get(run->definition, "reference")))
            return BY_POLICY;
    return runs->facets[FACET_METHOD].count == 1 && runs_may_be_builds(runs) ? BY_BINARY
                                                                             : BY_POLICY;
}

bool comparison_needs_references(const Runs *runs, const ComparisonSpec *spec)
{
    return !spec->baseline && spec->by != BY_BINARY && !is_by_config(runs, spec);
}

static bool has_miss_rates(const Figures *figures)
{
    for (size_t i = 0; i < STRUCTURE_COUNT; i++)
        if (!isnan(figures->misses[i].rate))
            return true;
    return false;
}

static void exclude_without_figures(Runs *runs, ComparisonBy by)
{
    for (Run *run = runs->items; run < runs->items + runs->count; run++) {
        if (run->figures.cpi.value > 0)
            continue;
        if (by != BY_POLICY)
            run_exclude(run, "it has no CPI");
        else if (!has_miss_rates(&run->figures))
            run_exclude(run, "it has neither a CPI nor miss rates");
    }
}

static bool has_gone_wrong(const Run *run)
{
    return !run_is_unfinished(run) && (!run_is_complete(run) || run->figures.exit_code > 0);
}

/* Of the kinds that have a result, the first of those whose runs went wrong least often. */
static const Kind *default_baseline(const Facet *facet)
{
    const Kind *best = NULL;
    size_t fewest = SIZE_MAX;
    for (const Kind *kind = facet->kinds; kind < facet->kinds + facet->count; kind++) {
        size_t wrong = kind_count_runs(kind, has_gone_wrong);
        if (wrong < fewest && kind_count_runs(kind, run_is_counted)) {
            best = kind;
            fewest = wrong;
        }
    }
    return best || !facet->count ? best : facet->kinds;
}

static const Kind *find_baseline(const Runs *runs, FacetName name, const char *text, Error *error)
{
    const Run *run =
        text[strspn(text, "0123456789")] ? NULL : runs_find(runs, strtoll(text, NULL, 10));
    const Kind *baseline = run ? runs_kind(runs, run, name) : titles_find(runs, name, text);
    if (baseline)
        return baseline;
    TextList titles = {0};
    for (size_t i = 0; i < runs->facets[name].count; i++)
        text_list_add(&titles, runs->facets[name].kinds[i].title);
    Buffer advice = {0};
    text_suggest(&advice, text, text_list_items(&titles));
    error_format(
        error, ERROR_INPUT, "baseline",
        "the baseline '%.80s' is neither the id of one of these runs nor a row's title. %s", text,
        buffer_text(&advice));
    buffer_free(&advice);
    text_list_free(&titles);
    return NULL;
}

static cJSON *baselines_to_json(const Facet *facet)
{
    cJSON *titles = cJSON_CreateArray();
    for (const Kind *kind = facet->kinds; kind < facet->kinds + facet->count; kind++)
        if (kind_count_runs(kind, run_is_counted))
            cJSON_AddItemToArray(titles, json_text(kind->title));
    return titles;
}

static cJSON *excluded_to_json(const Runs *runs)
{
    cJSON *excluded = cJSON_CreateArray();
    for (const Run *run = runs->items; run < runs->items + runs->count; run++) {
        if (run->exclusion) {
            cJSON *item = run_heading(runs, run, FACET_COUNT);
            json_set_text(item, "binary", runs_kind(runs, run, FACET_PROGRAM)->title);
            json_set_text(item, "input", runs_kind(runs, run, FACET_INPUT)->title);
            json_set_text(item, "reason", run->exclusion);
            cJSON_AddItemToArray(excluded, item);
        }
    }
    return excluded;
}

cJSON *comparison_make(Runs *runs, const ComparisonSpec *spec, Error *error)
{
    runs_classify_inputs(runs);
    titles_give(runs);
    ComparisonBy by = choose_table(runs, spec);
    Axes axes = axes_by[by];
    exclude_without_figures(runs, by);
    const Kind *baseline = spec->baseline
                               ? find_baseline(runs, axes.compared, spec->baseline, error)
                           : by == BY_POLICY ? NULL
                                             : default_baseline(&runs->facets[axes.compared]);
    if (spec->baseline && !baseline)
        return NULL;
    cJSON *json = cJSON_CreateObject();
    json_set_text(json, "by", comparison_by_names[by]);
    json_set_text(json, "baseline",
                  baseline          ? baseline->title
                  : by == BY_POLICY ? "detailed"
                                    : NULL);
    json_set(json, "baselines", baselines_to_json(&runs->facets[axes.compared]));
    if (by == BY_POLICY)
        match_policies(runs, baseline);
    else if (baseline)
        match_speedups(runs, axes, baseline);
    bool overlap = mark_shared(runs, axes);
    warnings_add(json, runs, axes);
    json_set(json, "shared", json_of_map(&runs->shared));
    json_set(json, "rows",
             by == BY_POLICY ? compare_policies(runs, spec->cost, overlap)
                             : compare_speedups(runs, axes, baseline));
    json_set(json, "excluded", excluded_to_json(runs));
    return json;
}

ComparisonBy comparison_by(const cJSON *comparison)
{
    ComparisonBy by = BY_POLICY;
    while (by < BY_BINARY && strcmp(comparison_by_names[by], json_get_text(comparison, "by")) != 0)
        by++;
    return by;
}

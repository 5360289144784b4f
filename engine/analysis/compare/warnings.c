#include "analysis/compare/warnings.h"

#include <string.h>

#include "analysis/endings.h"
#include "base/alloc.h"
#include "base/json_texts.h"

enum { MOST_NAMED = 5 };

#define FOR_EACH_RUN(run, runs) \
    for (const Run *(run) = (runs)->items; (run) < (runs)->items + (runs)->count; (run)++)

static cJSON *keys_to_json(const TextMap *set)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < set->count; i++)
        cJSON_AddItemToArray(list, json_text(set->entries[i].key));
    return list;
}

/* Unless the set is empty, names some of it between the two texts. Frees the set. */
static void warn_of_set(TextList *warnings, const char *before, TextMap *set, const char *after)
{
    Buffer names = {0};
    for (size_t i = 0; i < set->count && i < MOST_NAMED; i++)
        buffer_printf(&names, "%s%s",
                      !i                    ? ""
                      : i + 1 == set->count ? " and "
                                            : ", ",
                      set->entries[i].key);
    if (set->count > MOST_NAMED)
        buffer_printf(&names, " and %zu more", set->count - MOST_NAMED);
    if (set->count)
        text_list_printf(warnings, "%s%s%s", before, buffer_text(&names), after);
    buffer_free(&names);
    text_map_free(set);
}

static size_t count_rows(const Runs *runs, FacetName compared, bool (*counts)(const Run *run))
{
    const Facet *facet = &runs->facets[compared];
    size_t rows = 0;
    for (const Kind *kind = facet->kinds; kind < facet->kinds + facet->count; kind++)
        rows += kind_count_runs(kind, counts) > 0;
    return rows;
}

/* NULL if the rows have work in common. Where the table has no two rows, those that it might have
 * had tell why. */
static const char *find_mismatch(const Runs *runs, Axes axes)
{
    static const struct {
        FacetName facet;
        const char *text;
    } causes[] = {
        {FACET_PROGRAM, "These ran different programs."},
        {FACET_INPUT, "These ran different inputs or regions."},
        {FACET_MACHINE, "These ran on different machines."},
        {FACET_TIMING, "These ran on different timing models."},
    };
    bool (*counts)(const Run *) =
        count_rows(runs, axes.compared, run_is_counted) > 1 ? run_is_counted : run_is_complete;
    if (rows_overlap(runs, axes, counts))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (causes[i].facet != axes.compared &&
            !rows_overlap(runs, (Axes){axes.compared, causes[i].facet}, counts))
            return causes[i].text;
    return "No one program ran for all of these with the same input, machine and libraries.";
}

static TextMap find_unshared(const Runs *runs, Axes axes)
{
    bool names_machine = axes.compared != FACET_MACHINE && runs->facets[FACET_MACHINE].count > 1;
    FacetName named = axes.compared == FACET_PROGRAM ? FACET_INPUT : FACET_WORKLOAD;
    TextMap titles = {0};
    FOR_EACH_RUN(run, runs)
    {
        if (run->exclusion || run->in_mean)
            continue;
        char *title =
            alloc_format("%s%s%s", runs_kind(runs, run, named)->title, names_machine ? " on " : "",
                         names_machine ? runs_kind(runs, run, FACET_MACHINE)->title : "");
        text_map_set(&titles, title, "");
        free(title);
    }
    return titles;
}

static void warn_of_endings(TextList *warnings, const Runs *runs)
{
    Endings endings = {0};
    size_t others = 0;
    FOR_EACH_RUN(run, runs)
    {
        endings.failed += strcmp(run->status, "failed") == 0;
        endings.cancelled += strcmp(run->status, "cancelled") == 0;
        endings.cut_short += strcmp(run->status, "done") == 0 && !run->figures.complete;
        endings.nonzero_exit += run->figures.exit_code > 0;
        others += run_is_unfinished(run);
    }
    endings_warn(&endings, warnings);
    if (others)
        text_list_printf(warnings, "%zu of the %zu runs %s not ended, so the figures may change.",
                         others, runs->count, others == 1 ? "has" : "have");
}

static const char *policy_name(const Runs *runs, const Run *run)
{
    const char *name =
        json_get_text(runs_kind(runs, run, FACET_METHOD)->runs[0]->definition, "policy.name");
    return name ? name : "";
}

bool region_is_set_by_count(const cJSON *definition, const Figures *figures)
{
    return json_get_number(definition, "region.skip") > 0 ||
           figures->instructions >= json_get_number(definition, "region.length");
}

static bool is_cut_by_count(const Runs *runs, const Run *run)
{
    return region_is_set_by_count(runs_kind(runs, run, FACET_WORKLOAD)->runs[0]->definition,
                                  &run->figures);
}

static void warn_of_pairs(TextList *warnings, const Runs *runs, Axes axes)
{
    TextMap other_policy = {0}, other_output = {0};
    bool cut_by_count = false;
    FOR_EACH_RUN(run, runs)
    {
        const Run *other = run->counterpart;
        if (run->exclusion || other == run)
            continue;
        const char *title = runs_kind(runs, run, axes.compared)->title;
        if (strcmp(policy_name(runs, run), policy_name(runs, other)) != 0)
            text_map_set(&other_policy, title, "");
        if (axes.compared != FACET_PROGRAM)
            continue;
        if (is_cut_by_count(runs, run) || is_cut_by_count(runs, other))
            cut_by_count = true;
        else if (strcmp(run->figures.stdout_sha256.hex, other->figures.stdout_sha256.hex) != 0)
            text_map_set(&other_output, title, "");
    }
    if (cut_by_count)
        text_list_add(warnings, COUNTED_REGION_WARNING);
    warn_of_set(warnings, "The output of ", &other_output,
                " differs from the baseline's. If these are different programs, the speed-ups mean "
                "nothing.");
    warn_of_set(warnings, "The baseline ran under another policy than ", &other_policy,
                ", so the speed-up includes the difference between the policies' errors.");
}

static void warn_of_one_row(TextList *warnings, const Runs *runs, Axes axes)
{
    if (runs->facets[axes.compared].count != 1)
        return;
    if (axes.compared != FACET_METHOD)
        text_list_add(warnings, axes.compared == FACET_MACHINE
                                    ? "These all ran on one machine, so each is its own baseline."
                                    : "These all ran one build, so each is its own baseline.");
    if (axes.compared == FACET_MACHINE && runs_may_be_builds(runs))
        text_list_add(warnings, "To compare builds of a program, use by=binary.");
}

static cJSON *warn_of_versions(TextList *warnings, const Runs *runs)
{
    TextMap versions = {0};
    FOR_EACH_RUN(run, runs)
    if (run_is_complete(run))
        text_map_set(&versions, run->figures.engine_version, "");
    cJSON *list = keys_to_json(&versions);
    if (count_rows(runs, FACET_TIMING, run_is_complete) > 1)
        warn_of_set(warnings, "These ran on the engine versions ", &versions,
                    ". A run is compared only with those of its own timing model, so run the "
                    "older ones again.");
    text_map_free(&versions);
    return list;
}

void warnings_add(cJSON *comparison, const Runs *runs, Axes axes)
{
    TextList warnings = {0};
    const char *mismatch = find_mismatch(runs, axes);
    cJSON_AddBoolToObject(comparison, "comparable", !mismatch);
    if (mismatch)
        text_list_add(&warnings, mismatch);
    if (mismatch && count_rows(runs, axes.compared, run_is_counted) > 1)
        text_list_add(&warnings, "Each mean is of its own row's runs, so the rows cannot be "
                                 "compared with each other.");
    warn_of_one_row(&warnings, runs, axes);
    json_set(comparison, "engine_versions", warn_of_versions(&warnings, runs));
    if (axes.compared != FACET_METHOD)
        warn_of_pairs(&warnings, runs, axes);
    TextMap unshared = find_unshared(runs, axes);
    json_set(comparison, "unshared", keys_to_json(&unshared));
    warn_of_set(&warnings, "The means are over the work that all rows ran, and leave out ",
                &unshared, ".");
    warn_of_endings(&warnings, runs);
    json_set(comparison, "warnings", json_of_texts(text_list_items(&warnings)));
    text_list_free(&warnings);
}

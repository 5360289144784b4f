#include "analysis/compare/runs.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "analysis/compare/settings.h"
#include "base/alloc.h"
#include "experiment/definition.h"

void run_exclude(Run *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!run->exclusion && vasprintf(&run->exclusion, format, arguments) < 0)
        abort();
    va_end(arguments);
}

/* The index of the first run that had `key`, which may be this one. */
static size_t first_with(TextMap *seen, const char *key, size_t index)
{
    const char *first = text_map_get(seen, key);
    if (first)
        return strtoull(first, NULL, 10);
    char text[24];
    snprintf(text, sizeof text, "%zu", index);
    text_map_set(seen, key, text);
    return index;
}

/* An earlier release lacks some fields, which then mean what null does. */
static char *key_of_input(const cJSON *definition)
{
    cJSON *input = cJSON_CreateObject();
    DefinitionPart part;
    for (cJSON *field = definition ? definition->child : NULL; field; field = field->next)
        if (settings_part_of_field(field->string, &part) && part == PART_INPUT &&
            !cJSON_IsNull(field))
            cJSON_AddItemReferenceToObject(input, field->string, field);
    char *key = json_print(input);
    cJSON_Delete(input);
    return key;
}

static size_t first_of_kind(TextMap *seen, const Runs *runs, size_t index, FacetName name)
{
    const Run *run = &runs->items[index];
    if (name < FACET_TIMING)
        return first_with(seen, run->keys[name], index);
    const Run *first_of_workload = runs_kind(runs, run, FACET_WORKLOAD)->runs[0];
    if (name == FACET_INPUT && first_of_workload != run)
        return (size_t)(first_of_workload - runs->items);
    const char *version = run->figures.engine_version;
    char *key = name == FACET_TIMING ? alloc_format("%.*s", (int)strcspn(version, "."), version)
                : name == FACET_INPUT
                    ? key_of_input(run->definition)
                    : alloc_format("%zu %zu", run->kinds[FACET_INPUT], run->kinds[FACET_MACHINE]);
    size_t first = first_with(seen, key, index);
    free(key);
    return first;
}

static void sort_into_kinds(Runs *runs, FacetName name)
{
    Facet *facet = &runs->facets[name];
    facet->kinds = alloc_zeroed(runs->count, sizeof *facet->kinds);
    facet->members = alloc_zeroed(runs->count, sizeof(Run *));
    TextMap seen = {0};
    for (size_t i = 0; i < runs->count; i++) {
        Run *run = &runs->items[i];
        size_t first = first_of_kind(&seen, runs, i, name);
        run->kinds[name] = first == i ? facet->count++ : runs->items[first].kinds[name];
        facet->kinds[run->kinds[name]].count++;
    }
    text_map_free(&seen);
    Run **unshared = facet->members;
    for (Kind *kind = facet->kinds; kind < facet->kinds + facet->count; kind++) {
        kind->runs = unshared;
        unshared += kind->count;
        kind->count = 0;
    }
    for (Run *run = runs->items; run < runs->items + runs->count; run++) {
        Kind *kind = &facet->kinds[run->kinds[name]];
        kind->runs[kind->count++] = run;
    }
}

static void exclude_unless_complete(Run *run)
{
    const char *status = run->status;
    if (strcmp(status, "failed") == 0)
        run_exclude(run, "it failed: %s", run->failure ? run->failure : "");
    else if (strcmp(status, "cancelled") == 0)
        run_exclude(run, "it was cancelled");
    else if (strcmp(status, "done") != 0)
        run_exclude(run, "it is still %s", status);
    else if (!run->figures.complete)
        run_exclude(run, "budget.seconds cut it short");
}

static void exclude_repeats(Runs *runs)
{
    TextMap seen = {0};
    for (size_t i = 0; i < runs->count; i++) {
        Run *run = &runs->items[i];
        char *key = alloc_format("%zu %zu %" PRIu64, run->kinds[FACET_WORK],
                                 run->kinds[FACET_METHOD], run->seed);
        size_t first = run->exclusion ? i : first_with(&seen, key, i);
        if (first != i)
            run_exclude(run, "it repeats experiment %" PRId64, runs->items[first].id);
        free(key);
    }
    text_map_free(&seen);
}

void runs_classify(Runs *runs)
{
    for (size_t i = 0; i < runs->count; i++)
        exclude_unless_complete(&runs->items[i]);
    for (FacetName name = 0; name < FACET_INPUT; name++)
        sort_into_kinds(runs, name);
    exclude_repeats(runs);
}

void runs_classify_inputs(Runs *runs)
{
    sort_into_kinds(runs, FACET_INPUT);
    sort_into_kinds(runs, FACET_SETUP);
}

bool runs_may_be_builds(const Runs *runs)
{
    const Facet *programs = &runs->facets[FACET_PROGRAM];
    for (const Kind *kind = programs->kinds; kind < programs->kinds + programs->count; kind++)
        if (strncmp(kind->runs[0]->keys[FACET_PROGRAM], EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) ==
            0)
            return false;
    return runs->facets[FACET_INPUT].count < runs->facets[FACET_WORKLOAD].count;
}

bool run_is_unfinished(const Run *run)
{
    return strcmp(run->status, "queued") == 0 || strcmp(run->status, "running") == 0;
}

bool run_is_complete(const Run *run)
{
    return strcmp(run->status, "done") == 0 && run->figures.complete;
}

bool run_is_counted(const Run *run)
{
    return !run->exclusion;
}

size_t kind_count_runs(const Kind *kind, bool (*counts)(const Run *run))
{
    size_t count = 0;
    for (size_t i = 0; i < kind->count; i++)
        count += counts(kind->runs[i]);
    return count;
}

void runs_free(Runs *runs)
{
    for (Facet *facet = runs->facets; facet < runs->facets + FACET_COUNT; facet++) {
        for (size_t i = 0; i < facet->count; i++) {
            free(facet->kinds[i].title);
            free(facet->kinds[i].curve);
            text_map_free(&facet->kinds[i].settings);
        }
        free(facet->kinds);
        free(facet->members);
    }
    for (size_t i = 0; i < runs->count; i++) {
        cJSON_Delete(runs->items[i].definition);
        cJSON_Delete(runs->items[i].file_names);
        free(runs->items[i].exclusion);
    }
    free(runs->items);
    text_map_free(&runs->shared);
}

static int compare_with_id(const void *id, const void *run)
{
    int64_t a = *(const int64_t *)id, b = ((const Run *)run)->id;
    return (a > b) - (a < b);
}

Run *runs_find(const Runs *runs, int64_t id)
{
    return !runs->count
               ? NULL
               : bsearch(&id, runs->items, runs->count, sizeof *runs->items, compare_with_id);
}

const Kind *runs_kind(const Runs *runs, const Run *run, FacetName facet)
{
    return &runs->facets[facet].kinds[run->kinds[facet]];
}

bool run_needs_definition(const Runs *runs, const Run *run)
{
    for (FacetName name = 0; name <= FACET_PROGRAM; name++)
        if (runs_kind(runs, run, name)->runs[0] == run)
            return true;
    return false;
}

#include "analysis/sweep/reproduction.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"

enum { MOST_LISTED = 100 };

/* All that does not depend on the host. */
static const char *const figures[] = {"instructions", "cycles",   "cpi",  "miss_rates",
                                      "cpi_stack",    "counters", "guest"};

static const struct {
    const char *field, *cause;
} origins[] = {
    {"engine_version", "The engine's version differs."},
    {"binary_sha256", "A program is not the one that ran for the bundle."},
    {"libraries_sha256", "This server has other shared libraries."},
};

static void copy_member(cJSON *to, const cJSON *from, const char *name)
{
    if (json_get(from, name))
        json_set(to, name, cJSON_Duplicate(json_get(from, name), true));
}

cJSON *reproduction_expected(const cJSON *result)
{
    if (!cJSON_IsTrue(json_get(result, "complete")) || !json_get(result, "instructions"))
        return NULL;
    cJSON *expected = cJSON_CreateObject();
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        copy_member(expected, result, figures[i]);
    for (size_t i = 0; i < COUNT_OF(origins); i++)
        copy_member(expected, result, origins[i].field);
    return expected;
}

static cJSON *scalar_of(const cJSON *value)
{
    return cJSON_IsNumber(value) || cJSON_IsString(value) || cJSON_IsRaw(value)
               ? cJSON_Duplicate(value, false)
               : cJSON_CreateNull();
}

/* The first, as {figure, bundled, here}; or NULL. A figure that one release lacks makes none. */
static cJSON *find_difference(const char *path, const cJSON *bundled, const cJSON *here)
{
    if (!bundled || !here)
        return NULL;
    cJSON *difference = NULL;
    if (cJSON_IsObject(bundled) && cJSON_IsObject(here)) {
        for (const cJSON *member = bundled->child; member && !difference; member = member->next) {
            char *inner = option_path(path, member->string);
            difference = find_difference(inner, member, json_get(here, member->string));
            free(inner);
        }
    } else if (!cJSON_Compare(bundled, here, true)) {
        difference = cJSON_CreateObject();
        json_set_text(difference, "figure", path);
        json_set(difference, "bundled", scalar_of(bundled));
        json_set(difference, "here", scalar_of(here));
    }
    return difference;
}

static cJSON *difference_of_failure(void)
{
    cJSON *difference = cJSON_CreateObject();
    json_set_text(difference, "figure", "status");
    json_set_text(difference, "bundled", "done");
    json_set_text(difference, "here", "failed");
    return difference;
}

void reproduction_add(Reproduction *reproduction, int64_t id, const cJSON *expected,
                      const cJSON *result)
{
    if (result && !cJSON_IsTrue(json_get(result, "complete")))
        return;
    reproduction->compared++;
    cJSON *difference = result ? NULL : difference_of_failure();
    for (size_t i = 0; !difference && i < COUNT_OF(figures); i++)
        difference = find_difference(figures[i], json_get(expected, figures[i]),
                                     json_get(result, figures[i]));
    if (!difference)
        return;
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        const cJSON *bundled = json_get(expected, origins[i].field);
        const cJSON *here = json_get(result, origins[i].field);
        if (bundled && here && !cJSON_Compare(bundled, here, true))
            text_map_set(&reproduction->causes, origins[i].cause, "");
    }
    json_set_count(difference, "id", (uint64_t)id);
    if (!reproduction->differences)
        reproduction->differences = cJSON_CreateArray();
    if (reproduction->differing++ < MOST_LISTED)
        cJSON_AddItemToArray(reproduction->differences, difference);
    else
        cJSON_Delete(difference);
}

static void summarise(Buffer *out, const Reproduction *reproduction, uint64_t results,
                      bool has_ended)
{
    uint64_t compared = reproduction->compared;
    if (!results) {
        buffer_append_text(out, "The bundle holds no whole result to compare with.");
        return;
    }
    if (!has_ended) {
        buffer_append_text(out,
                           "The numbers are compared with the bundle's when all runs have ended.");
        return;
    }
    if (reproduction->differing)
        buffer_printf(out,
                      "The numbers differ from the bundle's in %" PRIu64 " of %" PRIu64 " runs.",
                      reproduction->differing, results);
    else
        buffer_printf(out,
                      "The numbers agree with the bundle's in %" PRIu64 " of %" PRIu64 " runs.",
                      compared, results);
    for (size_t i = 0; i < reproduction->causes.count; i++)
        buffer_printf(out, " %s", reproduction->causes.entries[i].key);
    if (compared < results)
        buffer_printf(out, " Cancelled, cut short or deleted here: %" PRIu64 ".",
                      results - compared);
}

cJSON *reproduction_finish(Reproduction *reproduction, const cJSON *bundle, bool has_ended)
{
    uint64_t results = 0, missing = 0;
    json_as_count(json_get(bundle, "results"), &results);
    json_as_count(json_get(bundle, "missing"), &missing);
    bool is_known = reproduction->differing || (results && reproduction->compared == results);
    Buffer summary = {0};
    summarise(&summary, reproduction, results, has_ended);
    if (missing)
        buffer_printf(&summary, " The bundle lacks %" PRIu64 " of its sweep's runs.", missing);
    cJSON *json = cJSON_CreateObject();
    json_set(json, "agrees",
             is_known ? cJSON_CreateBool(!reproduction->differing) : cJSON_CreateNull());
    json_set_text(json, "summary", buffer_text(&summary));
    copy_member(json, bundle, "engine_versions");
    json_set_count(json, "compared", reproduction->compared);
    json_set_count(json, "differing", reproduction->differing);
    json_set(json, "differences",
             reproduction->differences ? reproduction->differences : cJSON_CreateArray());
    buffer_free(&summary);
    text_map_free(&reproduction->causes);
    return json;
}

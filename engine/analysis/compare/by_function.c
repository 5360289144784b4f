#include "analysis/compare/by_function.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/compare/function_changes.h"
#include "analysis/compare/warnings.h"
#include "base/alloc.h"
#include "base/json_texts.h"
#include "experiment/version.h"

static int by_size_of_change(const void *first, const void *second)
{
    double a = fabs(function_change_rise(first)), b = fabs(function_change_rise(second));
    return a > b ? -1 : a < b ? 1 : function_change_by_name(first, second);
}

static cJSON *change_to_json(const FunctionChange *change, double all_cycles)
{
    double rise = function_change_rise(change);
    cJSON *json = cJSON_CreateObject();
    char *name = alloc_format("%.*s", change->length, change->name);
    json_set_text(json, "name", name);
    free(name);
    json_set_text(json, "module", *change->module ? change->module : NULL);
    json_set_number(json, "cycles", change->candidate.count);
    json_set_number(json, "baseline_cycles", change->baseline.count);
    json_set_number(json, "instructions", change->candidate.instructions);
    json_set_number(json, "baseline_instructions", change->baseline.instructions);
    json_set_number(json, "change", rise);
    json_set_number(json, "change_error",
                    change->has_no_error ? NAN : round(sqrt(change->variance)));
    json_set_number(json, "share", rise / all_cycles);
    json_set(json, "significant",
             change->has_no_error ? cJSON_CreateNull()
                                  : cJSON_CreateBool(fabs(rise) > function_change_noise(change)));
    json_set_text(json, "only_in",
                  !change->baseline.listed    ? "candidate"
                  : !change->candidate.listed ? "baseline"
                                              : NULL);
    cJSON_AddBoolToObject(json, "probably_inlined", change->probably_inlined);
    return json;
}

static bool differ_in(const ProfiledRun *one, const ProfiledRun *other, const char *path)
{
    return !cJSON_Compare(json_get_path(one->definition, path),
                          json_get_path(other->definition, path), true);
}

static void warn_of_run(TextList *warnings, const ProfiledRun *run)
{
    if (!figures_are_timed(&run->figures))
        text_list_printf(warnings, "Experiment %" PRId64 " timed no instruction.", run->id);
    if (!run->figures.complete)
        text_list_printf(warnings, "Experiment %" PRId64 " was cut short by budget.seconds.",
                         run->id);
    if (run->figures.exit_code > 0)
        text_list_printf(warnings, "The program of experiment %" PRId64 " exited with code %.0f.",
                         run->id, run->figures.exit_code);
}

static cJSON *warnings_to_json(const ProfiledRun *candidate, const ProfiledRun *baseline)
{
    const Figures *ours = &candidate->figures, *theirs = &baseline->figures;
    bool two_builds = differ_in(candidate, baseline, "binary");
    TextList warnings = {0};
    if (differ_in(candidate, baseline, "input") || differ_in(candidate, baseline, "region"))
        text_list_add(&warnings, "These ran different inputs or regions.");
    else if (two_builds && region_is_set_by_count(candidate->definition, ours))
        text_list_add(&warnings, COUNTED_REGION_WARNING);
    else if (two_builds && strcmp(ours->stdout_sha256.hex, theirs->stdout_sha256.hex) != 0)
        text_list_add(&warnings,
                      "These printed different output, so they may be different programs.");
    if (!version_same_timing(ours->engine_version, theirs->engine_version))
        text_list_printf(&warnings,
                         "These ran on the engine versions %s and %s, whose timing models differ.",
                         ours->engine_version, theirs->engine_version);
    else if (two_builds && differ_in(candidate, baseline, "config"))
        text_list_add(&warnings, "These differ in both their builds and their machines.");
    warn_of_run(&warnings, candidate);
    warn_of_run(&warnings, baseline);
    cJSON *json = json_of_texts(text_list_items(&warnings));
    text_list_free(&warnings);
    return json;
}

static cJSON *notes_of_both(const cJSON *one, const cJSON *other)
{
    cJSON *notes = cJSON_CreateArray();
    TextMap seen = {0};
    const cJSON *const tables[] = {one, other}, *note;
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        cJSON_ArrayForEach(note, json_get(tables[i], "notes"))
        {
            if (!text_map_get(&seen, note->valuestring))
                cJSON_AddItemToArray(notes, json_text(note->valuestring));
            text_map_set(&seen, note->valuestring, "");
        }
    }
    text_map_free(&seen);
    return notes;
}

cJSON *compare_functions(const ProfiledRun *candidate, const ProfiledRun *baseline)
{
    const Figures *ours = &candidate->figures, *theirs = &baseline->figures;
    cJSON *json = cJSON_CreateObject();
    json_set_count(json, "id", (uint64_t)candidate->id);
    json_set_count(json, "baseline_id", (uint64_t)baseline->id);
    json_set_number(json, "cycles", ours->cycles.value);
    json_set_number(json, "baseline_cycles", theirs->cycles.value);
    json_set_text(json, "engine_version", ours->engine_version);
    json_set_text(json, "baseline_engine_version", theirs->engine_version);
    cJSON_AddBoolToObject(json, "exact", ours->exact && theirs->exact);
    json_set(json, "warnings", warnings_to_json(candidate, baseline));
    json_set(json, "notes", notes_of_both(candidate->table, baseline->table));
    FunctionChanges changes = function_changes(candidate->table, baseline->table, "cycles",
                                               differ_in(candidate, baseline, "binary"));
    if (changes.count)
        qsort(changes.items, changes.count, sizeof *changes.items, by_size_of_change);
    cJSON *items = cJSON_AddArrayToObject(json, "items");
    for (size_t i = 0; i < changes.count; i++)
        cJSON_AddItemToArray(items, change_to_json(&changes.items[i], theirs->cycles.value));
    free(changes.items);
    return json;
}

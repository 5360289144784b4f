#include "experiment/result.h"

#include <inttypes.h>
#include <math.h>

#include "base/alloc.h"
#include "experiment/machine_figures.h"
#include "experiment/site_tables.h"
#include "sim/owner.h"
#include "uarch/cache/levels.h"

enum { MOST_SAMPLES_SHOWN = 50000, SHORT_VISIT = 200 };

static double ratio(double numerator, double denominator)
{
    return denominator ? numerator / denominator : NAN;
}

static double cpi_of(const PolicyResult *found)
{
    if (found->known < KNOWN_CYCLES)
        return NAN;
    return ratio((double)found->counters.cycles, (double)found->counters.instructions);
}

static double half_width_of(const PolicyResult *found)
{
    return isnan(cpi_of(found)) ? NAN : found->exact ? 0 : found->half_width;
}

static cJSON *whole_number(double count)
{
    return isnan(count) ? cJSON_CreateNull() : json_count((uint64_t)(count + 0.5));
}

static cJSON *interval_to_json(double value, double half_width, cJSON *(*write)(double))
{
    cJSON *interval = cJSON_CreateObject();
    json_set(interval, "value", write(value));
    json_set(interval, "low", write(half_width > 1 ? 0 : value * (1 - half_width)));
    json_set(interval, "high", write(value * (1 + half_width)));
    return interval;
}

/* It has no upper end if the interval reaches zero. */
static cJSON *inverse_of(const cJSON *interval)
{
    cJSON *inverse = cJSON_CreateObject();
    json_set_number(inverse, "value", 1 / json_get_number(interval, "value"));
    json_set_number(inverse, "low", 1 / json_get_number(interval, "high"));
    json_set_number(inverse, "high", 1 / json_get_number(interval, "low"));
    return inverse;
}

static void add_timing(cJSON *result, const PolicyResult *found, double confidence)
{
    double cpi = cpi_of(found);
    if (isnan(cpi)) {
        cJSON_AddNullToObject(result, "cycles");
        cJSON_AddNullToObject(result, "cpi");
        cJSON_AddNullToObject(result, "ipc");
        return;
    }
    double half_width = half_width_of(found);
    json_set(result, "cycles",
             interval_to_json((double)found->counters.cycles, half_width, whole_number));
    confidence = found->exact ? 1 : isnan(half_width) ? NAN : confidence;
    cJSON *interval = json_set(result, "cpi", interval_to_json(cpi, half_width, json_number));
    json_set_number(interval, "confidence", confidence);
    json_set_number(json_set(result, "ipc", inverse_of(interval)), "confidence", confidence);
}

/* Divides `whole` among the names in proportion to their counts. */
static cJSON *shares_to_json(const char *const *names, const uint64_t *counts, size_t count,
                             double whole)
{
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += (double)counts[i];
    if (!total || isnan(whole))
        return cJSON_CreateNull();
    cJSON *shares = cJSON_CreateObject();
    for (size_t i = 0; i < count; i++)
        json_set_number(shares, names[i], whole * (double)counts[i] / total);
    return shares;
}

static void add_accuracy(cJSON *result, const PolicyRun *run, const RunRecord *record)
{
    const PolicyResult *found = &run->result;
    cJSON *error = cJSON_AddObjectToObject(result, "error");
    json_set_number(error, "estimated", half_width_of(found));
    cJSON_AddNullToObject(error, "measured");

    double instructions = (double)found->counters.instructions;
    double detailed = (double)sim_cost(run->sim)->detailed;
    double seconds_in_detail = instructions * ratio(run->measuring_seconds, run->measured);
    bool is_the_reference = found->exact && run->passes == 1;
    cJSON *speedup = cJSON_AddObjectToObject(result, "speedup");
    json_set_number(speedup, "reduction", ratio(instructions, detailed));
    json_set_number(speedup, "estimated",
                    is_the_reference ? 1 : ratio(seconds_in_detail, record->cpu_seconds));
    cJSON_AddNullToObject(speedup, "measured");
}

static cJSON *cost_to_json(const PolicyRun *run, const RunRecord *record)
{
    const SimCost *spent = sim_cost(run->sim);
    cJSON *cost = cJSON_CreateObject();
    json_set_count(cost, "detailed", spent->detailed);
    json_set_count(cost, "warmed", spent->warmed);
    json_set_count(cost, "skipped", spent->skipped + spent->observed);
    json_set_count(cost, "passes", run->passes);
    cJSON *reused = cJSON_AddArrayToObject(cost, "reused_profiles");
    for (size_t i = 0; i < run->profiles.reused.count; i++)
        cJSON_AddItemToArray(reused, json_text(run->profiles.reused.items[i]));
    json_set_number(cost, "cpu_seconds", round(record->cpu_seconds * 1e6) / 1e6);
    json_set_number(cost, "wall_seconds", round(record->wall_seconds * 1e6) / 1e6);
    return cost;
}

static cJSON *guest_to_json(const GuestEnding *ending, const RunRecord *record)
{
    cJSON *guest = cJSON_CreateObject();
    json_set_number(guest, "exit_code", ending->state == GUEST_EXITED ? ending->exit_code : NAN);
    json_set_text(guest, "stdout_sha256", record->output_digest.hex);
    json_set_count(guest, "stdout_bytes", record->output_bytes);
    json_set_count(guest, "stderr_bytes", record->error_bytes);
    return guest;
}

/* A run that was cut short may have gone further, in some pass, than its result covers. */
static cJSON *threads_to_json(const ThreadCounts *counts, uint64_t instructions)
{
    if (counts->total != instructions)
        return cJSON_CreateNull();
    cJSON *threads = cJSON_CreateArray();
    for (size_t i = 0; i < counts->count; i++) {
        if (!counts->instructions[i])
            continue;
        cJSON *thread = cJSON_CreateObject();
        json_set_number(thread, "id",
                        i < MOST_THREADS_COUNTED ? GUEST_PROCESS_ID + (double)i : NAN);
        json_set_count(thread, "instructions", counts->instructions[i]);
        cJSON_AddItemToArray(threads, thread);
    }
    return threads;
}

static cJSON *policy_to_json(const Definition *definition, const PolicyResult *found)
{
    cJSON *policy = cJSON_CreateObject();
    json_set_text(policy, "name", definition->policy.kind->name);
    json_set_count(policy, "samples", found->samples.count);
    for (const cJSON *detail = found->details->child; detail; detail = detail->next)
        json_set(policy, detail->string, cJSON_Duplicate(detail, true));
    return policy;
}

static void add_warning(void *warnings, const char *text)
{
    cJSON_AddItemToArray(warnings, json_text(text));
}

static void add_warnings(cJSON *warnings, const TextList *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        add_warning(warnings, texts->items[i]);
}

static TextList ending_warnings(const Definition *definition, const PolicyRun *run)
{
    const GuestEnding *ending = &sim_guest(run->sim)->ending;
    uint64_t instructions = run->result.counters.instructions;
    TextList warnings = {0};
    if (run->cut_short)
        text_list_printf(&warnings,
                         "budget.seconds (%g) cut the run short. The result covers %" PRIu64
                         " instructions, and will not be reused.",
                         definition->budget.seconds, instructions);
    if (ending->state != GUEST_EXITED)
        return warnings;
    if (ending->exit_code)
        text_list_printf(&warnings, "The program exited with code %d.", ending->exit_code);
    if (instructions < definition->region.length)
        text_list_printf(&warnings,
                         "The program ended %" PRIu64 " instructions into the region, short of "
                         "its length of %" PRIu64 ".",
                         instructions, definition->region.length);
    return warnings;
}

static void warn_of_short_visits(cJSON *warnings, const PolicyRun *run)
{
    uint64_t visits = sim_visits(run->sim);
    uint64_t inside = sim_spec(run->sim)->region.skip + sim_position(run->sim);
    if (!visits || inside / visits >= SHORT_VISIT || run->result.known < KNOWN_CYCLES)
        return;
    char *text =
        alloc_format("A visit to the region has only %" PRIu64 " instructions on average. "
                     "Each starts with an empty pipeline, so the CPI is higher than in the "
                     "whole program; the table of functions of a whole run has that one.",
                     inside / visits);
    add_warning(warnings, text);
    free(text);
}

static cJSON *warnings_to_json(const Definition *definition, const PolicyRun *run)
{
    cJSON *warnings = cJSON_CreateArray();
    TextList of_ending = ending_warnings(definition, run);
    add_warnings(warnings, &of_ending);
    text_list_free(&of_ending);
    warn_of_short_visits(warnings, run);
    if (sim_visits_warning(run->sim))
        add_warning(warnings, sim_visits_warning(run->sim));
    add_warnings(warnings, &definition->warnings);
    add_warnings(warnings, &run->result.warnings);
    guest_each_warning(sim_guest(run->sim), add_warning, warnings);
    return warnings;
}

cJSON *result_figures(const Definition *definition, const PolicyResult *found)
{
    cJSON *result = cJSON_CreateObject();
    json_set_count(result, "instructions", found->counters.instructions);
    add_timing(result, found, definition->budget.confidence);
    json_set(result, "miss_rates",
             found->known >= KNOWN_EVENTS ? miss_rates_to_json(found, &definition->config)
                                          : cJSON_CreateNull());
    return result;
}

cJSON *result_to_json(const Definition *definition, const PolicyRun *run, const RunRecord *record)
{
    const PolicyResult *found = &run->result;
    const Counters *counters = &found->counters;
    const MachineConfig *config = &definition->config;
    bool has_events = found->known >= KNOWN_EVENTS;

    cJSON *result = result_figures(definition, found);
    if (sim_region_has_visits(&sim_spec(run->sim)->region))
        json_set_count(result, "visits", sim_visits(run->sim));
    json_set(result, "prefetchers",
             has_events ? prefetchers_to_json(found, config) : cJSON_CreateNull());
    json_set(result, "dram", has_events ? dram_to_json(found, config) : cJSON_CreateNull());
    json_set(result, "storage_bits", storage_to_json(config));
    json_set(result, "cpi_stack",
             shares_to_json(stack_names, counters->stack, STACK_COUNT, cpi_of(found)));
    json_set(result, "instruction_mix",
             shares_to_json(class_names, counters->classes, CLASS_COUNT, 1));
    json_set(result, "counters", has_events ? counters_to_json(found, config) : cJSON_CreateNull());
    json_set(result, "mispredicted_branches", site_table_of_branches(run));
    json_set(result, "missing_loads", site_table_of_loads(run));
    add_accuracy(result, run, record);
    json_set(result, "cost", cost_to_json(run, record));
    json_set(result, "guest", guest_to_json(&sim_guest(run->sim)->ending, record));
    json_set(result, "threads",
             threads_to_json(sim_thread_counts(run->sim), counters->instructions));
    json_set(result, "policy", policy_to_json(definition, found));
    cJSON_AddBoolToObject(result, "exact", found->exact);
    cJSON_AddBoolToObject(result, "complete", !run->cut_short);
    json_set_text(result, "engine_version", definition_engine_version(definition));
    json_set_text(result, "binary_sha256", record->binary.hex);
    json_set_text(result, "libraries_sha256", record->libraries);
    json_set(result, "warnings", warnings_to_json(definition, run));
    return result;
}

/* As text, since a tree for each sample would take several times the memory. */
static cJSON *counters_of_sample(const Sample *sample, const MachineConfig *config)
{
    Buffer text = {0};
    for (size_t i = 0; i < SAMPLE_COUNTERS; i++)
        if (i / 2 >= CACHE_COUNT || machine_has_cache(config, i / 2))
            buffer_printf(&text, "%s\"%s\":%" PRIu64, text.size ? "," : "{",
                          counter_names[sample_counter_index(i)], sample->counts[i]);
    buffer_append_text(&text, "}");
    cJSON *counters = cJSON_CreateRaw(buffer_text(&text));
    buffer_free(&text);
    return counters;
}

cJSON *result_samples(const PolicyRun *run)
{
    const Samples *samples = &run->result.samples;
    size_t step = samples->is_listed_whole ? 1 : samples->count / (MOST_SAMPLES_SHOWN + 1) + 1;
    double total = 0;
    for (size_t i = 0; i < samples->count; i += step)
        total += samples->items[i].weight * (double)samples->items[i].instructions;

    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < samples->count; i += step) {
        const Sample *sample = &samples->items[i];
        cJSON *item = cJSON_CreateObject();
        json_set_count(item, "start", sample->start);
        json_set_count(item, "instructions", sample->instructions);
        json_set_count(item, "cycles", sample->cycles);
        json_set_number(item, "cpi", (double)sample->cycles / (double)sample->instructions);
        json_set_number(item, "weight", sample->weight * (double)sample->instructions / total);
        if (samples->grouped)
            json_set_count(item, "group", sample->group);
        if (!run->result.fixed_latencies)
            json_set(item, "counters", counters_of_sample(sample, sim_config(run->sim)));
        cJSON_AddItemToArray(list, item);
    }
    return list;
}

#include "cli/summary.h"

#include <math.h>

#include "base/options/quantity.h"
#include "sim/thread_counts.h"
#include "uarch/counters.h"

#define LABEL "  %-13s"

enum { SITES_SHOWN = 3 };

static const cJSON *first_of(const cJSON *container)
{
    return container ? container->child : NULL;
}

static QuantityText rounded(const cJSON *result, const char *path)
{
    return quantity_format_rounded(json_get_number(result, path));
}

static void print_cpi(FILE *out, const cJSON *result)
{
    double cpi = json_get_number(result, "cpi.value");
    double half_width = json_get_number(result, "error.estimated");
    fprintf(out, LABEL "%.0f (%s)\n", "cycles", json_get_number(result, "cycles.value"),
            rounded(result, "cycles.value").text);
    fprintf(out, LABEL "%.4f", "CPI", cpi);
    if (cJSON_IsTrue(json_get(result, "exact")))
        fputs(", exact\n", out);
    else if (isnan(half_width))
        fputs(", with no interval\n", out);
    else
        fprintf(out, " +/- %.2f%% (%.4f to %.4f at %g%% confidence, from %.0f samples)\n",
                100 * half_width, json_get_number(result, "cpi.low"),
                json_get_number(result, "cpi.high"),
                100 * json_get_number(result, "cpi.confidence"),
                json_get_number(result, "policy.samples"));

    fprintf(out, LABEL "%.4f", "IPC", 1 / cpi);
    if (half_width > 0 && half_width < 1)
        fprintf(out, " (%.4f to %.4f)", 1 / json_get_number(result, "cpi.high"),
                1 / json_get_number(result, "cpi.low"));
    fputs("\n", out);

    const cJSON *stack = json_get(result, "cpi_stack");
    const char *separator = "";
    fprintf(out, LABEL, "CPI stack");
    for (const cJSON *part = first_of(stack); part; part = part->next) {
        if (part->valuedouble >= 0.0005) {
            fprintf(out, "%s%s %.3f", separator, part->string, part->valuedouble);
            separator = " + ";
        }
    }
    fputs("\n", out);
}

static void print_rates(FILE *out, const cJSON *rates)
{
    const char *label = "misses";
    for (const cJSON *rate = first_of(rates); rate; rate = rate->next) {
        double value = json_get_number(rate, "value");
        if (isnan(value))
            continue;
        fprintf(out, LABEL "%-7s%8.3f%% %9.3f per 1000 instructions", label, rate->string,
                100 * value, json_get_number(rate, "mpki"));
        double low = json_get_number(rate, "mpki_low"), high = json_get_number(rate, "mpki_high");
        if (low < high)
            fprintf(out, " (%.3f to %.3f)", low, high);
        fputs("\n", out);
        label = "";
    }
}

/* Ends a line with the shares that are known, such as "accuracy 50.0%, coverage 9.1%". */
static void print_shares(FILE *out, const cJSON *shares)
{
    const char *separator = "";
    for (const cJSON *share = first_of(shares); share; share = share->next) {
        if (cJSON_IsNumber(share)) {
            fprintf(out, "%s%s %.1f%%", separator, share->string, 100 * share->valuedouble);
            separator = ", ";
        }
    }
    fputs(*separator ? "\n" : "unused\n", out);
}

static void print_prefetchers(FILE *out, const cJSON *caches)
{
    const char *label = "prefetchers";
    for (const cJSON *cache = first_of(caches); cache; cache = cache->next) {
        if (cJSON_IsObject(cache)) {
            fprintf(out, LABEL "%-7s", label, cache->string);
            print_shares(out, cache);
            label = "";
        }
    }
}

static void print_storage(FILE *out, const cJSON *structures)
{
    const char *separator = "";
    fprintf(out, LABEL, "storage bits");
    for (const cJSON *structure = first_of(structures); structure; structure = structure->next) {
        if (json_get_number(structure, "total") > 0) {
            fprintf(out, "%s%s %s", separator, structure->string, rounded(structure, "total").text);
            separator = ", ";
        }
    }
    fputs(*separator ? "\n" : "none\n", out);
}

/* The first few of `mispredicted_branches` or `missing_loads`. */
static void print_sites(FILE *out, const char *label, const char *events, const cJSON *sites)
{
    const cJSON *site = first_of(sites);
    for (int shown = 0; site && shown < SITES_SHOWN; site = site->next, shown++) {
        fprintf(out, LABEL "%5.1f%% of %s at %s", shown ? "" : label,
                100 * json_get_number(site, "share"), events, json_get_text(site, "address"));
        if (json_get_text(site, "module"))
            fprintf(out, " of %s", json_get_text(site, "module"));
        if (json_get_text(site, "function"))
            fprintf(out, " in %.60s", json_get_text(site, "function"));
        if (!isnan(json_get_number(site, "latency")))
            fprintf(out, ", %.0f cycles each", json_get_number(site, "latency"));
        fputs("\n", out);
    }
}

static void print_cost(FILE *out, const cJSON *result)
{
    fprintf(out, LABEL "%.2f s of CPU: %s in detail, %s warmed, %s skipped\n", "cost",
            json_get_number(result, "cost.cpu_seconds"), rounded(result, "cost.detailed").text,
            rounded(result, "cost.warmed").text, rounded(result, "cost.skipped").text);
    const cJSON *reused = json_get_path(result, "cost.reused_profiles");
    for (const cJSON *profile = first_of(reused); profile; profile = profile->next)
        fprintf(out, LABEL "reused the profile \"%s\"\n", "", profile->valuestring);
    const cJSON *reason;
    cJSON_ArrayForEach(reason, json_get_path(result, "policy.slowed_by"))
        fprintf(out, LABEL "%s\n", "", reason->valuestring);
    double speedup = json_get_number(result, "speedup.estimated");
    if (!isnan(speedup) && !cJSON_IsTrue(json_get(result, "exact")))
        fprintf(out, LABEL "about %.1f times as fast as detailed\n", "speed-up", speedup);
    double error = json_get_number(result, "error.measured.cpi");
    if (!isnan(error))
        fprintf(out, LABEL "CPI is off by %+.3f%% from detailed, and came %.1f times as fast\n",
                "measured", 100 * error, json_get_number(result, "speedup.measured"));
}

static void print_threads(FILE *out, const cJSON *threads)
{
    enum { MOST_LISTED = 8 };
    int count = cJSON_GetArraySize(threads);
    if (count < 2)
        return;
    fprintf(out, LABEL "%d%s on one core:", "threads", count,
            count > MOST_THREADS_COUNTED ? " or more" : "");
    for (int i = 0; i < count && i < MOST_LISTED; i++)
        fprintf(out, "%s %s", i ? "," : "",
                rounded(cJSON_GetArrayItem(threads, i), "instructions").text);
    fprintf(out, "%s instructions\n", count > MOST_LISTED ? ", ..." : "");
}

void summary_print(FILE *out, const char *policy, const char *preset, const cJSON *result)
{
    fprintf(out, "axpsim: %s on %s\n", policy, preset);
    fprintf(out, LABEL "%.0f (%s)\n", "instructions", json_get_number(result, "instructions"),
            rounded(result, "instructions").text);
    if (json_get(result, "visits"))
        fprintf(out, LABEL "%.0f\n", "visits", json_get_number(result, "visits"));
    print_threads(out, json_get(result, "threads"));
    if (!isnan(json_get_number(result, "cpi.value")))
        print_cpi(out, result);
    print_rates(out, json_get(result, "miss_rates"));
    print_sites(out, "branches", "mispredictions", json_get(result, "mispredicted_branches"));
    print_sites(out, "loads", "misses", json_get(result, "missing_loads"));
    print_prefetchers(out, json_get(result, "prefetchers"));
    if (cJSON_IsObject(json_get(result, "dram"))) {
        fprintf(out, LABEL, "DRAM");
        print_shares(out, json_get(result, "dram"));
    }
    if (cJSON_IsObject(json_get(result, "miss_rates")) && json_get(result, "storage_bits"))
        print_storage(out, json_get(result, "storage_bits"));
    print_cost(out, result);
}

/* Whether the machine has that cache or TLB, and so the table has a column for its misses. */
static bool has_cache(const cJSON *result, CacheId cache)
{
    return cJSON_IsObject(json_get(json_get(result, "miss_rates"), cache_names[cache]));
}

static void print_function_heading(FILE *out, const cJSON *result)
{
    fprintf(out, "  %7s %5s %8s %8s", "share", "s.e.", "cycles", "instr");
    for (CacheId cache = 0; cache < CACHE_COUNT; cache++)
        if (has_cache(result, cache))
            fprintf(out, " %4s miss", cache_names[cache]);
    fprintf(out, " %8s %6s  %s\n", "mispred", "CPI", "function");
}

static void print_function(FILE *out, const cJSON *result, const cJSON *item)
{
    double share = 100 * json_get_number(item, "share");
    double error = json_get_number(item, "cycles_error") / json_get_number(item, "cycles");
    fprintf(out, "  %6.2f%%", share);
    if (error > 0)
        fprintf(out, " %5.2f", share * error);
    else
        fprintf(out, " %5s", "");
    fprintf(out, " %8s %8s", rounded(item, "cycles").text, rounded(item, "instructions").text);
    for (CacheId cache = 0; cache < CACHE_COUNT; cache++)
        if (has_cache(result, cache))
            fprintf(out, " %9s", rounded(json_get(item, "misses"), cache_names[cache]).text);
    fprintf(out, " %8s", rounded(item, "mispredictions").text);
    fprintf(out, " %6.2f  %s", json_get_number(item, "cpi"), json_get_text(item, "name"));
    if (json_get_text(item, "module"))
        fprintf(out, " in %s", json_get_text(item, "module"));
    fputs("\n", out);
}

void summary_print_functions(FILE *out, const cJSON *result, const cJSON *table, uint64_t count)
{
    if (!count)
        return;
    const cJSON *item = first_of(json_get(table, "items"));
    if (item)
        print_function_heading(out, result);
    for (; item && count--; item = item->next)
        print_function(out, result, item);
    for (const cJSON *note = first_of(json_get(table, "notes")); note; note = note->next)
        fprintf(out, "axpsim: note: %s\n", note->valuestring);
}

void summary_print_warnings(FILE *out, const cJSON *document)
{
    for (const cJSON *warning = first_of(json_get(document, "warnings")); warning;
         warning = warning->next)
        fprintf(out, "axpsim: warning: %s\n", warning->valuestring);
}

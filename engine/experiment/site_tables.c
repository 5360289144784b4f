#include "experiment/site_tables.h"

#include <inttypes.h>
#include <math.h>

#include "base/alloc.h"
#include "guest/symbols/demangle.h"
#include "guest/symbols/symbols.h"
#include "sim/owner.h"

enum { LISTED = 10, LONGEST_NAME = 200 };

static double count_of(const Site *site, bool of_loads)
{
    return of_loads ? site->misses : site->mispredictions;
}

static bool outranks(const Site *site, const Site *other, bool of_loads)
{
    double own = count_of(site, of_loads), others = other ? count_of(other, of_loads) : 0;
    return own > others || (other && own == others && site->pc < other->pc);
}

static cJSON *describe_place(Sim *sim, uint64_t pc, Demangler *demangler)
{
    const Module *module = modules_find(guest_modules(sim_guest(sim)), pc);
    const Symbol *symbol = module ? symbols_function_at(sim_symbols(sim), module, pc) : NULL;
    char *address = alloc_format("0x%" PRIx64, pc - (module ? module->bias : 0));
    char *name = symbol ? demangle(demangler, symbol->name) : NULL;
    char *shown = name ? alloc_format("%.*s", LONGEST_NAME, name) : NULL;
    cJSON *item = cJSON_CreateObject();
    json_set_text(item, "address", address);
    json_set_text(item, "function", shown);
    json_set_text(item, "module", module && *module->name ? module->name : NULL);
    free(address);
    free(name);
    free(shown);
    return item;
}

static cJSON *table_of(const PolicyRun *run, bool of_loads)
{
    const PolicyResult *result = &run->result;
    if (result->known < KNOWN_CYCLES || result->fixed_latencies)
        return cJSON_CreateNull();
    const SiteCounts *sites = &result->samples.functions.sites;
    const Site *best[LISTED + 1] = {0};
    double total = 0;
    for (size_t i = 0; i < sites->count; i++) {
        size_t place = LISTED;
        for (; place && outranks(&sites->items[i], best[place - 1], of_loads); place--)
            best[place] = best[place - 1];
        best[place] = &sites->items[i];
        total += count_of(&sites->items[i], of_loads);
    }
    double scale =
        result->exact ? 1 : samples_scale_to(&result->samples, result->counters.instructions);
    Demangler demangler = {0};
    cJSON *table = cJSON_CreateArray();
    for (size_t i = 0; i < LISTED && best[i]; i++) {
        double count = count_of(best[i], of_loads);
        cJSON *item = describe_place(run->sim, best[i]->pc, &demangler);
        json_set_number(item, "count", round(scale * count));
        json_set_number(item, "share", count / total);
        if (of_loads)
            json_set_number(item, "latency", best[i]->miss_cycles / count);
        cJSON_AddItemToArray(table, item);
    }
    return table;
}

cJSON *site_table_of_branches(const PolicyRun *run)
{
    return table_of(run, false);
}

cJSON *site_table_of_loads(const PolicyRun *run)
{
    return table_of(run, true);
}

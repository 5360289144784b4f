#include "experiment/machine_figures.h"

#include <math.h>
#include <string.h>

#include "base/alloc.h"
#include "uarch/cache/levels.h"
#include "uarch/registry.h"
#include "uarch/storage.h"

static double ratio(uint64_t part, uint64_t whole)
{
    return whole ? (double)part / (double)whole : NAN;
}

static bool timed_memory(const PolicyResult *found)
{
    return found->known == KNOWN_CYCLES && !found->fixed_latencies;
}

/* The ends are null where the misses are estimated with no bound. */
static void set_interval(cJSON *rate, const char *const names[3], double misses, double margin,
                         double per, double most)
{
    json_set_number(rate, names[0], misses / per);
    json_set_number(rate, names[1], isnan(margin) ? NAN : fmax(0, misses - margin) / per);
    json_set_number(rate, names[2], isnan(margin) ? NAN : fmin(most, (misses + margin) / per));
}

static double margin_of(const PolicyResult *found, Estimand estimand)
{
    if (found->exact)
        return 0;
    return found->known == KNOWN_CYCLES && isnan(found->half_width) ? NAN
                                                                    : found->margins[estimand];
}

static cJSON *rate_to_json(const PolicyResult *found, unsigned kind, uint64_t misses,
                           uint64_t accesses)
{
    cJSON *rate = cJSON_CreateObject();
    set_interval(rate, (const char *const[]){"value", "low", "high"}, (double)misses,
                 accesses ? margin_of(found, ESTIMAND_MISS_RATE + kind) : NAN,
                 accesses ? (double)accesses : NAN, 1);
    set_interval(rate, (const char *const[]){"mpki", "mpki_low", "mpki_high"},
                 1000 * (double)misses, 1000 * margin_of(found, ESTIMAND_MPI + kind),
                 (double)found->counters.instructions, INFINITY);
    return rate;
}

cJSON *miss_rates_to_json(const PolicyResult *found, const MachineConfig *config)
{
    const Counters *counters = &found->counters;
    cJSON *rates = cJSON_CreateObject();
    for (CacheId id = 0; id < CACHE_COUNT; id++) {
        const CacheCounters *cache = &counters->caches[id];
        json_set(rates, cache_names[id],
                 machine_has_cache(config, id)
                     ? rate_to_json(found, id, cache->misses, cache->accesses)
                     : cJSON_CreateNull());
    }
    const BranchCounters *branch = &counters->branch;
    json_set(rates, "branch",
             rate_to_json(found, MISS_KIND_BRANCH, branch->misses, branch->branches));
    return rates;
}

static bool has_prefetcher(const MachineConfig *config, CacheId id)
{
    for (SideName side = 0; side < SIDE_COUNT; side++) {
        LevelPath path = cache_path(config, side);
        for (const LevelId *level = path.levels; level < path.levels + path.depth; level++)
            if (level_info[*level].counted_as == id && config->levels[*level].size &&
                config->levels[*level].prefetcher != PREFETCH_NONE)
                return true;
    }
    return false;
}

static cJSON *prefetcher_to_json(const PolicyResult *found, const MachineConfig *config, CacheId id)
{
    CacheCounters cache = found->counters.caches[id];
    /* A first level that both sides use is counted by side. */
    if (id == CACHE_L1D && config->unified == UNIFIED_L1) {
        const CacheCounters *fetches = &found->counters.l1i;
        cache.misses += fetches->misses;
        cache.prefetches += fetches->prefetches;
        cache.useful_prefetches += fetches->useful_prefetches;
        cache.late_prefetches += fetches->late_prefetches;
    }
    uint64_t useful = cache.useful_prefetches;
    cJSON *figures = cJSON_CreateObject();
    json_set_number(figures, "accuracy", ratio(useful, cache.prefetches));
    json_set_number(figures, "coverage", ratio(useful, useful + cache.misses));
    json_set_number(figures, "lateness",
                    timed_memory(found) ? ratio(cache.late_prefetches, useful) : NAN);
    return figures;
}

cJSON *prefetchers_to_json(const PolicyResult *found, const MachineConfig *config)
{
    cJSON *caches = cJSON_CreateObject();
    for (CacheId id = 0; id < CACHE_ITLB; id++)
        json_set(caches, cache_names[id],
                 has_prefetcher(config, id) ? prefetcher_to_json(found, config, id)
                                            : cJSON_CreateNull());
    return caches;
}

cJSON *dram_to_json(const PolicyResult *found, const MachineConfig *config)
{
    if (config->memory.model != MEMORY_DRAM)
        return cJSON_CreateNull();
    const DramCounters *dram = &found->counters.dram;
    uint64_t requests = dram->reads + dram->writes;
    cJSON *figures = cJSON_CreateObject();
    json_set_number(figures, "row_hit_rate", ratio(dram->row_hits, requests));
    json_set_number(figures, "row_conflict_rate", ratio(dram->row_conflicts, requests));
    json_set_number(figures, "write_share", ratio(dram->writes, requests));
    return figures;
}

static bool is_known(const PolicyResult *found, const char *counter)
{
    if (strstr(counter, ".late_prefetches"))
        return timed_memory(found);
    bool needs_the_pipeline = strcmp(counter, "cycles") == 0 ||
                              strstr(counter, "stack.") == counter || strstr(counter, "wrong_path");
    return found->known == KNOWN_CYCLES || !needs_the_pipeline;
}

static void add_part_counters(cJSON *object, const Counters *counters, const MachineConfig *config)
{
    ChosenParts parts = machine_chosen_parts(config);
    for (const ChosenPart *chosen = parts.items; chosen < parts.items + parts.count; chosen++)
        for (size_t i = 0; i < part_counter_count(chosen->counters); i++) {
            char *name =
                alloc_format("%s.%s.%s", chosen->owner, chosen->part->name, chosen->counters[i]);
            json_set_count(object, name, counters->parts[chosen->first_counter + i]);
            free(name);
        }
}

cJSON *counters_to_json(const PolicyResult *found, const MachineConfig *config)
{
    cJSON *counters = cJSON_CreateObject();
    for (size_t i = 0; i < NAMED_COUNTER_COUNT; i++)
        json_set(counters, counter_names[i],
                 is_known(found, counter_names[i]) ? json_count(counters_at(&found->counters, i))
                                                   : cJSON_CreateNull());
    add_part_counters(counters, &found->counters, config);
    return counters;
}

typedef struct {
    const char *name;
    double bits;
} StorageShare;

enum { STORAGE_SHARES = 4 };

static cJSON *with_total(const StorageShare shares[STORAGE_SHARES])
{
    cJSON *structure = cJSON_CreateObject();
    double total = 0;
    for (size_t i = 0; i < STORAGE_SHARES; i++) {
        json_set_number(structure, shares[i].name, shares[i].bits);
        total += shares[i].bits;
    }
    json_set_number(structure, "total", total);
    return structure;
}

static cJSON *level_storage_to_json(const MachineConfig *config, LevelId id)
{
    if (!config->levels[id].size || (id == LEVEL_L1I && config->unified == UNIFIED_L1))
        return cJSON_CreateNull();
    LevelStorage bits = level_storage_bits(config, id);
    return with_total((StorageShare[]){{"data", bits.data},
                                       {"tags", bits.tags},
                                       {"replacement", bits.replacement},
                                       {"prefetcher", bits.prefetcher}});
}

cJSON *storage_to_json(const MachineConfig *config)
{
    cJSON *storage = cJSON_CreateObject();
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        json_set(storage, level_info[id].name, level_storage_to_json(config, id));
    BranchStorage bits = branch_storage_bits(&config->branch);
    json_set(storage, "branch",
             with_total((StorageShare[]){{"direction", bits.direction},
                                         {"indirect", bits.indirect},
                                         {"btb", bits.btb},
                                         {"return_stack", bits.return_stack}}));
    return storage;
}

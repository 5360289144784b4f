#include "uarch/cache.h"

#include <string.h>

#include "base/alloc.h"

enum { WHOLE_MEMORY_BITS = 64 - LINE_FLAG_BITS };

static size_t entry_count(const Cache *cache)
{
    return (cache->set_mask + 1) * cache->ways;
}

static void start_empty(Cache *cache)
{
    cache->random = (Random){0};
    if (cache_always_hits(cache))
        cache->entries[0] = cache_tag(cache, 0);
}

void cache_init(Cache *cache, uint32_t lines, uint32_t ways, uint32_t line_size,
                Replacement replacement)
{
    if (lines)
        *cache = (Cache){.set_mask = lines / ways - 1,
                         .line_bits = __builtin_ctz(line_size),
                         .ways = ways,
                         .replacement = replacement};
    else
        *cache = (Cache){.line_bits = WHOLE_MEMORY_BITS, .ways = 1};
    cache->line_mask = (UINT64_C(1) << cache->line_bits) - 1;
    cache->entries = alloc_zeroed(entry_count(cache), sizeof *cache->entries);
    start_empty(cache);
}

void cache_free(Cache *cache)
{
    free(cache->entries);
}

void cache_cool(Cache *cache)
{
    memset(cache->entries, 0, entry_count(cache) * sizeof *cache->entries);
    start_empty(cache);
}

void cache_copy_state(Cache *cache, const Cache *source)
{
    memcpy(cache->entries, source->entries, entry_count(cache) * sizeof *cache->entries);
    cache->random = source->random;
}

bool cache_always_hits(const Cache *cache)
{
    return cache->line_bits == WHOLE_MEMORY_BITS;
}

static uint64_t *find_entry(const Cache *cache, uint64_t address)
{
    uint64_t *set = cache_set(cache, address);
    uint64_t tag = cache_tag(cache, address);
    for (uint32_t way = 0; way < cache->ways; way++)
        if ((set[way] ^ tag) <= LINE_FLAGS)
            return &set[way];
    return NULL;
}

bool cache_holds(const Cache *cache, uint64_t address)
{
    return find_entry(cache, address) != NULL;
}

/* FIFO and random replacement, under which a hit leaves the order of a set alone. */
CacheLookup cache_access_unordered(Cache *cache, uint64_t address, unsigned flags)
{
    uint64_t *found = find_entry(cache, address);
    if (found) {
        uint64_t entry = *found;
        *found = (entry & ~(uint64_t)LINE_PREFETCHED) | flags;
        return (CacheLookup){true, entry};
    }
    uint64_t *set = cache_set(cache, address);
    uint64_t way = cache->ways - 1;
    if (cache->replacement == REPLACE_RANDOM && set[way])
        way = random_below(&cache->random, cache->ways);
    uint64_t victim = set[way];
    memmove(set + 1, set, way * sizeof *set);
    set[0] = cache_tag(cache, address) | flags;
    return (CacheLookup){false, victim};
}

#include "uarch/cache/cache.h"

#include "base/alloc.h"
#include "base/random.h"

enum { WHOLE_MEMORY_BITS = 64 - LINE_FLAG_BITS };

void cache_init(Cache *cache, const CacheSpec *spec, const PartSetup *setup)
{
    void *self = cache->policy_self;
    if (spec->lines)
        *cache = (Cache){.set_mask = spec->lines / spec->ways - 1,
                         .line_bits = __builtin_ctz(spec->line_size),
                         .ways = spec->ways,
                         .fast_paths = spec->policy->part.fast_paths & ~spec->disabled_fast_paths,
                         .scattered_page = spec->scattered_page,
                         .policy = spec->policy};
    else
        *cache = (Cache){.line_bits = WHOLE_MEMORY_BITS, .ways = 1, .fast_paths = FAST_ALL};
    cache->line_mask = (UINT64_C(1) << cache->line_bits) - 1;
    size_t sets = cache->set_mask + 1;
    cache->entries = tables_take_by_set(setup->tables, sets, cache->ways * sizeof(uint64_t));
    if (cache->scattered_page)
        cache->fast_paths &= FAST_BATCH;
    if (cache->fast_paths & FAST_RECENCY_ORDER)
        return;
    /* Time stamps can stand only for the order of the tags. */
    cache->fast_paths &= ~FAST_ADDRESS_BUFFER;
    cache->entry_ways = tables_take_by_set(setup->tables, sets, cache->ways * sizeof(uint16_t));
    cache->policy_self = self ? self : alloc_zeroed(1, spec->policy->part.size);
    spec->policy->init(cache->policy_self, setup, spec->lines / spec->ways, spec->ways);
}

void cache_free(Cache *cache)
{
    free(cache->policy_self);
}

void cache_start_empty(Cache *cache)
{
    if (cache_always_hits(cache))
        cache->entries[0] = cache_tag(cache, 0);
}

bool cache_always_hits(const Cache *cache)
{
    return cache->line_bits == WHOLE_MEMORY_BITS;
}

/* Only the choice of a set depends on a page's frame, so tags stay virtual. */
uint32_t cache_set_number(const Cache *cache, uint64_t address)
{
    if (cache->scattered_page) {
        uint64_t page_mask = (cache->scattered_page - 1) | cache->line_mask;
        address ^= random_next(&(Random){address & ~page_mask}) & ~page_mask;
    }
    return address >> cache->line_bits & cache->set_mask;
}

/* The line's place in its set; failing that the first empty place, or the number of ways. */
static uint32_t find_place(const Cache *cache, const uint64_t *entries, uint64_t tag)
{
    uint32_t place = 0;
    while (place < cache->ways && entries[place] && (entries[place] ^ tag) > LINE_FLAGS)
        place++;
    return place;
}

uint64_t cache_find(const Cache *cache, uint64_t address)
{
    const uint64_t *entries =
        cache->entries + (size_t)cache_set_number(cache, address) * cache->ways;
    uint32_t place = find_place(cache, entries, cache_tag(cache, address));
    return place < cache->ways ? entries[place] : 0;
}

static void move_to_front(uint64_t *entries, uint16_t *ways, uint32_t place, uint64_t entry,
                          uint16_t way)
{
    for (uint32_t i = 0; i <= place; i++) {
        uint64_t next_entry = entries[i];
        uint16_t next_way = ways[i];
        entries[i] = entry;
        ways[i] = way;
        entry = next_entry;
        way = next_way;
    }
}

/* Tables that were loaded from a store may hold any number. */
static uint32_t way_at(const Cache *cache, const uint16_t *ways, uint32_t place)
{
    return ways[place] < cache->ways ? ways[place] : 0;
}

CacheLookup cache_access_by_policy(Cache *cache, uint64_t pc, uint64_t address, AccessType type,
                                   unsigned flags)
{
    const ReplacementPolicy *policy = cache->policy;
    uint32_t set = cache_set_number(cache, address);
    uint64_t *entries = cache->entries + (size_t)set * cache->ways;
    uint16_t *ways = cache->entry_ways + (size_t)set * cache->ways;
    uint64_t tag = cache_tag(cache, address);
    Access access = {pc, address & ~cache->line_mask, type};

    uint32_t place = find_place(cache, entries, tag), way = place;
    if (place < cache->ways && entries[place]) {
        uint64_t entry = entries[place];
        entries[place] = tag | flags | (entry & LINE_DIRTY);
        if (policy->on_hit) {
            way = way_at(cache, ways, place);
            move_to_front(entries, ways, place, entries[place], way);
            policy->on_hit(cache->policy_self, set, way, &access);
        }
        return (CacheLookup){true, .entry = entry};
    }
    if (place == cache->ways) {
        way = policy->find_victim(cache->policy_self, set, &access);
        if (way == REPLACEMENT_BYPASS && !(flags & LINE_DIRTY))
            return (CacheLookup){.bypassed = true};
        for (place = 0; place < cache->ways - 1 && ways[place] != way;)
            place++;
        way = way_at(cache, ways, place);
    }
    uint64_t victim = entries[place];
    move_to_front(entries, ways, place, tag | flags, way);
    policy->on_fill(cache->policy_self, set, way, &access);
    return (CacheLookup){false, .entry = victim};
}

/* The tags of a set-associative cache or TLB. It knows nothing of time or of other levels. */
#pragma once

#include "uarch/replacement/replacement.h"

/* An entry is the address of its line's last byte, shifted past these flags; zero is empty. */
enum { LINE_DIRTY = 1, LINE_PREFETCHED = 2, LINE_FLAGS = 3, LINE_FLAG_BITS = 2 };

/* Whatever the policy, a set's entries are kept in the order in which the policy last heard of
 * them, the latest first. That is where most hits are found, and under LRU it is all the state. */
typedef struct {
    uint64_t *entries; /* set after set */
    uint64_t line_mask, set_mask;
    uint32_t line_bits, ways;
    unsigned fast_paths;
    /* These are unused under FAST_RECENCY_ORDER. */
    uint16_t *entry_ways;    /* the way, as the policy numbers it, of each entry */
    uint64_t scattered_page; /* as in CacheSpec */
    const ReplacementPolicy *policy;
    void *policy_self;
} Cache;

typedef struct {
    uint32_t lines; /* with none, it holds all of memory as one line, and so always hits */
    uint32_t ways, line_size;
    const ReplacementPolicy *policy;
    unsigned disabled_fast_paths;
    uint64_t scattered_page; /* unless 0, each page of this size starts at a pseudo-random set */
} CacheSpec;

/* For a zeroed cache. Like a part's `init`, it runs twice, and the tables are the caller's. */
void cache_init(Cache *cache, const CacheSpec *spec, const PartSetup *setup);
void cache_free(Cache *cache);

bool cache_always_hits(const Cache *cache);

uint32_t cache_set_number(const Cache *cache, uint64_t address);

/* The line's entry, or 0 if it is not there. It changes nothing. */
uint64_t cache_find(const Cache *cache, uint64_t address);

/* For the fast paths, which a cache with scattered pages does not take. */
static inline uint64_t *cache_set(const Cache *cache, uint64_t address)
{
    return cache->entries + (address >> cache->line_bits & cache->set_mask) * cache->ways;
}

static inline uint64_t cache_tag(const Cache *cache, uint64_t address)
{
    return (address | cache->line_mask) << LINE_FLAG_BITS;
}

static inline uint64_t cache_entry_address(const Cache *cache, uint64_t entry)
{
    return entry >> LINE_FLAG_BITS & ~cache->line_mask;
}

/* It looks at every way, since the host could not predict where a search would end. */
static inline bool cache_holds(const Cache *cache, uint64_t address)
{
    if (cache->scattered_page)
        return cache_find(cache, address);
    const uint64_t *set = cache_set(cache, address), tag = cache_tag(cache, address) | LINE_FLAGS;
    if ((set[0] | LINE_FLAGS) == tag)
        return true;
    bool found = false;
    for (uint32_t way = 1; way < cache->ways; way++)
        found |= (set[way] | LINE_FLAGS) == tag;
    return found;
}

/* The common hit, on a set's first entry, for a cache with FAST_HIT_FILTER. If this fails, nothing
 * has changed. */
static inline bool cache_access_recent(Cache *cache, uint64_t address, bool store)
{
    uint64_t *first = cache_set(cache, address);
    if ((*first ^ cache_tag(cache, address)) > LINE_DIRTY)
        return false;
    if (store)
        *first |= LINE_DIRTY;
    return true;
}

typedef struct {
    bool hit, bypassed;
    uint64_t entry; /* as it was: the line that hit, or the one that a miss evicted */
} CacheLookup;

/* The general path, through the policy's interface. The Access comes in parts, which stay in
 * registers. */
CacheLookup cache_access_by_policy(Cache *cache, uint64_t pc, uint64_t address, AccessType type,
                                   unsigned flags);

/* cache_access, for a cache with FAST_RECENCY_ORDER. */
static inline CacheLookup cache_access_in_order(Cache *cache, uint64_t address, unsigned flags)
{
    /* Searching and moving to the front are one pass: each entry passed slides back a way. */
    uint64_t *set = cache_set(cache, address);
    uint64_t tag = cache_tag(cache, address);
    uint64_t carried = tag | flags;
    for (uint64_t *way = set, *end = set + cache->ways; way < end; way++) {
        uint64_t entry = *way;
        *way = carried;
        carried = entry;
        if ((entry ^ tag) <= LINE_FLAGS) {
            set[0] = tag | flags | (entry & LINE_DIRTY);
            return (CacheLookup){true, .entry = entry};
        }
    }
    return (CacheLookup){false, .entry = carried};
}

/* Finds the line or brings it in, and adds `flags` to it. A hit clears LINE_PREFETCHED. */
static inline CacheLookup cache_access(Cache *cache, Access access, unsigned flags)
{
    return cache->fast_paths & FAST_RECENCY_ORDER
               ? cache_access_in_order(cache, access.address, flags)
               : cache_access_by_policy(cache, access.pc, access.address, access.type, flags);
}

/* Must follow each clearing of the tables. */
void cache_start_empty(Cache *cache);

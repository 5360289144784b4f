/* The tags of a set-associative cache or TLB. It knows nothing of time or of other levels. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/random.h"
#include "uarch/config.h"

/* An entry is the address of its line's last byte, shifted past these flags; zero is empty. */
enum { LINE_DIRTY = 1, LINE_PREFETCHED = 2, LINE_FLAGS = 3, LINE_FLAG_BITS = 2 };

typedef struct {
    uint64_t *entries; /* set after set, each with its newest or most recently used line first */
    uint64_t line_mask, set_mask;
    uint32_t line_bits, ways;
    Replacement replacement;
    Random random;
} Cache;

/* With no `lines`, the cache holds all of memory as one line, and so always hits. */
void cache_init(Cache *cache, uint32_t lines, uint32_t ways, uint32_t line_size,
                Replacement replacement);
void cache_free(Cache *cache);
void cache_cool(Cache *cache);
void cache_copy_state(Cache *cache, const Cache *source);
bool cache_always_hits(const Cache *cache);

/* Whether the line is there. It changes nothing. */
bool cache_holds(const Cache *cache, uint64_t address);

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

/* The common hit, on the first line of a set. If this fails, nothing has changed. */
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
    bool hit;
    uint64_t entry; /* as it was: the line that hit, or the one that a miss evicted */
} CacheLookup;

CacheLookup cache_access_unordered(Cache *cache, uint64_t address, unsigned flags);

/* Finds the line or brings it in, and adds `flags` to it. A hit clears LINE_PREFETCHED. */
static inline CacheLookup cache_access(Cache *cache, uint64_t address, unsigned flags)
{
    if (cache->replacement != REPLACE_LRU)
        return cache_access_unordered(cache, address, flags);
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
            return (CacheLookup){true, entry};
        }
    }
    return (CacheLookup){false, carried};
}

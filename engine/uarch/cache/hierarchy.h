/* Caches, TLBs, prefetchers and DRAM joined together: what an access changes and counts, without
 * time. Caches write back and allocate on a write; no level includes another. */
#pragma once

#include "uarch/cache/cache.h"
#include "uarch/cache/levels.h"
#include "uarch/hot.h"
#include "uarch/memory/dram.h"
#include "uarch/prefetch/prefetcher.h"

/* What a level needs for copy_on_write.h. */
typedef struct {
    const SetTable *tables; /* those that are copied a set at a time; none for a small level */
    unsigned table_count;
    uint8_t *block;                   /* that they are in */
    struct Level *original, *copies;  /* of a copy, and of its original: a list through `next` */
    struct Level *next;               /* the original's next copy */
    uint32_t *copied_in, fork_number; /* of a copy: the fork in which each set was last copied */
    bool active;                      /* it is a copy, or has one */
} SharedSets;

typedef struct Level {
    Cache cache;
    struct Level *next; /* NULL where misses go to memory, or to the page table */
    Dram *dram;         /* NULL under the `fixed` model */
    CacheCounters *counts;
    uint64_t line;
    const Prefetcher *prefetcher; /* NULL for none */
    void *prefetcher_self;
    LevelId id;
    SharedSets shared;
} Level;

void copy_on_write_copy_set(Level *level, uint64_t address);

/* Must precede each use of a set below the first level. */
static inline void copy_on_write_before_use(Level *level, uint64_t address)
{
    if (RARELY(level->shared.active))
        copy_on_write_copy_set(level, address);
}

/* Where instructions, or data, enter. A first level that both use is counted by side. */
typedef struct {
    Level *l1, *tlb;
    CacheCounters *l1_counts;
} Side;

/* Fetch keeps its line and its page, and goes to the cache or the TLB only for another. */
typedef struct {
    uint64_t line, page; /* as tags, or 0 */
} FetchPosition;

typedef struct {
    Level levels[LEVEL_COUNT];
    Side sides[SIDE_COUNT];
    FetchPosition fetch;
    Dram dram;
    Tables tables; /* of all levels, their parts and the DRAM */
} Hierarchy;

/* A line on its way to a cache. */
typedef struct {
    uint64_t address;
    uint64_t victim;            /* the address of the first-level line that it replaces, or 0 */
    const Level *into;          /* the level that asked for it */
    uint32_t levels_missed;     /* from that one on */
    uint32_t memory_writes;     /* write-backs to memory that it caused */
    const Level *prefetched_by; /* the level that had it, if this is a prefetch's first use */
    MemoryRequest read, writes[MOST_DEPTH];
} Fill;

/* The lines that one access moved. If it missed, its own is the first. */
typedef struct {
    bool missed;
    bool was_prefetched;    /* it is the first hit on a prefetched line */
    bool skips_prefetchers; /* until a read goes to memory */
    unsigned count;
    Fill fills[1 + MOST_PREFETCHES];
} Traffic;

/* The hierarchy must stay where it is, and `counters` must outlive it. */
void hierarchy_init(Hierarchy *hierarchy, const MachineConfig *config, Counters *counters);
void hierarchy_free(Hierarchy *hierarchy);
void hierarchy_clear(Hierarchy *hierarchy);
void hierarchy_copy_state(Hierarchy *hierarchy, const Hierarchy *source);

/* The rare steps of hierarchy_access. The Access comes in parts, which stay in registers. */
void hierarchy_miss(Side *side, uint64_t pc, uint64_t address, AccessType type, CacheLookup lookup,
                    Traffic *traffic);
void hierarchy_prefetch(Level *level, CacheCounters *counts, uint64_t pc, uint64_t address,
                        Traffic *traffic);

static inline AccessResult hierarchy_result_of(CacheLookup lookup)
{
    return !lookup.hit                      ? RESULT_MISS
           : lookup.entry & LINE_PREFETCHED ? RESULT_PREFETCH_HIT
                                            : RESULT_HIT;
}

HOT_INLINE void hierarchy_run_prefetcher(Level *level, CacheCounters *counts, const Access *access,
                                         AccessResult result, Traffic *traffic)
{
    if (traffic->skips_prefetchers)
        return;
    Prefetches wanted;
    wanted.count = 0;
    level->prefetcher->on_access(level->prefetcher_self, access, result, &wanted);
    for (unsigned i = 0; i < wanted.count && traffic->count < 1 + MOST_PREFETCHES; i++) {
        uint64_t address = wanted.addresses[i];
        if (address >= MEMORY_SIZE)
            continue;
        copy_on_write_before_use(level, address);
        if (!cache_holds(&level->cache, address))
            hierarchy_prefetch(level, counts, access->pc, address, traffic);
    }
}

/* One access to the caches. The caller counts first-level accesses; this counts the rest. The
 * prefetchers hear of one from a log of first touches only if it misses every cache. */
HOT_INLINE void hierarchy_access(Side *side, Access access, bool is_logged, Traffic *traffic)
{
    CacheLookup lookup =
        cache_access(&side->l1->cache, access, access.type == FOR_STORE ? LINE_DIRTY : 0);
    traffic->missed = !lookup.hit;
    traffic->was_prefetched = lookup.hit && lookup.entry & LINE_PREFETCHED;
    traffic->skips_prefetchers = is_logged;
    traffic->count = 0;
    if (!lookup.hit)
        hierarchy_miss(side, access.pc, access.address, access.type, lookup, traffic);
    if (side->l1->prefetcher) {
        side->l1_counts->useful_prefetches += traffic->was_prefetched;
        hierarchy_run_prefetcher(side->l1, side->l1_counts, &access, hierarchy_result_of(lookup),
                                 traffic);
    }
}

/* Whether a side has just two levels, under LRU and without prefetchers or DRAM, and its lines do
 * not get shorter on the way out. An access to such a side causes no Traffic but its own fill. */
bool hierarchy_is_plain(const Side *side);

HOT_INLINE bool hierarchy_access_last_level(Level *level, uint64_t address, unsigned flags)
{
    copy_on_write_before_use(level, address);
    CacheLookup lookup = cache_access_in_order(&level->cache, address, flags);
    level->counts->accesses++;
    level->counts->misses += !lookup.hit;
    level->counts->writebacks += (lookup.hit ? 0 : LINE_DIRTY) & lookup.entry;
    return lookup.hit;
}

/* hierarchy_miss for a plain side, after a miss that evicted the entry `victim`. It gives
 * whether the second level had the line. */
HOT_INLINE bool hierarchy_fill_plainly(Side *side, uint64_t address, uint64_t victim)
{
    Level *l1 = side->l1;
    side->l1_counts->misses++;
    if (victim & LINE_DIRTY) {
        side->l1_counts->writebacks++;
        hierarchy_access_last_level(l1->next, cache_entry_address(&l1->cache, victim), LINE_DIRTY);
    }
    return hierarchy_access_last_level(l1->next, address, 0);
}

/* The rest of hierarchy_translate, after a miss in `tlb`, the first level. */
unsigned hierarchy_finish_translation(Level *tlb, uint64_t pc, uint64_t address, AccessType type);

/* Moves fetch to the line of `pc`; true if it was not there already. */
static inline bool hierarchy_enter_line(Hierarchy *hierarchy, uint64_t pc)
{
    uint64_t line = cache_tag(&hierarchy->sides[SIDE_FETCH].l1->cache, pc);
    bool entered = line != hierarchy->fetch.line;
    hierarchy->fetch.line = line;
    return entered;
}

static inline Side *hierarchy_side_of(Hierarchy *hierarchy, AccessType type)
{
    return &hierarchy->sides[type == FOR_FETCH ? SIDE_FETCH : SIDE_DATA];
}

/* hierarchy_access for the TLBs. It gives the number of levels that missed. */
HOT_INLINE unsigned hierarchy_translate(Hierarchy *hierarchy, Access access)
{
    Level *tlb = hierarchy_side_of(hierarchy, access.type)->tlb;
    /* Where repeats change nothing, the fast paths do not keep fetch's page up to date. */
    if (access.type == FOR_FETCH && !(tlb->cache.fast_paths & FAST_HIT_FILTER)) {
        uint64_t page = cache_tag(&tlb->cache, access.address);
        if (page == hierarchy->fetch.page)
            return 0;
        hierarchy->fetch.page = page;
    }
    return cache_access(&tlb->cache, access, 0).hit
               ? 0
               : hierarchy_finish_translation(tlb, access.pc, access.address, access.type);
}

/* The level that is so many below, or NULL. */
static inline Level *level_below(const Level *level, unsigned count)
{
    for (; level && count; count--)
        level = level->next;
    return (Level *)level;
}

#include "uarch/hierarchy.h"

static void init_level(Hierarchy *hierarchy, LevelName name, const CacheConfig *config)
{
    Level *level = &hierarchy->levels[name];
    level->config = *config;
    level->name = name;
    cache_init(&level->cache, config->size / config->line, config->ways, config->line,
               config->replacement);
    prefetcher_init(&level->prefetcher, config);
}

static void init_side(Side *side, Level *l1, Level *l2, const TlbConfig *tlb)
{
    side->l1 = l1;
    side->l2 = l2->config.size ? l2 : NULL;
    side->prefetches = l1->prefetcher.kind != PREFETCH_NONE || l2->prefetcher.kind != PREFETCH_NONE;
    cache_init(&side->tlb, tlb->entries, tlb->ways, tlb->page, tlb->replacement);
}

void hierarchy_init(Hierarchy *hierarchy, const MachineConfig *config, Counters *counters)
{
    *hierarchy = (Hierarchy){.sides = {
                                 [SIDE_DATA] = {.l1_counts = &counters->l1d,
                                                .l2_counts = &counters->l2,
                                                .tlb_counts = &counters->dtlb},
                                 [SIDE_FETCH] = {.l1_counts = &counters->l1i,
                                                 .l2_counts = &counters->l2,
                                                 .tlb_counts = &counters->itlb},
                             }};
    hierarchy->reads.window = config->core.reorder_buffer;
    init_level(hierarchy, LEVEL_L1I, &config->l1i);
    init_level(hierarchy, LEVEL_L1D, &config->l1d);
    init_level(hierarchy, LEVEL_L2, &config->l2);
    init_level(hierarchy, LEVEL_L2I, &config->l2i);
    Level *levels = hierarchy->levels;
    init_side(&hierarchy->sides[SIDE_DATA], &levels[LEVEL_L1D], &levels[LEVEL_L2], &config->dtlb);
    init_side(&hierarchy->sides[SIDE_FETCH],
              &levels[config->unified == UNIFIED_L1 ? LEVEL_L1D : LEVEL_L1I],
              &levels[config->unified == UNIFIED_NONE ? LEVEL_L2I : LEVEL_L2], &config->itlb);
}

void hierarchy_free(Hierarchy *hierarchy)
{
    for (int i = 0; i < LEVEL_COUNT; i++) {
        cache_free(&hierarchy->levels[i].cache);
        prefetcher_free(&hierarchy->levels[i].prefetcher);
    }
    for (int i = 0; i < SIDE_COUNT; i++)
        cache_free(&hierarchy->sides[i].tlb);
    stamped_cache_free(&hierarchy->stamped_lines);
    stamped_cache_free(&hierarchy->stamped_pages);
}

void hierarchy_settle(Hierarchy *hierarchy)
{
    stamped_cache_give_back(&hierarchy->stamped_lines);
    stamped_cache_give_back(&hierarchy->stamped_pages);
}

void hierarchy_cool(Hierarchy *hierarchy)
{
    hierarchy_settle(hierarchy);
    for (int i = 0; i < LEVEL_COUNT; i++) {
        cache_cool(&hierarchy->levels[i].cache);
        prefetcher_cool(&hierarchy->levels[i].prefetcher);
    }
    for (int i = 0; i < SIDE_COUNT; i++)
        cache_cool(&hierarchy->sides[i].tlb);
    hierarchy->fetch_line = hierarchy->reads.next_lead = 0;
}

void hierarchy_copy_state(Hierarchy *hierarchy, Hierarchy *source)
{
    hierarchy_settle(hierarchy);
    hierarchy_settle(source);
    for (int i = 0; i < LEVEL_COUNT; i++) {
        cache_copy_state(&hierarchy->levels[i].cache, &source->levels[i].cache);
        prefetcher_copy_state(&hierarchy->levels[i].prefetcher, &source->levels[i].prefetcher);
    }
    for (int i = 0; i < SIDE_COUNT; i++)
        cache_copy_state(&hierarchy->sides[i].tlb, &source->sides[i].tlb);
    hierarchy->fetch_line = source->fetch_line;
}

static bool evicted_dirty(CacheLookup lookup)
{
    return !lookup.hit && (lookup.entry & LINE_DIRTY);
}

static bool first_use_of_prefetch(CacheLookup lookup)
{
    return lookup.hit && (lookup.entry & LINE_PREFETCHED);
}

/* Reads or writes one first-level line, which may span several of the second level. Sets
 * fill->from_memory if any of those missed, and gives whether any was new, as a prefetcher asks. */
static inline bool access_l2(Side *side, uint64_t address, unsigned flags, Fill *fill)
{
    CacheCounters *counts = side->l2_counts;
    uint64_t end = address + side->l1->config.line;
    bool missed = false, prefetched = false;
    for (; address < end; address += side->l2->config.line) {
        CacheLookup lookup = cache_access(&side->l2->cache, address, flags);
        missed |= !lookup.hit;
        prefetched |= first_use_of_prefetch(lookup);
        counts->accesses++;
        counts->misses += !lookup.hit;
        counts->writebacks += evicted_dirty(lookup);
        counts->useful_prefetches += first_use_of_prefetch(lookup);
        fill->memory_writes += evicted_dirty(lookup);
    }
    fill->from_memory = missed;
    return missed || prefetched;
}

/* Writes back the entry that a first-level miss evicted, then reads the line from below. It gives
 * whether the line was new to the second level. */
static inline bool fill_l1(Side *side, uint64_t address, uint64_t evicted, Fill *fill)
{
    const Cache *l1 = &side->l1->cache;
    *fill = (Fill){address & ~l1->line_mask, cache_entry_address(l1, evicted), .into_l1 = true,
                   .from_memory = true};
    side->l1_counts->writebacks += evicted & LINE_DIRTY;
    if (!side->l2) {
        fill->memory_writes = evicted & LINE_DIRTY;
        return false;
    }
    if (evicted & LINE_DIRTY)
        access_l2(side, fill->victim, LINE_DIRTY, fill);
    return access_l2(side, fill->address, 0, fill);
}

static void prefetch_line(Side *side, Level *level, uint64_t address, Fill *fill)
{
    CacheLookup lookup = cache_access(&level->cache, address, LINE_PREFETCHED);
    if (level == side->l1) {
        side->l1_counts->prefetches++;
        fill_l1(side, address, lookup.entry, fill);
        return;
    }
    side->l2_counts->prefetches++;
    side->l2_counts->writebacks += evicted_dirty(lookup);
    *fill = (Fill){address, .from_memory = true, .memory_writes = evicted_dirty(lookup)};
}

static void run_prefetcher(Side *side, Level *level, uint64_t pc, uint64_t address, bool new_line,
                           Traffic *traffic)
{
    int64_t step = prefetcher_observe(&level->prefetcher, pc, address, new_line);
    for (uint32_t i = 0; step && i < level->prefetcher.degree; i++) {
        address += step;
        if (address < MEMORY_SIZE && !cache_holds(&level->cache, address))
            prefetch_line(side, level, address, &traffic->fills[traffic->count++]);
    }
}

void hierarchy_access(Side *side, uint64_t pc, uint64_t address, bool store, Traffic *traffic)
{
    CacheLookup lookup = cache_access(&side->l1->cache, address, store ? LINE_DIRTY : 0);
    traffic->missed = !lookup.hit;
    traffic->count = traffic->missed;
    side->l1_counts->misses += traffic->missed;
    bool new_to_l2 = traffic->missed && fill_l1(side, address, lookup.entry, traffic->fills);
    if (!side->prefetches)
        return;
    if (traffic->missed && side->l2)
        run_prefetcher(side, side->l2, pc, traffic->fills[0].address, new_to_l2, traffic);
    side->l1_counts->useful_prefetches += first_use_of_prefetch(lookup);
    run_prefetcher(side, side->l1, pc, address, !lookup.hit || first_use_of_prefetch(lookup),
                   traffic);
}

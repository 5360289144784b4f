#include "uarch/cache/hierarchy.h"

#include "base/alloc.h"
#include "uarch/cache/copy_on_write.h"
#include "uarch/registry.h"

static void lay_out_level(Hierarchy *hierarchy, LevelId id, const MachineConfig *machine,
                          Counters *counters)
{
    const CacheConfig *config = &machine->levels[id];
    const char *name = level_info[id].name;
    Level *level = &hierarchy->levels[id];
    LevelId next = level_next(machine, id);
    level->id = id;
    level->next = next == LEVEL_NONE ? NULL : &hierarchy->levels[next];
    level->dram = machine->memory.model == MEMORY_DRAM ? &hierarchy->dram : NULL;
    level->counts = &counters->caches[level_info[id].counted_as];
    level->line = level_line(machine, id);

    const ReplacementPolicy *policy = replacement_policies[config->replacement];
    unsigned earlier_tables = hierarchy->tables.set_table_count;
    bool scattered = machine->memory.page_placement == PAGES_RANDOM && !level_info[id].is_first &&
                     !level_info[id].is_tlb;
    cache_init(&level->cache,
               &(CacheSpec){level_capacity(machine, id), config->ways, level->line, policy,
                            machine->disabled_fast_paths,
                            scattered ? level_line(machine, LEVEL_DTLB) : 0},
               &(PartSetup){&config->replacement_options[config->replacement],
                            machine_part_counters(machine, name, &policy->part, counters),
                            &hierarchy->tables});
    copy_on_write_init(level, &hierarchy->tables, earlier_tables);
    if (!config->size || config->prefetcher == PREFETCH_NONE)
        return;

    const Prefetcher *prefetcher = level->prefetcher = prefetchers[config->prefetcher];
    if (!level->prefetcher_self)
        level->prefetcher_self = alloc_zeroed(1, prefetcher->part.size);
    prefetcher->init(level->prefetcher_self,
                     &(PartSetup){&config->prefetcher_options[config->prefetcher],
                                  machine_part_counters(machine, name, &prefetcher->part, counters),
                                  &hierarchy->tables},
                     config);
}

static void lay_out_levels(Hierarchy *hierarchy, const MachineConfig *config, Counters *counters)
{
    hierarchy->tables = (Tables){.block = hierarchy->tables.block};
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        lay_out_level(hierarchy, id, config, counters);
    if (config->memory.model == MEMORY_DRAM)
        dram_init(&hierarchy->dram, config, &counters->dram, &hierarchy->tables);
}

static void start_empty(Hierarchy *hierarchy)
{
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        cache_start_empty(&hierarchy->levels[id].cache);
    hierarchy->fetch = (FetchPosition){0};
}

void hierarchy_init(Hierarchy *hierarchy, const MachineConfig *config, Counters *counters)
{
    *hierarchy = (Hierarchy){0};
    lay_out_levels(hierarchy, config, counters);
    hierarchy->tables.block = alloc_zeroed(1, hierarchy->tables.size);
    lay_out_levels(hierarchy, config, counters);
    for (SideName side = 0; side < SIDE_COUNT; side++)
        hierarchy->sides[side] = (Side){&hierarchy->levels[cache_path(config, side).levels[0]],
                                        &hierarchy->levels[tlb_path(config, side).levels[0]],
                                        side == SIDE_DATA ? &counters->l1d : &counters->l1i};
    start_empty(hierarchy);
}

void hierarchy_free(Hierarchy *hierarchy)
{
    for (LevelId id = 0; id < LEVEL_COUNT; id++) {
        cache_free(&hierarchy->levels[id].cache);
        free(hierarchy->levels[id].prefetcher_self);
        free(hierarchy->levels[id].shared.copied_in);
    }
    tables_free(&hierarchy->tables);
}

void hierarchy_clear(Hierarchy *hierarchy)
{
    tables_clear(&hierarchy->tables);
    start_empty(hierarchy);
}

void hierarchy_copy_state(Hierarchy *hierarchy, const Hierarchy *source)
{
    tables_copy(&hierarchy->tables, &source->tables);
    hierarchy->fetch = source->fetch;
}

bool hierarchy_is_plain(const Side *side)
{
    const Level *l1 = side->l1, *l2 = l1->next;
    return l2 && !l2->next && !l2->dram && !l1->prefetcher && !l2->prefetcher &&
           l1->cache.fast_paths & l2->cache.fast_paths & FAST_RECENCY_ORDER && l1->line <= l2->line;
}

static unsigned request(Level *level, const Access *access, uint64_t size, Fill *fill,
                        Traffic *traffic);

/* With DRAM no line is longer than those below it, so a fill writes at most one for each level. */
static void write_to_memory(const Level *last, uint64_t address, Fill *fill)
{
    if (last->dram)
        fill->writes[fill->memory_writes] = dram_access(last->dram, address, true);
    fill->memory_writes++;
}

/* After a miss: writes back the victim, and reads the line from below. A write-back brings its own
 * data, and reads nothing. It gives the number of levels that missed, this one included. */
HOT_INLINE unsigned fill_line(Level *level, CacheCounters *counts, Access access,
                              CacheLookup lookup, Fill *fill, Traffic *traffic)
{
    uint64_t victim = cache_entry_address(&level->cache, lookup.entry);
    if (lookup.entry & LINE_DIRTY) {
        counts->writebacks++;
        if (level->next)
            request(level->next, &(Access){access.pc, victim, FOR_WRITEBACK}, level->line, fill,
                    traffic);
        else
            write_to_memory(level, victim, fill);
    }
    access.address &= ~level->cache.line_mask;
    if (level->prefetcher && level->prefetcher->on_fill && !lookup.bypassed)
        level->prefetcher->on_fill(level->prefetcher_self, &access,
                                   access.type == FOR_PREFETCH && fill->into == level, victim);
    if (access.type == FOR_WRITEBACK)
        return 1;
    if (level->next)
        return 1 + request(level->next, &access, level->line, fill, traffic);
    traffic->skips_prefetchers = false;
    if (level->dram)
        fill->read = dram_access(level->dram, access.address, false);
    return 1;
}

/* Starts a fill of its own, for a miss at the first level or for a prefetch at any. */
HOT_INLINE void start_fill(Level *level, CacheCounters *counts, Access access, CacheLookup lookup,
                           Traffic *traffic)
{
    Fill *fill = &traffic->fills[traffic->count++];
    uint64_t victim = level_info[level->id].is_first ? lookup.entry : 0;
    *fill = (Fill){access.address & ~level->cache.line_mask,
                   cache_entry_address(&level->cache, victim), .into = level};
    fill->levels_missed = fill_line(level, counts, access, lookup, fill, traffic);
}

void hierarchy_prefetch(Level *level, CacheCounters *counts, uint64_t pc, uint64_t address,
                        Traffic *traffic)
{
    Access prefetch = {pc, address, FOR_PREFETCH};
    counts->prefetches++;
    start_fill(level, counts, prefetch, cache_access(&level->cache, prefetch, LINE_PREFETCHED),
               traffic);
}

/* Reads or writes one line of the level above, which has `size` bytes and so may span several lines
 * here. It gives the most levels that any of those missed. */
static unsigned request(Level *level, const Access *access, uint64_t size, Fill *fill,
                        Traffic *traffic)
{
    bool writes = access->type == FOR_WRITEBACK;
    CacheCounters *counts = level->counts;
    unsigned most_missed = 0;
    AccessResult worst = RESULT_HIT;
    for (uint64_t address = access->address; address < access->address + size;
         address += level->line) {
        Access each = {access->pc, address, access->type};
        copy_on_write_before_use(level, each.address);
        CacheLookup lookup = cache_access(&level->cache, each, writes ? LINE_DIRTY : 0);
        AccessResult result = hierarchy_result_of(lookup);
        worst = result < worst ? result : worst;
        counts->accesses++;
        counts->useful_prefetches += result == RESULT_PREFETCH_HIT;
        if (result == RESULT_PREFETCH_HIT && !writes)
            fill->prefetched_by = level;
        if (lookup.hit)
            continue;
        counts->misses++;
        unsigned missed = fill_line(level, counts, each, lookup, fill, traffic);
        most_missed = missed > most_missed ? missed : most_missed;
    }
    if (level->prefetcher)
        hierarchy_run_prefetcher(level, counts, access, worst, traffic);
    return most_missed;
}

void hierarchy_miss(Side *side, uint64_t pc, uint64_t address, AccessType type, CacheLookup lookup,
                    Traffic *traffic)
{
    side->l1_counts->misses++;
    start_fill(side->l1, side->l1_counts, (Access){pc, address, type}, lookup, traffic);
}

unsigned hierarchy_finish_translation(Level *tlb, uint64_t pc, uint64_t address, AccessType type)
{
    Access below = {pc, address, type};
    for (unsigned missed = 1;; missed++) {
        tlb->counts->misses++;
        below.address &= ~tlb->cache.line_mask;
        tlb = tlb->next;
        if (!tlb)
            return missed;
        tlb->counts->accesses++;
        if (cache_access(&tlb->cache, below, 0).hit)
            return missed;
    }
}

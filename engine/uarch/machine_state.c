/* A machine's warm state as one run of bytes, for checkpoints. */
#include <string.h>

#include "uarch/machine_parts.h"
#include "uarch/predictors/parts.h"

typedef struct {
    void (*move)(void *context, void *block, size_t size);
    void *context;
} Mover;

static void move_cache(Mover mover, Cache *cache)
{
    size_t entries = (cache->set_mask + 1) * cache->ways;
    mover.move(mover.context, cache->entries, entries * sizeof *cache->entries);
    mover.move(mover.context, &cache->random, sizeof cache->random);
}

/* The blocks of whole words come first, so that they stay aligned. */
static void move_machine(Mover mover, Machine *machine)
{
    Hierarchy *hierarchy = &machine->hierarchy;
    hierarchy_settle(hierarchy);
    for (Level *level = hierarchy->levels; level < hierarchy->levels + LEVEL_COUNT; level++) {
        move_cache(mover, &level->cache);
        if (level->prefetcher.entry_count)
            mover.move(mover.context, level->prefetcher.entries,
                       level->prefetcher.entry_count * sizeof(StrideEntry));
    }
    for (Side *side = hierarchy->sides; side < hierarchy->sides + SIDE_COUNT; side++)
        move_cache(mover, &side->tlb);
    mover.move(mover.context, &hierarchy->fetch_line, sizeof hierarchy->fetch_line);

    BranchUnit *branches = &machine->branches;
    mover.move(mover.context, branches->tables.block, branches->tables.size);
    mover.move(mover.context, &branches->returns.top, sizeof branches->returns.top);
}

static void save_block(void *state, void *block, size_t size)
{
    buffer_append(state, block, size);
}

static void load_block(void *context, void *block, size_t size)
{
    Bytes *rest = context;
    if (size > rest->size)
        return;
    memcpy(block, rest->data, size);
    *rest = (Bytes){rest->data + size, rest->size - size};
}

void machine_save_state(Machine *machine, Buffer *state)
{
    late_warming_settle(&machine->late);
    buffer_clear(state);
    move_machine((Mover){save_block, state}, machine);
}

static void bound_counters(Counter *counters, uint64_t mask)
{
    for (uint64_t i = 0; i <= mask; i++)
        counters[i] &= STRONGLY_YES;
}

/* A stored state may hold anything, and these parts of it serve as indexes. */
static void bound_indexes(BranchUnit *unit)
{
    if (unit->returns.top >= unit->returns.size)
        unit->returns.top = 0;
    if (!unit->predictor->parts)
        return;
    PredictorParts parts = unit->predictor->parts(unit->direction);
    if (parts.bimodal)
        bound_counters(parts.bimodal->counters, parts.bimodal->mask);
    if (parts.chooser)
        bound_counters(parts.chooser->counters, parts.chooser->mask);
    if (!parts.two_level)
        return;
    bound_counters(parts.two_level->patterns, parts.two_level->pattern_mask);
    for (uint64_t i = 0; i <= parts.two_level->register_mask; i++)
        parts.two_level->histories[i] &= parts.two_level->history_mask;
}

void machine_load_state(Machine *machine, Bytes state)
{
    move_machine((Mover){load_block, &state}, machine);
    bound_indexes(&machine->branches);
}

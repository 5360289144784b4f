#include "sim/function_profile.h"

#include "base/alloc.h"
#include "uarch/hot.h"

void function_costs_add(FunctionCosts *list, const FunctionCost *item)
{
    list->items = alloc_grow(list->items, &list->capacity, list->count + 1, sizeof *item);
    list->items[list->count++] = *item;
}

void function_costs_append(FunctionCosts *list, const FunctionCosts *more)
{
    for (size_t i = 0; i < more->count; i++)
        function_costs_add(list, &more->items[i]);
    site_counts_add(&list->sites, 1, &more->sites);
}

void function_costs_free(FunctionCosts *list)
{
    free(list->items);
    site_counts_free(&list->sites);
    *list = (FunctionCosts){0};
}

FunctionProfile *function_profile_create(const Modules *modules)
{
    FunctionProfile *profile = alloc_zeroed(1, sizeof *profile);
    function_map_init(&profile->map, modules);
    profile->open = &profile->map.none;
    return profile;
}

void function_profile_destroy(FunctionProfile *profile)
{
    if (!profile)
        return;
    function_map_free(&profile->map);
    function_costs_free(&profile->costs);
    free(profile->extents);
    free(profile);
}

void function_profile_clear(FunctionProfile *profile)
{
    for (size_t i = 0; i < profile->costs.count; i++)
        profile->extents[i]->profile_entry = 0;
    profile->costs.count = 0;
    site_counts_free(&profile->costs.sites);
}

void function_profile_count_executed(FunctionProfile *profile)
{
    for (size_t i = 0; i < profile->costs.count; i++)
        profile->extents[i]->executed += profile->costs.items[i].costs.at[COST_INSTRUCTIONS];
}

static Costs *costs_in(const FunctionProfile *profile, const CodeExtent *extent)
{
    return &profile->costs.items[extent->profile_entry - 1].costs;
}

static void add_entry(FunctionProfile *profile, CodeExtent *extent)
{
    size_t count = profile->costs.count;
    profile->extents =
        alloc_grow(profile->extents, &profile->extent_capacity, count + 1, sizeof(CodeExtent *));
    profile->extents[count] = extent;
    function_costs_add(&profile->costs, &(FunctionCost){.function = extent->function});
    extent->profile_entry = count + 1;
}

/* An entry is given -now when it opens and +now when it closes, and so gains the difference. */
void function_profile_close(FunctionProfile *profile, const Costs *now)
{
    for (int i = 0; profile->open->profile_entry && i < COST_COUNT; i++)
        costs_in(profile, profile->open)->at[i] += now->at[i];
    profile->open = &profile->map.none;
}

void function_profile_switch(FunctionProfile *profile, uint64_t pc, const Costs *now)
{
    function_profile_close(profile, now);
    CodeExtent *extent = profile->open = function_map_find(&profile->map, pc);
    if (!extent->profile_entry)
        add_entry(profile, extent);
    for (int i = 0; i < COST_COUNT; i++)
        costs_in(profile, extent)->at[i] -= now->at[i];
}

__attribute__((noinline)) static void switch_slowly(FunctionProfile *profile, uint64_t pc,
                                                    const Counters *counters, uint64_t instructions,
                                                    uint64_t cycles)
{
    Costs now = costs_of(counters, instructions, cycles);
    function_profile_switch(profile, pc, &now);
}

static inline void move_count(uint64_t *closed, uint64_t *opened, int kind, uint64_t now)
{
    closed[kind] += now;
    opened[kind] -= now;
}

/* A call-heavy program comes here every dozen instructions, so its loops are unrolled. */
void function_profile_switch_quickly(FunctionProfile *profile, uint64_t pc,
                                     const Counters *counters, uint64_t instructions,
                                     uint64_t cycles)
{
    CodeExtent *extent = *function_map_recent(&profile->map, pc);
    if (RARELY(!extent_holds(extent, pc) || !extent->profile_entry ||
               !profile->open->profile_entry)) {
        switch_slowly(profile, pc, counters, instructions, cycles);
        return;
    }
    uint64_t *restrict closed = costs_in(profile, profile->open)->at;
    uint64_t *restrict opened = costs_in(profile, extent)->at;
    profile->open = extent;
    if (closed == opened)
        return;
    move_count(closed, opened, COST_INSTRUCTIONS, instructions);
    move_count(closed, opened, COST_CYCLES, cycles);
    move_count(closed, opened, COST_MISPREDICTIONS, counters->branch.misses);
#pragma GCC unroll 16
    for (CacheId id = 0; id < CACHE_COUNT; id++)
        move_count(closed, opened, COST_MISSES + id, counters->caches[id].misses);
#pragma GCC unroll 16
    for (int part = 0; part < STACK_COUNT; part++)
        move_count(closed, opened, COST_STACK + part, counters->stack[part]);
}

/* A per-function profile: the cycles and events of each function over some instructions. Whenever
 * execution changes function, the one that it leaves is charged all that was counted since it was
 * entered. */
#pragma once

#include <string.h>

#include "guest/symbols/function_map.h"
#include "uarch/counters.h"
#include "uarch/site_counts.h"

typedef enum {
    COST_INSTRUCTIONS,
    COST_CYCLES,
    COST_MISPREDICTIONS,
    COST_MISSES, /* plus a CacheId */
    /* Plus a StackPart. A profile leaves STACK_BASE at 0: it is the other cycles. */
    COST_STACK = COST_MISSES + CACHE_COUNT,
    COST_COUNT = COST_STACK + STACK_COUNT,
} CostKind;

typedef struct {
    uint64_t at[COST_COUNT];
} Costs;

static inline Costs costs_of(const Counters *counters, uint64_t instructions, uint64_t cycles)
{
    Costs costs = {{instructions, cycles, counters->branch.misses}};
    for (CacheId id = 0; id < CACHE_COUNT; id++)
        costs.at[COST_MISSES + id] = counters->caches[id].misses;
    memcpy(&costs.at[COST_STACK], counters->stack, sizeof counters->stack);
    return costs;
}

typedef struct {
    uint64_t function; /* as in a CodeExtent */
    Costs costs;
} FunctionCost;

/* A function may appear more than once. A zeroed one is empty. */
typedef struct {
    FunctionCost *items;
    size_t count, capacity;
    SiteCounts sites; /* of the same instructions */
} FunctionCosts;

void function_costs_add(FunctionCosts *list, const FunctionCost *item);
void function_costs_append(FunctionCosts *list, const FunctionCosts *more);
void function_costs_free(FunctionCosts *list);

typedef struct {
    FunctionCosts costs;  /* complete whenever the profile is closed */
    CodeExtent **extents; /* of each entry of `costs` */
    size_t extent_capacity;
    CodeExtent *open; /* the function that is running; while closed, one that holds no address */
    FunctionMap map;
} FunctionProfile;

/* The modules are borrowed. */
FunctionProfile *function_profile_create(const Modules *modules);
void function_profile_destroy(FunctionProfile *profile);

/* Empties a closed profile. */
void function_profile_clear(FunctionProfile *profile);

/* Adds each entry's instructions to its extent's `executed`. */
void function_profile_count_executed(FunctionProfile *profile);

/* Charges the running function. `now` are running totals, from any origin. */
void function_profile_close(FunctionProfile *profile, const Costs *now);

/* Charges the running function, if any, and enters the one that holds `pc`. */
void function_profile_switch(FunctionProfile *profile, uint64_t pc, const Costs *now);

/* The same, from the counters of detailed simulation. */
void function_profile_switch_quickly(FunctionProfile *profile, uint64_t pc,
                                     const Counters *counters, uint64_t instructions,
                                     uint64_t cycles);

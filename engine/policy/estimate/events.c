#include "policy/estimate/events.h"

#include <math.h>

#include "uarch/cache/levels.h"

typedef enum {
    INSTRUCTIONS,
    LOADS,
    STORES,
    PREFETCHES,
    NOPS,
    SYSTEM_CALLS,
    MULTIPLIES,
    FLOAT_ADDS,
    FLOAT_MULTIPLIES,
    FLOAT_DIVIDES,
    BRANCHES,
    TAKEN_BRANCHES,
    WRONG_DIRECTIONS,
    WRONG_TARGETS,
    MISFETCHES,
    L1I_MISSES,
    L1D_MISSES,
    LAST_LEVEL_MISSES, /* these two of a level below the first */
    LAST_LEVEL_WRITEBACKS,
    FETCHES_FROM_MEMORY,
    LOADS_FROM_MEMORY,
    LEADING_LOADS,
    ITLB_MISSES,
    DTLB_MISSES,
    MIDDLE_LEVEL_MISSES,
    SHARED_TLB_MISSES,
    ROW_MISSES,
    COVARIATE_COUNT,
} Covariate;

_Static_assert((int)COVARIATE_COUNT <= (int)SURVEY_EVENTS &&
                   SURVEY_EVENTS + CODE_GROUPS <= SURVEY_COVARIATES,
               "the survey must have room");

Covariates events_of(const WarmCounts *warm_counts, const MachineConfig *config)
{
    const Counters *warmed = &warm_counts->counters;
    CacheCounters last = {0};
    uint64_t middle_misses = 0;
    for (CacheId id = CACHE_L1D; (id = cache_next(config, id)) != CACHE_COUNT;) {
        middle_misses += last.misses;
        last = warmed->caches[id];
    }
    const uint64_t *classes = warmed->classes;
    const BranchCounters *branch = &warmed->branch;
    const uint64_t counts[COVARIATE_COUNT] = {
        [INSTRUCTIONS] = warmed->instructions,
        [LOADS] = classes[CLASS_LOAD],
        [STORES] = classes[CLASS_STORE],
        [PREFETCHES] = classes[CLASS_PREFETCH],
        [NOPS] = classes[CLASS_NOP],
        [SYSTEM_CALLS] = classes[CLASS_SYSTEM],
        [MULTIPLIES] = classes[CLASS_MULTIPLY],
        [FLOAT_ADDS] =
            classes[CLASS_FLOAT_ADD] + classes[CLASS_FLOAT_COMPARE] + classes[CLASS_FLOAT_CONVERT],
        [FLOAT_MULTIPLIES] = classes[CLASS_FLOAT_MULTIPLY],
        [FLOAT_DIVIDES] = classes[CLASS_FLOAT_DIVIDE] + classes[CLASS_FLOAT_ROOT],
        [BRANCHES] = branch->branches,
        [TAKEN_BRANCHES] = branch->taken,
        [WRONG_DIRECTIONS] = branch->misses,
        [WRONG_TARGETS] = branch->indirect_misses + branch->return_misses,
        [MISFETCHES] = branch->target_misses,
        [L1I_MISSES] = warmed->l1i.misses,
        [L1D_MISSES] = warmed->l1d.misses,
        [LAST_LEVEL_MISSES] = last.misses,
        [LAST_LEVEL_WRITEBACKS] = last.writebacks,
        [FETCHES_FROM_MEMORY] = warm_counts->reads.fetches,
        [LOADS_FROM_MEMORY] = warm_counts->reads.loads,
        [LEADING_LOADS] = warm_counts->reads.leading_loads,
        [ITLB_MISSES] = warmed->itlb.misses,
        [DTLB_MISSES] = warmed->dtlb.misses,
        [MIDDLE_LEVEL_MISSES] = middle_misses,
        [SHARED_TLB_MISSES] = warmed->stlb.misses,
        [ROW_MISSES] = warmed->dram.reads + warmed->dram.writes - warmed->dram.row_hits,
    };
    Covariates covariates = {0};
    for (int i = 0; i < COVARIATE_COUNT; i++)
        covariates.at[i] = (double)counts[i];
    for (int i = 0; i < CODE_GROUPS; i++)
        covariates.at[SURVEY_EVENTS + i] = (double)warm_counts->reads.by_group[i];
    return covariates;
}

Covariates events_prices(const MachineConfig *config)
{
    const OperationsConfig *operations = &config->operations;
    const MainMemoryConfig *memory = &config->memory;
    LevelPath path = cache_path(config, SIDE_DATA);
    const CacheConfig *last = &config->levels[path_last(path)];
    double line = last->line;
    double transfer = line / memory->bus_width * memory->transfer_latency;
    double from_memory = memory->latency + transfer;
    double below_l1 = path.depth > 1 ? config->levels[path.levels[1]].latency : from_memory;
    double refill =
        config->branch.penalty + (double)config->core.reorder_buffer / config->core.fetch_width;
    Covariates prices = {{
        [INSTRUCTIONS] = operations->integer.latency,
        [LOADS] = config->l1d.latency,
        [SYSTEM_CALLS] = refill,
        [MULTIPLIES] = operations->multiply.latency,
        [FLOAT_ADDS] = operations->float_add.latency,
        [FLOAT_MULTIPLIES] = operations->float_multiply.latency,
        [FLOAT_DIVIDES] = fmax(operations->float_divide.latency, operations->float_root.latency),
        [WRONG_DIRECTIONS] = refill,
        [WRONG_TARGETS] = refill,
        [MISFETCHES] = config->branch.penalty,
        [L1I_MISSES] = below_l1,
        [L1D_MISSES] = below_l1,
        /* A leading load is also a load from memory and a last-level miss, as a fetch is. */
        [LAST_LEVEL_MISSES] = transfer + from_memory / 4,
        [LAST_LEVEL_WRITEBACKS] = transfer,
        [FETCHES_FROM_MEMORY] = from_memory,
        [LOADS_FROM_MEMORY] = from_memory / 2,
        [LEADING_LOADS] = from_memory,
        [ITLB_MISSES] = config->stlb.entries ? config->stlb.latency : config->itlb.miss_latency,
        [DTLB_MISSES] = config->stlb.entries ? config->stlb.latency : config->dtlb.miss_latency,
        [MIDDLE_LEVEL_MISSES] = last->latency,
        [SHARED_TLB_MISSES] = page_walk_latency(config, SIDE_DATA),
        [ROW_MISSES] = memory->dram.t_rp + memory->dram.t_rcd,
    }};
    for (int i = 0; i < CODE_GROUPS; i++)
        prices.at[SURVEY_EVENTS + i] = prices.at[LOADS_FROM_MEMORY];
    for (int i = 0; i < SURVEY_COVARIATES; i++)
        prices.at[i] = fmax(1, prices.at[i]);
    return prices;
}

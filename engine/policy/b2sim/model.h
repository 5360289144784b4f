/* Gives each visit to a block its cycles: from the pipeline while the block is new, and from the
 * table afterwards. */
#pragma once

#include "policy/b2sim/block_timer.h"
#include "policy/b2sim/table.h"
#include "uarch/cache/levels.h"

typedef struct {
    BlockTimer timer;
    BlockTable table;
    unsigned visits;         /* by block: the most that are timed */
    bool joins_stalls;       /* by block: misses that overlap count as one, */
    uint64_t overlaps_until; /* and a load before this position would */
    uint64_t uncharged;      /* by block: the latencies of the misses of stores and prefetches */
    unsigned path_shift;     /* by path: the bits that each instruction shifts out of `path` */
    uint64_t path;           /* a hash of the latest visits */

    uint64_t stack[STACK_COUNT]; /* the CPI stack of `instructions` */
    uint64_t instructions;       /* all except those that the budget left untimed */
    Costs events;                /* their misses and mispredictions */
    FunctionProfile *function_profile;
    LevelPath caches[SIDE_COUNT], tlbs[SIDE_COUNT];
} Model;

/* Visitors for a walk, whose context is a Model. */
Visitor model_by_block, model_by_path;

/* All that has been charged so far. */
Costs model_costs(const Model *model);

void model_count_miss_flags(Model *model, const MissFlags *miss_flags, uint32_t count);

static inline void model_charge(Model *model, const Walk *walk, const BlockVisit *visit,
                                const Timing *timing)
{
    if (!extent_holds(model->function_profile->open, visit->pc)) {
        Costs now = model_costs(model);
        function_profile_switch(model->function_profile, visit->pc, &now);
    }
    /* A quick test of 16 instructions' flags, which may read past the visit. Most are zero. */
    const MissFlags *miss_flags = walk_miss_flags(walk, visit);
    uint64_t words[4];
    memcpy(words, miss_flags, sizeof words);
    if (words[0] | words[1] | words[2] | words[3] ||
        visit->length > sizeof words / (sizeof *miss_flags))
        model_count_miss_flags(model, miss_flags, visit->length);
    for (int part = 0; part < STACK_COUNT; part++)
        model->stack[part] += timing->stack[part];
    model->instructions += visit->length;
}

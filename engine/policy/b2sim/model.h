/* Gives each visit to a block its cycles: from the pipeline while the block is new, and from the
 * table afterwards. */
#pragma once

#include "policy/b2sim/stopwatch.h"
#include "policy/b2sim/table.h"

typedef struct {
    Stopwatch stopwatch;
    BlockTable table;
    unsigned visits;     /* by block: the most that are timed */
    unsigned path_shift; /* by path: the bits that each instruction pushes out of */
    uint64_t path;       /* this hash of the latest visits */

    uint64_t stack[STACK_COUNT]; /* the cycles of */
    uint64_t instructions;       /* these, which are all but those that the budget left unknown */
} Model;

/* Visitors for a walk, whose context is a Model. */
Visitor model_by_block, model_by_path;

static inline void model_charge(Model *model, const BlockVisit *visit, const Timing *timing)
{
    for (int part = 0; part < STACK_COUNT; part++)
        model->stack[part] += timing->stack[part];
    model->instructions += visit->length;
}

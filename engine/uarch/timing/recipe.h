/* What each instruction asks of one machine's pipeline, looked up by its class and operation. */
#pragma once

#include "isa/instruction.h"
#include "uarch/timing/calendar.h"

typedef enum {
    ROUTE_SIMPLE, /* one cycle on a unit, from two operands: most of any program */
    ROUTE_LOAD,
    ROUTE_BRANCH,
    ROUTE_STORE,
    ROUTE_COMPLEX,  /* longer, not pipelined, or with a third operand */
    ROUTE_PREFETCH, /* a load that nothing waits for */
    ROUTE_NOP,      /* takes room in the window, but never issues */
    ROUTE_SERIAL,   /* dispatches only into an empty window */
} Route;

typedef enum { QUEUE_INTEGER, QUEUE_FLOAT, QUEUE_COUNT, QUEUE_NONE = QUEUE_COUNT } QueueName;

typedef struct {
    uint8_t route, pool, queue;
    bool reads_result;
    uint16_t latency, interval;
} Recipe;

typedef struct {
    Recipe rows[CLASS_COUNT][1 << 8];
} Recipes;

void recipes_init(Recipes *recipes, const MachineConfig *config);

HOT_INLINE const Recipe *recipe_of(const Recipes *recipes, const Instruction *instruction)
{
    return &recipes->rows[instruction->class][instruction->operation];
}

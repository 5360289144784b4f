/* What each instruction asks of one machine's pipeline, looked up by its class and operation. */
#pragma once

#include "isa/instruction.h"
#include "uarch/timing/calendar.h"

/* The rows of each of the instruction table's groups are numbered together. */
#define PLUS_ONE(...) +1 // NOLINT(bugprone-macro-parentheses)
enum {
    FIRST_OPERATE = OP_PREFETCH + 1,
    OPERATE_COUNT = ISA_OPERATES(PLUS_ONE),
    FIRST_CONDITION = FIRST_OPERATE + OPERATE_COUNT ISA_CHECKED_OPERATES(PLUS_ONE),
    CONDITION_COUNT = 2 * (ISA_CONDITIONS(PLUS_ONE)),
    FIRST_LOAD = FIRST_CONDITION + CONDITION_COUNT,
    LOAD_COUNT = ISA_LOADS(PLUS_ONE),
    FIRST_STORE = FIRST_LOAD + LOAD_COUNT,
    STORE_COUNT = ISA_STORES(PLUS_ONE),
};
#undef PLUS_ONE

/* Each of the first four routes keeps to one such group. */
typedef enum {
    ROUTE_SIMPLE, /* an integer operate of one cycle: half of any program */
    ROUTE_LOAD,
    ROUTE_CONDITIONAL,

    ROUTE_STORE,
    ROUTE_JUMP,
    ROUTE_COMPLEX,   /* any other arithmetic */
    ROUTE_IDLE_LOAD, /* a no-op or a prefetch that is timed as a load */
    ROUTE_PREFETCH,  /* a load that nothing waits for */
    ROUTE_NOP,       /* takes room in the window, but never issues */
    ROUTE_SERIAL,    /* dispatches only into an empty window */
} Route;

typedef enum { QUEUE_INTEGER, QUEUE_FLOAT, QUEUE_COUNT, QUEUE_NONE = QUEUE_COUNT } QueueName;

typedef struct {
    uint8_t route, pool, queue;
    bool reads_result;
    uint16_t latency, interval;
} Recipe;

typedef struct {
    Recipe rows[CLASS_COUNT << 8];
} Recipes;

void recipes_init(Recipes *recipes, const MachineConfig *config);

HOT_INLINE const Recipe *recipe_of(const Recipes *recipes, const Instruction *instruction)
{
    return &recipes->rows[instruction->class << 8 | instruction->operation];
}

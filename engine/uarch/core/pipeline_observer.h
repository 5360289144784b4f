/* The stages of each instruction of a detailed simulation, for those who need more than counters.
 * An observed run takes the general loop, so other runs pay nothing. */
#pragma once

#include "isa/instruction.h"
#include "uarch/core/stage_clock.h"

typedef struct {
    const Instruction *instruction;
    uint64_t pc;
    /* Of a right-path branch: where it went, and where fetch went. That is 0 for a branch that was
     * predicted taken with no target known. */
    uint64_t next_pc, predicted_pc;
    Cycle fetch, dispatch; /* on a wrong path, `dispatch` may be too late to happen */
    Cycle leave;           /* its commit, or the cycle in which its wrong path is squashed */
    bool wrong_path;
    bool forwarded;      /* a right-path load that took its value from a store in flight */
    Cycle issue, finish; /* on the right path; `issue` is 0 for a no-op */
} TimedInstruction;

/* It gets every instruction that is fetched, in that order. */
typedef struct {
    void (*observe)(void *context, const TimedInstruction *timed);
    void *context;
} PipelineObserver;

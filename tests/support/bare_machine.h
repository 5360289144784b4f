/* A processor and memory with no operating system, for tests of the instruction set. */
#pragma once

#include "isa/interpreter.h"

/* Low enough for ldah and lda to make any address. Unmapped pages surround both ranges. */
enum {
    BARE_CODE = 0x10000000,
    BARE_CODE_SIZE = 16 << 20,
    BARE_DATA = 0x20000000,
    BARE_DATA_SIZE = 16 << 20,
};

/* What Linux gives a new process: round to nearest, with every trap disabled. */
#define BARE_FPCR UINT64_C(0x680e800000000000)

typedef struct {
    Cpu cpu;
    Memory memory;
    Code *code;
} BareMachine;

void bare_create(BareMachine *machine);
void bare_destroy(BareMachine *machine);

/* Puts a program at BARE_CODE, and the pc there. */
void bare_load(BareMachine *machine, const uint32_t *words, size_t count);

uint64_t *bare_data(const BareMachine *machine);

/* Executes one word as if it were at the pc, without retiring it. */
TrapKind bare_execute(BareMachine *machine, uint32_t word);

Trap bare_interpret(BareMachine *machine, Tracer *tracer, uint64_t limit);

/* Seeded random programs for a BareMachine, with loops, calls and every trap. */
#pragma once

#include <stddef.h>

#include "base/random.h"

enum { MOST_WORDS = 2400, DATA_BYTES = 1 << 15 };

/* Start one as {.random = {seed}}. */
typedef struct {
    Random random;
    uint32_t words[MOST_WORDS + 8];
    size_t count;
} Program;

void random_program_write(Program *program);

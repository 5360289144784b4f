/* Encodes Alpha instruction words from their fields, as the architecture handbook lays them out. */
#pragma once

#include <stdint.h>

static inline uint32_t alpha_memory(unsigned opcode, unsigned ra, unsigned rb, int displacement)
{
    return opcode << 26 | ra << 21 | rb << 16 | ((uint32_t)displacement & 0xffff);
}

/* Integer and floating-point operates; `function` includes any qualifiers. */
static inline uint32_t alpha_operate(unsigned opcode, unsigned function, unsigned ra, unsigned rb,
                                     unsigned rc)
{
    return opcode << 26 | ra << 21 | rb << 16 | function << 5 | rc;
}

static inline uint32_t alpha_literal(unsigned opcode, unsigned function, unsigned ra,
                                     unsigned literal, unsigned rc)
{
    return opcode << 26 | ra << 21 | literal << 13 | 1 << 12 | function << 5 | rc;
}

/* `distance` is in instructions, from the one after the branch. */
static inline uint32_t alpha_branch(unsigned opcode, unsigned ra, int distance)
{
    return opcode << 26 | ra << 21 | ((uint32_t)distance & 0x1fffff);
}

enum {
    ALPHA_LDA = 0x08,
    ALPHA_LDAH = 0x09,
    ALPHA_JUMP = 0x1a,
    ALPHA_LDT = 0x23,
    ALPHA_STT = 0x27,
    ALPHA_LDQ = 0x29,
    ALPHA_STQ = 0x2d,
    ALPHA_BR = 0x30,
    ALPHA_BSR = 0x34,
    ALPHA_BNE = 0x3d,
    ALPHA_CALLSYS = 0x83, /* a whole word */
};

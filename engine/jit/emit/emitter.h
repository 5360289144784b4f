/* The state of one region's translation, and the steps that every instruction's emitter shares.
 *
 * Guest state is exact between instructions. An emitter therefore makes all its checks before it
 * changes anything, and if one fails bails out, leaving that instruction to the interpreter. */
#pragma once

#include "jit/cache.h"
#include "jit/speculation.h"

/* What is known on the way to the current instruction, so as not to check it again. */
typedef struct {
    /* Nonzero if the register is within MEMORY_GUARD of guest memory: the alignment it has. */
    uint8_t alignment[REG_COUNT];
    /* Nonzero if it holds zero or a normal number, which is then a multiple of 2^-bound, and at
     * most 2^bound in magnitude. */
    uint16_t bound[REG_COUNT];
    uint64_t mode_bits;  /* bits of the FPCR that agree with FLOAT_HOST_MODE */
    uint64_t fetched[2]; /* the line and the page of the latest fetch, each plus one */
    struct {
        bool valid;
        uint8_t guest; /* holds a comparison's result, which is true on `condition` */
        Condition condition;
    } flags;
} Facts;

/* What an instruction's emitter has learnt about its result. */
typedef struct {
    uint8_t alignment;
    uint16_t bound;
    bool compared; /* the flags say whether it is true */
    Condition condition;
} ResultFacts;

typedef struct {
    CodeCache *cache;
    Assembler *hot, *cold;
    RegisterMap map;
    const uint8_t *leave;  /* restores the standard map, and returns the exit in EAX */
    const uint8_t *resume; /* switches from the standard map, and jumps to RAX */
    Facts facts;
    uint8_t dropped; /* the assumptions that the rest of the block does not make */

    const Instruction *instruction;
    uint64_t pc;
    unsigned left;       /* instructions of the block from this one on */
    const uint8_t *bail; /* this instruction's way out, once it has one */
    ResultFacts result;
} Emitter;

static inline bool emit_assumes(const Emitter *emitter, unsigned assumption)
{
    return !(emitter->dropped & assumption);
}

/* Where caches and predictors see an address. */
static inline uint64_t emit_placed(const Emitter *emitter, uint64_t address)
{
    return tracer_place(&emitter->cache->frame->tracer, address);
}

/* Cold code that leaves for lack of budget, from the block whose code starts at `block`. */
const uint8_t *emit_budget_exit(Emitter *emitter, const uint8_t *block);

/* Cold code that hands the current instruction to the interpreter. */
const uint8_t *emit_bail(Emitter *emitter);
void emit_bail_if(Emitter *emitter, Condition condition);

/* Jumps on `condition` to the cold code that the caller emits next. Returns where to come back. */
const uint8_t *emit_slow_path(Emitter *emitter, Condition condition);

/* 64 bits in memory, followed by 64 zero bits so that vector instructions can read them too. */
Operand emit_constant(Emitter *emitter, uint64_t value);

/* 64 bits in the frame. Intel's processors fuse a test of those with the jump that follows, as they
 * do not a test of a constant near the code. */
Operand emit_mask(Emitter *emitter, uint64_t value);

/* Where a guest register lives: a host register of its own kind, or its frame slot. */
Operand emit_home(const Emitter *emitter, unsigned guest);

/* The instruction's integer operands. The zero register and a literal are immediates. */
Operand emit_a(const Emitter *emitter);
Operand emit_b(const Emitter *emitter);

/* The operand if it is a register; otherwise `scratch`, loaded with it. */
Gpr emit_in_register(Emitter *emitter, Operand operand, Gpr scratch);

/* The same, except that an operand in memory is left there. */
Operand emit_not_immediate(Emitter *emitter, Operand operand, Gpr scratch);

/* The best register to compute the integer result in: its own, or RAX. */
Gpr emit_result_register(const Emitter *emitter);
void emit_result(Emitter *emitter, Operand value);

/* The XMM register that holds a guest register: its own, or `scratch`, loaded with it. */
int emit_in_vector(Emitter *emitter, unsigned guest, int scratch);

/* Copies a floating-point register's bits to a general register. */
void emit_float_bits(Emitter *emitter, Assembler *out, Gpr to, unsigned guest);

/* The best register to compute the floating-point result in: its own, or XMM0. */
int emit_result_vector(const Emitter *emitter);
void emit_float_result(Emitter *emitter, int vector);
void emit_float_result_from_bits(Emitter *emitter, Gpr bits);

/* A dynamic binary translator. It interprets a block until the block is hot, and then translates
 * the region around it to x86-64. Results, traces included, are exactly the interpreter's. On a
 * host that cannot run translated code it just interprets. */
#pragma once

#include "guest/symbols/function_map.h"
#include "isa/code.h"
#include "isa/tracer.h"
#include "uarch/branch/branch_unit.h"

enum { JIT_USUAL_THRESHOLD = 48, JIT_NEVER = 0 };

typedef struct {
    Code *code;              /* borrowed */
    const TraceShape *shape; /* NULL to record nothing */
    unsigned threshold;      /* how many runs make a block hot, or JIT_NEVER */
    bool only_avx2;          /* lets a test on a host with AVX-512 cover the others too */
    /* With a shape, optionally: a unit whose predictor has parts. Branches then warm it and are
     * counted as they run, and the batch holds only those that have not done so yet. */
    BranchUnit *branches;
    BranchCounters *branch_counts;
    const Layout *layout; /* for the tracer and `branches`, or NULL. It allows no address buffer. */
    FunctionMap *functions; /* unless NULL, each extent counts the instructions that it runs */
} JitSpec;

typedef struct Jit Jit;

Jit *jit_create(const JitSpec *spec);
void jit_destroy(Jit *jit);

/* Runs one batch: at most `limit` instructions, and at least one unless that traps. It stops at
 * any trap. Otherwise it runs all `limit` unless they are too many for one batch. */
Trap jit_run(Jit *jit, Cpu *cpu, const Memory *memory, uint64_t limit);

/* For a guest that is entered again and again, and whose spec has no shape: its registers stay in
 * the translator. jit_run_to runs them until the pc is `stop`, and gives true. It gives false
 * and sets `trap` if an instruction traps first, or `retired` passes `limit`. */
Cpu *jit_registers(Jit *jit);
bool jit_run_to(Jit *jit, const Memory *memory, uint64_t stop, uint64_t limit, Trap *trap);

/* Holds the latest batch, if the spec had a shape. */
Tracer *jit_tracer(Jit *jit);

/* How many instructions have run as translated code. Nothing else shows a test that any did. */
uint64_t jit_translated_instructions(const Jit *jit);

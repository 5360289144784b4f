/* The code cache: every translated region, the ways out of them, and the routines they share. */
#pragma once

#include "guest/symbols/function_map.h"
#include "jit/arena.h"
#include "jit/blocks.h"
#include "jit/frame.h"
#include "jit/registers.h"
#include "uarch/branch/branch_unit.h"

typedef enum {
    EXIT_LOOKUP,    /* an indirect jump missed the jump cache; the frame has the pc */
    EXIT_UNLINKED,  /* a direct branch to code that is not translated */
    EXIT_BUDGET,    /* the block is longer than the instructions left in the batch */
    EXIT_INTERPRET, /* the instruction has done nothing, and is for the interpreter to run */
} ExitKind;

/* Translated code returns the index of one of these. Index 0 is the one EXIT_LOOKUP. */
typedef struct {
    ExitKind kind;
    uint32_t unexecuted; /* instructions from `pc` on that were already taken from the budget */
    uint64_t pc;
    uint8_t *jump;         /* EXIT_UNLINKED: the end of the jump or call to patch */
    const uint8_t *resume; /* EXIT_BUDGET: code that goes on, if the Cpu has not changed since */
    uint32_t also_waiting; /* EXIT_UNLINKED: the previous exit to the same pc, or 0 */
    uint8_t dropped;       /* EXIT_INTERPRET: the assumptions that its code did not make */
} Exit;

/* A host instruction that touches guest memory, and where to go on if it faults. */
typedef struct {
    const uint8_t *instruction, *recovery;
} FaultSite;

typedef enum {
    NOTE_FETCH_LINE,
    NOTE_FETCH_PAGE,
    NOTE_LOADED_LINE,
    NOTE_STORED_LINE,
    NOTE_DATA_PAGE,
    NOTE_KINDS,
} NoteKind;

typedef struct {
    const uint8_t *enter;            /* uint32_t (*)(Frame *, const uint8_t *code) */
    const uint8_t *lookup;           /* jumps to the guest address in RAX */
    const uint8_t *missed;           /* where `lookup` goes when the jump cache has no entry */
    const uint8_t *leave;            /* returns the exit in EAX */
    const uint8_t *note[NOTE_KINDS]; /* records the line in RAX at the site in RCX */
    const uint8_t *place;            /* layout_place, of the address in RAX; RCX is lost */
    const uint8_t *update_btb;
    const uint8_t *software_float;
} Routines;

typedef struct {
    Frame *frame;
    bool tracing, traces_branches;
    const BranchUnit *branches; /* to update in place of recording branches, or NULL */
    FunctionMap *functions;     /* to count instructions in, or NULL */
    Arena arena;
    Routines routines;
    RegisterMap standard;
    BlockTable blocks;
    Exit *exits;
    size_t exit_count, exit_capacity;
    uint32_t paused;          /* the EXIT_BUDGET that ended the latest batch, or 0 */
    uint64_t avoidable_exits; /* the cost of assumptions that have since been dropped */
    FaultSite *fault_sites;   /* in address order */
    size_t fault_site_count, fault_site_capacity;
} CodeCache;

/* Those that return bool fail only when the host refuses executable memory. The frame is borrowed,
 * and its tracer must be set up first when tracing. */
bool cache_create(CodeCache *cache, Frame *frame, bool tracing, const BranchUnit *branches,
                  FunctionMap *functions);
void cache_destroy(CodeCache *cache);
bool cache_flush(CodeCache *cache);
bool cache_flush_keeping_profile(CodeCache *cache, unsigned heat); /* see blocks_forget_code */
bool cache_is_full(const CodeCache *cache);

uint32_t cache_add_exit(CodeCache *cache, Exit exit);
void cache_add_fault_site(CodeCache *cache, FaultSite site);

/* Makes `entry` the code for `pc`, and chains to it the exits that wait for it. The arena must be
 * open. */
bool cache_publish(CodeCache *cache, uint64_t pc, const uint8_t *entry);

/* Where to go on after a fault at a host instruction, or NULL if it is not a fault site. */
const uint8_t *cache_recovery(const CodeCache *cache, const uint8_t *instruction);

/* The trace that functional warming and profilers consume: batches of events that the interpreter
 * and translated code append, and that a model then processes in one tight loop.
 *
 * Accesses pass a hit filter first, which holds the most recently used line of each set. Repeating
 * that line cannot change an LRU cache with the same line size and at least as many sets, so the
 * access is dropped. Where the machine allows, warming is faster still with an address buffer,
 * which has bare addresses and no filter for data. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "guest/memory/memory.h"

/* What an instruction asks of a processor. */
typedef enum {
    CLASS_INTEGER,
    CLASS_MULTIPLY,
    CLASS_LOAD,
    CLASS_STORE,
    CLASS_BRANCH,
    CLASS_FLOAT_ADD,
    CLASS_FLOAT_COMPARE,
    CLASS_FLOAT_CONVERT, /* also moves, sign copies and the FPCR */
    CLASS_FLOAT_MULTIPLY,
    CLASS_FLOAT_DIVIDE,
    CLASS_FLOAT_ROOT,
    CLASS_PREFETCH, /* a load into r31 or f31, other than unop: it never faults */
    CLASS_NOP,      /* unop, an operate into r31 or f31, a barrier or a cache hint */
    CLASS_SYSTEM,   /* a PAL call, or an illegal instruction */
    CLASS_COUNT,
} InstructionClass;

typedef enum {
    BRANCH_CONDITIONAL,
    BRANCH_JUMP,          /* br */
    BRANCH_CALL,          /* bsr */
    BRANCH_INDIRECT_JUMP, /* jmp */
    BRANCH_INDIRECT_CALL, /* jsr */
    BRANCH_RETURN,        /* ret */
    BRANCH_COROUTINE,     /* jsr_coroutine */
} BranchKind;

/* A prefetch counts as a load, where the guest could have read its address. */
typedef enum { ACCESS_LOAD, ACCESS_STORE, ACCESS_FETCH } AccessKind;

/* An event's `site` packs the instruction's address with these fields, so that translated code
 * writes it in one store. */
enum {
    SITE_KIND_SHIFT = 36,  /* 3 bits: a BranchKind or an AccessKind */
    SITE_TAKEN_SHIFT = 40, /* branches */
    SITE_NOTE_SHIFT = 40,  /* accesses */
};

/* An access's note has 16 bits of `left`: the batch's `limit`, less the instructions before this.
 * Above them is its code group, a hash of its PC that a small loop's instructions mostly share. */
enum { NOTE_GROUP_SHIFT = 16, NOTE_BITS = 20, CODE_GROUPS = 1 << (NOTE_BITS - NOTE_GROUP_SHIFT) };

static inline uint64_t code_group(uint64_t pc)
{
    return (pc >> 7) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - NOTE_BITS + NOTE_GROUP_SHIFT);
}

static inline uint64_t access_note(uint64_t pc, uint64_t left)
{
    return code_group(pc) << NOTE_GROUP_SHIFT | left;
}

typedef struct {
    uint64_t site;
    /* A branch's target, taken or not. For an access, the start of its line
     * or page, or the exact address where the filter is off. */
    uint64_t address;
} Event;

static inline uint64_t event_pc(const Event *event)
{
    return event->site & (MEMORY_SIZE - 1);
}

static inline unsigned event_kind(const Event *event)
{
    return event->site >> SITE_KIND_SHIFT & 7;
}

static inline bool event_taken(const Event *event)
{
    return event->site >> SITE_TAKEN_SHIFT & 1;
}

/* It is 0 for any other access. */
static inline uint64_t event_note_of_load(const Event *access)
{
    return access->site >> SITE_NOTE_SHIFT & -(uint64_t)(event_kind(access) == ACCESS_LOAD);
}

typedef enum {
    FILTER_DROP_ALL,
    FILTER_REPEATS,  /* a store still passes if the line was not yet stored to */
    FILTER_PASS_ALL, /* for fetches: all but consecutive ones from one line */
} FilterMode;

typedef struct {
    FilterMode mode;
    unsigned line_bits; /* for a TLB, of a page */
    unsigned set_bits;
} FilterShape;

/* Which events a consumer needs. Instructions are always counted by class. */
typedef struct {
    FilterShape fetch_lines, data_lines, fetch_pages, data_pages;
    /* Flags, of a width that leaves no padding to compare. */
    uint16_t buffered; /* unfiltered data accesses, and fetched lines, go to the address buffer */
    uint16_t unop_touches; /* unop counts as a prefetch */
    uint32_t omits_branches;
} TraceShape;

/* An entry of the address buffer has an address and these flags. One for data also has a note. */
enum { BUFFERED_NOTE_SHIFT = 1, BUFFERED_ADDRESS_SHIFT = BUFFERED_NOTE_SHIFT + NOTE_BITS };
#define BUFFERED_STORE UINT64_C(1)
#define BUFFERED_FETCH (UINT64_C(1) << 63)

/* As event_note_of_load, for an entry of data. */
static inline uint64_t buffered_note_of_load(uint64_t entry)
{
    return entry >> BUFFERED_NOTE_SHIFT & ((1 << NOTE_BITS) - 1) & ((entry & BUFFERED_STORE) - 1);
}

typedef struct {
    uint64_t *start, *end;
} AddressBuffer;

typedef struct {
    Event *start, *end;
} EventList;

/* One batch. Control flow within it is explained by its branches alone: a trap ends the batch. */
typedef struct {
    EventList branches;
    EventList lines; /* fetches and data together in program order, for a shared second level */
    EventList pages; /* likewise, for the TLBs */
    AddressBuffer addresses; /* NULL unless the shape is buffered */
    uint64_t first_pc;
    uint64_t position; /* instructions that the guest retired before this batch */
    uint64_t limit;    /* instructions that the batch was allowed */
    uint64_t instructions;
    uint64_t classes[CLASS_COUNT];
    bool is_log; /* of first touches, which has lines alone */
} Trace;

/* How many instructions the guest retired before the one that made this access. */
static inline uint64_t trace_access_position(const Trace *trace, const Event *access)
{
    return trace->position + trace->limit - (uint16_t)(access->site >> SITE_NOTE_SHIFT);
}

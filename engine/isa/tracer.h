/* Writes a Trace: the filters, and the batch being filled. Translated code does inline what the
 * functions here do, on the same tables, so it and the interpreter can share a batch. */
#pragma once

#include "guest/loader/layout.h"
#include "isa/instruction.h"

enum {
    /* Small enough that a batch's events stay in the host's cache until they are consumed. */
    TRACER_BATCH = 32768,
    /* A filter with fewer sets than its cache is still exact; it only passes more. */
    TRACER_SET_BITS = 12,
};

#define TRACER_NO_LINE UINT64_MAX

typedef struct {
    FilterShape shape;
    uint64_t recent[1 << TRACER_SET_BITS];
} Filter;

/* Storage for the events of one batch. */
typedef struct {
    Event branches[TRACER_BATCH], lines[2 * TRACER_BATCH], pages[2 * TRACER_BATCH];
    uint64_t addresses[2 * TRACER_BATCH];
} TraceStorage;

typedef struct {
    Trace batch;
    const Layout *layout; /* unless NULL, it places lines and the PCs of accesses */
    bool buffered, unop_touches, omits_branches;
    Filter fetch_lines, data_lines, fetch_pages, data_pages;
    uint64_t stored_lines[1 << TRACER_SET_BITS]; /* those of data_lines that were stored to */
    TraceStorage storage;
} Tracer;

void tracer_init(Tracer *tracer, const TraceShape *shape);

/* Empties the hit filters. Needed whenever the consumer's caches have changed by other means. */
void tracer_reset_filters(Tracer *tracer);

/* Starts an empty batch of at most `limit` instructions, itself at most TRACER_BATCH. */
void tracer_begin(Tracer *tracer, uint64_t pc, uint64_t position, uint64_t limit);

static inline uint64_t filter_set(const Filter *filter, uint64_t line)
{
    return line & ((UINT64_C(1) << filter->shape.set_bits) - 1);
}

static inline bool tracer_takes_as_prefetch(const Tracer *tracer, const Instruction *instruction)
{
    return instruction->class == CLASS_PREFETCH ||
           (instruction->operation == OP_UNOP && tracer->unop_touches);
}

static inline bool tracer_wants_data(const Tracer *tracer)
{
    return tracer->buffered || tracer->data_lines.shape.mode != FILTER_DROP_ALL ||
           tracer->data_pages.shape.mode != FILTER_DROP_ALL;
}

static inline uint64_t tracer_place(const Tracer *tracer, uint64_t address)
{
    return tracer->layout ? layout_place(tracer->layout, address) : address;
}

/* The site of an access, made with `left` instructions of the batch to go, its own included. */
static inline uint64_t tracer_access_site(uint64_t pc, AccessKind kind, uint64_t left)
{
    return pc | (uint64_t)kind << SITE_KIND_SHIFT | access_note(pc, left) << SITE_NOTE_SHIFT;
}

static inline uint64_t tracer_branch_site(uint64_t pc, BranchKind kind, bool taken)
{
    return pc | (uint64_t)kind << SITE_KIND_SHIFT | (uint64_t)taken << SITE_TAKEN_SHIFT;
}

/* `position` is the number of instructions retired before the one at `pc`. */
void tracer_note_access(Tracer *tracer, uint64_t position, uint64_t pc, AccessKind kind,
                        uint64_t address);

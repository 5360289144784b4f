/* The host routines that all regions share: entering and leaving translated code, looking up an
 * indirect jump, and recording an access that passed its filter. */
#pragma once

#include "jit/cache.h"

/* Emits them into the open arena, and fills in cache->routines. */
void routines_emit(CodeCache *cache);

/* Leaves the jump cache's scaled index for the guest address in RAX in RCX, and jumps to `missed`
 * unless that entry is the one wanted. */
void routines_emit_probe(Assembler *out, const CodeCache *cache);

/* The filter that a kind of note belongs to. */
const Filter *routines_filter(const Tracer *tracer, NoteKind kind);

/* The frame offset of the table in which a repeat is a hit. */
int32_t routines_filter_table(NoteKind kind);

/* Leaves in `set` the set of the line in RAX. */
void routines_emit_set(Assembler *out, Gpr set, const Filter *filter);

/* Divides a program's code into sections of medium size: subroutines, with their short callees
 * folded in, and the loops of long ones (section 3.1 of the paper). */
#pragma once

#include "policy/expert/call_profile.h"

/* In instructions, not counting those of other sections. */
typedef struct {
    uint64_t lower;   /* a subroutine with fewer a call is folded into its callers */
    uint64_t upper;   /* a subroutine or an iteration with more is split by loops with more */
    uint64_t longest; /* an instance is cut here, wherever it is */
} Grain;

typedef enum {
    SECTION_SUBROUTINE,
    SECTION_RECURSION, /* short subroutines that call each other for long */
    SECTION_LOOP,
} SectionKind;

typedef struct {
    SectionKind kind;
    uint64_t address; /* of the entry, or of the loop's header; an instance may begin there */
    bool chunked;     /* it does so only once the instance before has `lower` instructions */
} Section;

/* Within one subroutine, the code from here to the next span belongs to this section. */
typedef struct {
    uint64_t start;
    size_t section;
} Span;

/* One that is not folded into its callers. */
typedef struct {
    uint64_t entry;
    size_t section;
    Span *spans; /* by address, the first from 0; none unless it is split */
    size_t span_count;
} Subroutine;

typedef struct {
    Grain grain;
    Section *sections;
    size_t section_count, section_capacity;
    Subroutine *subroutines; /* by entry, so the outermost is first */
    size_t subroutine_count;
} Partition;

Partition partition_create(const CallProfile *profile, Grain grain);
void partition_free(Partition *partition);

/* Returns the new section's index. */
size_t partition_add_section(Partition *partition, Section section);

/* NULL for one that is folded. */
const Subroutine *partition_subroutine_at(const Partition *partition, uint64_t entry);

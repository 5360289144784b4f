/* What warming can tell of the lines that come from memory, beyond their number. The loads that
 * miss within one reorder buffer wait together, so it is mostly the first of each such group that
 * costs time: the leading load of Keramidas, Spiliopoulos and Kaxiras (CF 2010). */
#pragma once

#include "uarch/warming/cache_batch.h"

typedef struct {
    uint64_t fetches, loads, leading_loads;
    /* The loads again, by code group. A miss costs far more in a loop that chases pointers. */
    uint64_t by_group[CODE_GROUPS];
} MemoryReads;

enum { MEMORY_READ_COUNTS = sizeof(MemoryReads) / sizeof(uint64_t) };

/* Each count in turn. */
static inline uint64_t *memory_reads_at(MemoryReads *reads, size_t index)
{
    return (uint64_t *)((char *)reads + index * sizeof(uint64_t));
}

/* Zero it, and set `window`. */
typedef struct {
    MemoryReads counts;
    uint64_t window;    /* instructions */
    uint64_t batch_end; /* the position at which the current batch would reach its limit */
    uint64_t next_lead; /* the position from which a load leads */
} ReadTally;

/* `note` is that of a load, and 0 for any other access. It has no branch,
 * since the host could predict none. */
static inline void read_tally_add(ReadTally *tally, uint64_t is_fetch, uint64_t note)
{
    uint64_t position = tally->batch_end - (uint16_t)note;
    uint64_t is_load = note != 0, leads = is_load & (position >= tally->next_lead);
    tally->counts.fetches += is_fetch;
    tally->counts.loads += is_load;
    tally->counts.by_group[note >> NOTE_GROUP_SHIFT] += is_load;
    tally->counts.leading_loads += leads;
    tally->next_lead += (position + tally->window - tally->next_lead) & -leads;
}

/* For what a last cache has sent below. */
static inline void read_tally_requests(ReadTally *tally, const Requests *to_memory)
{
    ReadTally own = *tally;
    for (size_t i = 0; i < to_memory->count; i++)
        read_tally_add(&own, (to_memory->items[i] & REQUEST_SECOND) != 0,
                       to_memory->items[i] >> REQUEST_NOTE_SHIFT);
    *tally = own;
}

/* Many accesses to one level at a time, for functional warming. The result is that of cache_access
 * on each in turn, but hits and misses come too randomly for the host to branch on, so this does
 * not.
 */
#pragma once

#include "isa/trace.h"
#include "uarch/cache/cache.h"

/* A request is the address of a line, plus LINE_DIRTY for a write, plus REQUEST_SECOND for the
 * second of the level's two caches, which is never written. The bits from REQUEST_NOTE_SHIFT up are
 * the caller's, and go below with the fill. */
enum { REQUEST_SECOND = 2, REQUEST_NOTE_SHIFT = 40, BATCH_REQUESTS = 2048 };

typedef struct {
    uint64_t items[BATCH_REQUESTS + 1];
    size_t count;
} Requests;

static inline uint64_t request_without_note(uint64_t request)
{
    return request & ((UINT64_C(1) << REQUEST_NOTE_SHIFT) - 1);
}

/* Takes as many accesses off the front of `events` as can go through every level. `kept` are the
 * bits of each one's kind that its request carries, and its note is its event_note_of_load. */
void requests_take(EventList *events, uint64_t kept, Requests *requests);

typedef struct {
    uint64_t accesses, misses, writebacks;
} BatchCounts;

/* Both caches must have FAST_BATCH, and neither a prefetcher. If the two are one, only the sum of
 * their counts is right. Writes are `stores`, which read the line that they miss, or else
 * write-backs, which do not. `below` must have room for the write-backs and reads that result. */
void cache_serve(Cache *const caches[2], const Requests *requests, bool stores, Requests *below,
                 BatchCounts counts[2]);

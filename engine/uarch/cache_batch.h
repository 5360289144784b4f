/* Many accesses to one level at a time, for the warm gear. The result is that of cache_access on
 * each in turn, but hits and misses come too randomly for the host to branch on, so this does not.
 */
#pragma once

#include "uarch/cache.h"

/* A request is the address of a line, plus LINE_DIRTY for a write, plus REQUEST_SECOND for the
 * second of the level's two caches, which is never written. */
enum { REQUEST_SECOND = 2, BATCH_REQUESTS = 512 };

typedef struct {
    uint64_t items[BATCH_REQUESTS + 1];
    size_t count;
} Requests;

typedef struct {
    uint64_t accesses, misses, writebacks;
} BatchCounts;

/* Neither cache may have a prefetcher. If the two are one, only the sum of their counts is right.
 * Unless NULL, `below` receives the write-backs and the fills in order; there must then be at most
 * half of BATCH_REQUESTS. */
void cache_serve(Cache *const caches[2], const Requests *requests, Requests *below,
                 BatchCounts counts[2]);

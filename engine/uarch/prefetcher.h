/* Prefetchers: they watch a cache's accesses and name the addresses to bring in next. */
#pragma once

#include "uarch/config.h"

typedef struct {
    uint64_t pc, address;
    int64_t stride;
} StrideEntry;

typedef struct {
    PrefetcherKind kind;
    uint32_t degree, line_size, entry_count;
    StrideEntry *entries;
} Prefetcher;

void prefetcher_init(Prefetcher *prefetcher, const CacheConfig *config);
void prefetcher_free(Prefetcher *prefetcher);
void prefetcher_cool(Prefetcher *prefetcher);
void prefetcher_copy_state(Prefetcher *prefetcher, const Prefetcher *source);

/* Sees one access, and returns the step from its address to each of the next `degree` addresses
 * to prefetch, or 0. `new_line` is true for a miss and for the first use of a prefetched line. */
int64_t prefetcher_observe(Prefetcher *prefetcher, uint64_t pc, uint64_t address, bool new_line);

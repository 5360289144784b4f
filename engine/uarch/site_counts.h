/* Mispredictions and misses by the address of their instruction. A zeroed SiteCounts is empty. */
#pragma once

#include "base/key_index.h"

/* A branch or a load. They are real numbers, so that samples can be weighted. */
typedef struct {
    uint64_t pc;
    double mispredictions;
    double misses, miss_cycles; /* in the first-level cache, and their latencies */
} Site;

typedef struct {
    Site *items; /* in the order in which they were first seen */
    size_t count, capacity;
    KeyIndex index;
} SiteCounts;

/* The entry is made if need be, and stays where it is until the next call. */
Site *site_counts_at(SiteCounts *sites, uint64_t pc);

void site_counts_add(SiteCounts *sum, double weight, const SiteCounts *more);
void site_counts_free(SiteCounts *sites);

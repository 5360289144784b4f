/* Four-way LRU caches as large as a machine's lower data caches. No hit filter of warming, nor that
 * of the log, changes their misses. So those can be counted over a whole run in any of these modes,
 * and serve as covariates for the machine's own. */
#pragma once

#include "uarch/cache/levels.h"
#include "uarch/warming/memory_reads.h"

enum { REFERENCE_CACHES = MOST_DEPTH - 1 };

/* Running totals. Those of levels that the machine lacks stay zero. */
typedef struct {
    uint64_t misses[REFERENCE_CACHES];
    MemoryReads reads; /* among the last level's */
} ReferenceCacheCounts;

typedef struct ReferenceCaches ReferenceCaches;

ReferenceCaches *reference_caches_create(const MachineConfig *config);
void reference_caches_destroy(ReferenceCaches *caches);

/* For a batch of warming, or of the log. */
void reference_caches_run(ReferenceCaches *caches, const Trace *batch);

ReferenceCacheCounts reference_caches_counts(const ReferenceCaches *caches);

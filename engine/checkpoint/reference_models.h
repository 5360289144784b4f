/* Reference models: fixed caches, TLBs and predictors that are simulated over the whole region
 * while a library is built. Their counts are known exactly, for each unit and in total, and
 * correlate with those of any machine. So they replace functional warming's counts as the
 * covariates of auto's regression. */
#pragma once

#include "store/record.h"
#include "uarch/config.h"
#include "uarch/counters.h"
#include "uarch/warming/memory_reads.h"

enum { REFERENCE_LINE_BITS = 5, REFERENCE_PAGE_BITS = 12, REFERENCE_LEVELS = 12 };

typedef struct {
    uint64_t data, fetches, writebacks;
    uint64_t loads, leading_loads; /* among the data; see uarch/warming/memory_reads.h */
} ReferenceMisses;

/* Like Counters, it holds nothing but uint64_t. */
typedef struct {
    uint64_t classes[CLASS_COUNT];
    BranchCounters branch;
    uint64_t bimodal_misses;
    ReferenceMisses levels[REFERENCE_LEVELS];
} ReferenceCounts;

typedef struct ReferenceModels ReferenceModels;

ReferenceModels *reference_models_create(void);
void reference_models_destroy(ReferenceModels *models);

/* Each batch must have this shape, and go to both functions, which may run concurrently. The second
 * has the TLBs and predictors, and counts instructions. */
TraceShape reference_models_trace_shape(void);
void reference_models_feed_caches(ReferenceModels *models, const Trace *trace);
void reference_models_feed_rest(ReferenceModels *models, const Trace *trace);

/* The counts so far. */
ReferenceCounts reference_models_read(const ReferenceModels *models);

/* Writes after - before. */
void reference_counts_put(Buffer *record, const ReferenceCounts *before,
                          const ReferenceCounts *after);

/* Marks the reader as broken unless the counts are possible for that many instructions. */
ReferenceCounts reference_counts_get(RecordReader *reader, uint64_t instructions);

/* Approximates what functional warming would count on a machine, from the most similar reference
 * models. Instructions, their classes and the branches' outcomes are exact. */
Counters reference_counts_for(const ReferenceCounts *totals, const MachineConfig *config);
MemoryReads reference_reads_for(const ReferenceCounts *totals, const MachineConfig *config);

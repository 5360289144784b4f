/* A timeline sorted into strata, one for each section: its instances, which of them are chosen, and
 * what was measured of those. */
#pragma once

#include "policy/expert/timeline.h"
#include "stats/ratio.h"
#include "uarch/counters.h"

typedef struct {
    uint64_t size;
    uint32_t segments;
    bool chosen;
} Instance;

typedef struct {
    size_t instance;
    uint64_t start;
    Counters counters; /* of all its segments */
} Measurement;

typedef struct {
    Instance *instances;
    size_t count, capacity;
    uint64_t instructions;
    bool pruned;
    double variation; /* the paper's V; NAN while it is not known */
    Measurement *measurements;
    size_t measured, measurement_capacity;
} Stratum;

typedef struct {
    const Timeline *timeline; /* borrowed */
    Stratum *strata;
    size_t count;
    uint64_t instructions, pruned_instructions;
} Population;

Population population_create(const Timeline *timeline, size_t section_count);
void population_free(Population *population);

/* The strata by falling weight. The caller frees the list. */
Stratum **population_by_weight(const Population *population);

/* Prunes the lightest sections, while together they stay within `share` of the instructions. */
void population_prune(Population *population, double share);

/* Adds what was measured of a segment that began at `start`. Segments come in order. */
void population_record(Population *population, const Segment *segment, uint64_t start,
                       const Counters *measured);

/* Estimated from the measurements. */
RatioEstimate stratum_cpi(const Stratum *stratum);

/* The measurements' largest coefficient of variation, over CPI, L1D hit rate, basic block size,
 * share of memory references and prediction rate. NAN with fewer than two. */
double stratum_measured_variation(const Stratum *stratum);

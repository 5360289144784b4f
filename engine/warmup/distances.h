/* A histogram of distances in instructions. Small ones are exact; others share a bucket with those
 * less than an eighth longer, and count as its longest. A zeroed Distances is empty. */
#pragma once

#include "store/record.h"

enum {
    DISTANCE_STEP_BITS = 3,
    DISTANCE_STEPS = 1 << DISTANCE_STEP_BITS, /* buckets for each doubling */
    DISTANCE_BUCKETS = DISTANCE_STEPS * (64 - DISTANCE_STEP_BITS + 1),
};

typedef struct {
    uint64_t counts[DISTANCE_BUCKETS];
} Distances;

static inline unsigned distance_bucket(uint64_t distance)
{
    unsigned shift = 63 - DISTANCE_STEP_BITS - __builtin_clzll(distance | DISTANCE_STEPS);
    return shift * DISTANCE_STEPS + (unsigned)(distance >> shift);
}

uint64_t distance_shortest_in(unsigned bucket);

void distances_add(Distances *total, const Distances *part);
uint64_t distances_total(const Distances *distances);

/* The least distance within which `count` of them lie, or all if there are fewer. */
uint64_t distances_holding(const Distances *distances, uint64_t count);

/* The least distance within which the share `share` of them lies; 0 if there are none. */
uint64_t distances_percentile(const Distances *distances, double share);

void distances_write(const Distances *distances, Buffer *record);
void distances_read(Distances *distances, RecordReader *reader);

#include "warmup/distances.h"

#include <math.h>

uint64_t distance_shortest_in(unsigned bucket)
{
    if (bucket < DISTANCE_STEPS)
        return bucket;
    return (uint64_t)(DISTANCE_STEPS + bucket % DISTANCE_STEPS) << (bucket / DISTANCE_STEPS - 1);
}

void distances_add(Distances *total, const Distances *part)
{
    for (unsigned bucket = 0; bucket < DISTANCE_BUCKETS; bucket++)
        total->counts[bucket] += part->counts[bucket];
}

uint64_t distances_total(const Distances *distances)
{
    uint64_t total = 0;
    for (unsigned bucket = 0; bucket < DISTANCE_BUCKETS; bucket++)
        total += distances->counts[bucket];
    return total;
}

uint64_t distances_holding(const Distances *distances, uint64_t count)
{
    uint64_t held = 0, reach = 0;
    for (unsigned bucket = 0; bucket < DISTANCE_BUCKETS && held < count; bucket++) {
        held += distances->counts[bucket];
        if (distances->counts[bucket])
            reach = distance_shortest_in(bucket + 1) - 1;
    }
    return reach;
}

uint64_t distances_percentile(const Distances *distances, double share)
{
    /* A share such as 0.95 is not exact in binary, and 95% of 100 must not come out as 96. */
    double count = share * (double)distances_total(distances) * (1 - 0x1p-50);
    return distances_holding(distances, (uint64_t)ceil(count));
}

/* Pairs of count and bucket, up to a count of 0. */
void distances_write(const Distances *distances, Buffer *record)
{
    for (unsigned bucket = 0; bucket < DISTANCE_BUCKETS; bucket++) {
        if (distances->counts[bucket]) {
            record_put_count(record, distances->counts[bucket]);
            record_put_count(record, bucket);
        }
    }
    record_put_count(record, 0);
}

void distances_read(Distances *distances, RecordReader *reader)
{
    *distances = (Distances){0};
    for (uint64_t count; (count = record_count(reader));)
        distances->counts[record_count(reader) % DISTANCE_BUCKETS] = count;
}

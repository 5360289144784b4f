#include "policy/samples.h"

#include <string.h>

#include "base/alloc.h"

static void append(Samples *samples, Sample sample)
{
    samples->items =
        alloc_grow(samples->items, &samples->capacity, samples->count + 1, sizeof sample);
    samples->items[samples->count++] = sample;
}

void samples_add(Samples *samples, uint64_t start, double weight, const Counters *measured)
{
    append(samples, (Sample){start, measured->instructions, measured->cycles, weight});
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        samples->totals[i] += weight * (double)counters_at(measured, i);
}

void samples_free(Samples *samples)
{
    free(samples->items);
    *samples = (Samples){0};
}

/* A total order, so that every host's qsort gives the same one. */
static int compare_samples(const void *left, const void *right)
{
    const Sample *a = left;
    const Sample *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->cycles != b->cycles)
        return a->cycles < b->cycles ? -1 : 1;
    return (a->weight > b->weight) - (a->weight < b->weight);
}

void samples_pool(Samples *samples, Samples *more)
{
    for (size_t i = 0; i < more->count; i++)
        append(samples, more->items[i]);
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        samples->totals[i] += more->totals[i];
    if (samples->count)
        qsort(samples->items, samples->count, sizeof(Sample), compare_samples);
    samples_free(more);
}

void samples_join_pairs(Samples *samples)
{
    for (size_t i = 0; i < samples->count; i++) {
        Sample *joined = &samples->items[i / 2];
        if (i % 2 == 0) {
            *joined = samples->items[i];
        } else {
            joined->instructions += samples->items[i].instructions;
            joined->cycles += samples->items[i].cycles;
        }
    }
    samples->count = (samples->count + 1) / 2;
}

RatioEstimate samples_cpi(const Samples *samples)
{
    Observation *observations = alloc_zeroed(samples->count, sizeof *observations);
    for (size_t i = 0; i < samples->count; i++) {
        const Sample *sample = &samples->items[i];
        observations[i] =
            (Observation){(double)sample->cycles, (double)sample->instructions, sample->weight};
    }
    RatioEstimate estimate = ratio_estimate(observations, samples->count);
    free(observations);
    return estimate;
}

Counters samples_extrapolate(const Samples *samples, uint64_t instructions)
{
    double sampled = samples->totals[offsetof(Counters, instructions) / sizeof(uint64_t)];
    double scale = sampled ? (double)instructions / sampled : 0;
    uint64_t scaled[COUNTER_COUNT];
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        scaled[i] = (uint64_t)(samples->totals[i] * scale + 0.5);
    Counters counters;
    memcpy(&counters, scaled, sizeof counters);
    return counters;
}

static uint64_t excess(uint64_t a, uint64_t b)
{
    return a > b ? a - b : 0;
}

/* A miss on the wrong path either adds to the misses that warming counts, or only fetches early a
 * line that the right path would have missed. So the true count lies between those two cases, and
 * the samples' own estimate, however noisy, is held to that range. Returns the misses added. */
static uint64_t complete_cache(CacheCounters *cache, const CacheCounters *estimated,
                               uint64_t unseen_accesses)
{
    uint64_t unseen_misses = excess(estimated->wrong_path_misses, cache->wrong_path_misses);
    uint64_t added = excess(estimated->misses, cache->misses);
    if (added > unseen_misses)
        added = unseen_misses;
    cache->misses += added;
    cache->wrong_path_misses += unseen_misses;
    if (cache->accesses)
        cache->accesses += unseen_accesses;
    return added;
}

Counters samples_complete(const Samples *samples, const Counters *counted)
{
    Counters estimated = samples_extrapolate(samples, counted->instructions);
    Counters whole = *counted;
    whole.cycles = estimated.cycles;
    whole.wrong_path = estimated.wrong_path;
    memcpy(whole.stack, estimated.stack, sizeof whole.stack);

    uint64_t fetches = excess(estimated.wrong_path.fetched, counted->wrong_path.fetched);
    uint64_t loads = excess(estimated.wrong_path.loads, counted->wrong_path.loads);
    complete_cache(&whole.itlb, &estimated.itlb, fetches);
    complete_cache(&whole.dtlb, &estimated.dtlb, loads);
    uint64_t first_level_misses = complete_cache(&whole.l1i, &estimated.l1i, fetches) +
                                  complete_cache(&whole.l1d, &estimated.l1d, loads);
    complete_cache(&whole.l2, &estimated.l2, first_level_misses);
    return whole;
}

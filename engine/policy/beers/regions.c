#include "policy/beers/regions.h"

#include <string.h>

#include "base/alloc.h"

static void make_room(VisitClock *clock, size_t blocks)
{
    size_t had = clock->capacity;
    if (blocks <= had)
        return;
    clock->last_visits = alloc_grow(clock->last_visits, &clock->capacity, blocks, sizeof(uint64_t));
    memset(clock->last_visits + had, 0, (clock->capacity - had) * sizeof(uint64_t));
}

/* Returns the visit's reuse distance, which for a first visit is clock->now. */
static inline uint64_t note_visit(VisitClock *clock, size_t block)
{
    uint64_t distance = ++clock->now - clock->last_visits[block];
    clock->last_visits[block] = clock->now;
    return distance;
}

void reuse_histogram_add(void *context, Visits visits)
{
    ReuseHistogram *histogram = context;
    make_room(&histogram->clock, visits.blocks);
    VisitClock clock = histogram->clock; /* a copy stays in registers */
    for (size_t i = 0; i < visits.count; i++) {
        uint64_t distance = note_visit(&clock, visits.items[i].block);
        histogram->distances.counts[distance_bucket(distance)] += distance != clock.now;
    }
    histogram->clock = clock;
}

void reuse_histogram_free(ReuseHistogram *histogram)
{
    free(histogram->clock.last_visits);
    histogram->clock = (VisitClock){0};
}

static Visits part_of(Visits visits, size_t first, size_t end)
{
    return (Visits){visits.items + first, end - first, visits.blocks};
}

void region_finder_add(void *context, Visits visits)
{
    RegionFinder *finder = context;
    make_room(&finder->clock, visits.blocks);
    VisitClock clock = finder->clock; /* copies stay in registers */
    uint64_t instructions = finder->open_instructions;
    size_t first = 0;
    for (size_t i = 0; i < visits.count; i++) {
        uint64_t distance = note_visit(&clock, visits.items[i].block);
        bool outside_pool = distance > finder->threshold;
        if (outside_pool && clock.now - finder->began > finder->threshold &&
            instructions >= finder->least_instructions) {
            block_vector_add(&finder->open, part_of(visits, first, i));
            block_vector_close(&finder->open, &finder->regions);
            first = i;
            finder->began = clock.now;
            instructions = 0;
        }
        instructions += visits.items[i].instructions;
    }
    block_vector_add(&finder->open, part_of(visits, first, visits.count));
    finder->clock = clock;
    finder->open_instructions = instructions;
}

void region_finder_finish(RegionFinder *finder)
{
    block_vector_close(&finder->open, &finder->regions);
    block_vector_free(&finder->open);
    free(finder->clock.last_visits);
    finder->clock = (VisitClock){0};
}

#include "uarch/site_counts.h"

#include "base/alloc.h"

Site *site_counts_at(SiteCounts *sites, uint64_t pc)
{
    size_t number = key_index_number(&sites->index, pc);
    if (number == sites->count) {
        sites->items = alloc_grow(sites->items, &sites->capacity, number + 1, sizeof(Site));
        sites->items[sites->count++] = (Site){.pc = pc};
    }
    return &sites->items[number];
}

void site_counts_add(SiteCounts *sum, double weight, const SiteCounts *more)
{
    for (size_t i = 0; i < more->count; i++) {
        const Site *part = &more->items[i];
        Site *site = site_counts_at(sum, part->pc);
        site->mispredictions += weight * part->mispredictions;
        site->misses += weight * part->misses;
        site->miss_cycles += weight * part->miss_cycles;
    }
}

void site_counts_free(SiteCounts *sites)
{
    free(sites->items);
    key_index_free(&sites->index);
    *sites = (SiteCounts){0};
}

#include "uarch/prefetcher.h"

#include <string.h>

#include "base/alloc.h"

void prefetcher_init(Prefetcher *prefetcher, const CacheConfig *config)
{
    PrefetcherKind kind = config->size ? config->prefetcher : PREFETCH_NONE;
    uint32_t entry_count = kind == PREFETCH_STRIDE ? config->prefetch_entries : 1;
    *prefetcher = (Prefetcher){kind, config->prefetch_degree, config->line, entry_count,
                               alloc_zeroed(entry_count, sizeof(StrideEntry))};
}

void prefetcher_free(Prefetcher *prefetcher)
{
    free(prefetcher->entries);
}

void prefetcher_cool(Prefetcher *prefetcher)
{
    memset(prefetcher->entries, 0, prefetcher->entry_count * sizeof(StrideEntry));
}

void prefetcher_copy_state(Prefetcher *prefetcher, const Prefetcher *source)
{
    memcpy(prefetcher->entries, source->entries, prefetcher->entry_count * sizeof(StrideEntry));
}

/* A stride shorter than a line is widened to one, so that each prefetch names a new line. */
static int64_t observe_stride(Prefetcher *prefetcher, uint64_t pc, uint64_t address)
{
    StrideEntry *entry = &prefetcher->entries[pc >> 2 & (prefetcher->entry_count - 1)];
    int64_t stride = entry->pc == pc ? (int64_t)(address - entry->address) : 0;
    bool steady = stride != 0 && stride == entry->stride;
    *entry = (StrideEntry){pc, address, stride};
    if (!steady)
        return 0;
    int64_t line = prefetcher->line_size;
    if (llabs(stride) >= line)
        return stride;
    return stride < 0 ? -line : line;
}

int64_t prefetcher_observe(Prefetcher *prefetcher, uint64_t pc, uint64_t address, bool new_line)
{
    switch (prefetcher->kind) {
    case PREFETCH_NEXT_LINE:
        return new_line ? prefetcher->line_size : 0;
    case PREFETCH_STRIDE:
        return observe_stride(prefetcher, pc, address);
    default:
        return 0;
    }
}

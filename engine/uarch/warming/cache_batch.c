#include "uarch/warming/cache_batch.h"

#if defined(__x86_64__)
#include <immintrin.h>
#define FAST_HOST __attribute__((target("avx2,bmi,bmi2")))
#define HOST_IS_FAST (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
#else
#define FAST_HOST
#define HOST_IS_FAST true
#endif

#define INLINE static inline __attribute__((always_inline))

/* A cache's constants, and its counts in three fields of one word. Its size is a power of two. */
typedef struct {
    uint64_t *entries;
    uint64_t line_bits, line_mask, set_mask;
    uint64_t lru_ways; /* 0 if it needs cache_access */
    uint64_t tally;
    Cache *cache;
    uint64_t unread; /* LINE_DIRTY if a write that misses reads nothing */
} BatchCache;

enum { TALLY_MISS = 16, TALLY_WRITEBACK = 32 };

typedef struct {
    uint64_t missed; /* 0 or 1 */
    uint64_t entry;  /* as in CacheLookup */
} BatchLookup;

INLINE uint64_t differs(uint64_t entry, uint64_t tag)
{
    return (entry ^ tag) > LINE_FLAGS;
}

/* The entry that goes first in its set. `wanted` is the tag with the request's dirty bit. */
INLINE uint64_t newest(uint64_t wanted, BatchLookup lookup)
{
    return wanted | (lookup.entry & (lookup.missed ^ LINE_DIRTY));
}

INLINE BatchLookup access_one_way(uint64_t *set, uint64_t wanted)
{
    BatchLookup lookup = {differs(set[0], wanted), set[0]};
    set[0] = newest(wanted, lookup);
    return lookup;
}

INLINE BatchLookup access_two_ways(uint64_t *set, uint64_t wanted)
{
    uint64_t first = set[0], second = set[1];
    uint64_t swap = (first ^ second) & -differs(first, wanted);
    BatchLookup lookup = {differs(first ^ swap, wanted), first ^ swap};
    set[0] = newest(wanted, lookup);
    set[1] = second ^ swap;
    return lookup;
}

INLINE BatchLookup access_generally(const BatchCache *batch, uint64_t request)
{
    CacheLookup found = cache_access(
        batch->cache, (Access){.address = request_without_note(request)}, request & LINE_DIRTY);
    return (BatchLookup){!found.hit, found.entry};
}

#if defined(__x86_64__)
/* A set is one vector: compare it with the tag, and permute the way that is found to the front. */
FAST_HOST INLINE BatchLookup access_four_ways(uint64_t *set, uint64_t wanted)
{
    static const _Alignas(32) int32_t to_front[4][8] = {{0, 1, 2, 3, 4, 5, 6, 7},
                                                        {2, 3, 0, 1, 4, 5, 6, 7},
                                                        {4, 5, 0, 1, 2, 3, 6, 7},
                                                        {6, 7, 0, 1, 2, 3, 4, 5}};
    __m256i entries = _mm256_loadu_si256((const __m256i *)set);
    __m256i distance = _mm256_xor_si256(entries, _mm256_set1_epi64x((long long)wanted));
    __m256i same =
        _mm256_cmpeq_epi64(_mm256_srli_epi64(distance, LINE_FLAG_BITS), _mm256_setzero_si256());
    unsigned found = (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(same));
    uint64_t way = _tzcnt_u64(found | 8);

    BatchLookup lookup = {found == 0, set[way]};
    entries =
        _mm256_permutevar8x32_epi32(entries, _mm256_load_si256((const __m256i *)to_front[way]));
    __m128i front = _mm_cvtsi64_si128((long long)newest(wanted, lookup));
    _mm256_storeu_si256((__m256i *)set,
                        _mm256_blend_epi32(entries, _mm256_castsi128_si256(front), 3));
    return lookup;
}
#endif

FAST_HOST INLINE BatchLookup access_branchless(const BatchCache *batch, uint64_t request)
{
    uint64_t set = request >> batch->line_bits & batch->set_mask;
    uint64_t wanted = (request_without_note(request) | batch->line_mask) << LINE_FLAG_BITS |
                      (request & LINE_DIRTY);
#if defined(__x86_64__)
    if (batch->lru_ways == 4)
        return access_four_ways(batch->entries + 4 * set, wanted);
#endif
    if (batch->lru_ways == 2)
        return access_two_ways(batch->entries + 2 * set, wanted);
    if (batch->lru_ways == 1)
        return access_one_way(batch->entries + set, wanted);
    return access_generally(batch, request);
}

/* Counts an lookup, and returns the new end of the requests that go below. Both are written
 * whether or not they are kept. */
INLINE uint64_t *account(BatchCache *batch, uint64_t request, BatchLookup lookup, uint64_t *below)
{
    uint64_t wrote_back = lookup.missed & lookup.entry;
    batch->tally +=
        (wrote_back << (TALLY_WRITEBACK - TALLY_MISS) | lookup.missed) << TALLY_MISS | 1;
    below[0] = (lookup.entry >> LINE_FLAG_BITS) - batch->line_mask + LINE_DIRTY;
    below[wrote_back] = request & ~(uint64_t)LINE_DIRTY;
    return below + wrote_back + (lookup.missed & ~(request & batch->unread));
}

INLINE BatchCache *cache_for(BatchCache *pair, uint64_t request)
{
    return &pair[(request & REQUEST_SECOND) / REQUEST_SECOND];
}

FAST_HOST static uint64_t *serve_branchless(BatchCache *pair, const Requests *requests,
                                            uint64_t *below)
{
    for (const uint64_t *item = requests->items, *end = item + requests->count; item < end;
         item++) {
        uint64_t request = *item;
        BatchCache *batch = cache_for(pair, request);
        below = account(batch, request, access_branchless(batch, request), below);
    }
    return below;
}

/* The usual second level: one cache, whose constants and counts can then stay in registers. */
FAST_HOST static uint64_t *serve_shared(BatchCache *batch, const Requests *requests,
                                        uint64_t *below)
{
    BatchCache own = *batch;
    for (const uint64_t *item = requests->items, *end = item + requests->count; item < end;
         item++) {
        uint64_t request = *item;
        below = account(&own, request, access_branchless(&own, request), below);
    }
    batch->tally = own.tally;
    return below;
}

static uint64_t *serve_generally(BatchCache *pair, const Requests *requests, uint64_t *below)
{
    for (size_t i = 0; i < requests->count; i++) {
        BatchCache *batch = cache_for(pair, requests->items[i]);
        below =
            account(batch, requests->items[i], access_generally(batch, requests->items[i]), below);
    }
    return below;
}

void requests_take(EventList *events, uint64_t kept, Requests *requests)
{
    _Static_assert((int)ACCESS_STORE == LINE_DIRTY && (int)ACCESS_FETCH == REQUEST_SECOND,
                   "an access's kind is its request's low bits");
    size_t count = (size_t)(events->end - events->start);
    requests->count = count = count < BATCH_REQUESTS / 8 ? count : BATCH_REQUESTS / 8;
    const Event *start = events->start;
    for (size_t i = 0; i < count; i++)
        requests->items[i] = start[i].address | (event_kind(&start[i]) & kept) |
                             event_note_of_load(&start[i]) << REQUEST_NOTE_SHIFT;
    events->start += count;
}

static BatchCache batch_cache_of(Cache *cache, bool stores)
{
    return (BatchCache){.entries = cache->entries,
                        .line_bits = cache->line_bits,
                        .line_mask = cache->line_mask,
                        .set_mask = cache->set_mask,
                        .lru_ways = cache->fast_paths & FAST_RECENCY_ORDER ? cache->ways : 0,
                        .cache = cache,
                        .unread = stores ? 0 : LINE_DIRTY};
}

void cache_serve(Cache *const caches[2], const Requests *requests, bool stores, Requests *below,
                 BatchCounts counts[2])
{
    BatchCache pair[2] = {batch_cache_of(caches[0], stores), batch_cache_of(caches[1], stores)};
    uint64_t *end = below->items;
    if (!HOST_IS_FAST)
        end = serve_generally(pair, requests, end);
    else if (caches[0] == caches[1])
        end = serve_shared(&pair[0], requests, end);
    else
        end = serve_branchless(pair, requests, end);
    below->count = (size_t)(end - below->items);
    for (size_t i = 0; i < 2; i++) {
        uint64_t tally = pair[i].tally;
        counts[i] = (BatchCounts){(uint16_t)tally, (uint16_t)(tally >> TALLY_MISS),
                                  tally >> TALLY_WRITEBACK};
    }
}

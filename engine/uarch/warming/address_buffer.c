/* Serves a buffer of unfiltered addresses: the innermost loop of warming for small data caches. */
#include "base/counts.h"
#include "uarch/hot.h"
#include "uarch/warming/cache_warming.h"

typedef struct {
    CacheWarming *warming;
    Requests below; /* what the first level has yet to ask of the second */
} Consumer;

static void serve_below(Consumer *consumer)
{
    cache_warming_serve_below(consumer->warming, &consumer->below);
    consumer->below.count = 0;
}

/* How far to shift a word for its line. One that holds all of memory leaves only BUFFERED_FETCH. */
static uint64_t shift_for(const Cache *cache)
{
    return smaller(BUFFERED_ADDRESS_SHIFT + cache->line_bits, 63);
}

/* The write-back is queued whether or not there is one, as the host cannot predict that. */
HOT_INLINE void pass_down(Consumer *consumer, Side *side, CacheLookup lookup, uint64_t request)
{
    if (lookup.hit)
        return;
    uint64_t wrote_back = lookup.entry & LINE_DIRTY;
    side->l1_counts->misses++;
    side->l1_counts->writebacks += wrote_back;
    uint64_t *end = &consumer->below.items[consumer->below.count];
    end[0] = cache_entry_address(&side->l1->cache, lookup.entry) | LINE_DIRTY;
    end[wrote_back] = request;
    consumer->below.count += 1 + wrote_back;
    if (RARELY(consumer->below.count >= MOST_READS_BELOW))
        serve_below(consumer);
}

/* For a word that the index of lines lacks, as it does every fetch. Returns whether it is data.
 */
__attribute__((noinline)) static bool find_line(Consumer *consumer, uint64_t word)
{
    Side *sides = consumer->warming->hierarchy->sides;
    uint64_t address = (word & ~BUFFERED_FETCH) >> BUFFERED_ADDRESS_SHIFT;
    if (word & BUFFERED_FETCH) {
        pass_down(consumer, &sides[SIDE_FETCH],
                  cache_access(&sides[SIDE_FETCH].l1->cache, (Access){.address = address}, 0),
                  address | REQUEST_SECOND);
        return false;
    }
    const Cache *l1 = &sides[SIDE_DATA].l1->cache;
    pass_down(consumer, &sides[SIDE_DATA],
              stamped_cache_find(&consumer->warming->stamped_lines, address >> l1->line_bits),
              (address & ~l1->line_mask) | buffered_note_of_load(word) << REQUEST_NOTE_SHIFT);
    return true;
}

__attribute__((noinline)) static void find_page(CacheWarming *warming, uint64_t page)
{
    warming->hierarchy->sides[SIDE_DATA].tlb->counts->misses +=
        !stamped_cache_find(&warming->stamped_pages, page).hit;
}

HOT_INLINE void consume(Consumer *consumer, AddressBuffer buffer)
{
    CacheWarming *warming = consumer->warming;
    const StampedCache lines = warming->stamped_lines, pages = warming->stamped_pages;
    const uint64_t line_shift = shift_for(lines.cache), page_shift = shift_for(pages.cache);
    uint64_t now = larger(lines.now, pages.now);
    for (const uint64_t *next = buffer.start; next < buffer.end; next++) {
        uint64_t word = *next, line = word >> line_shift, page = word >> page_shift;
        const LineIndex *entry = &lines.index[line & lines.index_mask];
        if (RARELY(entry->line != line) && !find_line(consumer, word))
            continue;
        lines.stamps[entry->stamps + (word & BUFFERED_STORE)] = ++now;
        entry = &pages.index[page & pages.index_mask];
        if (RARELY(entry->line != page))
            find_page(warming, page);
        pages.stamps[entry->stamps] = now;
    }
    warming->stamped_lines.now = warming->stamped_pages.now = now;
}

FOR_FAST_HOSTS static void consume_quickly(Consumer *consumer, AddressBuffer buffer)
{
    consume(consumer, buffer);
}

void cache_warming_serve_buffer(CacheWarming *warming, AddressBuffer buffer)
{
    Side *data = &warming->hierarchy->sides[SIDE_DATA];
    stamped_cache_load(&warming->stamped_lines, &data->l1->cache);
    stamped_cache_load(&warming->stamped_pages, &data->tlb->cache);
    Consumer consumer;
    consumer.warming = warming;
    consumer.below.count = 0;
    if (host_is_fast())
        consume_quickly(&consumer, buffer);
    else
        consume(&consumer, buffer);
    serve_below(&consumer);
}

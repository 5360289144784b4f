#include "uarch/warming/cache_warming.h"

#include "base/counts.h"
#include "isa/tracer.h"

enum { LARGEST_BUFFERED_WAY = 8 << 10 }; /* bytes */

static bool first_level_is_shared(const Hierarchy *hierarchy)
{
    return hierarchy->sides[SIDE_FETCH].l1 == hierarchy->sides[SIDE_DATA].l1;
}

/* A prefetch changes which line of a set is the newest, and the filter does not see that. */
static bool filters_hits(const Level *level)
{
    return level->cache.fast_paths & FAST_HIT_FILTER && !level->prefetcher;
}

/* Whether the two sides can go down their levels in step, a batch at a time. The first levels must
 * be behind filters, which cut addresses to lines, and each line must lie within one of the next.
 */
static bool can_batch(const Level *data, const Level *fetch)
{
    if (!filters_hits(data) || !filters_hits(fetch) || data == fetch)
        return false;
    for (; data && fetch; data = data->next, fetch = fetch->next) {
        const Level *pair[] = {data, fetch};
        for (SideName side = 0; side < SIDE_COUNT; side++) {
            const Level *level = pair[side];
            if (!(level->cache.fast_paths & FAST_BATCH) || level->prefetcher ||
                (level->next && level->line > level->next->line))
                return false;
        }
    }
    return !data && !fetch;
}

void cache_warming_init(CacheWarming *warming, Hierarchy *hierarchy, const MachineConfig *config)
{
    const Side *data = &hierarchy->sides[SIDE_DATA], *fetch = &hierarchy->sides[SIDE_FETCH];
    *warming =
        (CacheWarming){hierarchy, can_batch(data->l1, fetch->l1), can_batch(data->tlb, fetch->tlb),
                       .reads.window = config->core.reorder_buffer};
}

void cache_warming_free(CacheWarming *warming)
{
    stamped_cache_free(&warming->stamped_lines);
    stamped_cache_free(&warming->stamped_pages);
}

void cache_warming_flush(CacheWarming *warming)
{
    stamped_cache_store(&warming->stamped_lines);
    stamped_cache_store(&warming->stamped_pages);
}

static FilterShape filter_shape(const Level *level, bool shared)
{
    const Cache *cache = &level->cache;
    if (cache_always_hits(cache))
        return (FilterShape){FILTER_DROP_ALL, 0, 0};
    return (FilterShape){filters_hits(level) && !shared ? FILTER_REPEATS : FILTER_PASS_ALL,
                         cache->line_bits, __builtin_popcountll(cache->set_mask)};
}

/* An address buffer costs the same for every access, and a filter costs only for those that pass.
 * So the buffer wins where one way of the cache, and with it the filter, is small. It takes data's
 * pages out of order with those of fetches, so the two must share no TLB. */
static bool suits_an_address_buffer(const CacheWarming *warming)
{
    const Side *data = &warming->hierarchy->sides[SIDE_DATA];
    const Cache *l1 = &data->l1->cache;
    return warming->batches_lines && !data->tlb->next && stamped_cache_suits(l1) &&
           stamped_cache_suits(&data->tlb->cache) &&
           (l1->set_mask + 1) << l1->line_bits <= LARGEST_BUFFERED_WAY;
}

TraceShape cache_warming_shape(const CacheWarming *warming, bool may_buffer)
{
    const Side *data = &warming->hierarchy->sides[SIDE_DATA];
    const Side *fetch = &warming->hierarchy->sides[SIDE_FETCH];
    bool shared = first_level_is_shared(warming->hierarchy);
    return (TraceShape){.fetch_lines = filter_shape(fetch->l1, shared),
                        .data_lines = filter_shape(data->l1, shared),
                        .fetch_pages = filter_shape(fetch->tlb, false),
                        .data_pages = filter_shape(data->tlb, false),
                        .buffered = may_buffer && suits_an_address_buffer(warming)};
}

/* The filter is a direct-mapped cache that stands in for the first level. It has at most a quarter
 * of the next level's lines, so that it forgets a line before that level does. */
static FilterShape log_filter_shape(const Level *first)
{
    if (!first->next || cache_always_hits(&first->cache))
        return filter_shape(first, false);
    const Cache *next = &first->next->cache;
    unsigned set_bits = bits_to_number((next->set_mask + 1) * next->ways / 4);
    return (FilterShape){FILTER_REPEATS, next->line_bits, smaller(set_bits, TRACER_SET_BITS)};
}

TraceShape cache_warming_log_shape(const CacheWarming *warming)
{
    const Side *sides = warming->hierarchy->sides;
    return (TraceShape){.fetch_lines = log_filter_shape(sides[SIDE_FETCH].l1),
                        .data_lines = log_filter_shape(sides[SIDE_DATA].l1),
                        .omits_branches = true};
}

static Access access_of(const Event *event)
{
    return (Access){event_pc(event), event->address, event_kind(event)};
}

static void annotate(const Trace *trace, const Event *event, unsigned flags, MissFlags *miss_flags)
{
    unsigned shift = event_kind(event) == ACCESS_FETCH ? MISS_FETCH_SHIFT : MISS_DATA_SHIFT;
    miss_flags[trace_access_position(trace, event) - trace->position] |= flags << shift;
}

/* The general path for lines, and that for pages. */
static void warm_each_line(CacheWarming *warming, const Trace *trace, MissFlags *miss_flags)
{
    Hierarchy *hierarchy = warming->hierarchy;
    Traffic traffic;
    for (const Event *event = trace->lines.start; event < trace->lines.end; event++) {
        Access access = access_of(event);
        if (access.type == FOR_FETCH && !hierarchy_enter_line(hierarchy, access.address))
            continue;
        hierarchy_access(hierarchy_side_of(hierarchy, access.type), access, trace->is_log,
                         &traffic);
        if (!traffic.missed)
            continue;
        unsigned missed = traffic.fills[0].levels_missed;
        bool from_memory = !level_below(traffic.fills[0].into, missed);
        if (miss_flags)
            annotate(trace, event,
                     MISS_LINE | (from_memory ? MISS_MEMORY : (missed - 1) << MISS_DEPTH_SHIFT),
                     miss_flags);
        else if (from_memory)
            read_tally_add(&warming->reads, access.type == FOR_FETCH, event_note_of_load(event));
    }
}

static void warm_each_page(Hierarchy *hierarchy, const Trace *trace, MissFlags *miss_flags)
{
    for (const Event *event = trace->pages.start; event < trace->pages.end; event++) {
        unsigned missed = hierarchy_translate(hierarchy, access_of(event));
        if (missed && miss_flags)
            annotate(trace, event, MISS_PAGE | (missed > 1 ? MISS_SHARED_PAGE : 0), miss_flags);
    }
}

/* Takes a batch through one level of each side. Accesses to the first are counted elsewhere,
 * perhaps on another thread, so not even a zero may be added to them. */
static void serve_level(Level *data, Level *fetch, const Requests *requests, Requests *below)
{
    Level *pair[] = {data, fetch};
    bool first = level_info[data->id].is_first;
    for (size_t i = 0; (data->shared.active || fetch->shared.active) && i < requests->count; i++)
        copy_on_write_before_use(pair[(requests->items[i] & REQUEST_SECOND) != 0],
                                 request_without_note(requests->items[i]));
    BatchCounts counts[SIDE_COUNT];
    cache_serve((Cache *[]){&data->cache, &fetch->cache}, requests, first, below, counts);
    for (SideName side = 0; side < SIDE_COUNT; side++) {
        if (!first)
            pair[side]->counts->accesses += counts[side].accesses;
        pair[side]->counts->misses += counts[side].misses;
        pair[side]->counts->writebacks += counts[side].writebacks;
    }
}

static void serve_memory(CacheWarming *warming, const Requests *requests)
{
    read_tally_requests(&warming->reads, requests);
    Dram *dram = warming->hierarchy->sides[SIDE_DATA].l1->dram;
    for (size_t i = 0; dram && i < requests->count; i++)
        dram_access(dram, request_without_note(requests->items[i]),
                    requests->items[i] & LINE_DIRTY);
}

/* Likewise through those and all below, and on to memory if they are the caches of `warming`. */
static void serve_levels(Level *data, Level *fetch, const Requests *requests, CacheWarming *warming)
{
    Requests below[2];
    for (unsigned i = 0; data; data = data->next, fetch = fetch->next, i ^= 1) {
        serve_level(data, fetch, requests, &below[i]);
        requests = &below[i];
    }
    if (warming)
        serve_memory(warming, requests);
}

void cache_warming_serve_below(CacheWarming *warming, const Requests *missed)
{
    Side *sides = warming->hierarchy->sides;
    serve_levels(sides[SIDE_DATA].l1->next, sides[SIDE_FETCH].l1->next, missed, warming);
}

static void serve_events(Level *data, Level *fetch, EventList events, unsigned kept_kinds,
                         CacheWarming *warming)
{
    Requests requests;
    while (events.start < events.end) {
        requests_take(&events, kept_kinds, &requests);
        serve_levels(data, fetch, &requests, warming);
    }
}

void cache_warming_run(CacheWarming *warming, const Trace *trace, MissFlags *miss_flags)
{
    Hierarchy *hierarchy = warming->hierarchy;
    Side *data = &hierarchy->sides[SIDE_DATA], *fetch = &hierarchy->sides[SIDE_FETCH];
    warming->reads.batch_end = warming->warmed + trace->limit;
    warming->warmed += trace->instructions;
    if (trace->addresses.start)
        cache_warming_serve_buffer(warming, trace->addresses);
    else
        cache_warming_flush(warming);

    if (warming->batches_lines && !miss_flags) {
        serve_events(data->l1, fetch->l1, trace->lines, ACCESS_STORE | ACCESS_FETCH, warming);
        hierarchy->fetch.line = 0;
    } else {
        warm_each_line(warming, trace, miss_flags);
    }
    if (warming->batches_pages && !miss_flags)
        serve_events(data->tlb, fetch->tlb, trace->pages, ACCESS_FETCH, NULL);
    else
        warm_each_page(hierarchy, trace, miss_flags);
}

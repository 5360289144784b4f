#include "uarch/memory/memory_timing.h"

#include "base/counts.h"

/* Memory sends the longest line of any level. */
static uint64_t transfers_of_line(const Side *side, const MainMemoryConfig *memory)
{
    uint64_t line = 0;
    for (const Level *level = side->l1; level; level = level->next)
        line = larger(line, level->line);
    return divide_up(line, memory->bus_width);
}

/* Whether the level's prefetcher acts only on a miss, or on the first use of a prefetched line. */
static bool prefetcher_ignores_hits(const Level *level)
{
    return !level->prefetcher || level->prefetcher->part.fast_paths & FAST_HIT_FILTER;
}

static void init_filter(MemoryTiming *timing, HitFilter *filter, const Level *level)
{
    hit_filter_init(filter, &level->cache, &timing->levels[level->id].requests,
                    level->cache.fast_paths & FAST_HIT_FILTER && prefetcher_ignores_hits(level));
}

static void init_levels(MemoryTiming *timing, const Level *level, const MachineConfig *config)
{
    for (; level; level = level->next) {
        LevelTiming *own = &timing->levels[level->id];
        in_flight_clear(&own->requests);
        mshr_init(&own->mshrs, config->levels[level->id].outstanding_misses);
        own->latency = config->levels[level->id].latency;
    }
}

static bool has_queues(const Side *side, const MachineConfig *config)
{
    for (const Level *level = side->l1; level; level = level->next)
        if (config->levels[level->id].outstanding_misses)
            return true;
    return config->memory.contention || config->memory.model == MEMORY_DRAM;
}

static void init_port(MemoryTiming *timing, SideName name, const MachineConfig *config)
{
    const MainMemoryConfig *memory = &config->memory;
    Side *side = &timing->hierarchy->sides[name];
    init_levels(timing, side->l1, config);
    init_levels(timing, side->tlb, config);
    Port *port = &timing->ports[name];
    init_filter(timing, &port->lines, side->l1);
    init_filter(timing, &port->pages, side->tlb);
    port->side = side;
    port->l1_latency = timing->levels[side->l1->id].latency;
    port->memory_latency =
        memory->latency + (transfers_of_line(side, memory) - 1) * memory->transfer_latency;
    port->walk_latency = page_walk_latency(config, name);
    port->fetches = name == SIDE_FETCH;
    port->has_queues = has_queues(side, config);
    port->is_plain = !port->has_queues && !timing->unified && hierarchy_is_plain(side);
    port->all = timing;
}

void memory_timing_init(MemoryTiming *timing, Hierarchy *hierarchy, const MachineConfig *config)
{
    timing->hierarchy = hierarchy;
    timing->unified = hierarchy->sides[SIDE_FETCH].l1 == hierarchy->sides[SIDE_DATA].l1;
    for (SideName side = 0; side < SIDE_COUNT; side++)
        init_port(timing, side, config);
    timing->stall = (BusyInterval){0};
    main_memory_init(&timing->main_memory, &config->memory,
                     transfers_of_line(&hierarchy->sides[SIDE_DATA], &config->memory));
}

/* What a wait is charged to, if `level` is the last to miss. */
static StackPart part_for(const Port *port, const Level *level)
{
    const LevelInfo *info = &level_info[level->id];
    if (port->fetches)
        return info->is_tlb ? STACK_ITLB : STACK_L1I;
    return cache_stack_parts[info->counted_as];
}

/* Waits for a line that `level` has, or has already asked for. */
HOT_INLINE Response join(const Port *port, const Level *level, uint64_t address, Cycle now)
{
    InFlight *requests = &port->all->levels[level->id].requests;
    const Request *request = in_flight_may_hold(requests, &level->cache, address, now)
                                 ? in_flight_join(requests, &level->cache, address, now)
                                 : NULL;
    return request ? (Response){now, request->part, request->arrival}
                   : (Response){now, STACK_BASE, now};
}

/* Likewise, of the level below `missed`. */
HOT_INLINE Response read_hit(const Port *port, const Level *missed, uint64_t address, Cycle now)
{
    const Level *level = missed->next;
    Cycle hit = now + port->all->levels[level->id].latency;
    Response pending = join(port, level, address, now);
    if (pending.arrival <= hit)
        return (Response){now, part_for(port, missed), hit};
    StackPart part = part_for(port, level);
    return (Response){now, port->fetches ? part : larger(part, pending.part), pending.arrival};
}

/* Reads a fill's line from below `last`, the last level to miss. */
HOT_INLINE Response read_line(const Port *port, const Fill *fill, const Level *last, Cycle now)
{
    if (!last->next) {
        MemoryService service = main_memory_serve(&port->all->main_memory, fill->read, now);
        return (Response){service.accepted, part_for(port, last),
                          service.served + port->memory_latency};
    }
    Response response = read_hit(port, last, fill->address, now);
    if (fill->prefetched_by == last->next)
        last->next->counts->late_prefetches +=
            response.arrival > now + port->all->levels[last->next->id].latency;
    return response;
}

/* Gives the cycle in which the last write-back has entered the memory's queue. */
static Cycle write_victims(const Port *port, const Fill *fill, Cycle now)
{
    Cycle accepted = now;
    for (unsigned i = 0; i < fill->memory_writes; i++) {
        MemoryRequest write = fill->writes[i % MOST_DEPTH];
        accepted = later(accepted, main_memory_serve(&port->all->main_memory, write, now).accepted);
    }
    return accepted;
}

/* Takes a fill from `level`, which missed with `misses - 1` more below it, to where the line is.
 * Each of those holds an MSHR until the line arrives. The response's start is the cycle until which
 * the access that caused the fill is held back:
 *
 * - A first-level miss waits for its MSHR, and then waits for all else in that MSHR.
 * - Any other request may queue for an MSHR, or for its victim to arrive, for as long as its line
 *   then takes. That is a queue about as long as the MSHR file. */
static Response time_miss(const Port *port, const Fill *fill, const Level *level, unsigned misses,
                          bool demand, Cycle now)
{
    LevelTiming *timing = &port->all->levels[level->id];
    MshrClaim claim = mshr_claim(&timing->mshrs, now);
    bool first = level == fill->into;
    const Level *l1 = port->side->l1;
    Cycle start = first ? in_flight_wait_for(&port->all->levels[l1->id].requests, &l1->cache,
                                             fill->victim, claim.start)
                        : claim.start;
    Response response = misses > 1 ? time_miss(port, fill, level->next, misses - 1, demand, start)
                                   : read_line(port, fill, level, start);
    mshr_hold(&timing->mshrs, claim, response.arrival);
    in_flight_add(&timing->requests, &level->cache, fill->address, now, response.arrival,
                  response.part);

    Cycle duration = response.arrival - start;
    if (first && demand && timing->mshrs.count)
        response.start = claim.start;
    else if (response.start == start)
        response.start = start > now + duration ? start - duration : now;
    Cycle written = first ? write_victims(port, fill, start) : start;
    if (written > start)
        response.start = later(response.start, written);
    return response;
}

/* time_miss, at a fraction of the cost, for a port on which nothing queues. */
HOT_INLINE Response time_unqueued_miss(const Port *port, const Fill *fill, Cycle now)
{
    LevelTiming *levels = port->all->levels;
    const Level *l1 = port->side->l1, *last = level_below(fill->into, fill->levels_missed - 1);
    Cycle start = in_flight_wait_for(&levels[l1->id].requests, &l1->cache, fill->victim, now);
    Response response = last->next
                            ? read_line(port, fill, last, start)
                            : (Response){now, part_for(port, last), start + port->memory_latency};
    for (const Level *level = fill->into; level != last->next; level = level->next)
        in_flight_add(&levels[level->id].requests, &level->cache, fill->address,
                      level == fill->into ? now : start, response.arrival, response.part);
    response.start = now;
    return response;
}

HOT_INLINE Response time_fill(const Port *port, const Fill *fill, bool demand, Cycle now)
{
    if (!port->has_queues)
        return time_unqueued_miss(port, fill, now);
    return time_miss(port, fill, fill->into, fill->levels_missed, demand, now);
}

/* Timing cannot drop a prefetch, whose line is in the tags already. So one that finds its queue
 * full holds back the access that caused it. */
static void time_prefetches(const Port *port, const Traffic *traffic, Response *response)
{
    Cycle now = response->start;
    for (unsigned i = traffic->missed; i < traffic->count; i++) {
        Response prefetch = time_fill(port, &traffic->fills[i], false, now);
        if (prefetch.start <= response->start)
            continue;
        response->start = prefetch.start;
        port->all->stall = (BusyInterval){now, prefetch.start};
        if (prefetch.start > response->arrival)
            *response = (Response){prefetch.start, prefetch.part, prefetch.start};
    }
}

HOT_INLINE void update_line_filters(Port *port, uint64_t address)
{
    hit_filter_update(&port->lines, address);
    if (RARELY(port->all->unified))
        hit_filter_update(&port->all->ports[port->fetches ? SIDE_DATA : SIDE_FETCH].lines, address);
}

__attribute__((noinline)) static Response time_traffic(Port *port, const Traffic *traffic,
                                                       uint64_t address, Cycle now)
{
    Response response = traffic->missed ? time_fill(port, &traffic->fills[0], true, now)
                                        : join(port, port->side->l1, address, now);
    if (traffic->was_prefetched)
        port->side->l1_counts->late_prefetches += response.arrival > now + port->l1_latency;
    if (response.start > now && !port->all->levels[port->side->l1->id].mshrs.count)
        port->all->stall = (BusyInterval){now, response.start};
    time_prefetches(port, traffic, &response);
    for (unsigned i = traffic->missed; i < traffic->count; i++)
        if (traffic->fills[i].into == port->side->l1)
            update_line_filters(port, traffic->fills[i].address);
    return response;
}

Response port_access_any(Port *port, uint64_t pc, uint64_t address, AccessType type, Cycle now)
{
    Traffic traffic;
    hierarchy_access(port->side, (Access){pc, address, type}, false, &traffic);
    Response response = traffic.count || traffic.was_prefetched
                            ? time_traffic(port, &traffic, address, now)
                            : join(port, port->side->l1, address, now);
    update_line_filters(port, address);
    return response;
}

HOT_INLINE Response time_plain_miss(Port *port, uint64_t address, uint64_t victim, Cycle now)
{
    const Level *l1 = port->side->l1, *l2 = l1->next;
    InFlight *requests = &port->all->levels[l1->id].requests;
    Cycle start =
        in_flight_wait_for(requests, &l1->cache, cache_entry_address(&l1->cache, victim), now);
    Response response;
    if (hierarchy_fill_plainly(port->side, address, victim)) {
        response = read_hit(port, l1, address, start);
    } else {
        response = (Response){now, part_for(port, l2), start + port->memory_latency};
        in_flight_add(&port->all->levels[l2->id].requests, &l2->cache, address, start,
                      response.arrival, response.part);
    }
    in_flight_add(requests, &l1->cache, address, now, response.arrival, response.part);
    return (Response){now, response.part, response.arrival};
}

Response port_access_plain(Port *port, uint64_t address, bool store, Cycle now)
{
    Level *l1 = port->side->l1;
    CacheLookup lookup = cache_access_in_order(&l1->cache, address, store ? LINE_DIRTY : 0);
    Response response = lookup.hit ? join(port, l1, address, now)
                                   : time_plain_miss(port, address, lookup.entry, now);
    hit_filter_update(&port->lines, address);
    return response;
}

__attribute__((noinline)) static Response time_tlb_miss(Port *port, unsigned missed,
                                                        uint64_t address, Cycle now)
{
    const Level *last = level_below(port->side->tlb, missed - 1);
    Response response = last->next
                            ? read_hit(port, last, address, now)
                            : (Response){now, part_for(port, last), now + port->walk_latency};
    for (const Level *tlb = port->side->tlb; tlb != last->next; tlb = tlb->next)
        in_flight_add(&port->all->levels[tlb->id].requests, &tlb->cache, address, now,
                      response.arrival, response.part);
    return response;
}

Response port_translate_any(Port *port, uint64_t pc, uint64_t address, AccessType type, Cycle now)
{
    unsigned missed = hierarchy_translate(port->all->hierarchy, (Access){pc, address, type});
    Response response = missed ? time_tlb_miss(port, missed, address, now)
                               : join(port, port->side->tlb, address, now);
    hit_filter_update(&port->pages, address);
    return response;
}

bool port_is_blocked(Port *port, uint64_t address, Cycle now, Cycle deadline)
{
    const Level *l1 = port->side->l1;
    BusyInterval stall = port->all->stall;
    bool stalled = stall.start <= now && stall.end >= deadline;
    MshrFile *mshrs = &port->all->levels[l1->id].mshrs;
    if (!stalled && !mshrs->count)
        return false;
    uint64_t entry = cache_find(&l1->cache, address);
    if (entry)
        return stalled && (entry & LINE_PREFETCHED || !prefetcher_ignores_hits(l1));
    return stalled || mshr_claim(mshrs, now).start >= deadline;
}

Response port_unloaded_miss(const Port *port, const Level *first, unsigned levels_missed)
{
    const Level *last = level_below(first, levels_missed - 1);
    Cycle beyond = first == port->side->tlb ? port->walk_latency : port->memory_latency;
    return (Response){0, part_for(port, last),
                      last->next ? port->all->levels[last->next->id].latency : beyond};
}

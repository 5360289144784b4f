/* How long accesses to the hierarchy take. The tags change at once, in program order; what is kept
 * here is when each recently requested line or page really arrives. */
#pragma once

#include "uarch/machine_parts.h"
#include "uarch/timing/miss_resources.h"

enum { IN_FLIGHT_BITS = 9, IN_FLIGHT_SLOTS = 1 << IN_FLIGHT_BITS };

typedef struct {
    uint64_t number; /* of the line or page */
    uint32_t latency;
    StackPart part;
} Request;

/* A hash table without chains: a collision forgets the older request, which then looks complete. */
typedef struct {
    Cycle arrivals[IN_FLIGHT_SLOTS];
    Request requests[IN_FLIGHT_SLOTS];
} InFlight;

typedef struct {
    InFlight lines;
    MissRegisters misses;
} LevelTiming;

/* The timing of one Side. */
typedef struct {
    Side *side;
    Cache l1, tlb; /* views of the side's tags, kept at hand for the common hit */
    LevelTiming *l1_timing, *l2_timing;
    Bus *bus;
    Cycle l1_latency, memory_latency, tlb_latency;
    bool shows_every_access; /* to a stride prefetcher */
    StackPart l1_part, l2_part;
    InFlight pages;
} Port;

typedef struct {
    Port ports[SIDE_COUNT];
    LevelTiming levels[LEVEL_COUNT];
    Bus bus;
} MemoryTiming;

/* Starts with nothing in flight. `timing` must stay where it is. */
void memory_timing_init(MemoryTiming *timing, Machine *machine);

typedef struct {
    /* The bit fields let it travel in two registers. */
    Cycle start : 56; /* later than asked for, if a miss found no free register */
    Cycle part : 8;   /* the StackPart that a wait is charged to */
    Cycle arrival;    /* of the line; no later than `start` if it was there already */
} Service;

Service port_access(Port *port, uint64_t pc, uint64_t address, bool store, Cycle now);

/* When the page's translation arrives; no later than `now` if it is there already. */
Cycle port_translate(Port *port, uint64_t address, Cycle now);

/* Whether an access at `now` would miss, and find no miss register before `deadline`. */
bool port_is_blocked(Port *port, uint64_t address, Cycle now, Cycle deadline);

HOT_INLINE uint64_t hash_to_bits(uint64_t key, unsigned bits)
{
    return (uint32_t)(key * 0x9e3779b1) >> (32 - bits);
}

HOT_INLINE bool in_flight_may_hold(const InFlight *table, const Cache *cache, uint64_t address,
                                   Cycle now)
{
    return table->arrivals[hash_to_bits(address >> cache->line_bits, IN_FLIGHT_BITS)] > now;
}

/* The common cases, which take no time. Where one fails, it has changed nothing. */
HOT_INLINE bool port_try_translate(Port *port, uint64_t address, Cycle now)
{
    return cache_access_recent(&port->tlb, address, false) &&
           !in_flight_may_hold(&port->pages, &port->tlb, address, now);
}

HOT_INLINE bool port_try_access(Port *port, uint64_t address, bool store, Cycle now)
{
    return !port->shows_every_access &&
           !in_flight_may_hold(&port->l1_timing->lines, &port->l1, address, now) &&
           cache_access_recent(&port->l1, address, store);
}

#include "uarch/timing/memory_timing.h"

#include <string.h>

static void in_flight_clear(InFlight *table)
{
    memset(table->arrivals, 0, sizeof table->arrivals);
}

static void in_flight_add(InFlight *table, const Cache *cache, uint64_t address, Cycle now,
                          Service service)
{
    uint64_t number = address >> cache->line_bits;
    uint64_t slot = hash_to_bits(number, IN_FLIGHT_BITS);
    table->arrivals[slot] = service.arrival;
    table->requests[slot] = (Request){number, service.arrival - now, service.part};
}

/* Joins the request for a line, if there is one. An access that comes later in the program but
 * earlier in time is the one that really missed, so it brings the arrival forward. */
static Service in_flight_join(InFlight *table, const Cache *cache, uint64_t address, Cycle now)
{
    uint64_t number = address >> cache->line_bits;
    uint64_t slot = hash_to_bits(number, IN_FLIGHT_BITS);
    const Request *request = &table->requests[slot];
    if (table->arrivals[slot] <= now || request->number != number)
        return (Service){now, STACK_BASE, now};
    table->arrivals[slot] = earlier(table->arrivals[slot], now + request->latency);
    return (Service){now, request->part, table->arrivals[slot]};
}

/* A line cannot be replaced while it is on its way in. */
static Cycle in_flight_wait_for(const InFlight *table, const Cache *cache, uint64_t victim,
                                Cycle now)
{
    uint64_t number = victim >> cache->line_bits;
    uint64_t slot = hash_to_bits(number, IN_FLIGHT_BITS);
    Cycle arrival = table->arrivals[slot];
    const Request *request = &table->requests[slot];
    bool under_way =
        arrival > now && request->number == number && arrival - request->latency <= now;
    return under_way ? arrival : now;
}

static uint64_t transfers_of_line(const Side *side, const MainMemoryConfig *memory)
{
    uint64_t line = side->l1->config.line;
    if (side->l2 && side->l2->config.line > line)
        line = side->l2->config.line;
    return (line + memory->bus_width - 1) / memory->bus_width;
}

static void init_port(MemoryTiming *timing, Machine *machine, SideName name, const TlbConfig *tlb)
{
    const MainMemoryConfig *memory = &machine->config.memory;
    Side *side = &machine->hierarchy.sides[name];
    Port *port = &timing->ports[name];
    port->side = side;
    port->l1 = side->l1->cache;
    port->tlb = side->tlb;
    port->l1_timing = &timing->levels[side->l1->name];
    port->l2_timing = side->l2 ? &timing->levels[side->l2->name] : NULL;
    port->bus = &timing->bus;
    port->l1_latency = side->l1->config.latency;
    port->memory_latency =
        memory->latency + (transfers_of_line(side, memory) - 1) * memory->transfer_latency;
    port->tlb_latency = tlb->miss_latency;
    port->shows_every_access = side->l1->prefetcher.kind == PREFETCH_STRIDE;
    port->l1_part = name == SIDE_DATA ? STACK_L1D : STACK_L1I;
    port->l2_part = name == SIDE_DATA && side->l2 ? STACK_L2 : port->l1_part;
    in_flight_clear(&port->pages);
}

void memory_timing_init(MemoryTiming *timing, Machine *machine)
{
    const MachineConfig *config = &machine->config;
    init_port(timing, machine, SIDE_DATA, &config->dtlb);
    init_port(timing, machine, SIDE_FETCH, &config->itlb);
    for (int i = 0; i < LEVEL_COUNT; i++) {
        in_flight_clear(&timing->levels[i].lines);
        miss_registers_init(&timing->levels[i].misses,
                            machine->hierarchy.levels[i].config.outstanding_misses);
    }
    uint64_t transfers = transfers_of_line(&machine->hierarchy.sides[SIDE_DATA], &config->memory);
    bus_init(&timing->bus,
             config->memory.contention ? transfers * config->memory.transfer_latency : 0);
}

/* Prefetches wait for the bus, but take no miss register. */
static MissClaim claim_register(LevelTiming *level, bool demand, Cycle now)
{
    return demand && level ? miss_registers_claim(&level->misses, now) : (MissClaim){now, NULL};
}

static Service read_memory(Port *port, uint64_t address, bool demand, Cycle now)
{
    MissClaim claim = claim_register(port->l2_timing, demand, now);
    Service service = {now, port->l2_part, bus_book(port->bus, claim.start) + port->memory_latency};
    miss_registers_hold(claim, service.arrival);
    if (port->l2_timing)
        in_flight_add(&port->l2_timing->lines, &port->side->l2->cache, address, now, service);
    return service;
}

static Service read_l2(Port *port, uint64_t address, Cycle now)
{
    const Level *l2 = port->side->l2;
    Service pending = in_flight_join(&port->l2_timing->lines, &l2->cache, address, now);
    if (pending.arrival > now + l2->config.latency)
        return (Service){now, port->l2_part, pending.arrival};
    return (Service){now, port->l1_part, now + l2->config.latency};
}

static Service time_fill(Port *port, const Fill *fill, bool demand, Cycle now)
{
    InFlight *lines = &port->l1_timing->lines;
    MissClaim claim = claim_register(port->l1_timing, demand, now);
    Cycle start = in_flight_wait_for(lines, &port->l1, fill->victim, claim.start);
    Service service = fill->from_memory ? read_memory(port, fill->address, demand, start)
                                        : read_l2(port, fill->address, start);
    for (unsigned i = 0; i < fill->memory_writes; i++)
        bus_book(port->bus, start);
    miss_registers_hold(claim, service.arrival);
    if (fill->into_l1)
        in_flight_add(lines, &port->l1, fill->address, now, service);
    service.start = claim.start;
    return service;
}

Service port_access(Port *port, uint64_t pc, uint64_t address, bool store, Cycle now)
{
    Traffic traffic;
    hierarchy_access(port->side, pc, address, store, &traffic);
    Service service = traffic.missed
                          ? time_fill(port, &traffic.fills[0], true, now)
                          : in_flight_join(&port->l1_timing->lines, &port->l1, address, now);
    for (unsigned i = traffic.missed; i < traffic.count; i++)
        time_fill(port, &traffic.fills[i], false, service.start);
    return service;
}

Cycle port_translate(Port *port, uint64_t address, Cycle now)
{
    if (hierarchy_translate(port->side, address))
        return in_flight_join(&port->pages, &port->tlb, address, now).arrival;
    Service walk = {.start = now, .arrival = now + port->tlb_latency};
    in_flight_add(&port->pages, &port->tlb, address, now, walk);
    return walk.arrival;
}

bool port_is_blocked(Port *port, uint64_t address, Cycle now, Cycle deadline)
{
    MissRegisters *misses = &port->l1_timing->misses;
    return misses->count && !cache_holds(&port->l1, address) &&
           miss_registers_claim(misses, now).start >= deadline;
}

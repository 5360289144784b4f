/* What a miss competes for: its cache's miss registers, and the memory bus. Misses ask in program
 * order but happen in any order, so each lets a later request into an earlier gap. */
#pragma once

#include "uarch/config.h"
#include "uarch/timing/pace.h"

typedef struct {
    Cycle free_from;
    Cycle gap_start, gap_end; /* the idle time before its last miss */
} MissRegister;

typedef struct {
    uint32_t count; /* 0 for no limit */
    MissRegister registers[CONFIG_MAX_OUTSTANDING_MISSES];
} MissRegisters;

typedef struct {
    Cycle start;
    MissRegister *chosen; /* NULL where there is no limit */
} MissClaim;

void miss_registers_init(MissRegisters *file, uint32_t count);

/* When, from `now` on, a miss can start. It books nothing until miss_registers_hold. */
MissClaim miss_registers_claim(MissRegisters *file, Cycle now);
void miss_registers_hold(MissClaim claim, Cycle end);

enum { BUS_SLOTS = 512 };

/* Time is cut into slots that each carry one line. */
typedef struct {
    Cycle slot_length;          /* 0 for a bus that is never busy */
    uint64_t booked[BUS_SLOTS]; /* a ring of slot numbers, plus one */
} Bus;

void bus_init(Bus *bus, Cycle slot_length);

/* Books the first free slot, and gives the cycle from `now` on at which the transfer starts. */
Cycle bus_book(Bus *bus, Cycle now);

#include "uarch/timing/miss_resources.h"

#include <string.h>

void miss_registers_init(MissRegisters *file, uint32_t count)
{
    file->count = count;
    memset(file->registers, 0, count * sizeof *file->registers);
}

/* Of the registers that can start soonest, the one idle for least keeps the long gaps open. */
MissClaim miss_registers_claim(MissRegisters *file, Cycle now)
{
    if (!file->count)
        return (MissClaim){now, NULL};
    MissClaim best = {UINT64_MAX, NULL};
    Cycle best_idle_from = 0;
    for (MissRegister *each = file->registers; each < file->registers + file->count; each++) {
        bool fits_gap = later(now, each->gap_start) < each->gap_end;
        Cycle idle_from = fits_gap ? each->gap_start : each->free_from;
        Cycle start = later(now, idle_from);
        if (start < best.start || (start == best.start && idle_from > best_idle_from)) {
            best = (MissClaim){start, each};
            best_idle_from = idle_from;
        }
    }
    return best;
}

void miss_registers_hold(MissClaim claim, Cycle end)
{
    MissRegister *chosen = claim.chosen;
    if (!chosen)
        return;
    if (claim.start < chosen->gap_end) {
        /* What overruns the gap is made up for afterwards, so the register does no double work. */
        chosen->free_from += later(end, chosen->gap_end) - chosen->gap_end;
        chosen->gap_start = end;
    } else {
        *chosen = (MissRegister){end, chosen->free_from, claim.start};
    }
}

void bus_init(Bus *bus, Cycle slot_length)
{
    *bus = (Bus){.slot_length = slot_length};
}

Cycle bus_book(Bus *bus, Cycle now)
{
    if (!bus->slot_length)
        return now;
    uint64_t slot = now / bus->slot_length;
    while (bus->booked[slot % BUS_SLOTS] == slot + 1)
        slot++;
    bus->booked[slot % BUS_SLOTS] = slot + 1;
    return later(now, slot * bus->slot_length);
}

#include "guest/copy.h"

#include <string.h>

#include "guest/process.h"

static bool has_range(const Memory *memory, const MemoryRange *wanted)
{
    for (const MemoryRange *range = memory->ranges; range < memory->ranges + memory->range_count;
         range++)
        if (range->start == wanted->start)
            return range->end == wanted->end && range->rights == wanted->rights &&
                   range->on_demand == wanted->on_demand && range->reserved == wanted->reserved;
    return false;
}

static bool unmap_others(Memory *memory, const Memory *source, Error *error)
{
    for (size_t i = memory->range_count; i-- > 0;) {
        MemoryRange range = memory->ranges[i];
        if (!has_range(source, &range) &&
            !memory_unmap(memory, range.start, range.end - range.start, error))
            return false;
    }
    return true;
}

static void copy_range(const Memory *memory, const Memory *source, const MemoryRange *range)
{
    memcpy(memory->base + range->start, source->base + range->start, range->end - range->start);
}

static bool add_range(Memory *memory, const Memory *source, const MemoryRange *range, Error *error)
{
    uint64_t size = range->end - range->start;
    unsigned rights = range->rights & MEMORY_ANY_ACCESS;
    if (range->on_demand)
        return memory_reserve(memory, range->start, size, range->reserved, error);
    if (!memory_map(memory, range->start, size, rights ? MEMORY_READ | MEMORY_WRITE : 0, error))
        return false;
    if (rights)
        copy_range(memory, source, range);
    return memory_protect(memory, range->start, size, rights, error);
}

bool guest_copy_memory(Guest *guest, const Guest *source, Error *error)
{
    Memory *memory = &guest->memory;
    const Memory *from = &source->memory;
    if (!unmap_others(memory, from, error))
        return false;
    for (const MemoryRange *range = from->ranges; range < from->ranges + from->range_count;
         range++) {
        if (!has_range(memory, range)) {
            if (!add_range(memory, from, range, error))
                return false;
        } else if (range->rights & MEMORY_WRITE) {
            copy_range(memory, from, range);
        }
    }
    guest->process->space = source->process->space;
    guest->process->random = source->process->random;
    return true;
}

size_t guest_copy_size(const Guest *guest)
{
    size_t size = 0;
    for (size_t i = 0; i < guest->memory.range_count; i++) {
        const MemoryRange *range = &guest->memory.ranges[i];
        size += range->rights & MEMORY_WRITE ? range->end - range->start : 0;
    }
    return size;
}

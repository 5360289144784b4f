#include "guest/memory/ranges.h"

size_t ranges_first_above(const Memory *memory, uint64_t address)
{
    size_t low = 0, high = memory->range_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (memory->ranges[middle].end > address)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

bool ranges_next_part(const Memory *memory, uint64_t start, uint64_t end, MemoryRange *part)
{
    if (part->end > start)
        start = part->end;
    size_t index = ranges_first_above(memory, start);
    if (start >= end || index == memory->range_count || memory->ranges[index].start >= end)
        return false;
    *part = memory->ranges[index];
    if (part->start < start)
        part->start = start;
    if (part->end > end)
        part->end = end;
    return true;
}

uint64_t ranges_charged_within(const Memory *memory, uint64_t start, uint64_t end)
{
    uint64_t bytes = 0;
    for (MemoryRange part = {0}; ranges_next_part(memory, start, end, &part);)
        bytes += part.charged ? part.end - part.start : 0;
    return bytes;
}

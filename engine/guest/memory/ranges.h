/* Searches of a Memory's table of ranges. */
#pragma once

#include "guest/memory/memory.h"

/* The index of the first range that ends above `address`. */
size_t ranges_first_above(const Memory *memory, uint64_t address);

/* Steps through the parts of the ranges that lie in [start, end). Begin with a zeroed `part`. */
bool ranges_next_part(const Memory *memory, uint64_t start, uint64_t end, MemoryRange *part);

uint64_t ranges_charged_within(const Memory *memory, uint64_t start, uint64_t end); /* bytes */

#include "warmup/last_use.h"

#include "base/alloc.h"

LastUse last_use_create(unsigned line_bits)
{
    size_t count = MEMORY_SIZE >> line_bits >> LAST_USE_BLOCK_BITS;
    return (LastUse){alloc_zeroed(count, sizeof(uint64_t *)), count};
}

void last_use_free(LastUse *table)
{
    for (size_t i = 0; i < table->block_count; i++)
        free(table->blocks[i]);
    free(table->blocks);
}

uint64_t *last_use_add_block(LastUse *table, size_t index)
{
    return table->blocks[index] = alloc_zeroed(1 << LAST_USE_BLOCK_BITS, sizeof(uint64_t));
}

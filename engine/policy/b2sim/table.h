/* The paper's "on-chip CPI information table": what is known of each block, by a hash. */
#pragma once

#include "sim/replay.h"

typedef struct {
    uint64_t key;
    Timing timing;
    uint32_t timings;  /* how often it has been in the pipeline */
    uint16_t distance; /* from a load to its first use, on average */
    bool characterised;
} BlockRecord;

typedef struct {
    BlockRecord *records; /* from 1 on; in order of arrival, which keeps a loop's together */
    uint32_t *slots; /* indexes of records, or 0; sparse, so that the first probe is nearly always
                        right */
    uint64_t mask, count;
    uint64_t most; /* past this many records it starts afresh */
    uint64_t added;
} BlockTable;

BlockTable block_table_create(uint64_t most);
void block_table_free(BlockTable *table);
BlockRecord *block_table_add(BlockTable *table, uint64_t key);

/* A hash of `value` that goes on from `hash`. */
static inline uint64_t block_hash(uint64_t hash, uint64_t value)
{
    unsigned __int128 product = (unsigned __int128)(hash ^ value) * 0x9e3779b97f4a7c15;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* The record for a hash, which is zeroed if it is new. It lasts until the next call. */
static inline BlockRecord *block_table_find(BlockTable *table, uint64_t key)
{
    for (uint64_t slot = key;; slot++) {
        uint32_t index = table->slots[slot & table->mask];
        if (!index)
            return block_table_add(table, key);
        if (table->records[index].key == key)
            return &table->records[index];
    }
}

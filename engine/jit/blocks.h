/* What the translator knows about each address at which a block of guest code starts. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t pc;
    const uint8_t *entry; /* the region that starts here, or NULL */
    uint32_t runs;        /* times interpreted */
    uint32_t taken;       /* of those, times that it did not fall through */
    bool used;
    uint16_t heat;    /* runs since a region last took this block in */
    uint32_t waiting; /* the latest of the Exits that want to be linked here, or 0 */
} BlockRecord;

/* A zeroed table is empty. */
typedef struct {
    BlockRecord *records;
    size_t capacity, count;
} BlockTable;

void blocks_clear(BlockTable *table);

/* The record for `pc`, made if need be. It stays where it is until the next call. */
BlockRecord *blocks_at(BlockTable *table, uint64_t pc);

#include "policy/b2sim/table.h"

#include <string.h>

#include "base/alloc.h"

enum { FIRST_CAPACITY = 256, SLOTS_PER_RECORD = 8 };

static void enter(BlockTable *table, uint32_t index)
{
    uint64_t slot = table->records[index].key;
    while (table->slots[slot & table->mask])
        slot++;
    table->slots[slot & table->mask] = index;
}

/* `capacity` is a power of two. */
static void resize(BlockTable *table, uint64_t capacity)
{
    table->records = alloc_resize(table->records, capacity + 1, sizeof *table->records);
    free(table->slots);
    table->slots = alloc_zeroed(capacity * SLOTS_PER_RECORD, sizeof *table->slots);
    table->mask = capacity * SLOTS_PER_RECORD - 1;
    for (uint32_t index = 1; index <= table->count; index++)
        enter(table, index);
}

BlockTable block_table_create(uint64_t most)
{
    BlockTable table = {.most = most};
    resize(&table, FIRST_CAPACITY);
    return table;
}

void block_table_free(BlockTable *table)
{
    free(table->records);
    free(table->slots);
}

BlockRecord *block_table_add(BlockTable *table, uint64_t key)
{
    if (table->count == table->most) {
        memset(table->slots, 0, (table->mask + 1) * sizeof *table->slots);
        table->count = 0;
    } else if (table->count * SLOTS_PER_RECORD > table->mask) {
        resize(table, 2 * table->count);
    }
    table->added++;
    table->records[++table->count] = (BlockRecord){.key = key};
    enter(table, (uint32_t)table->count);
    return &table->records[table->count];
}

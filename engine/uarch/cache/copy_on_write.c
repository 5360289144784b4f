#include "uarch/cache/copy_on_write.h"

#include <string.h>

#include "base/alloc.h"

enum { MOST_LINES_COPIED_WHOLE = 1 << 13 };

/* First levels and TLBs are always copied whole, since their fast paths go straight to the tags. */
void copy_on_write_init(Level *level, Tables *tables, unsigned first)
{
    const LevelInfo *info = &level_info[level->id];
    if (info->is_first || info->is_tlb ||
        (level->cache.set_mask + 1) * level->cache.ways <= MOST_LINES_COPIED_WHOLE)
        tables->set_table_count = first;
    level->shared = (SharedSets){&tables->set_tables[first], tables->set_table_count - first,
                                 .block = tables->block};
}

static void link_level(Level *copy, Level *original)
{
    SharedSets *shared = &copy->shared;
    if (!shared->table_count)
        return;
    if (++shared->fork_number == 0 || !shared->copied_in) {
        free(shared->copied_in);
        shared->copied_in = alloc_zeroed(copy->cache.set_mask + 1, sizeof *shared->copied_in);
        shared->fork_number = 1;
    }
    shared->original = original;
    shared->next = original->shared.copies;
    original->shared.copies = copy;
    original->shared.active = shared->active = true;
}

void copy_on_write_fork(Hierarchy *copy, Hierarchy *original)
{
    const Tables *tables = &original->tables;
    size_t from = 0;
    for (unsigned i = 0; i < tables->set_table_count; i++) {
        const SetTable *table = &tables->set_tables[i];
        memcpy(copy->tables.block + from, tables->block + from, table->offset - from);
        from = table->offset + table->sets * table->set_size;
    }
    memcpy(copy->tables.block + from, tables->block + from, tables->size - from);
    tables_copy_externals(&copy->tables, tables);
    copy->fetch = original->fetch;
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        link_level(&copy->levels[id], &original->levels[id]);
}

void copy_on_write_end(Hierarchy *copy)
{
    for (Level *level = copy->levels; level < copy->levels + LEVEL_COUNT; level++) {
        Level *original = level->shared.original;
        if (!original)
            continue;
        Level **link = &original->shared.copies;
        while (*link != level)
            link = &(*link)->shared.next;
        *link = level->shared.next;
        original->shared.active = original->shared.copies != NULL;
        level->shared.original = NULL;
        level->shared.active = false;
    }
}

size_t copy_on_write_fork_size(const Hierarchy *hierarchy)
{
    const Tables *tables = &hierarchy->tables;
    size_t size = tables->size + tables_external_size(tables);
    for (unsigned i = 0; i < tables->set_table_count; i++)
        size -= tables->set_tables[i].sets * tables->set_tables[i].set_size;
    return size;
}

static void copy_set(SharedSets *copy, size_t set)
{
    if (copy->copied_in[set] == copy->fork_number)
        return;
    copy->copied_in[set] = copy->fork_number;
    for (const SetTable *table = copy->tables; table < copy->tables + copy->table_count; table++) {
        size_t offset = table->offset + set * table->set_size;
        memcpy(copy->block + offset, copy->original->shared.block + offset, table->set_size);
    }
}

void copy_on_write_copy_set(Level *level, uint64_t address)
{
    size_t set = cache_set_number(&level->cache, address);
    if (level->shared.original)
        copy_set(&level->shared, set);
    for (Level *copy = level->shared.copies; copy; copy = copy->shared.next)
        copy_set(&copy->shared, set);
}

/* What part.h does to all of a set of tables, state outside the block included. */
#include <assert.h>
#include <string.h>

#include "base/alloc.h"
#include "uarch/part.h"

void tables_add_external(Tables *tables, ExternalState state)
{
    assert(tables->external_count < MOST_EXTERNAL_STATES);
    tables->externals[tables->external_count++] = state;
}

void tables_flush(const Tables *tables)
{
    for (unsigned i = 0; i < tables->external_count; i++)
        tables->externals[i].kind->flush(tables->externals[i].self);
}

void tables_copy_externals(const Tables *tables, const Tables *source)
{
    for (unsigned i = 0; i < tables->external_count; i++)
        tables->externals[i].kind->copy(tables->externals[i].self,
                                        source ? source->externals[i].self : NULL);
}

size_t tables_external_size(const Tables *tables)
{
    size_t size = 0;
    for (unsigned i = 0; i < tables->external_count; i++)
        size += tables->externals[i].kind->size(tables->externals[i].self);
    return size;
}

void tables_copy(const Tables *tables, const Tables *source)
{
    memcpy(tables->block, source->block, tables->size);
    tables_copy_externals(tables, source);
}

void tables_clear(const Tables *tables)
{
    memset(tables->block, 0, tables->size);
    tables_copy_externals(tables, NULL);
}

void tables_free(Tables *tables)
{
    for (unsigned i = 0; i < tables->external_count; i++)
        tables->externals[i].kind->release(tables->externals[i].self);
    free(tables->block);
}

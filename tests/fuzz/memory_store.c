#include "tests/fuzz/memory_store.h"

#include <string.h>

static bool get_entry(void *context, const Digest *key, Buffer *entry)
{
    const MemoryStore *memory = context;
    for (size_t i = 0; i < memory->count; i++) {
        if (strcmp(memory->keys[i].hex, key->hex) == 0) {
            buffer_append(entry, memory->entries[i].data, memory->entries[i].size);
            return true;
        }
    }
    return false;
}

static void put_entry(void *context, const Digest *key, Bytes entry)
{
    MemoryStore *memory = context;
    if (memory->count == MEMORY_STORE_ENTRIES)
        return;
    memory->keys[memory->count] = *key;
    buffer_append(&memory->entries[memory->count++], entry.data, entry.size);
}

Store store_in_memory(MemoryStore *memory)
{
    return (Store){.get = get_entry, .put = put_entry, .context = memory};
}

void memory_store_free(MemoryStore *memory)
{
    for (size_t i = 0; i < memory->count; i++)
        buffer_free(&memory->entries[i]);
}

/* A store of a few entries in memory. A zeroed one is empty. */
#pragma once

#include "store/store.h"

enum { MEMORY_STORE_ENTRIES = 8 }; /* any more are dropped */

typedef struct {
    Digest keys[MEMORY_STORE_ENTRIES];
    Buffer entries[MEMORY_STORE_ENTRIES];
    size_t count;
} MemoryStore;

Store store_in_memory(MemoryStore *memory);
void memory_store_free(MemoryStore *memory);

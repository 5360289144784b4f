/* Numbers 64-bit keys from 0, as they first come. A zeroed KeyIndex is empty. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t key;
    size_t number; /* plus one; 0 for an empty slot */
} KeySlot;

typedef struct {
    KeySlot *slots;
    size_t slot_count, count;
} KeyIndex;

size_t key_index_number(KeyIndex *index, uint64_t key);
void key_index_free(KeyIndex *index);

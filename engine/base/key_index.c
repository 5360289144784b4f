#include "base/key_index.h"

#include "base/alloc.h"

enum { FIRST_SLOTS = 64 };

static KeySlot *slot_for(const KeyIndex *index, uint64_t key)
{
    for (size_t place = key * 0x9e3779b97f4a7c15 >> 32;; place++) {
        KeySlot *slot = &index->slots[place & (index->slot_count - 1)];
        if (!slot->number || slot->key == key)
            return slot;
    }
}

static void add_slots(KeyIndex *index)
{
    KeyIndex old = *index;
    index->slot_count = old.slot_count ? 4 * old.slot_count : FIRST_SLOTS;
    index->slots = alloc_zeroed(index->slot_count, sizeof(KeySlot));
    for (size_t i = 0; i < old.slot_count; i++)
        if (old.slots[i].number)
            *slot_for(index, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

size_t key_index_number(KeyIndex *index, uint64_t key)
{
    if (2 * index->count >= index->slot_count)
        add_slots(index);
    KeySlot *slot = slot_for(index, key);
    if (!slot->number)
        *slot = (KeySlot){key, ++index->count};
    return slot->number - 1;
}

void key_index_free(KeyIndex *index)
{
    free(index->slots);
    *index = (KeyIndex){0};
}

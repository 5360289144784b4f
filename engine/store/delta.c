/* A delta is the state's size, then for each word that changed its distance from the last such and
 * its changed bits, then a zero. */
#include "store/delta.h"

#include <string.h>

enum { WORD = sizeof(uint64_t) };

static size_t word_size(size_t offset, size_t size)
{
    return size - offset < WORD ? size - offset : WORD;
}

static uint64_t word_at(Bytes state, size_t offset)
{
    uint64_t word = 0;
    if (state.size - offset >= WORD)
        memcpy(&word, state.data + offset, WORD);
    else
        memcpy(&word, state.data + offset, state.size - offset);
    return word;
}

static void flip_bits(Buffer *state, size_t offset, uint64_t bits)
{
    uint64_t word = word_at(buffer_bytes(state), offset) ^ bits;
    memcpy(state->data + offset, &word, word_size(offset, state->size));
}

static void resize(Buffer *state, size_t size)
{
    if (state->size > size)
        buffer_clear(state);
    while (state->size < size)
        buffer_append(state, &(uint64_t){0}, word_size(state->size, size));
}

void delta_put(Buffer *record, Buffer *previous, Bytes state)
{
    record_put_count(record, state.size);
    resize(previous, state.size);
    Bytes old = buffer_bytes(previous);
    size_t distance = 1;
    for (size_t offset = 0; offset < state.size; offset += WORD, distance++) {
        uint64_t bits = word_at(state, offset) ^ word_at(old, offset);
        if (!bits)
            continue;
        record_put_count(record, distance);
        record_put_count(record, bits);
        flip_bits(previous, offset, bits);
        distance = 0;
    }
    record_put_count(record, 0);
}

void delta_apply(RecordReader *reader, Buffer *state)
{
    resize(state, record_count(reader));
    size_t words = (state->size + WORD - 1) / WORD;
    size_t passed = 0;
    for (uint64_t distance; (distance = record_count(reader)) && distance <= words - passed;) {
        passed += distance;
        flip_bits(state, (passed - 1) * WORD, record_count(reader));
    }
}

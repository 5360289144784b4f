/* Where work that other runs can reuse is kept: bytes under a digest. It is a cache, so it may lose
 * or damage any entry and never reports a failure; store/profile.h checks what it returns. */
#pragma once

#include "base/hash.h"

enum { STORE_LARGEST_ENTRY = 64 << 20, STORE_LEAST_CHARGE = 64 << 10 };

/* What an entry counts for against a store's capacity. The floor bounds the number of entries. */
static inline uint64_t store_charge(size_t size)
{
    return size < STORE_LEAST_CHARGE ? STORE_LEAST_CHARGE : size;
}

/* A zeroed Store keeps nothing. */
typedef struct {
    /* Appends the entry to an empty buffer, and returns whether there was one. */
    bool (*get)(void *context, const Digest *key, Buffer *entry);
    /* Adds the entry, or replaces it. */
    void (*put)(void *context, const Digest *key, Bytes entry);
    void *context;
} Store;

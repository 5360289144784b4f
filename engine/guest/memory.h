/* The guest's address space: one reserved host range, so that an access is base plus address.
 *
 * Rights are kept twice. The host's page protection mirrors them, so translated code needs only to
 * check that an address is below MEMORY_SIZE; everything else asks memory_allows. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

#define MEMORY_PAGE_BITS 13
#define MEMORY_PAGE_SIZE (UINT64_C(1) << MEMORY_PAGE_BITS)
#define MEMORY_ADDRESS_BITS 35
#define MEMORY_SIZE (UINT64_C(1) << MEMORY_ADDRESS_BITS)
#define MEMORY_PAGES (MEMORY_SIZE >> MEMORY_PAGE_BITS)

/* Inaccessible host memory on both sides of the range; it catches a valid base register plus any
 * displacement. The guest's first and last pages are never mapped. */
#define MEMORY_GUARD (UINT64_C(1) << 24)

/* As on Linux for Alpha, a page that is writable or executable is also readable. */
enum { MEMORY_READ = 1, MEMORY_WRITE = 2, MEMORY_EXECUTE = 4, MEMORY_MAPPED = 8 };

typedef struct {
    uint8_t *base;
    uint8_t *rights;     /* one byte for each of MEMORY_PAGES */
    uint64_t code_epoch; /* rises when an executable page is unmapped, replaced or protected anew */
} Memory;

/* Whether one byte, or a naturally aligned access, at any 64-bit address has `right`. */
static inline bool memory_allows(const Memory *memory, uint64_t address, unsigned right)
{
    return address < MEMORY_SIZE && (memory->rights[address >> MEMORY_PAGE_BITS] & right);
}

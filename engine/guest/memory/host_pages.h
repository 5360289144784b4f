/* The host's pages behind a Memory. A host page is accessible only while it holds a charged page of
 * the guest's. Where host pages are the larger, it is then writable, whatever the guest's rights.
 */
#pragma once

#include "guest/memory/memory.h"

/* Whether the host can protect each guest page by itself, as translated code needs. */
bool host_pages_mirror_rights(void);

/* Gives the base of a new address space. These set errno when they give NULL or false. */
uint8_t *host_pages_reserve(void);
void host_pages_release(uint8_t *base);

/* Call it before `range` enters the tables of `memory`. */
bool host_pages_assign(const Memory *memory, MemoryRange range);

/* These two are for charged pages. */
bool host_pages_protect(const Memory *memory, uint64_t start, uint64_t end, unsigned rights);
void host_pages_zero(const Memory *memory, uint64_t start, uint64_t end);

/* Translates one region: its blocks, the edges between them, and its exits. */
#pragma once

#include "jit/cache.h"

/* Adds the region that starts at `pc` to a cache that is not full and whose arena is open. The page
 * of `pc` must be decoded. Fails only when the host refuses executable memory. */
bool translate_region(CodeCache *cache, Code *code, uint64_t pc);

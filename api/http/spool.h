/* Bytes too many for memory, in a nameless file under $TMPDIR. A zeroed Spool is empty. */
#pragma once

#include "base/buffer.h"

typedef struct {
    int file; /* 0 until something is appended */
    uint64_t size;
} Spool;

/* A part of a spool, which it borrows. */
typedef struct {
    const Spool *spool;
    uint64_t start, size;
} Extent;

bool spool_append(Spool *spool, Bytes bytes, Error *error);
void spool_free(Spool *spool);
Extent spool_whole(const Spool *spool);

/* Replaces the contents of `bytes` with at most `limit` bytes from `offset` on. */
bool extent_read(Extent extent, uint64_t offset, size_t limit, Buffer *bytes, Error *error);

/* Shows the extent to `look` as one run of bytes, of which only those it touches are loaded. */
bool extent_view(Extent extent, bool (*look)(void *context, Bytes bytes, Error *error),
                 void *context, Error *error);

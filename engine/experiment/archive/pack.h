/* Writes a tar archive, compressed by gzip, a piece at a time. */
#pragma once

#include "base/buffer.h"

typedef struct Packer Packer;

Packer *packer_create(Error *error);
void packer_destroy(Packer *packer); /* which may be NULL */

/* Each appends to `out` what has been compressed so far, which may be nothing. A file must be given
 * all of its `size` before the next starts. */
bool packer_start_file(Packer *packer, const char *path, uint64_t size, Buffer *out, Error *error);
bool packer_write(Packer *packer, Bytes piece, Buffer *out, Error *error);
bool packer_finish(Packer *packer, Buffer *out, Error *error);

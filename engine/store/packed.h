/* Parts of a record that are compressed, with zstd. Their sizes depend on its version, so nothing
 * that is simulated may depend on them. */
#pragma once

#include <zstd.h>

#include "store/record.h"

/* One thread's working space. Zeroed, it is ready. */
typedef struct {
    ZSTD_CCtx *compressor;
    ZSTD_DCtx *decompressor;
    uint8_t *space;
    size_t capacity;
} Packer;

void packer_free(Packer *packer);

void packed_put(Packer *packer, Buffer *record, Bytes bytes);

/* The bytes last until the packer's next use. If they are damaged, or more than `most`, there are
 * none and the reader is broken. */
Bytes packed_get(Packer *packer, RecordReader *reader, size_t most);

/* Words, each byte of which is compressed with its like in the others. The reader must know how
 * many there are. */
void packed_put_words(Packer *packer, Buffer *record, const uint32_t *words, size_t count);
void packed_get_words(Packer *packer, RecordReader *reader, uint32_t *words, size_t count);

#include "store/packed.h"

#include <string.h>

#include "base/alloc.h"

enum { LEVEL = 3 };

void packer_free(Packer *packer)
{
    ZSTD_freeCCtx(packer->compressor);
    ZSTD_freeDCtx(packer->decompressor);
    free(packer->space);
    *packer = (Packer){0};
}

/* As in base/alloc.h, a host that is out of memory ends the process. */
static void insist(bool had_memory)
{
    if (!had_memory)
        abort();
}

void packed_put(Packer *packer, Buffer *record, Bytes bytes)
{
    record_put_count(record, bytes.size);
    if (!bytes.size)
        return;
    if (!packer->compressor)
        insist((packer->compressor = ZSTD_createCCtx()));
    size_t bound = ZSTD_compressBound(bytes.size);
    packer->space = alloc_grow(packer->space, &packer->capacity, bound, 1);
    size_t size =
        ZSTD_compressCCtx(packer->compressor, packer->space, bound, bytes.data, bytes.size, LEVEL);
    insist(!ZSTD_isError(size));
    record_put_bytes(record, (Bytes){packer->space, size});
}

Bytes packed_get(Packer *packer, RecordReader *reader, size_t most)
{
    size_t size = record_count_to(reader, most);
    if (!size)
        return (Bytes){0};
    Bytes frame = record_bytes(reader);
    if (!packer->decompressor)
        insist((packer->decompressor = ZSTD_createDCtx()));
    packer->space = alloc_grow(packer->space, &packer->capacity, size, 1);
    if (ZSTD_decompressDCtx(packer->decompressor, packer->space, size, frame.data, frame.size) ==
        size)
        return (Bytes){packer->space, size};
    record_give_up(reader);
    return (Bytes){0};
}

void packed_put_words(Packer *packer, Buffer *record, const uint32_t *words, size_t count)
{
    uint8_t *plane = alloc_zeroed(count, 1);
    for (unsigned shift = 0; shift < 32; shift += 8) {
        for (size_t i = 0; i < count; i++)
            plane[i] = (uint8_t)(words[i] >> shift);
        packed_put(packer, record, (Bytes){plane, count});
    }
    free(plane);
}

/* A fixed count at a time is what lets the compiler use vectors. */
static void add_plane(uint32_t *restrict words, const uint8_t *restrict plane, size_t count,
                      unsigned shift)
{
    enum { AT_A_TIME = 16 };
    for (; count >= AT_A_TIME; count -= AT_A_TIME, words += AT_A_TIME, plane += AT_A_TIME)
        for (size_t i = 0; i < AT_A_TIME; i++)
            words[i] |= (uint32_t)plane[i] << shift;
    for (size_t i = 0; i < count; i++)
        words[i] |= (uint32_t)plane[i] << shift;
}

void packed_get_words(Packer *packer, RecordReader *reader, uint32_t *words, size_t count)
{
    memset(words, 0, count * sizeof *words);
    for (unsigned shift = 0; shift < 32; shift += 8) {
        Bytes plane = packed_get(packer, reader, count);
        if (plane.size != count)
            record_give_up(reader);
        add_plane(words, plane.data, plane.size, shift);
    }
}

#include "api/submit/uploads.h"

#include <string.h>

#include "db/queries/artifacts.h"

static bool hash_extent(Extent extent, Digest *digest, Error *error)
{
    Hasher hasher;
    hasher_init(&hasher);
    Buffer chunk = {0};
    bool read = true;
    for (uint64_t start = 0; read && start < extent.size; start += CHUNK_SIZE) {
        read = extent_read(extent, start, CHUNK_SIZE, &chunk, error);
        hasher_add(&hasher, buffer_bytes(&chunk));
    }
    buffer_free(&chunk);
    *digest = hasher_finish(&hasher);
    return read;
}

/* Where the digest is, or belongs. */
static size_t position_of(const Uploads *uploads, const Digest *digest)
{
    size_t low = 0;
    for (size_t high = uploads->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(uploads->items[middle].digest.hex, digest->hex) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Upload *uploads_find(const Uploads *uploads, const Digest *digest)
{
    size_t at = position_of(uploads, digest);
    bool found = at < uploads->count && strcmp(uploads->items[at].digest.hex, digest->hex) == 0;
    return found ? &uploads->items[at] : NULL;
}

bool uploads_add(Uploads *uploads, Extent extent, Digest *digest, Error *error)
{
    if (!hash_extent(extent, digest, error))
        return false;
    if (uploads_find(uploads, digest))
        return true;
    size_t at = position_of(uploads, digest);
    uploads->items =
        alloc_grow(uploads->items, &uploads->capacity, uploads->count + 1, sizeof(Upload));
    memmove(&uploads->items[at + 1], &uploads->items[at], (uploads->count++ - at) * sizeof(Upload));
    uploads->items[at] = (Upload){.digest = *digest, .extent = extent};
    return true;
}

InputArchive *uploads_archive(Uploads *uploads, const Digest *digest)
{
    for (size_t i = 0; i < uploads->archive_count; i++)
        if (strcmp(uploads->archives[i].digest.hex, digest->hex) == 0)
            return &uploads->archives[i];
    uploads->archives = alloc_grow(uploads->archives, &uploads->archive_capacity,
                                   uploads->archive_count + 1, sizeof(InputArchive));
    uploads->archives[uploads->archive_count] = (InputArchive){.digest = *digest};
    return &uploads->archives[uploads->archive_count++];
}

bool uploads_add_archive(Uploads *uploads, Extent extent, Digest *digest, Error *error)
{
    if (!hash_extent(extent, digest, error))
        return false;
    uploads_archive(uploads, digest)->packed = extent;
    return true;
}

bool uploads_keep_archives(Uploads *uploads, Error *error)
{
    Digest digest;
    for (size_t i = 0; i < uploads->archive_count; i++)
        if (uploads->archives[i].packed.spool &&
            !uploads_add(uploads, uploads->archives[i].packed, &digest, error))
            return false;
    return true;
}

bool uploads_recall_name(Uploads *uploads, Db *db, const Digest *digest, Error *error)
{
    Buffer name = {0};
    bool read = file_names_of_digest(&uploads->names, digest) ||
                artifacts_read_name(db, digest, &name, error);
    file_names_note(&uploads->names, "", digest->hex, buffer_text(&name));
    buffer_free(&name);
    return read;
}

bool uploads_copy_stored(Db *db, const Digest *digest, Spool *copy, Error *error)
{
    Buffer chunk = {0};
    bool copied;
    do {
        buffer_clear(&chunk);
        copied = artifacts_read_chunk(db, digest, copy->size, &chunk, error) &&
                 spool_append(copy, buffer_bytes(&chunk), error);
    } while (copied && chunk.size);
    buffer_free(&chunk);
    return copied;
}

static bool store(Upload *upload, const char *name, Db *db, Error *error)
{
    Extent extent = upload->extent;
    Buffer chunk = {0};
    bool stored = artifacts_create(db, &upload->digest, extent.size, &upload->is_new, error);
    for (uint64_t start = 0; stored && upload->is_new && start < extent.size; start += CHUNK_SIZE)
        stored = extent_read(extent, start, CHUNK_SIZE, &chunk, error) &&
                 artifacts_add_chunk(db, &upload->digest, start, buffer_bytes(&chunk), error);
    buffer_free(&chunk);
    return stored && (!name || artifacts_set_name(db, &upload->digest, name, error));
}

bool uploads_store(Uploads *uploads, Db *db, Error *error)
{
    for (size_t i = 0; i < uploads->count; i++)
        if (!store(&uploads->items[i],
                   file_names_of_digest(&uploads->names, &uploads->items[i].digest), db, error))
            return false;
    return true;
}

void uploads_free(Uploads *uploads)
{
    for (size_t i = 0; i < uploads->archive_count; i++)
        text_map_free(&uploads->archives[i].files);
    if (uploads->unpacked)
        spool_free(&uploads->unpacked->contents);
    free(uploads->unpacked);
    free(uploads->archives);
    free(uploads->items);
    file_names_free(&uploads->names);
    *uploads = (Uploads){0};
}

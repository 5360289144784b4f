#include "experiment/archive/pack.h"

#include <time.h>

#include "base/alloc.h"
#include "experiment/archive/libarchive.h"

struct Packer {
    const Libarchive *library;
    struct archive *writer;
    Buffer pending;
};

static la_ssize_t collect(struct archive *writer, void *pending, const void *data, size_t size)
{
    (void)writer;
    buffer_append(pending, data, size);
    return (la_ssize_t)size;
}

static bool deliver(Packer *packer, bool succeeded, Buffer *out, Error *error)
{
    const char *cause = succeeded ? NULL : packer->library->archive_error_string(packer->writer);
    if (!succeeded)
        return error_set(error, ERROR_SYSTEM, "cannot write the archive: %s",
                         cause ? cause : "libarchive failed");
    if (out && packer->pending.size) {
        buffer_append(out, packer->pending.data, packer->pending.size);
        buffer_clear(&packer->pending);
    }
    return true;
}

Packer *packer_create(Error *error)
{
    const Libarchive *library = libarchive_load(error);
    if (!library)
        return NULL;
    struct archive *writer = library->archive_write_new();
    Packer *packer = alloc_copy(&(Packer){.library = library, .writer = writer}, sizeof *packer);
    bool opened =
        library->archive_write_set_format_pax_restricted(writer) == ARCHIVE_OK &&
        library->archive_write_add_filter_by_name(writer, "gzip") == ARCHIVE_OK &&
        library->archive_write_set_options(writer, "compression-level=1") == ARCHIVE_OK &&
        library->archive_write_set_bytes_per_block(writer, 0) == ARCHIVE_OK &&
        library->archive_write_open(writer, &packer->pending, NULL, collect, NULL) == ARCHIVE_OK;
    if (deliver(packer, opened, NULL, error))
        return packer;
    packer_destroy(packer);
    return NULL;
}

void packer_destroy(Packer *packer)
{
    if (!packer)
        return;
    /* Or it would fill the rest of an unfinished file with zeros. */
    packer->library->archive_write_fail(packer->writer);
    packer->library->archive_write_close(packer->writer);
    packer->library->archive_write_free(packer->writer);
    buffer_free(&packer->pending);
    free(packer);
}

bool packer_start_file(Packer *packer, const char *path, uint64_t size, Buffer *out, Error *error)
{
    const Libarchive *library = packer->library;
    struct archive_entry *entry = library->archive_entry_new();
    library->archive_entry_set_pathname(entry, path);
    library->archive_entry_set_filetype(entry, AE_IFREG);
    library->archive_entry_set_perm(entry, 0644);
    library->archive_entry_set_mtime(entry, time(NULL), 0);
    library->archive_entry_set_size(entry, (la_int64_t)size);
    bool started = library->archive_write_header(packer->writer, entry) == ARCHIVE_OK;
    library->archive_entry_free(entry);
    return deliver(packer, started, out, error);
}

bool packer_write(Packer *packer, Bytes piece, Buffer *out, Error *error)
{
    la_ssize_t written =
        packer->library->archive_write_data(packer->writer, piece.data, piece.size);
    return deliver(packer, written == (la_ssize_t)piece.size, out, error);
}

bool packer_finish(Packer *packer, Buffer *out, Error *error)
{
    return deliver(packer, packer->library->archive_write_close(packer->writer) == ARCHIVE_OK, out,
                   error);
}

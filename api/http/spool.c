#include "api/http/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/alloc.h"

enum { PIECE_SIZE = 1 << 16 };

static bool fail(Error *error)
{
    return error_set(error, ERROR_SYSTEM,
                     "the server cannot keep the upload in a temporary file: %s", strerror(errno));
}

static bool create(Spool *spool, Error *error)
{
    const char *folder = getenv("TMPDIR");
    char *path = alloc_format("%s/axpsim-XXXXXX", folder && *folder ? folder : "/tmp");
    int file = mkostemp(path, O_CLOEXEC);
    bool created = (file >= 0 && unlink(path) == 0) || fail(error);
    spool->file = file >= 0 ? file : 0;
    free(path);
    return created;
}

bool spool_append(Spool *spool, Bytes bytes, Error *error)
{
    if (!spool->file && !create(spool, error))
        return false;
    for (size_t done = 0; done < bytes.size;) {
        ssize_t written = write(spool->file, bytes.data + done, bytes.size - done);
        if (written < 0)
            return fail(error);
        done += (size_t)written;
    }
    spool->size += bytes.size;
    return true;
}

void spool_free(Spool *spool)
{
    if (spool->file)
        close(spool->file);
    *spool = (Spool){0};
}

Extent spool_whole(const Spool *spool)
{
    return (Extent){spool, 0, spool->size};
}

bool extent_read(Extent extent, uint64_t offset, size_t limit, Buffer *bytes, Error *error)
{
    size_t wanted = extent.size - offset < limit ? extent.size - offset : limit;
    buffer_clear(bytes);
    while (bytes->size < wanted) {
        char piece[PIECE_SIZE];
        size_t left = wanted - bytes->size;
        ssize_t size = pread(extent.spool->file, piece, left < sizeof piece ? left : sizeof piece,
                             (off_t)(extent.start + offset + bytes->size));
        if (size <= 0)
            return fail(error);
        buffer_append(bytes, piece, (size_t)size);
    }
    return true;
}

bool extent_view(Extent extent, bool (*look)(void *context, Bytes bytes, Error *error),
                 void *context, Error *error)
{
    if (!extent.size)
        return look(context, bytes_of_text(""), error);
    uint8_t *file = mmap(NULL, extent.spool->size, PROT_READ, MAP_PRIVATE, extent.spool->file, 0);
    if (file == MAP_FAILED)
        return fail(error);
    bool succeeded = look(context, (Bytes){file + extent.start, extent.size}, error);
    munmap(file, extent.spool->size);
    return succeeded;
}

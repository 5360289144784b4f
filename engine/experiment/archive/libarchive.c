#include "experiment/archive/libarchive.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>

#define LIBRARY_FILE "libarchive.so.13"

static Libarchive functions;
static Error failure;

static void *find(void *handle, const char *name)
{
    void *function = dlsym(handle, name);
    if (!function)
        error_format(&failure, ERROR_SYSTEM, "",
                     LIBRARY_FILE " lacks %s; install version 3.4 or later", name);
    return function;
}

static void load(void)
{
    void *handle = dlopen(LIBRARY_FILE, RTLD_LAZY);
    if (!handle) {
        error_format(&failure, ERROR_SYSTEM, "", "reading an archive needs libarchive: %s",
                     dlerror());
        return;
    }
#define FIND(name) functions.archive_##name = find(handle, "archive_" #name);
    LIBARCHIVE_FUNCTIONS(FIND)
#undef FIND
    functions.crc32 = dlsym(handle, "crc32");
}

const Libarchive *libarchive_load(Error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (failure.kind == ERROR_NONE)
        return &functions;
    error_format(error, failure.kind, "", "%s", failure.message);
    return NULL;
}

bool libarchive_refuse(const Libarchive *library, struct archive *reader, Error *error)
{
    const char *cause = library->archive_error_string(reader);
    if (library->archive_errno(reader) == ENOMEM)
        return error_set(error, ERROR_LIMIT,
                         "the archive takes too much memory to unpack; pack it again at a usual "
                         "level of compression");
    return error_set(error, ERROR_INPUT,
                     "the archive is damaged or cut short (%.200s); pack it again",
                     cause ? cause : "it cannot be decoded");
}

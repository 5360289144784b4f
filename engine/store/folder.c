/* There are no locks. An entry appears by a rename, so a reader sees all of it or none, and a file
 * that is evicted while it is open can still be read. */
#include "store/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/alloc.h"

#define SUFFIX ".axpsim"

typedef struct {
    char *name;
    uint64_t charge;
    struct timespec used;
} Entry;

typedef struct {
    Entry *items;
    size_t count, capacity;
} Entries;

static bool make_folders(char *path)
{
    for (char *slash = path; *path && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    return mkdir(path, S_IRWXU) == 0 || errno == EEXIST;
}

static bool is_folder(const char *path)
{
    DIR *folder = opendir(path);
    return folder && closedir(folder) == 0;
}

bool store_folder_open(StoreFolder *folder, const char *path, uint64_t capacity, Error *error)
{
    *folder = (StoreFolder){alloc_text(path), capacity};
    return (make_folders(folder->path) && is_folder(path)) ||
           error_set(error, ERROR_INPUT, "cannot keep profiles in \"%s\": %s", path,
                     strerror(errno));
}

void store_folder_close(StoreFolder *folder)
{
    free(folder->path);
    *folder = (StoreFolder){0};
}

static char *path_of(const StoreFolder *folder, const Digest *key)
{
    return alloc_format("%s/%s" SUFFIX, folder->path, key->hex);
}

/* The kernel's own stamps advance only every few milliseconds, which would tie entries. */
static void mark_used(const char *path)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    utimensat(AT_FDCWD, path, (struct timespec[]){now, now}, 0);
}

static bool get_entry(void *context, const Digest *key, Buffer *entry)
{
    char *path = path_of(context, key);
    bool found = buffer_read_file(entry, path, STORE_LARGEST_ENTRY, NULL);
    if (found)
        mark_used(path);
    free(path);
    return found;
}

/* An entry, or the draft of one that a killed process left. No other file is ever removed. */
static bool is_ours(const char *name)
{
    return strspn(name, "0123456789abcdef") == DIGEST_LENGTH &&
           strncmp(name + DIGEST_LENGTH, SUFFIX, strlen(SUFFIX)) == 0;
}

static Entries list_entries(DIR *folder)
{
    Entries entries = {0};
    for (const struct dirent *file; (file = readdir(folder));) {
        struct stat status;
        if (!is_ours(file->d_name) || fstatat(dirfd(folder), file->d_name, &status, 0) != 0)
            continue;
        entries.items =
            alloc_grow(entries.items, &entries.capacity, entries.count + 1, sizeof(Entry));
        entries.items[entries.count++] =
            (Entry){alloc_text(file->d_name), store_charge((size_t)status.st_size), status.st_mtim};
    }
    return entries;
}

static int latest_first(const void *left, const void *right)
{
    const struct timespec *a = &((const Entry *)left)->used;
    const struct timespec *b = &((const Entry *)right)->used;
    if (a->tv_sec != b->tv_sec)
        return a->tv_sec > b->tv_sec ? -1 : 1;
    return (a->tv_nsec < b->tv_nsec) - (a->tv_nsec > b->tv_nsec);
}

static void evict(const StoreFolder *folder)
{
    DIR *listing = opendir(folder->path);
    if (!listing)
        return;
    Entries entries = list_entries(listing);
    if (entries.count)
        qsort(entries.items, entries.count, sizeof(Entry), latest_first);
    uint64_t total = 0;
    for (size_t i = 0; i < entries.count; i++) {
        total += entries.items[i].charge;
        if (total > folder->capacity)
            unlinkat(dirfd(listing), entries.items[i].name, 0);
        free(entries.items[i].name);
    }
    free(entries.items);
    closedir(listing);
}

static bool write_and_close(int descriptor, Bytes bytes)
{
    bool written = write(descriptor, bytes.data, bytes.size) == (ssize_t)bytes.size;
    return close(descriptor) == 0 && written;
}

static void put_entry(void *context, const Digest *key, Bytes entry)
{
    const StoreFolder *folder = context;
    if (store_charge(entry.size) > folder->capacity)
        return;
    char *path = path_of(folder, key);
    char *draft = alloc_format("%s.XXXXXX", path);
    int descriptor = mkostemp(draft, O_CLOEXEC);
    if (descriptor >= 0 && !(write_and_close(descriptor, entry) && rename(draft, path) == 0))
        unlink(draft);
    mark_used(path);
    free(draft);
    free(path);
    evict(folder);
}

Store store_in_folder(StoreFolder *folder)
{
    return (Store){get_entry, put_entry, folder};
}

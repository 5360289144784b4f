#include "cli/host_files.h"

#include <errno.h>
#include <fts.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/options/quantity.h"
#include "base/text.h"
#include "experiment/archive/unpack.h"

static Digest keep(HostFiles *host_files, Bytes contents, Buffer owned)
{
    Digest digest = hash_bytes(contents);
    host_files->items = alloc_grow(host_files->items, &host_files->capacity, host_files->count + 1,
                                   sizeof(HostFile));
    host_files->items[host_files->count++] = (HostFile){digest, contents, owned};
    return digest;
}

static bool add_file(HostFiles *host_files, const char *path, uint64_t room, Digest *digest,
                     Error *error)
{
    const char *source = strcmp(path, "-") == 0 ? "/dev/stdin" : path;
    struct stat status;
    if (stat(source, &status) == 0 && S_ISREG(status.st_mode) && (uint64_t)status.st_size > room)
        return error_set(error, ERROR_LIMIT, "%s is too large", path);
    Buffer contents = {0};
    if (!buffer_read_file(&contents, source, room, error)) {
        buffer_free(&contents);
        return false;
    }
    *digest = keep(host_files, buffer_bytes(&contents), contents);
    return true;
}

static bool explain_limit(const char *path, const char *name, uint64_t limit, Error *error)
{
    if (error->kind == ERROR_LIMIT)
        error_format(error, ERROR_LIMIT, "",
                     "%s does not fit the limit of %s; raise it with --limit %s=SIZE", path,
                     quantity_format_size(limit).text, name);
    return false;
}

bool host_files_add_binary(HostFiles *host_files, const char *path, const Limits *limits,
                           Digest *digest, Error *error)
{
    return add_file(host_files, path, limits->binary, digest, error) ||
           explain_limit(path, "binary", limits->binary, error);
}

bool host_files_add_input(HostFiles *host_files, const char *path, const Limits *limits,
                          Digest *digest, Error *error)
{
    if (!add_file(host_files, path, limits->inputs - host_files->input_bytes, digest, error))
        return explain_limit(path, "inputs", limits->inputs, error);
    host_files->input_bytes += host_files->items[host_files->count - 1].contents.size;
    return true;
}

typedef struct {
    HostFiles *host_files;
    const Limits *limits;
    cJSON *files;
    uint64_t count;
    size_t folder_length;
} Walk;

static bool add_entry(Walk *walk, const FTSENT *entry, Error *error)
{
    if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR || entry->fts_info == FTS_NS)
        return error_set(error, ERROR_INPUT, "cannot read %s: %s", entry->fts_path,
                         strerror(entry->fts_errno));
    if (entry->fts_info != FTS_F)
        return true;
    if (++walk->count > walk->limits->input_files)
        return error_set(error, ERROR_LIMIT,
                         "the folder holds more than the limit of %" PRIu64
                         " files; raise it with --limit input_files=N",
                         walk->limits->input_files);
    Digest digest;
    if (!host_files_add_input(walk->host_files, entry->fts_path, walk->limits, &digest, error))
        return false;
    const char *name = entry->fts_path + walk->folder_length;
    cJSON_AddStringToObject(walk->files, name + strspn(name, "/"), digest.hex);
    return true;
}

bool host_files_add_folder(HostFiles *host_files, const char *folder, const Limits *limits,
                           cJSON *files, Error *error)
{
    char *roots[] = {(char *)folder, NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL, NULL);
    if (!tree)
        return error_set(error, ERROR_INPUT, "cannot read \"%s\": %s", folder, strerror(errno));
    Walk walk = {host_files, limits, files, 0, strlen(folder)};
    bool added = true;
    for (const FTSENT *entry; added && (entry = fts_read(tree));)
        added = add_entry(&walk, entry, error);
    fts_close(tree);
    return added;
}

bool host_files_add_archive(HostFiles *host_files, const char *path, const Limits *limits,
                            Digest *digest, Error *error)
{
    return add_file(host_files, path, unpack_largest_archive(limits), digest, error) ||
           explain_limit(path, "inputs", limits->inputs, error);
}

static bool append_piece(void *unpacked, Bytes piece, Error *error)
{
    (void)error;
    buffer_append(unpacked, piece.data, piece.size);
    return true;
}

static bool unpack(HostFiles *host_files, HostArchive *archive, const Limits *limits, Error *error)
{
    Bytes packed;
    Listing listing = {.limits = limits, .size = host_files->input_bytes};
    bool unpacked =
        host_files_find(host_files, &archive->digest, &packed, error) &&
        unpack_archive(packed, (UnpackSink){append_piece, &archive->contents}, &listing, error);
    const uint8_t *contents = (const uint8_t *)buffer_text(&archive->contents);
    for (size_t i = 0; unpacked && i < listing.count; i++) {
        const ListedFile *file = &listing.files[i];
        Digest digest = keep(host_files, (Bytes){contents + file->start, file->size}, (Buffer){0});
        text_map_set(&archive->files, file->path, digest.hex);
    }
    listing_free(&listing);
    return unpacked;
}

const TextMap *host_files_unpack(HostFiles *host_files, const Digest *archive, const Limits *limits,
                                 Error *error)
{
    for (size_t i = 0; i < host_files->archive_count; i++)
        if (strcmp(host_files->archives[i].digest.hex, archive->hex) == 0)
            return &host_files->archives[i].files;
    HostArchive unpacked = {.digest = *archive};
    if (!unpack(host_files, &unpacked, limits, error)) {
        buffer_free(&unpacked.contents);
        return NULL;
    }
    host_files->archives = alloc_grow(host_files->archives, &host_files->archive_capacity,
                                      host_files->archive_count + 1, sizeof unpacked);
    host_files->archives[host_files->archive_count] = unpacked;
    return &host_files->archives[host_files->archive_count++].files;
}

void host_files_note_name(HostFiles *host_files, const char *field, const char *value,
                          const char *file)
{
    const char *name = basename(file);
    if (strcmp(file, "-") == 0 || !text_is_valid(bytes_of_text(name)))
        return;
    file_names_note(&host_files->names, field, value, name);
    if (!host_files->from_files)
        host_files->from_files = cJSON_CreateArray();
    cJSON *entry = cJSON_CreateObject();
    json_set_text(entry, "field", field);
    json_set_text(entry, "value", value);
    json_set_text(entry, "name", name);
    cJSON_AddItemToArray(host_files->from_files, entry);
}

bool host_files_find(const HostFiles *host_files, const Digest *digest, Bytes *contents,
                     Error *error)
{
    for (size_t i = 0; i < host_files->count; i++) {
        if (memcmp(host_files->items[i].digest.hex, digest->hex, DIGEST_LENGTH) == 0) {
            *contents = host_files->items[i].contents;
            return true;
        }
    }
    return error_set(error, ERROR_INPUT,
                     "no file that was given has the digest sha256:%s; supply it as BINARY, with "
                     "--stdin, or in --dir",
                     digest->hex);
}

void host_files_free(HostFiles *host_files)
{
    for (size_t i = 0; i < host_files->count; i++)
        buffer_free(&host_files->items[i].owned);
    for (size_t i = 0; i < host_files->archive_count; i++) {
        buffer_free(&host_files->archives[i].contents);
        text_map_free(&host_files->archives[i].files);
    }
    file_names_free(&host_files->names);
    cJSON_Delete(host_files->from_files);
    free(host_files->archives);
    free(host_files->items);
    *host_files = (HostFiles){0};
}

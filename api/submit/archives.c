#include "api/submit/archives.h"

#include <inttypes.h>

#include "api/http/over_limit.h"
#include "api/submit/unpacker.h"
#include "base/alloc.h"
#include "db/queries/artifacts.h"
#include "experiment/archive/field.h"

typedef struct {
    const Limits *limits;
    Uploads *uploads;
    Db *db;
    ArchiveVisitor *visit;
    void *context;
} Opening;

static bool copy_stored(const Opening *opening, const Digest *digest, Spool *copy, Error *error)
{
    int64_t size;
    if (!artifacts_size(opening->db, digest, &size, error))
        return false;
    if (size < 0)
        return error_set(error, ERROR_INPUT,
                         "this server has no artifact " ARTIFACT_PREFIX
                         "%s; upload it to /v1/artifacts first",
                         digest->hex);
    return uploads_recall_name(opening->uploads, opening->db, digest, error) &&
           uploads_copy_stored(opening->db, digest, copy, error);
}

/* One request may unpack no more than it could have sent as separate files. */
static bool count_file(const Opening *opening, uint64_t size, Error *error)
{
    const Limits *limits = opening->limits;
    Unpacked *unpacked = opening->uploads->unpacked;
    unpacked->size += size;
    if (unpacked->size > limits->inputs)
        return over_size_limit(error, "", "what the request's archives unpack to", "inputs",
                               limits->inputs);
    return ++unpacked->count <= limits->input_files ||
           error_set(error, ERROR_LIMIT,
                     "the request's archives hold more than the limit of %" PRIu64
                     " files (input_files)",
                     limits->input_files);
}

static bool visit_file(const Opening *opening, const cJSON *file, uint64_t base, Error *error)
{
    const Spool *contents = &opening->uploads->unpacked->contents;
    const char *path = json_get_text(file, "path");
    uint64_t start, size, room = contents->size - base;
    if (!path || !json_as_count(json_get(file, "start"), &start) ||
        !json_as_count(json_get(file, "size"), &size) || start > room || size > room - start)
        return error_set(error, ERROR_SYSTEM,
                         "the process that unpacks archives gave a wrong answer");
    return count_file(opening, size, error) &&
           opening->visit(opening->context, path, (Extent){contents, base + start, size}, error);
}

static bool unpack(const Opening *opening, Extent packed, Error *error)
{
    Uploads *uploads = opening->uploads;
    if (!uploads->unpacked)
        uploads->unpacked = alloc_zeroed(1, sizeof(Unpacked));
    uint64_t base = uploads->unpacked->contents.size;
    cJSON *listed = unpacker_run(packed, opening->limits, &uploads->unpacked->contents, error);
    bool added = listed != NULL;
    for (const cJSON *file = added ? listed->child : NULL; added && file; file = file->next)
        added = visit_file(opening, file, base, error);
    cJSON_Delete(listed);
    return added;
}

bool archives_each_file(const Digest *digest, const Limits *limits, Uploads *uploads, Db *db,
                        ArchiveVisitor *visit, void *context, Error *error)
{
    Opening opening = {limits, uploads, db, visit, context};
    Extent packed = uploads_archive(uploads, digest)->packed;
    Spool copy = {0};
    bool unpacked = packed.spool ? unpack(&opening, packed, error)
                                 : copy_stored(&opening, digest, &copy, error) &&
                                       unpack(&opening, spool_whole(&copy), error);
    spool_free(&copy);
    return unpacked;
}

typedef struct {
    Uploads *uploads;
    TextMap *files;
} Inputs;

static bool add_input(void *context, const char *path, Extent contents, Error *error)
{
    const Inputs *inputs = context;
    Digest digest;
    if (!uploads_add(inputs->uploads, contents, &digest, error))
        return false;
    text_map_set(inputs->files, path, digest.hex);
    return true;
}

static const TextMap *open_archive(void *context, const Digest *digest, Error *error)
{
    const Opening *opening = context;
    InputArchive *archive = uploads_archive(opening->uploads, digest);
    if (!archive->is_unpacked)
        archive->is_unpacked =
            archives_each_file(digest, opening->limits, opening->uploads, opening->db, add_input,
                               &(Inputs){opening->uploads, &archive->files}, error);
    return archive->is_unpacked ? &archive->files : NULL;
}

Definition *archives_parse_definition(const cJSON *draft, const Limits *limits, Uploads *uploads,
                                      Db *db, Error *error)
{
    Opening opening = {limits, uploads, .db = db};
    return archive_field_parse(draft, limits, (ArchiveOpener){open_archive, &opening}, error);
}

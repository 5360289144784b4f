#include "api/resources/sweep_bundle.h"

#include <string.h>

#include "api/resources/experiment.h"
#include "api/resources/sweeps.h"
#include "api/submit/bundle.h"
#include "db/queries/artifacts.h"
#include "db/queries/sweeps.h"
#include "examples/examples.h"
#include "experiment/archive/pack.h"
#include "experiment/version.h"

enum { RUNS_AT_ONCE = 100 };

typedef struct {
    int64_t sweep;
    Packer *packer;
    cJSON *manifest; /* until it is packed */
    int64_t last_run;
    bool has_all_runs, ended;
    TextMap examples; /* those that are packed */
    DbRows *artifacts;
    size_t artifact; /* the one that is being packed */
    uint64_t offset; /* within that */
} Bundle;

static bool start_file(const Bundle *bundle, const char *folder, const char *name, uint64_t size,
                       Buffer *piece, Error *error)
{
    char *path = alloc_format("sweep-%" PRId64 "/%s%s", bundle->sweep, folder, name);
    bool started = packer_start_file(bundle->packer, path, size, piece, error);
    free(path);
    return started;
}

static bool pack_file(const Bundle *bundle, const char *folder, const char *name, Bytes contents,
                      Buffer *piece, Error *error)
{
    return start_file(bundle, folder, name, contents.size, piece, error) &&
           packer_write(bundle->packer, contents, piece, error);
}

static bool pack_manifest(Bundle *bundle, Buffer *piece, Error *error)
{
    char *text = json_print_indented(bundle->manifest);
    bool packed = pack_file(bundle, "", BUNDLE_MANIFEST, bytes_of_text(text), piece, error);
    free(text);
    cJSON_Delete(bundle->manifest);
    bundle->manifest = NULL;
    return packed;
}

static bool pack_example(Bundle *bundle, const char *program, Buffer *piece, Error *error)
{
    Example example;
    if (strncmp(program, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) != 0 ||
        text_map_get(&bundle->examples, program) ||
        !example_find(program + strlen(EXAMPLE_PREFIX), &example, NULL))
        return true;
    text_map_set(&bundle->examples, program, "");
    return pack_file(bundle, BUNDLE_EXAMPLES, example.name, example.binary, piece, error);
}

static bool pack_runs(Bundle *bundle, Db *db, Buffer *piece, Error *error)
{
    DbRows *rows = sweeps_select_runs(db, bundle->sweep, bundle->last_run, RUNS_AT_ONCE, error);
    bool packed = rows != NULL;
    for (size_t i = 0; packed && i < db_row_count(rows); i++) {
        bundle->last_run = db_integer(rows, i, "id");
        char *name = alloc_format("%" PRId64 ".json", bundle->last_run);
        packed = pack_file(bundle, BUNDLE_RUNS, name, bytes_of_text(db_text(rows, i, "run")), piece,
                           error) &&
                 pack_example(bundle, db_text(rows, i, "program"), piece, error);
        free(name);
    }
    bundle->has_all_runs = packed && db_row_count(rows) < RUNS_AT_ONCE;
    db_rows_free(rows);
    return packed;
}

static bool pack_chunk(Bundle *bundle, Db *db, Buffer *piece, Error *error)
{
    Digest digest;
    digest_parse(db_text(bundle->artifacts, bundle->artifact, "sha256"), &digest);
    uint64_t size = (uint64_t)db_integer(bundle->artifacts, bundle->artifact, "size");
    Buffer chunk = {0};
    bool packed =
        (bundle->offset || start_file(bundle, BUNDLE_ARTIFACTS, digest.hex, size, piece, error)) &&
        artifacts_read_chunk(db, &digest, bundle->offset, &chunk, error) &&
        (chunk.size ? packer_write(bundle->packer, buffer_bytes(&chunk), piece, error)
                    : !size || error_set(error, ERROR_SYSTEM, "the sweep was deleted meanwhile"));
    bundle->offset += chunk.size;
    if (bundle->offset == size) {
        bundle->artifact++;
        bundle->offset = 0;
    }
    buffer_free(&chunk);
    return packed;
}

static bool take_step(Bundle *bundle, Db *db, Buffer *piece, Error *error)
{
    if (bundle->manifest)
        return pack_manifest(bundle, piece, error);
    if (!bundle->has_all_runs)
        return pack_runs(bundle, db, piece, error);
    if (bundle->artifact < db_row_count(bundle->artifacts))
        return pack_chunk(bundle, db, piece, error);
    bundle->ended = true;
    return packer_finish(bundle->packer, piece, error);
}

/* An empty piece would end the stream. */
static bool read_piece(void *state, Db *db, uint64_t offset, Buffer *piece, Error *error)
{
    Bundle *bundle = state;
    if (!offset && !((bundle->packer = packer_create(error)) &&
                     (bundle->artifacts = sweeps_select_artifacts(db, bundle->sweep, error))))
        return false;
    while (!piece->size && !bundle->ended)
        if (!take_step(bundle, db, piece, error))
            return false;
    return true;
}

static void release(void *state)
{
    Bundle *bundle = state;
    packer_destroy(bundle->packer);
    cJSON_Delete(bundle->manifest);
    text_map_free(&bundle->examples);
    db_rows_free(bundle->artifacts);
    free(bundle);
}

static cJSON *manifest_of(Row sweep)
{
    cJSON *manifest = cJSON_CreateObject();
    json_set_count(manifest, "bundle_format", BUNDLE_FORMAT);
    json_set_text(manifest, "engine_version", ENGINE_VERSION);
    row_copy_text(manifest, sweep, "name");
    row_copy_text(manifest, sweep, "created_at");
    row_copy_json(manifest, sweep, "definition");
    row_copy_json(manifest, sweep, "vary");
    row_copy_json(manifest, sweep, "skipped");
    return manifest;
}

void get_sweep_bundle(Request *request)
{
    if (experiments_awaited(request, &(ExperimentFilter){.sweep = request->id}))
        return;
    DbRows *rows = sweep_find(request, request->id);
    if (!rows)
        return;
    Bundle bundle = {.sweep = request->id, .manifest = manifest_of((Row){rows, 0})};
    db_rows_free(rows);
    reply_header(&request->reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                 "attachment; filename=\"sweep-%" PRId64 ".tar.gz\"", request->id);
    reply_stream(
        &request->reply, "application/gzip",
        (Stream){read_piece, release, alloc_copy(&bundle, sizeof bundle), MHD_SIZE_UNKNOWN},
        request->db);
}

#include "api/submit/bundle.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/stored_definition.h"
#include "analysis/sweep/reproduction.h"
#include "api/http/over_limit.h"
#include "api/submit/archives.h"
#include "base/alloc.h"
#include "examples/examples.h"

/* In multiples of the limit `json`, and in files: what a bundle has beside inputs. */
enum { LARGEST_MEMBER = 16, ALL_MEMBERS = 1024, OTHER_FILES = 1000 };

typedef struct {
    char *path;
    Extent contents;
} Member;

typedef struct {
    SweepSubmission *sweep;
    Member *members;
    size_t count, capacity;
    Bytes folder;         /* the part of their paths that leads to the manifest */
    TextMap replacements; /* "example:NAME" to the bundle's build, where this server has another */
    TextMap versions;
    uint64_t results, missing;
} Reading;

static bool add_member(void *context, const char *path, Extent contents, Error *error)
{
    (void)error;
    Reading *reading = context;
    reading->members =
        alloc_grow(reading->members, &reading->capacity, reading->count + 1, sizeof(Member));
    reading->members[reading->count++] = (Member){alloc_text(path), contents};
    return true;
}

static int by_path(const void *first, const void *second)
{
    return strverscmp(((const Member *)first)->path, ((const Member *)second)->path);
}

static uint64_t saturate(double value)
{
    return value < 0x1p62 ? (uint64_t)value : UINT64_C(1) << 62;
}

/* It may hold an archive of inputs and that archive's files too. */
static bool unpack(Reading *reading, const Digest *digest, Error *error)
{
    Submission *runs = &reading->sweep->runs;
    Limits limits = runs->service->limits;
    limits.inputs = saturate((double)limits.binary + 2 * (double)limits.inputs +
                             ALL_MEMBERS * (double)limits.json);
    limits.input_files = saturate((double)limits.input_files + (double)limits.sweep + OTHER_FILES);
    limits.json = saturate(LARGEST_MEMBER * (double)limits.json);
    if (!archives_each_file(digest, &limits, runs->uploads, runs->db, add_member, reading, error))
        return false;
    if (reading->count)
        qsort(reading->members, reading->count, sizeof(Member), by_path);
    return true;
}

static cJSON *read_object(const Reading *reading, const Member *member, Error *error)
{
    const Limits *limits = &reading->sweep->runs.service->limits;
    if (member->contents.size / LARGEST_MEMBER > limits->json) {
        over_size_limit(error, "", member->path, "16 times json", LARGEST_MEMBER * limits->json);
        return NULL;
    }
    Buffer text = {0};
    cJSON *json = extent_read(member->contents, 0, member->contents.size, &text, error)
                      ? json_parse_document(buffer_bytes(&text), JSON_DEFAULT_DEPTH, error)
                      : NULL;
    buffer_free(&text);
    if (cJSON_IsObject(json_get(json, "definition")))
        return json;
    error_format(error, json ? ERROR_INPUT : error->kind, "", "%.200s: %s", member->path,
                 json ? "it has no definition" : error->message);
    cJSON_Delete(json);
    return NULL;
}

/* What follows `folder` in the path of a member that is in it; or NULL. A file manager may have
 * added hidden files, such as .DS_Store. */
static const char *name_within(const Reading *reading, const Member *member, const char *folder)
{
    if (strncmp(member->path, (const char *)reading->folder.data, reading->folder.size) != 0)
        return NULL;
    const char *rest = member->path + reading->folder.size;
    size_t length = strlen(folder);
    return strncmp(rest, folder, length) == 0 && rest[length] != '.' ? rest + length : NULL;
}

/* Members that are no texts are dropped. */
static cJSON *copy_names(const cJSON *given)
{
    cJSON *names = cJSON_CreateObject();
    for (const cJSON *name = cJSON_IsObject(given) ? given->child : NULL; name; name = name->next)
        if (cJSON_IsString(name))
            cJSON_AddItemToObject(names, name->string, json_text(name->valuestring));
    return names;
}

static void copy_skipped(cJSON *skipped, const cJSON *given)
{
    for (const cJSON *one = cJSON_IsArray(given) ? given->child : NULL; one; one = one->next) {
        if (!cJSON_IsObject(json_get(one, "varied")) || !json_get_text(one, "reason"))
            continue;
        cJSON *copy = cJSON_CreateObject();
        json_set(copy, "varied", cJSON_Duplicate(json_get(one, "varied"), true));
        json_set(copy, "file_names", copy_names(json_get(one, "file_names")));
        json_set_text(copy, "field", json_get_text(one, "field"));
        json_set_text(copy, "reason", json_get_text(one, "reason"));
        cJSON_AddItemToArray(skipped, copy);
    }
}

static const Member *find_manifest(Reading *reading, Error *error)
{
    const Member *found = NULL;
    for (size_t i = 0; i < reading->count; i++) {
        const Member *member = &reading->members[i];
        const char *slash = strrchr(member->path, '/'), *name = slash ? slash + 1 : member->path;
        if (strcmp(name, BUNDLE_MANIFEST) != 0)
            continue;
        if (found) {
            error_format(error, ERROR_INPUT, "",
                         "the archive has both %.200s and %.200s; post one bundle at a time",
                         found->path, member->path);
            return NULL;
        }
        found = member;
        reading->folder = (Bytes){(const uint8_t *)member->path, (size_t)(name - member->path)};
    }
    if (!found)
        error_format(error, ERROR_INPUT, "",
                     "the archive has no " BUNDLE_MANIFEST
                     ", so it is not what GET /v1/sweeps/ID/bundle gives");
    return found;
}

static bool read_manifest(Reading *reading, Error *error)
{
    SweepSubmission *sweep = reading->sweep;
    const Member *member = find_manifest(reading, error);
    if (!member)
        return false;
    cJSON *manifest = sweep->manifest = read_object(reading, member, error);
    if (manifest && json_get_number(manifest, "bundle_format") != BUNDLE_FORMAT)
        return error_set(error, ERROR_INPUT,
                         "this server reads only bundle_format %d; upgrade it for a later one",
                         BUNDLE_FORMAT);
    if (!manifest ||
        !sweep_plan_make(&sweep->plan, json_get(manifest, "definition"), json_get(manifest, "vary"),
                         sweep->runs.service->limits.sweep, error))
        return false;
    copy_skipped(sweep->plan.skipped, json_get(manifest, "skipped"));
    return true;
}

static bool add_artifact(const Reading *reading, const Member *member, const char *name,
                         Error *error)
{
    Digest digest;
    return uploads_add(reading->sweep->runs.uploads, member->contents, &digest, error) &&
           (strcmp(digest.hex, name) == 0 ||
            error_set(error, ERROR_INPUT, "%.200s is damaged: its contents have another hash",
                      member->path));
}

static bool is_same(void *example, Bytes contents, Error *error)
{
    (void)error;
    const Bytes *own = example;
    return own->size == contents.size && memcmp(own->data, contents.data, own->size) == 0;
}

static bool add_example(Reading *reading, const Member *member, const char *name, Error *error)
{
    Example own;
    if (example_find(name, &own, NULL) &&
        extent_view(member->contents, is_same, &own.binary, error))
        return true;
    Digest digest;
    if (!uploads_add(reading->sweep->runs.uploads, member->contents, &digest, error))
        return false;
    char *binary = alloc_format(EXAMPLE_PREFIX "%s", name);
    text_map_set(&reading->replacements, binary, digest.hex);
    free(binary);
    return true;
}

static void replace_example(const Reading *reading, cJSON *definition, cJSON *file_names)
{
    const char *binary = json_get_text(definition, "binary");
    const char *digest = binary ? text_map_get(&reading->replacements, binary) : NULL;
    if (digest) {
        json_set_text(file_names, "binary", binary + strlen(EXAMPLE_PREFIX));
        json_set_text(definition, "binary", digest);
    }
}

static void expect(Reading *reading, size_t index, const cJSON *result)
{
    cJSON *expected = reproduction_expected(result);
    if (!expected)
        return;
    Submission *runs = &reading->sweep->runs;
    runs->experiments.items[index].expected = json_print(expected);
    runs->size += strlen(runs->experiments.items[index].expected);
    const char *version = json_get_text(expected, "engine_version");
    if (version)
        text_map_set(&reading->versions, version, "");
    reading->results++;
    cJSON_Delete(expected);
}

/* A run's own definition has every default of its release filled in, so it keeps its meaning. */
static bool check_run(Reading *reading, const Member *member, Error *error)
{
    Submission *runs = &reading->sweep->runs;
    cJSON *run = read_object(reading, member, error);
    if (!run)
        return false;
    cJSON *definition = json_get(run, "definition"), *varied = json_get(run, "varied");
    cJSON *file_names = copy_names(json_get(run, "file_names"));
    replace_example(reading, definition, file_names);
    stored_definition_complete(definition);
    json_set(definition, "fresh", cJSON_CreateTrue());
    for (const cJSON *name = file_names->child; name; name = name->next)
        if (json_get_text(definition, name->string))
            file_names_note(&runs->uploads->names, "", json_get_text(definition, name->string),
                            name->valuestring);
    size_t index = runs->experiments.count;
    bool checked = submission_check_varied(runs, definition, cJSON_IsObject(varied) ? varied : NULL,
                                           file_names, error);
    if (checked)
        expect(reading, index, json_get(run, "result"));
    else
        error_format(error, error->kind, "", "%.200s: %s", member->path, error->message);
    cJSON_Delete(file_names);
    cJSON_Delete(run);
    return checked;
}

static bool read_members(Reading *reading, Error *error)
{
    const Member *end = reading->members + reading->count;
    uint64_t runs = 0;
    for (const Member *member = reading->members; member < end; member++) {
        const char *artifact = name_within(reading, member, BUNDLE_ARTIFACTS);
        const char *example = name_within(reading, member, BUNDLE_EXAMPLES);
        if ((artifact && !add_artifact(reading, member, artifact, error)) ||
            (example && !add_example(reading, member, example, error)))
            return false;
        runs += name_within(reading, member, BUNDLE_RUNS) != NULL;
    }
    const SweepPlan *plan = &reading->sweep->plan;
    uint64_t skipped = (uint64_t)cJSON_GetArraySize(plan->skipped);
    if (!runs || runs + skipped > plan->shape.count)
        return error_set(error, ERROR_INPUT,
                         "it has %" PRIu64 " runs and skips %" PRIu64
                         ", but its vary makes %" PRIu64,
                         runs, skipped, plan->shape.count);
    reading->missing = plan->shape.count - skipped - runs;
    for (const Member *member = reading->members; member < end; member++)
        if (name_within(reading, member, BUNDLE_RUNS) && !check_run(reading, member, error))
            return false;
    return true;
}

static cJSON *origin_to_json(const Reading *reading)
{
    cJSON *origin = cJSON_CreateObject();
    cJSON *versions = cJSON_AddArrayToObject(origin, "engine_versions");
    for (size_t i = 0; i < reading->versions.count; i++)
        cJSON_AddItemToArray(versions, json_text(reading->versions.entries[i].key));
    json_set_count(origin, "results", reading->results);
    json_set_count(origin, "missing", reading->missing);
    return origin;
}

bool bundle_check(SweepSubmission *sweep, const cJSON *reference, Error *error)
{
    Digest digest;
    if (!cJSON_IsString(reference) || !digest_parse(reference->valuestring, &digest))
        return error_in_field(error, "bundle",
                              "bundle must be an upload, as in curl -F bundle=@sweep-1.tar.gz, or "
                              "the sha256:HEX of a stored one");
    Reading reading = {.sweep = sweep};
    bool read = unpack(&reading, &digest, error) && read_manifest(&reading, error) &&
                read_members(&reading, error);
    if (read)
        sweep->origin = origin_to_json(&reading);
    else
        error_format(error, error->kind, "bundle", "bundle: %s", error->message);
    for (size_t i = 0; i < reading.count; i++)
        free(reading.members[i].path);
    free(reading.members);
    text_map_free(&reading.replacements);
    text_map_free(&reading.versions);
    return read;
}

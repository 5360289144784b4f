#include "api/submit/submission.h"

#include <inttypes.h>
#include <string.h>

#include "api/http/over_limit.h"
#include "api/submit/archives.h"
#include "api/submit/identities.h"
#include "db/queries/artifacts.h"
#include "experiment/region_check.h"
#include "experiment/sharing.h"
#include "guest/loader/binary.h"
#include "module/module.h"

#define DYNAMIC "dynamic"

/* The definitions of one submission are held in memory, up to this many times the limit `json`. */
enum { MOST_JSON_LIMITS = 256 };

/* Of one definition's artifacts. */
typedef struct {
    Submission *submission;
    Error *error;
    Buffer artifacts; /* their digests, with commas between */
    char *file_names;
    uint64_t input_size;
    bool dynamic;
} Check;

static bool inspect(void *context, Bytes binary, Error *error)
{
    Check *check = context;
    BinaryInfo info;
    if (!binary_inspect(binary, &info, error))
        return false;
    check->dynamic = info.dynamic;
    const Submission *submission = check->submission;
    return region_check_early(submission->definition, binary, submission->service->libraries.folder,
                              error);
}

/* One that came with the request, or else a stored one. */
static bool view_artifact(const Check *check, const Digest *digest,
                          bool (*view)(void *context, Bytes contents, Error *error), void *context)
{
    const Upload *upload = uploads_find(check->submission->uploads, digest);
    if (upload)
        return extent_view(upload->extent, view, context, check->error);
    Spool copy = {0};
    bool viewed = uploads_copy_stored(check->submission->db, digest, &copy, check->error) &&
                  extent_view(spool_whole(&copy), view, context, check->error);
    spool_free(&copy);
    return viewed;
}

static bool inspect_binary(Check *check)
{
    const Definition *definition = check->submission->definition;
    Bytes example;
    Digest digest;
    if (definition_example(definition, &example))
        return inspect(check, example, check->error);
    digest_parse(definition->binary, &digest);
    FitBinaries *known = check->submission->service->fit_binaries;
    if (!definition->region.function && !definition->region.marks &&
        fit_binaries_find(known, &digest, &check->dynamic))
        return true;
    bool fit = view_artifact(check, &digest, inspect, check);
    if (fit)
        fit_binaries_add(known, &digest, check->dynamic);
    return fit;
}

/* An earlier draft may have had the same binary and the same region. */
static bool inspect_once(Check *check)
{
    Submission *submission = check->submission;
    const Definition *definition = submission->definition;
    const Region *region = &definition->region;
    char *key = alloc_format("%s %d %s", definition->binary, region->marks,
                             region->function ? region->function : "");
    const char *linking = text_map_get(&submission->linking, key);
    check->dynamic = linking && strcmp(linking, DYNAMIC) == 0;
    bool fit = linking || inspect_binary(check);
    if (fit)
        text_map_set(&submission->linking, key, check->dynamic ? DYNAMIC : "static");
    free(key);
    return fit;
}

static bool inspect_module(void *site, Bytes binary, Error *error)
{
    return module_check(site, binary, error);
}

static bool inspect_modules(Check *check)
{
    Submission *submission = check->submission;
    ModuleSites sites = machine_module_sites(&submission->definition->config);
    for (ModuleSite *site = sites.items; site < sites.items + sites.count; site++) {
        Digest digest;
        digest_parse(site->choice->binary, &digest);
        if (text_map_get(&submission->linking, digest.hex))
            continue;
        if (!view_artifact(check, &digest, inspect_module, site))
            return false;
        text_map_set(&submission->linking, digest.hex, "module");
    }
    return true;
}

static bool check_binary(Check *check, uint64_t size)
{
    uint64_t limit = check->submission->service->limits.binary;
    return size <= limit || over_size_limit(check->error, "binary", "the binary", "binary", limit);
}

static bool check_input(Check *check, uint64_t size)
{
    uint64_t limit = check->submission->service->limits.inputs;
    check->input_size += size;
    return check->input_size <= limit ||
           over_size_limit(check->error, "input", "the total size of the inputs", "inputs", limit);
}

/* The size is -1 if there is no such artifact. */
static bool find_size(Submission *submission, const char *field, const Digest *digest,
                      int64_t *size, Error *error)
{
    const Upload *upload = uploads_find(submission->uploads, digest);
    const char *known = text_map_get(&submission->sizes, digest->hex);
    if (upload || known) {
        *size = upload ? (int64_t)upload->extent.size : strtoll(known, NULL, 10);
        return true;
    }
    bool has_name = strncmp(field, "input.files.", strlen("input.files.")) != 0;
    if (!artifacts_size(submission->db, digest, size, error) ||
        (has_name && !uploads_recall_name(submission->uploads, submission->db, digest, error)))
        return false;
    char *text = alloc_format("%" PRId64, *size);
    text_map_set(&submission->sizes, digest->hex, text);
    free(text);
    return true;
}

static bool check_artifact(void *context, const char *field, const Digest *digest)
{
    Check *check = context;
    int64_t size;
    if (!find_size(check->submission, field, digest, &size, check->error))
        return false;
    if (size < 0)
        return error_in_field(check->error, field,
                              "%s: this server has no artifact " ARTIFACT_PREFIX
                              "%s; upload it to /v1/artifacts first",
                              field, digest->hex);
    buffer_printf(&check->artifacts, "%s%s", check->artifacts.size ? "," : "", digest->hex);
    return strcmp(field, "binary") == 0 ? check_binary(check, (uint64_t)size)
                                        : check_input(check, (uint64_t)size);
}

/* The same definition, with an example named by its digest, which is then taken only once. The
 * copy borrows all that it points to. */
static Definition by_digest(Submission *submission, const Definition *definition)
{
    Definition copy = *definition;
    Bytes example;
    if (!definition_example(definition, &example))
        return copy;
    if (!text_map_get(&submission->examples, definition->binary))
        text_map_set(&submission->examples, definition->binary, hash_bytes(example).hex);
    copy.binary = (char *)text_map_get(&submission->examples, definition->binary);
    return copy;
}

static NewExperiment *add(const Check *check, const Definition *definition)
{
    Submission *submission = check->submission;
    const Service *service = submission->service;
    NewExperiments *all = &submission->experiments;
    all->items = alloc_grow(all->items, &all->capacity, all->count + 1, sizeof *all->items);
    NewExperiment *experiment = &all->items[all->count++];

    cJSON *canonical = definition_to_json(definition);
    *experiment = (NewExperiment){
        .definition = json_print(canonical),
        .artifacts = alloc_text(buffer_text(&check->artifacts)),
        .file_names = alloc_text(check->file_names),
        .priority = (int)definition->priority,
        .fresh = definition->fresh,
        .wants_reference = definition->reference,
        .exhaustive = definition_is_exhaustive(definition),
    };
    Definition named = by_digest(submission, definition);
    identities_describe(experiment, &named, &service->limits,
                        check->dynamic ? service->libraries.identity.hex : NULL);
    submission->size += strlen(experiment->definition) + strlen(experiment->file_names);
    cJSON_Delete(canonical);
    return experiment;
}

static bool offer_reference(const Check *check, Digest work, Error *error)
{
    Submission *submission = check->submission;
    if (text_map_get(&submission->referenced, work.hex))
        return true;
    text_map_set(&submission->referenced, work.hex, "");
    cJSON *canonical = definition_reference(submission->definition);
    Definition *reference = definition_parse(canonical, &submission->service->limits, error);
    cJSON_Delete(canonical);
    if (!reference)
        return false;
    add(check, reference)->implicit = true;
    definition_free(reference);
    return true;
}

static bool add_checked(const Check *check, const cJSON *varied, Error *error)
{
    Submission *submission = check->submission;
    NewExperiment *experiment = add(check, submission->definition);
    experiment->varied = varied ? json_print(varied) : NULL;
    submission->size += varied ? strlen(experiment->varied) : 0;
    if (experiment->wants_reference && !experiment->exhaustive &&
        !offer_reference(check, experiment->work, error))
        return false;
    uint64_t limit = submission->service->limits.json;
    return submission->size / MOST_JSON_LIMITS <= limit ||
           over_size_limit(error, "vary", "the total size of the runs' definitions",
                           "256 times json", MOST_JSON_LIMITS * limit);
}

bool submission_check_varied(Submission *submission, const cJSON *draft, const cJSON *varied,
                             const cJSON *file_names, Error *error)
{
    Check check = {.submission = submission, .error = error};
    definition_free(submission->definition);
    submission->definition = archives_parse_definition(draft, &submission->service->limits,
                                                       submission->uploads, submission->db, error);
    bool checked = submission->definition &&
                   definition_each_artifact(submission->definition, check_artifact, &check) &&
                   inspect_once(&check) && inspect_modules(&check);
    if (checked) {
        cJSON *own =
            file_names_of_run(&submission->uploads->names, submission->definition, draft, varied);
        check.file_names = json_print(file_names ? file_names : own);
        cJSON_Delete(own);
        checked = add_checked(&check, varied, error);
    }
    free(check.file_names);
    buffer_free(&check.artifacts);
    return checked;
}

bool submission_check(Submission *submission, const cJSON *draft, Error *error)
{
    return submission_check_varied(submission, draft, NULL, NULL, error);
}

bool submission_queue(Submission *submission, int64_t *id, Error *error)
{
    cJSON *json = options_to_json(limit_options, &submission->service->limits);
    char *limits = json_print(json);
    NewExperiments all = submission->experiments;
    all.owner = submission->owner;
    all.limits = limits;
    bool queued = submissions_store(submission->db, &all, error);
    *id = all.items[0].id;
    free(limits);
    cJSON_Delete(json);
    return queued;
}

void submission_free(Submission *submission)
{
    NewExperiments *all = &submission->experiments;
    for (size_t i = 0; i < all->count; i++) {
        free(all->items[i].definition);
        free(all->items[i].varied);
        free(all->items[i].file_names);
        free(all->items[i].expected);
        free(all->items[i].artifacts);
    }
    free(all->items);
    definition_free(submission->definition);
    text_map_free(&submission->sizes);
    text_map_free(&submission->linking);
    text_map_free(&submission->examples);
    text_map_free(&submission->referenced);
}

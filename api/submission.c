#include "api/submission.h"

#include <string.h>

#include "api/over_limit.h"
#include "db/artifacts.h"
#include "db/experiments.h"
#include "guest/binary.h"

typedef struct {
    Submission *submission;
    Error *error;
} Check;

static bool inspect(void *context, Bytes binary, Error *error)
{
    Submission *submission = context;
    BinaryInfo info;
    if (!binary_inspect(binary, &info, error))
        return false;
    submission->dynamic = info.dynamic;
    return true;
}

static bool inspect_stored(Submission *submission, const Digest *digest, Error *error)
{
    Spool copy = {0};
    Buffer chunk = {0};
    bool copied;
    do {
        buffer_clear(&chunk);
        copied = artifacts_read_chunk(submission->db, digest, copy.size, &chunk, error) &&
                 spool_append(&copy, buffer_bytes(&chunk), error);
    } while (copied && chunk.size);
    bool fit = copied && extent_view(spool_whole(&copy), inspect, submission, error);
    buffer_free(&chunk);
    spool_free(&copy);
    return fit;
}

static bool check_binary(Submission *submission, const Digest *digest, uint64_t size, Error *error)
{
    uint64_t limit = submission->service->limits.binary;
    if (size > limit)
        return over_size_limit(error, "binary", "the binary", "binary", limit);
    const Upload *upload = uploads_find(submission->uploads, digest);
    return upload ? extent_view(upload->extent, inspect, submission, error)
                  : inspect_stored(submission, digest, error);
}

static bool check_input(Submission *submission, uint64_t size, Error *error)
{
    uint64_t limit = submission->service->limits.inputs;
    submission->input_size += size;
    return submission->input_size <= limit ||
           over_size_limit(error, "input", "the total size of the inputs", "inputs", limit);
}

static bool check_artifact(void *context, const char *field, const Digest *digest)
{
    Submission *submission = ((Check *)context)->submission;
    Error *error = ((Check *)context)->error;
    const Upload *upload = uploads_find(submission->uploads, digest);
    int64_t size = upload ? (int64_t)upload->extent.size : 0;
    if (!upload && !artifacts_size(submission->db, digest, &size, error))
        return false;
    if (size < 0)
        return error_in_field(error, field,
                              "%s: this server has no artifact " ARTIFACT_PREFIX
                              "%s; upload it to /v1/artifacts first",
                              field, digest->hex);
    buffer_printf(&submission->artifacts, "%s%s", submission->artifacts.size ? "," : "",
                  digest->hex);
    return strcmp(field, "binary") == 0 ? check_binary(submission, digest, (uint64_t)size, error)
                                        : check_input(submission, (uint64_t)size, error);
}

bool submission_check(Submission *submission, const cJSON *draft, Error *error)
{
    submission->definition = definition_parse(draft, &submission->service->limits, error);
    return submission->definition &&
           definition_each_artifact(submission->definition, check_artifact,
                                    &(Check){submission, error});
}

/* Takes over `json`. */
static char *print_and_delete(cJSON *json)
{
    char *text = json_print(json);
    cJSON_Delete(json);
    return text;
}

static bool is_exhaustive(const Definition *definition)
{
    return strcmp(definition->policy.kind->name, "detailed") == 0 &&
           !definition->budget.instructions && !(definition->budget.seconds > 0);
}

static bool queue_reference(const Submission *submission, NewExperiment reference, int64_t id,
                            Error *error)
{
    char *definition = print_and_delete(definition_reference(submission->definition));
    reference.definition = definition;
    reference.exhaustive = reference.implicit = true;
    bool queued = experiments_attach_reference(submission->db, id, &reference, error);
    free(definition);
    return queued;
}

bool submission_queue(const Submission *submission, int64_t *id, Error *error)
{
    const Service *service = submission->service;
    char *definition = print_and_delete(definition_to_json(submission->definition));
    char *limits = print_and_delete(options_to_json(limit_options, &service->limits));
    const char *libraries = submission->dynamic ? service->libraries.identity.hex : NULL;
    NewExperiment experiment = {.definition = definition,
                                .limits = limits,
                                .work = definition_work_id(submission->definition, libraries),
                                .exhaustive = is_exhaustive(submission->definition),
                                .artifacts = buffer_text(&submission->artifacts)};
    bool queued =
        experiments_create(submission->db, &experiment, id, error) &&
        (!submission->definition->reference || queue_reference(submission, experiment, *id, error));
    free(definition);
    free(limits);
    return queued;
}

void submission_free(Submission *submission)
{
    if (submission->definition)
        definition_free(submission->definition);
    buffer_free(&submission->artifacts);
}

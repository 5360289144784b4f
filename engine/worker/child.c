#include "worker/child.h"

#include <string.h>
#include <unistd.h>

#include "analysis/stored_definition.h"
#include "base/alloc.h"
#include "base/counts.h"
#include "base/heap.h"
#include "base/monotonic.h"
#include "base/text.h"
#include "db/queries/artifacts.h"
#include "db/queries/outputs.h"
#include "experiment/run.h"
#include "guest/loader/binary.h"
#include "worker/confinement.h"
#include "worker/missing_library.h"
#include "worker/remote_store.h"

enum { PROGRESS_MILLISECONDS = 100, LARGEST_KEPT_ARTIFACT = 8 << 20, KEPT_ERRORS = 4096 };

typedef struct {
    Digest digest;
    Buffer contents;
} Artifact;

typedef struct {
    const ChildSpec *spec;
    int channel;
    unsigned threads; /* the most that it will be allowed */
    Artifact *artifacts;
    size_t artifact_count, artifact_capacity;
    uint64_t output_count;
    int64_t progress_due;
    Buffer errors; /* the start of the guest's standard error */
} Host;

/* Without its worker, the child has nobody to work for. */
static void tell(const Host *host, MessageKind kind, uint64_t number, Bytes payload)
{
    if (!channel_send(host->channel, kind, number, payload))
        _exit(EXIT_FAILURE);
}

static void tell_json(const Host *host, MessageKind kind, uint64_t number, const cJSON *value)
{
    char *text = json_print(value);
    tell(host, kind, number, bytes_of_text(text));
    free(text);
}

static Buffer fetch(const Host *host, const Digest *digest)
{
    Buffer contents = {0};
    Message chunk = {0};
    do {
        tell(host, MESSAGE_READ_ARTIFACT, contents.size, bytes_of_text(digest->hex));
        if (!channel_receive(host->channel, &chunk))
            _exit(EXIT_FAILURE);
        buffer_append(&contents, chunk.payload.data, chunk.payload.size);
    } while (chunk.payload.size);
    buffer_free(&chunk.payload);
    return contents;
}

static bool lend_artifact(void *context, const Digest *digest, Bytes *contents, Error *error)
{
    (void)error;
    Host *host = context;
    size_t index = 0;
    while (index < host->artifact_count &&
           strcmp(host->artifacts[index].digest.hex, digest->hex) != 0)
        index++;
    if (index == host->artifact_count) {
        host->artifacts =
            alloc_grow(host->artifacts, &host->artifact_capacity, index + 1, sizeof(Artifact));
        host->artifacts[host->artifact_count++] = (Artifact){*digest, fetch(host, digest)};
    }
    *contents = buffer_bytes(&host->artifacts[index].contents);
    return true;
}

static bool report_progress(void *context, const Progress *progress)
{
    Host *host = context;
    if (host->spec->orders->cancelled)
        return false;
    int64_t now = monotonic_milliseconds();
    if (now < host->progress_due)
        return true;
    host->progress_due = now + PROGRESS_MILLISECONDS;

    cJSON *report = cJSON_CreateObject();
    json_set_text(report, "phase", progress->phase);
    json_set_count(report, "pass", progress->pass);
    json_set_count(report, "instructions", progress->position);
    json_set(report, "length",
             progress->length ? json_count(progress->length) : cJSON_CreateNull());
    json_set_number(report, "fraction", progress->fraction);
    tell_json(host, MESSAGE_PROGRESS, 0, report);
    cJSON_Delete(report);
    return true;
}

static uint64_t open_output(Host *host, const char *name)
{
    tell(host, MESSAGE_OPEN_OUTPUT, 0, bytes_of_text(name));
    return host->output_count++;
}

static void write_output(const Host *host, uint64_t number, Bytes bytes)
{
    for (size_t start = 0; start < bytes.size; start += CHUNK_SIZE) {
        size_t size = bytes.size - start < CHUNK_SIZE ? bytes.size - start : CHUNK_SIZE;
        tell(host, MESSAGE_OUTPUT, number, (Bytes){bytes.data + start, size});
    }
}

/* Standard output and error are the first two outputs to be opened. */
static void write_stream(void *context, int stream, Bytes bytes)
{
    Host *host = context;
    if (stream == STDERR_FILENO)
        buffer_append(&host->errors, bytes.data,
                      smaller(bytes.size, KEPT_ERRORS - host->errors.size));
    write_output(host, (uint64_t)(stream - STDOUT_FILENO), bytes);
}

/* A guest may name a file with any bytes. Those that are not UTF-8 become \xNN. */
static void write_file(void *context, const GuestFile *file)
{
    Buffer name = {0};
    buffer_append_text(&name, OUTPUT_FILES);
    for (const char *rest = file->path; *rest;) {
        size_t length = text_character_length(bytes_of_text(rest));
        if (length)
            buffer_append(&name, rest, length);
        else
            buffer_printf(&name, "\\x%02x", (unsigned char)*rest);
        rest += length ? length : 1;
    }
    write_output(context, open_output(context, buffer_text(&name)), file->contents);
    buffer_free(&name);
}

static void report_failure(const Host *host, const Failure *failure)
{
    cJSON *report = failure_to_json(failure);
    tell_json(host, MESSAGE_FAILURE, failure->error.kind, report);
    cJSON_Delete(report);
}

static void report_outcome(Host *host, const Outcome *outcome)
{
    if (!outcome->result) {
        report_failure(host, &outcome->failure);
        return;
    }
    cJSON *list = cJSON_CreateObject();
    cJSON_AddItemReferenceToObject(list, "items", outcome->samples);
    char *samples = json_print(list);
    write_output(host, open_output(host, OUTPUT_SAMPLES), bytes_of_text(samples));
    free(samples);
    cJSON_Delete(list);
    char *functions = json_print(outcome->functions);
    write_output(host, open_output(host, OUTPUT_FUNCTIONS), bytes_of_text(functions));
    free(functions);
    tell_json(host, MESSAGE_RESULT, 0, outcome->result);
}

static bool needs_libraries(Host *host, const Definition *definition)
{
    Digest digest;
    Bytes binary;
    BinaryInfo info;
    return digest_parse(definition->binary, &digest) &&
           lend_artifact(host, &digest, &binary, NULL) && binary_inspect(binary, &info, NULL) &&
           info.dynamic;
}

static void simulate(Host *host, const cJSON *job, const Definition *definition,
                     const Limits *limits)
{
    bool dynamic = needs_libraries(host, definition);
    if (dynamic && !host->spec->sysroot) {
        report_failure(host, &(Failure){.error = *host->spec->no_sysroot});
        return;
    }
    const char *libraries = dynamic ? json_get_text(job, "libraries") : NULL;
    Digest work = definition_work_id(definition, libraries);
    tell(host, MESSAGE_WORK, 0, bytes_of_text(work.hex));
    RunSpec spec = {.definition = definition,
                    .limits = limits,
                    .sysroot = dynamic ? host->spec->sysroot : NULL,
                    .host = {lend_artifact, report_progress, write_stream, write_file, host},
                    .store = limits->profiles ? remote_store(&host->channel) : (Store){0},
                    .libraries = libraries,
                    .threads = {host->threads, &host->spec->orders->allowed_threads}};
    Outcome outcome;
    experiment_run(&spec, &outcome);
    Error lack;
    if (!dynamic || missing_library_check(spec.sysroot, buffer_text(&host->errors), &lack))
        report_outcome(host, &outcome);
    else
        tell(host, MESSAGE_DECLINE, 0, bytes_of_text(lack.message));
    outcome_free(&outcome);
}

static void run_job(Host *host, const Confinement *confinement, Bytes text)
{
    open_output(host, OUTPUT_STDOUT);
    open_output(host, OUTPUT_STDERR);

    Failure failure = {0};
    Limits limits = limits_default();
    Definition *definition = NULL;
    cJSON *job = json_parse(text, JSON_DEFAULT_DEPTH, &failure.error);
    stored_definition_complete(json_get(job, "definition"));
    if (job && options_read(limit_options, &limits, json_get(job, "limits"), "", &failure.error) &&
        confinement_limit(confinement, &limits, host->threads, &failure.error))
        definition = definition_parse(json_get(job, "definition"), &limits, &failure.error);
    if (definition) {
        simulate(host, job, definition, &limits);
        definition_free(definition);
    } else {
        report_failure(host, &failure);
    }
    cJSON_Delete(job);
}

static void drop_artifacts(Host *host, size_t kept)
{
    while (host->artifact_count > kept)
        buffer_free(&host->artifacts[--host->artifact_count].contents);
}

/* A child's jobs share their binary, which is the first artifact that they ask for. */
static void end_job(Host *host)
{
    drop_artifacts(host, host->artifact_count &&
                             host->artifacts[0].contents.size <= LARGEST_KEPT_ARTIFACT);
    host->output_count = 0;
    host->progress_due = 0;
    buffer_free(&host->errors);
}

void child_main(const ChildSpec *spec)
{
    Confinement confinement;
    Failure failure = {0};
    bool confined = confinement_enter(&confinement, &failure.error);
    heap_use_huge_pages();
    Message job = {0};
    Host host = {.spec = spec, .channel = spec->channel};
    while (channel_receive(spec->channel, &job) && job.kind == MESSAGE_JOB) {
        host.threads = (unsigned)job.number;
        if (confined)
            run_job(&host, &confinement, buffer_bytes(&job.payload));
        else
            report_failure(&host, &failure);
        end_job(&host);
    }
    drop_artifacts(&host, 0);
    free(host.artifacts);
    buffer_free(&job.payload);
}

#include "cli/remote/job.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/options/quantity.h"
#include "cli/remote/interrupt.h"

#define LEAST_POLL_SECONDS 0.25

enum { NOT_FOUND = 404, CONFLICT = 409 };

/* Of the options that are about the host, these could have changed the result. */
static void warn_of_local_options(const Arguments *arguments)
{
    Limits usual = limits_default();
    const Limits *given = &arguments->limits;
    if (arguments->sysroot)
        fputs("axpsim: warning: --sysroot has no effect: the server has its own libraries.\n",
              stderr);
    if (given->guest_memory != usual.guest_memory || given->guest_output != usual.guest_output ||
        given->run_time != usual.run_time)
        fputs("axpsim: warning: --limit has no effect on a run: the server has its own limits.\n",
              stderr);
}

/* An answer to HEAD has no body, and so no reason for a refusal. This one has. */
static bool check_access(Client *client, Error *error)
{
    cJSON *page = client_get_json(client, error, "/v1/sweeps?limit=1");
    cJSON_Delete(page);
    return page != NULL;
}

static bool upload(Client *client, const HostFile *file, const char *name, Error *error)
{
    Buffer path = {0};
    buffer_append_text(&path, "/v1/artifacts");
    if (name) {
        buffer_append_text(&path, "?name=");
        client_escape(client, name, &path);
    }
    Call call = {METHOD_POST, buffer_text(&path), file->contents,
                 .upload_name = name ? name : "an input"};
    cJSON *artifact = client_call_json(client, &call, error);
    if (!artifact && error->kind != ERROR_CANCELLED)
        error_format(error, error->kind, "", "cannot upload %s: %s", call.upload_name,
                     error->message);
    cJSON_Delete(artifact);
    buffer_free(&path);
    return artifact != NULL;
}

static bool is_lacking(Client *client, const Digest *digest, bool *lacking, Error *error)
{
    char *path = alloc_format("/v1/artifacts/%s", digest->hex);
    Answer answer = {0};
    bool answered = client_call(client, &(Call){METHOD_HEAD, path, .harmless_status = NOT_FOUND},
                                &answer, error);
    *lacking = answer.status == NOT_FOUND;
    buffer_free(&answer.body);
    free(path);
    return answered;
}

static bool upload_files(Client *client, const HostFiles *files, Error *error)
{
    size_t count = 0, size = 0;
    for (size_t i = 0; i < files->count; i++) {
        const HostFile *file = &files->items[i];
        bool lacking;
        console_show_status(client->console, "sending file %zu of %zu", i + 1, files->count);
        const char *name = file_names_of_digest(&files->names, &file->digest);
        if (!is_lacking(client, &file->digest, &lacking, error) ||
            (lacking && !upload(client, file, name, error)))
            return false;
        count += lacking;
        size += lacking ? file->contents.size : 0;
    }
    if (count)
        console_say(client->console, "uploaded %zu of %zu %s, %sB", count, files->count,
                    files->count == 1 ? "file" : "files",
                    quantity_format_rounded((double)size).text);
    return true;
}

static char *request_body(const Composition *composition)
{
    cJSON *request = cJSON_Duplicate(composition->draft, true);
    for (const cJSON *field = composition->extras->child; field; field = field->next)
        json_set(request, field->string, cJSON_Duplicate(field, true));
    if (composition->files.from_files)
        json_set(request, "from_files", cJSON_Duplicate(composition->files.from_files, true));
    char *body = json_print(request);
    cJSON_Delete(request);
    return body;
}

/* Its key makes the request safe to repeat. Ctrl-C waits for the id, in order to cancel. */
static bool submit(RemoteJob *job, const Composition *composition, Error *error)
{
    uint64_t key[2];
    if (getrandom(key, sizeof key, 0) != sizeof key)
        return error_set(error, ERROR_SYSTEM, "cannot get random bytes: %s", strerror(errno));
    char *header = alloc_format("Idempotency-Key: %016" PRIx64 "%016" PRIx64, key[0], key[1]);
    char *path = alloc_format("/v1/%ss", job->noun), *body = request_body(composition);
    Call call = {METHOD_POST, path, bytes_of_text(body), header, .outlasts_interrupt = true};
    job->state = client_call_json(&job->client, &call, error);
    free(header);
    free(path);
    free(body);
    if (!job->state)
        return false;
    if (!json_as_count(json_get(job->state, "id"), &job->id))
        return error_set(error, ERROR_INPUT, "%s does not answer as axpsimd does", job->client.url);
    console_say(job->client.console, "%s %" PRIu64 " on %s", job->noun, job->id, job->client.url);
    return true;
}

static void show_progress(Console *console, const cJSON *state)
{
    const cJSON *progress = json_get(state, "progress");
    const char *status = json_get_text(state, "status");
    double total = json_get_number(progress, "total"), rounds = json_get_number(state, "round");
    uint64_t pass, position;
    if (cJSON_IsTrue(json_get(state, "queued")) || (status && strcmp(status, "queued") == 0))
        console_show_status(console, "waiting for a worker");
    else if (json_get_text(progress, "phase") && json_as_count(json_get(progress, "pass"), &pass) &&
             json_as_count(json_get(progress, "instructions"), &position))
        console_show_progress(
            console, &(Progress){json_get_text(progress, "phase"), (unsigned)pass, position,
                                 .fraction = json_get_number(progress, "fraction")});
    else if (total > 0)
        console_show_runs(console, round(total * json_get_number(progress, "fraction")), total);
    else if (rounds > 0)
        console_show_status(console, "round %.0f", rounds);
}

/* Replaces `*state` until what it describes has ended. */
static bool await_end(RemoteJob *job, uint64_t id, cJSON **state, Error *error)
{
    Console *console = job->client.console;
    int wait = console->wants_bar ? 1 : CLIENT_LONGEST_WAIT;
    for (double next_poll = 0; !json_get_text(*state, "finished_at");) {
        show_progress(console, *state);
        /* A server that is stopping does not wait. */
        double early = next_poll - clock_seconds(CLOCK_MONOTONIC);
        if (early > 0)
            poll(NULL, 0, (int)(1000 * early));
        next_poll = clock_seconds(CLOCK_MONOTONIC) + LEAST_POLL_SECONDS;
        cJSON_Delete(*state);
        *state = client_get_json(&job->client, error, "/v1/%ss/%" PRIu64 "?wait=%d", job->noun, id,
                                 wait);
        if (!*state)
            return false;
    }
    return true;
}

/* An experiment's result gains its measured error when its reference has ended too. */
static bool await_reference(RemoteJob *job, Error *error)
{
    uint64_t id;
    if (!json_as_count(json_get(job->state, "reference_id"), &id) ||
        !cJSON_IsObject(json_get(job->state, "result")))
        return true;
    cJSON *reference = NULL;
    job->client.console->subject = "reference";
    bool ended = await_end(job, id, &reference, error);
    job->client.console->subject = NULL;
    if (ended) {
        cJSON_Delete(job->state);
        job->state = NULL;
        ended = await_end(job, job->id, &job->state, error);
    }
    if (ended && !cJSON_IsObject(json_get(reference, "result"))) {
        const char *cause = json_get_text(reference, "failure.message");
        fprintf(stderr, "axpsim: warning: The reference run failed: %s\n",
                cause ? cause : "it was cancelled");
    }
    cJSON_Delete(reference);
    return ended;
}

bool remote_job_run(RemoteJob *job, const Composition *composition, Console *console, Error *error)
{
    Client *client = &job->client;
    console->logs_progress = true;
    warn_of_local_options(composition->arguments);
    if (!client_open(client, composition->arguments, console, error) ||
        (composition->files.count && !check_access(client, error)) ||
        !upload_files(client, &composition->files, error))
        return false;
    interrupt_defer();
    job->ended = submit(job, composition, error) && await_end(job, job->id, &job->state, error) &&
                 await_reference(job, error);
    if (job->id && !job->ended && error->kind == ERROR_SYSTEM)
        error_format(error, ERROR_SYSTEM, "", "%s. The %s stays there, at /v1/%ss/%" PRIu64,
                     error->message, job->noun, job->noun, job->id);
    console_finish(console);
    return job->ended;
}

static void cancel(RemoteJob *job)
{
    char *path = alloc_format("/v1/%ss/%" PRIu64 "/cancel", job->noun, job->id);
    Call call = {METHOD_POST, path, .harmless_status = CONFLICT, .outlasts_interrupt = true};
    Answer answer = {0};
    Error error;
    if (client_call(&job->client, &call, &answer, &error))
        fprintf(stderr, "axpsim: %s %" PRIu64 " %s\n", job->noun, job->id,
                answer.status == CONFLICT ? "had already ended" : "is cancelled");
    else
        fprintf(stderr, "axpsim: %s %" PRIu64 " could not be cancelled: %s\n", job->noun, job->id,
                error.message);
    buffer_free(&answer.body);
    free(path);
}

void remote_job_close(RemoteJob *job)
{
    if (job->client.console)
        console_finish(job->client.console);
    if (interrupt_is_pending() && job->id && !job->ended)
        cancel(job);
    cJSON_Delete(job->state);
    client_close(&job->client);
    interrupt_deliver();
}

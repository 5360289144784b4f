#include "worker/job.h"

#include <inttypes.h>

#include "base/log.h"
#include "base/monotonic.h"
#include "db/client/topic.h"
#include "db/queries/artifacts.h"
#include "experiment/run.h"
#include "experiment/version.h"
#include "worker/backlog.h"
#include "worker/fitness.h"
#include "worker/remote_store.h"
#include "worker/stall.h"

enum {
    HEARTBEAT_MILLISECONDS = 250,
    RETRY_MILLISECONDS = 200,
    /* How often it asks whether to make way. A shorter job is left to end. */
    PREEMPTION_MILLISECONDS = 1000,
    /* A job that ends sooner has no use for more cores, and is spared the asking. */
    TINY_JOB_MILLISECONDS = 25,
    /* How long the simulator of a cancelled job may be silent before it is killed. */
    CANCELLATION_MILLISECONDS = 2000,
    /* The engine stops itself at the limit of run time. This long after it, we stop the engine. */
    GRACE_SECONDS = 10,
    /* Likewise for the limit of output, which leaves out samples and a policy's own files. */
    GRACE_BYTES = 1 << 30,
};

typedef enum {
    JOB_RUNNING,
    JOB_DONE,
    JOB_FAILED,   /* and would fail again */
    JOB_BROKEN,   /* by a fault of the host or the simulator; another attempt may succeed */
    JOB_UNDONE,   /* broken, on a host that then failed its self-test */
    JOB_DECLINED, /* this host lacks a library for it */
    JOB_PREEMPTED,
    JOB_RELEASED, /* the worker is stopping */
    JOB_CANCELLED,
    JOB_LOST, /* the claim is void */
} JobState;

typedef struct {
    WorkerContext *context;
    ChildProcess *child;
    bool child_is_gone;
    const Claim *claim;
    JobState state;
    bool cancelled; /* then only its output is stored, however it ends */
    char *report;   /* the result or the failure */
    Buffer progress;
    Digest work;
    Backlog backlog;
    Message message; /* the child's latest */
    Buffer chunk;    /* the answer to it */
    Limits limits;
    StallWatch stall;
    Claim successor;
    int64_t started, last_message, heartbeat_due, sharing_due, preemption_due;
} Job;

typedef bool (*Step)(Job *job, Error *error);

/* Once it has been reaped, the child is already the next job's. */
static void replace_child(Job *job)
{
    if (!job->child_is_gone)
        child_process_replace(job->child);
    job->child_is_gone = true;
}

static void abort_job(Job *job, const Error *error)
{
    replace_child(job);
    cJSON *failure = failure_to_json(&(Failure){.error = *error});
    free(job->report);
    job->report = json_print(failure);
    job->state = error->kind == ERROR_SYSTEM ? JOB_BROKEN : JOB_FAILED;
    cJSON_Delete(failure);
    LOG(LEVEL_WARNING, error->message, LOG_NUMBER("experiment", job->claim->id));
}

static void abort_for_broken_child(Job *job)
{
    Error error;
    child_process_reap(job->child, &error);
    job->child_is_gone = true;
    abort_job(job, &error);
}

static void abandon(Job *job, JobState state)
{
    replace_child(job);
    job->state = state;
}

static bool store_ending(Job *job, Error *error)
{
    Db *db = job->context->db;
    switch (job->state) {
    case JOB_DONE:
        return queue_finish(db, job->claim, job->report, &job->work, error);
    case JOB_FAILED:
        return queue_fail(db, job->claim, job->report, error);
    case JOB_BROKEN:
        return queue_retry(db, job->claim, job->report, error);
    case JOB_UNDONE:
        return queue_undo(db, job->claim, error);
    case JOB_RELEASED:
        return queue_release(db, job->claim, error);
    default:
        return true;
    }
}

static bool renew(Job *job, Error *error)
{
    Db *db = job->context->db;
    unsigned lease = job->context->lease_seconds;
    const char *progress = job->progress.size ? buffer_text(&job->progress) : NULL;
    if (!job->cancelled && queue_renew(db, job->claim, lease, progress, error))
        return true;
    if ((!job->cancelled && error->kind != ERROR_CANCELLED) ||
        !queue_renew_cancelled(db, job->claim, job->state == JOB_RUNNING ? lease : 0, error))
        return false;
    if (!job->cancelled && job->state == JOB_RUNNING) {
        child_process_cancel(job->child);
        job->last_message = monotonic_milliseconds();
    }
    job->cancelled = true;
    return true;
}

/* The heartbeat, and the only way in which a job writes: everything new, if the claim holds. */
static bool save(Job *job, Error *error)
{
    Db *db = job->context->db;
    bool written = db_begin(db, error) && renew(job, error) &&
                   backlog_store(&job->backlog, db, job->claim->id, error) &&
                   (job->cancelled || store_ending(job, error));
    if (!db_end(db, written, error))
        return false;
    backlog_mark_stored(&job->backlog);
    job->heartbeat_due = monotonic_milliseconds() + HEARTBEAT_MILLISECONDS;
    return true;
}

/* Repeats a step for as long as the database is down, and for a lease while it refuses. */
static bool persist(Job *job, Step step)
{
    Error error;
    int64_t deadline = 0;
    while (!step(job, &error)) {
        if (!deadline || db_is_down(job->context->db))
            deadline = monotonic_milliseconds() + job->context->lease_seconds * 1000;
        if (error.kind == ERROR_CANCELLED) {
            abandon(job, JOB_LOST);
            return false;
        }
        if (context_must_stop(job->context, RETRY_MILLISECONDS)) {
            if (job->state == JOB_RUNNING)
                abandon(job, JOB_RELEASED);
            return false;
        }
        if (!monotonic_until(deadline)) {
            abort_job(job, &error);
            backlog_free(&job->backlog);
            return false;
        }
        if (!db_is_down(job->context->db))
            context_maintain(job->context, NULL);
    }
    return true;
}

static bool read_chunk(Job *job, Error *error)
{
    Digest digest;
    buffer_clear(&job->chunk);
    return !digest_parse(buffer_text(&job->message.payload), &digest) ||
           artifacts_read_chunk(job->context->db, &digest, job->message.number, &job->chunk, error);
}

static void take_report(Job *job, JobState state)
{
    job->state = state;
    job->report = alloc_text(buffer_text(&job->message.payload));
}

/* False if the child has died or sends an invalid message. */
static bool serve_child(Job *job)
{
    const Message *message = &job->message;
    if (!channel_receive(job->child->channel, &job->message))
        return false;
    job->stall.has_spoken = true;
    job->last_message = monotonic_milliseconds();
    switch (message->kind) {
    case MESSAGE_READ_ARTIFACT:
        return !persist(job, read_chunk) ||
               channel_send(job->child->channel, MESSAGE_CHUNK, 0, buffer_bytes(&job->chunk));
    case MESSAGE_READ_PROFILE:
    case MESSAGE_WRITE_PROFILE:
        return remote_store_serve(job->context->db, job->child->channel, message,
                                  job->limits.profiles);
    case MESSAGE_PROGRESS:
        buffer_clear(&job->progress);
        buffer_append_text(&job->progress, buffer_text(&message->payload));
        return true;
    case MESSAGE_OPEN_OUTPUT:
        backlog_open(&job->backlog, buffer_text(&message->payload));
        return true;
    case MESSAGE_OUTPUT:
        return backlog_add(&job->backlog, message->number, buffer_bytes(&message->payload));
    case MESSAGE_WORK:
        return digest_parse(buffer_text(&message->payload), &job->work);
    case MESSAGE_RESULT:
        take_report(job, JOB_DONE);
        return true;
    case MESSAGE_FAILURE:
        take_report(job, message->number == ERROR_SYSTEM ? JOB_BROKEN : JOB_FAILED);
        return true;
    case MESSAGE_DECLINE:
        take_report(job, JOB_DECLINED);
        return true;
    default:
        return false;
    }
}

static bool send_job(const Job *job)
{
    cJSON *json = cJSON_CreateObject();
    json_set(json, "definition", cJSON_CreateRaw(job->claim->definition));
    json_set(json, "limits", cJSON_CreateRaw(job->claim->limits));
    json_set_text(json, "libraries", job->context->libraries.identity.hex);
    char *text = json_print(json);
    bool sent =
        channel_send(job->child->channel, MESSAGE_JOB, job->context->threads, bytes_of_text(text));
    free(text);
    cJSON_Delete(json);
    return sent;
}

static void share_cores(Job *job)
{
    child_process_allow(job->child, context_share_of_cores(job->context));
    job->sharing_due = monotonic_milliseconds() + HEARTBEAT_MILLISECONDS;
}

static void heartbeat(Job *job)
{
    uint64_t seconds = (uint64_t)(monotonic_milliseconds() - job->started) / 1000;
    uint64_t output = job->backlog.stored_weight;
    Error error;
    stall_watch_look(&job->stall);
    if (job->stall.still_milliseconds > job->context->lease_seconds * 1000) {
        error_format(&error, ERROR_SYSTEM, "", "the simulator's process made no progress for %u s",
                     job->context->lease_seconds);
        abort_job(job, &error);
    } else if (seconds > GRACE_SECONDS && seconds - GRACE_SECONDS > job->limits.run_time) {
        error_format(&error, ERROR_LIMIT, "",
                     "the run was stopped at the limit run_time of %" PRIu64 " seconds",
                     job->limits.run_time);
        abort_job(job, &error);
    } else if (output > GRACE_BYTES && output - GRACE_BYTES > job->limits.guest_output) {
        error_format(&error, ERROR_LIMIT, "",
                     "the run was stopped far past the limit guest_output of %" PRIu64 " bytes",
                     job->limits.guest_output);
        abort_job(job, &error);
    } else if (persist(job, save)) {
        context_maintain(job->context, NULL);
    }
}

static void make_way_if_needed(Job *job)
{
    queue_preempt(job->context->db, job->claim, job->context->lease_seconds, &job->successor, NULL);
    job->preemption_due = monotonic_milliseconds() + PREEMPTION_MILLISECONDS;
    if (job->successor.id)
        abandon(job, JOB_PREEMPTED);
}

static void await_child(Job *job, int64_t due)
{
    if (context_wait(job->context, job->child->channel, due)) {
        if (!serve_child(job))
            abort_for_broken_child(job);
    } else if (job->cancelled && !monotonic_until(job->last_message + CANCELLATION_MILLISECONDS)) {
        abandon(job, JOB_CANCELLED);
    }
}

static void advance(Job *job)
{
    WorkerContext *context = job->context;
    bool notified = context_was_notified(context, topic_of_experiment(job->claim->id).text);
    int64_t due = job->sharing_due < job->heartbeat_due ? job->sharing_due : job->heartbeat_due;
    if (context_must_stop(context, 0))
        abandon(job, JOB_RELEASED);
    else if (notified || backlog_is_full(&job->backlog) || !monotonic_until(job->heartbeat_due))
        heartbeat(job);
    else if (!monotonic_until(job->sharing_due))
        share_cores(job);
    else if (!monotonic_until(job->preemption_due))
        make_way_if_needed(job);
    else
        await_child(job, due);
}

/* run_time is wall time, which also passes while the simulator is stopped or waits for the
 * database. */
static void excuse_lost_time(Job *job)
{
    int64_t allowed = (int64_t)job->limits.run_time * 1000, lost = job->stall.lost_milliseconds;
    if (job->state != JOB_FAILED || monotonic_milliseconds() - job->started < allowed ||
        lost < 1000 || lost < allowed / 10)
        return;
    Error error;
    error_format(&error, ERROR_SYSTEM, "",
                 "the host held the simulator up for %" PRId64
                 " s, and it reached the limit run_time",
                 lost / 1000);
    abort_job(job, &error);
}

static void assign_blame(Job *job)
{
    if (job->state == JOB_DONE || job->state == JOB_FAILED)
        fitness_note_success(job->context);
    if (job->state != JOB_BROKEN)
        return;
    cJSON *failure = json_parse(bytes_of_text(job->report), JSON_DEFAULT_DEPTH, NULL);
    const char *cause = json_get_text(failure, "message");
    if (fitness_blames_host(job->context, job->child, job->claim, cause ? cause : "unknown"))
        job->state = JOB_UNDONE;
    cJSON_Delete(failure);
}

static void release_child(Job *job)
{
    if (job->state != JOB_DONE) {
        replace_child(job);
        return;
    }
    int64_t milliseconds = monotonic_milliseconds() - job->started;
    if (milliseconds >= TINY_JOB_MILLISECONDS)
        child_process_allow(job->child, 1);
    child_process_release(job->child, milliseconds);
}

static void decline(WorkerContext *context, const Claim *claim, const char *reason)
{
    LOG(LEVEL_WARNING, "job left for a worker that can read it",
        LOG_NUMBER("experiment", claim->id), LOG_TEXT("reason", reason));
    queue_decline(context->db, claim, NULL);
}

static void conclude(Job *job)
{
    static const char *const names[] = {
        [JOB_DONE] = "done",           [JOB_FAILED] = "failed",       [JOB_BROKEN] = "broken",
        [JOB_UNDONE] = "undone",       [JOB_PREEMPTED] = "preempted", [JOB_RELEASED] = "released",
        [JOB_CANCELLED] = "cancelled", [JOB_LOST] = "lost",           [JOB_DECLINED] = "declined"};
    if (job->state == JOB_DECLINED)
        decline(job->context, job->claim, job->report);
    bool holds_claim =
        job->state != JOB_LOST && job->state != JOB_PREEMPTED && job->state != JOB_DECLINED;
    /* If the ending could not be stored, the reason for that may still be. */
    Error error;
    if (holds_claim && !persist(job, save) && job->state != JOB_LOST && !save(job, &error))
        job->state = JOB_LOST;
    else if (job->cancelled && job->state != JOB_LOST)
        job->state = JOB_CANCELLED;
    LOG(LEVEL_INFO, "job ended", LOG_NUMBER("experiment", job->claim->id),
        LOG_NUMBER("attempt", job->claim->attempt), LOG_TEXT("status", names[job->state]),
        LOG_NUMBER("seconds", (double)(monotonic_milliseconds() - job->started) / 1000));
}

static Claim attempt(WorkerContext *context, ChildProcess *child, const Claim *claim,
                     const Limits *limits)
{
    int64_t now = monotonic_milliseconds();
    Job job = {.context = context,
               .child = child,
               .claim = claim,
               .limits = *limits,
               .started = now,
               .heartbeat_due = now + HEARTBEAT_MILLISECONDS,
               .sharing_due = now + TINY_JOB_MILLISECONDS,
               .preemption_due = now + PREEMPTION_MILLISECONDS};
    LOG(LEVEL_INFO, "job started", LOG_NUMBER("experiment", claim->id),
        LOG_NUMBER("attempt", claim->attempt), LOG_TEXT("owner", claim->owner));
    child_process_assign(child, &claim->isolation_key);
    job.stall = stall_watch_start(child->simulator);
    if (!child->channel || !send_job(&job))
        abort_for_broken_child(&job);
    while (job.state == JOB_RUNNING)
        advance(&job);
    if (job.cancelled && job.state != JOB_LOST)
        job.state = JOB_CANCELLED;
    stall_watch_look(&job.stall);
    excuse_lost_time(&job);
    release_child(&job);
    assign_blame(&job);
    conclude(&job);

    backlog_free(&job.backlog);
    buffer_free(&job.progress);
    buffer_free(&job.message.payload);
    buffer_free(&job.chunk);
    free(job.report);
    return job.successor;
}

/* It is read just as the child will read it, so any option, value or limit that this program lacks
 * shows, with no list of them to keep. A newer engine may also mean something else by the same. */
static bool can_read(const Claim *claim, Limits *limits, Error *error)
{
    if (version_is_newer(claim->engine_version, ENGINE_VERSION))
        return error_set(error, ERROR_INPUT,
                         "it needs engine version %s, and this is " ENGINE_VERSION,
                         claim->engine_version);
    cJSON *given = json_parse(bytes_of_text(claim->limits), JSON_DEFAULT_DEPTH, error);
    cJSON *draft = json_parse(bytes_of_text(claim->definition), JSON_DEFAULT_DEPTH, error);
    Definition *definition = NULL;
    if (given && draft && options_read(limit_options, limits, given, "", error))
        definition = definition_parse(draft, limits, error);
    bool readable = definition != NULL;
    definition_free(definition);
    cJSON_Delete(draft);
    cJSON_Delete(given);
    return readable;
}

Claim job_run(WorkerContext *context, ChildProcess *child, const Claim *claim)
{
    Limits limits = limits_default();
    Error error;
    if (can_read(claim, &limits, &error))
        return attempt(context, child, claim, &limits);
    decline(context, claim, error.message);
    return (Claim){0};
}

#include "worker/worker.h"

#include <stdlib.h>

#include "base/log.h"
#include "base/monotonic.h"
#include "base/subprocess.h"
#include "db/client/topic.h"
#include "worker/fitness.h"
#include "worker/fork_server.h"
#include "worker/job.h"

enum { RETRY_MILLISECONDS = 500, TIMEOUT_SECONDS = 5 };

typedef struct {
    char *database, *sysroot;
    bool drain;
    unsigned lease, threads;
} Settings;

static const Option worker_options[] = {
    {OPTION_FIELD(Settings, database), OPTION_TEXT, .unit = "URL",
     .help = "The PostgreSQL that holds the queue. The default is $DATABASE_URL."},
    {OPTION_FIELD(Settings, drain), OPTION_FLAG, .help = "Exit when the queue is empty."},
    {OPTION_FIELD(Settings, lease), OPTION_COUNT, .initial = "30", .min = 1, .max = 3600,
     .unit = "SECONDS",
     .help = "How long this worker or its simulator may stand still and keep its job."},
    {OPTION_FIELD(Settings, sysroot), OPTION_TEXT, .initial = SYSROOT_DEFAULT_FOLDER, .unit = "DIR",
     .help = "Where the libraries of dynamic programs are."},
    {OPTION_FIELD(Settings, threads), OPTION_COUNT, .min = 1, .optional = true,
     .help =
         "The most cores for one experiment. The default is all that other workers leave idle."},
    {0},
};

/* Runs one job, if there is one, and any that pre-empts it. */
static bool run_next_job(WorkerContext *context, ChildProcess *child, bool *idle, Error *error)
{
    Claim claim = {0};
    bool fit = fitness_allows_claim(context, child);
    if (!context_maintain(context, error) ||
        (fit &&
         !queue_claim(context->db, context->entry.id, context->lease_seconds, &claim, error)))
        return false;
    *idle = !claim.id;
    if (*idle)
        child_process_refresh(child);
    while (claim.id) {
        Claim successor = job_run(context, child, &claim);
        claim_free(&claim);
        claim = successor;
    }
    return true;
}

/* A worker that is to end with the queue does not wait to become fit again. */
static bool check_drained(WorkerContext *context, bool *drained, Error *error)
{
    if (context->entry.problem)
        return error_set(error, context->problem.kind, "%s", context->entry.problem);
    return queue_is_drained(context->db, context->entry.id, drained, error);
}

/* A notification can be lost, so the queue is looked at with each round of maintenance too. */
static void await_work(WorkerContext *context)
{
    while (!context_was_notified(context, TOPIC_QUEUE) && !context_must_stop(context, 0) &&
           monotonic_until(context->maintenance_due))
        context_wait(context, -1, context->maintenance_due);
}

static bool work(WorkerContext *context, ChildProcess *child, bool drain, Error *error)
{
    bool healthy = true;
    while (!context_must_stop(context, healthy ? 0 : RETRY_MILLISECONDS)) {
        bool idle = false;
        bool drained = false;
        bool was_healthy = healthy;
        healthy = run_next_job(context, child, &idle, error) &&
                  (!idle || !drain || check_drained(context, &drained, error));
        if ((!healthy && error->kind != ERROR_SYSTEM) || drained)
            break;
        if (was_healthy && !healthy)
            log_event("%s; trying again", error->message);
        if (idle)
            await_work(context);
    }
    return healthy || error->kind == ERROR_SYSTEM;
}

static bool start(WorkerContext *context, ChildProcess *child, Error *error)
{
    if (!fitness_self_test(context, child, error) || !context_join(context, error))
        return false;
    if (!context->entry.has_libraries)
        log_event("%s/lib holds no Alpha libraries, so this worker claims only static programs: "
                  "install libc6.1-alpha-cross, or name their folder with --sysroot",
                  context->libraries.folder);
    return true;
}

static bool run(const Settings *settings, Error *error)
{
    const char *url = settings->database ? settings->database : getenv("DATABASE_URL");
    if (!url || !*url)
        return error_set(error, ERROR_INPUT,
                         "name the database with --database URL or DATABASE_URL; a private one's "
                         "URL is in the file database-url of axpsimd's data folder");
    WorkerContext context;
    WorkerSpec spec = {url, settings->sysroot, settings->lease, settings->threads};
    ChildProcess child = {settings->sysroot,
                          .timeout_seconds = TIMEOUT_SECONDS + settings->lease / 3};
    bool worked = context_open(&context, &spec, error) && start(&context, &child, error) &&
                  work(&context, &child, settings->drain, error);
    child_process_close(&child);
    context_close(&context);
    return worked;
}

static int run_worker(const void *settings, char **operands, Error *error)
{
    (void)operands;
    return command_status(run(settings, error));
}

static int run_fork_server(const void *values, char **operands, Error *error)
{
    (void)values;
    if (operands[0] && !operands[1])
        return fork_server_main(SUBPROCESS_DESCRIPTOR, operands[0]);
    return command_status(error_set(error, ERROR_INPUT, "--child is for the worker's own use"));
}

static const Command fork_server_command = {"--child", .operand = {.kind = OPERAND_RAW},
                                            .run = run_fork_server};

const Command worker_command = {
    .name = "worker",
    .summary = "Runs the experiments that axpsimd has queued, one at a time.",
    .options = worker_options,
    .size = sizeof(Settings),
    .subcommands = (const Command *const[]){&fork_server_command, NULL},
    .run = run_worker,
};

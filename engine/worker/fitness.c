#include "worker/fitness.h"

#include <sys/resource.h>

#include "base/json.h"
#include "base/log.h"
#include "base/monotonic.h"
#include "base/options/quantity.h"
#include "worker/channel.h"

enum { TEST_INSTRUCTIONS = 2000, LEASES_ASIDE = 2, LEAST_STACK = 1 << 20 };

/* It passes through the loader, translated code and the timing model. */
static const char test_job[] =
    "{\"limits\":{\"profiles\":0},\"definition\":{\"binary\":\"example:compress\","
    "\"policy\":\"detailed\",\"region\":{\"skip\":200000,\"length\":2000}}}";

static bool judge(const Message *last, Error *error)
{
    cJSON *report = json_parse(buffer_bytes(&last->payload), JSON_DEFAULT_DEPTH, NULL);
    const char *cause = json_get_text(report, "message");
    bool right = json_get_number(report, "instructions") == TEST_INSTRUCTIONS ||
                 error_set(error, ERROR_SYSTEM, "%s", cause ? cause : "the result is wrong");
    cJSON_Delete(report);
    return right;
}

static bool run_test_job(ChildProcess *child, Error *error)
{
    Message message = {0};
    bool open = channel_send(child->channel, MESSAGE_JOB, 1, bytes_of_text(test_job));
    while (open && message.kind != MESSAGE_RESULT && message.kind != MESSAGE_FAILURE)
        open = channel_receive(child->channel, &message);
    bool passed = open && judge(&message, error);
    buffer_free(&message.payload);
    if (open)
        child_process_replace(child);
    else
        child_process_reap(child, error);
    return passed;
}

static void append_remedy(Buffer *text)
{
    static const struct {
        int resource;
        char flag;
        const char *unit;
    } limits[] = {{RLIMIT_AS, 'v', "B"}, {RLIMIT_DATA, 'd', "B"}, {RLIMIT_CPU, 't', " s"}};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        struct rlimit limit;
        if (getrlimit(limits[i].resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            buffer_printf(text, "Raise `ulimit -%c`, which is %s%s. ", limits[i].flag,
                          quantity_format_rounded((double)limit.rlim_cur).text, limits[i].unit);
    }
    buffer_append_text(text, text->size ? "Under Slurm, submit with --propagate=NONE."
                                        : "Check that it has free memory and may start processes.");
}

/* The test job would not show it: it needs less than `auto` does. */
static bool check_stack(Error *error)
{
    struct rlimit stack;
    return getrlimit(RLIMIT_STACK, &stack) != 0 || stack.rlim_cur >= LEAST_STACK ||
           error_set(error, ERROR_LIMIT,
                     "this host fails the worker's self-test (the stack is too small). "
                     "Raise `ulimit -s` to %d or more. Under Slurm, submit with --propagate=NONE.",
                     LEAST_STACK >> 10);
}

bool fitness_self_test(WorkerContext *context, ChildProcess *child, Error *error)
{
    if (!check_stack(error))
        return false;
    child_process_kill(child);
    context->libraries = libraries_identify(context->libraries.folder);
    context->entry.has_libraries = *context->libraries.identity.hex;
    if (child_process_ensure(child, error) && run_test_job(child, error))
        return true;
    Buffer remedy = {0};
    append_remedy(&remedy);
    error_format(error, ERROR_LIMIT, "", "this host fails the worker's self-test (%s). %s",
                 error->message, buffer_text(&remedy));
    buffer_free(&remedy);
    return false;
}

static void step_aside(WorkerContext *context, const Error *problem)
{
    if (!context->entry.problem)
        LOG(LEVEL_ERROR, "worker steps aside", LOG_TEXT("reason", problem->message));
    context->problem = *problem;
    context->entry.problem = context->problem.message;
    context->retest_due = monotonic_milliseconds() + context->lease_seconds * LEASES_ASIDE * 1000;
    context->faulted_count = 0;
    context->maintenance_due = 0;
}

/* A job that has had a fault on another worker too says nothing about this one. */
static void count_fault(WorkerContext *context, const Claim *claim)
{
    for (size_t i = 0; i < context->faulted_count; i++)
        if (context->faulted[i] == claim->id)
            return;
    if (!claim->faulted_elsewhere)
        context->faulted[context->faulted_count++] = claim->id;
}

bool fitness_blames_host(WorkerContext *context, ChildProcess *child, const Claim *claim,
                         const char *cause)
{
    Error problem;
    if (!fitness_self_test(context, child, &problem)) {
        step_aside(context, &problem);
        return true;
    }
    count_fault(context, claim);
    if (context->faulted_count == COUNT_OF(context->faulted)) {
        error_format(&problem, ERROR_LIMIT, "",
                     "%zu experiments in a row had faults on this worker, and the last was: %s",
                     context->faulted_count, cause);
        step_aside(context, &problem);
    }
    return false;
}

void fitness_note_success(WorkerContext *context)
{
    context->faulted_count = 0;
}

bool fitness_allows_claim(WorkerContext *context, ChildProcess *child)
{
    Error problem;
    if (context->entry.problem ? monotonic_until(context->retest_due)
                               : child_process_ensure(child, NULL))
        return !context->entry.problem;
    if (!fitness_self_test(context, child, &problem)) {
        step_aside(context, &problem);
        return false;
    }
    if (context->entry.problem)
        log_fields(LEVEL_INFO, "worker returns", &(LogField){0});
    context->entry.problem = NULL;
    context->maintenance_due = 0;
    return true;
}

#include "cli/batch.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/heap.h"

/* Each process takes a descriptor. */
enum { MOST_PROCESSES = 256 };
enum { EXIT_WITH_RESULT = 0, EXIT_WITH_FAILURE = 64, EXIT_UNREPORTED };

void batch_add(Batch *batch, Local *local, Definition *definition)
{
    batch->jobs = alloc_grow(batch->jobs, &batch->capacity, batch->count + 1, sizeof(BatchJob));
    batch->jobs[batch->count++] =
        (BatchJob){.definition = definition, .identities = local_identities(local, definition)};
}

/* The first job of those that share a profile or a library builds it, and the others wait. */
static void choose_leaders(Batch *batch, const Local *local)
{
    TextMap numbers = {0};
    size_t *firsts = alloc_zeroed(batch->count, SHARE_COUNT * sizeof *firsts);
    for (size_t i = 0; i < batch->count; i++) {
        BatchJob *job = &batch->jobs[i];
        Digest shares[SHARE_COUNT] = {0};
        if (local->store.get)
            definition_shares(job->definition, &job->identities,
                              &local->composition->arguments->limits, shares);
        for (size_t level = 0; level < SHARE_COUNT; level++) {
            const char *share = shares[level].hex;
            if (*share && !text_map_get(&numbers, share))
                firsts[text_map_number(&numbers, share)] = i;
            job->leaders[level] = *share ? firsts[text_map_number(&numbers, share)] : i;
        }
    }
    free(firsts);
    text_map_free(&numbers);
}

static bool has_ended(const BatchJob *job)
{
    return job->result || job->failure;
}

static bool may_start(const Batch *batch, size_t index)
{
    const BatchJob *job = &batch->jobs[index];
    for (size_t level = 0; level < SHARE_COUNT; level++)
        if (job->leaders[level] != index && !has_ended(&batch->jobs[job->leaders[level]]))
            return false;
    return !job->process && !has_ended(job);
}

static int run_in_child(const BatchJob *job, Local *local, const atomic_uint *allowed_threads)
{
    heap_use_huge_pages();
    local->console = NULL;
    RunSpec spec = local_spec(local, job->definition);
    spec.threads.allowed = allowed_threads;
    Outcome outcome;
    bool succeeded = experiment_run(&spec, &outcome);
    const char *report = succeeded ? json_print(outcome.result) : outcome.failure.error.message;
    if (dprintf(job->report, "%s", report) < 0)
        return EXIT_UNREPORTED;
    return succeeded ? EXIT_WITH_RESULT : EXIT_WITH_FAILURE;
}

static bool start(BatchJob *job, Local *local, const atomic_uint *allowed_threads)
{
    pid_t parent = getpid();
    job->report = memfd_create("report", MFD_CLOEXEC);
    pid_t process = job->report < 0 ? -1 : fork();
    if (process == 0) {
        bool has_parent = prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent;
        _exit(has_parent ? run_in_child(job, local, allowed_threads) : EXIT_UNREPORTED);
    }
    if (process > 0) {
        job->process = process;
        return true;
    }
    job->failure = alloc_format("its process could not be started: %s", strerror(errno));
    close(job->report);
    return false;
}

static void take_report(BatchJob *job, int status)
{
    size_t size = (size_t)lseek(job->report, 0, SEEK_END);
    char *report = alloc_zeroed(size + 1, 1);
    bool read = pread(job->report, report, size, 0) == (ssize_t)size;
    int code = read && WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_UNREPORTED;
    close(job->report);
    job->process = 0;
    if (code == EXIT_WITH_RESULT) {
        job->result = report;
    } else if (code == EXIT_WITH_FAILURE) {
        job->failure = report;
    } else {
        job->failure =
            alloc_format("its process ended without a result: %s",
                         WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
        free(report);
    }
}

static void await_one(Batch *batch)
{
    for (;;) {
        int status;
        pid_t process = wait(&status);
        for (BatchJob *job = batch->jobs; job < batch->jobs + batch->count; job++) {
            if (job->process == process) {
                take_report(job, status);
                return;
            }
        }
    }
}

void batch_run(Batch *batch, Local *local)
{
    /* The processes divide the threads among them, so a job that runs alone gets them all. */
    void *shared =
        mmap(NULL, sizeof(atomic_uint), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    atomic_uint unshared;
    atomic_uint *allowed_threads = shared == MAP_FAILED ? &unshared : shared;
    atomic_init(allowed_threads, 1);
    /* If it were ignored, as a parent may have left it, there would be no statuses to wait for. */
    signal(SIGCHLD, SIG_DFL);
    choose_leaders(batch, local);
    unsigned threads = local_threads(local), running = 0;
    for (size_t ended = 0; ended < batch->count;) {
        for (size_t i = 0; i < batch->count && running < threads && running < MOST_PROCESSES; i++) {
            if (!may_start(batch, i))
                continue;
            bool started = start(&batch->jobs[i], local, allowed_threads);
            running += started;
            ended += !started;
        }
        if (!running)
            continue;
        atomic_store(allowed_threads, threads / running);
        console_show_runs(local->console, (double)ended, (double)batch->count);
        await_one(batch);
        running--;
        ended++;
    }
    if (shared != MAP_FAILED)
        munmap(shared, sizeof(atomic_uint));
}

void batch_free(Batch *batch)
{
    for (BatchJob *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        definition_free(job->definition);
        free(job->result);
        free(job->failure);
    }
    free(batch->jobs);
}

#include "api/daemon/local_workers.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "base/log.h"
#include "base/subprocess.h"
#include "db/queries/recovery.h"
#include "db/queries/workers.h"

#define URL_VARIABLE "DATABASE_URL="

/* In looks, which come once a second. */
enum { LONGEST_SILENCE = 5, LONGEST_START = 30, LONGEST_PAUSE = 60 };

struct LocalWorker {
    pid_t process;              /* 0 while there is none */
    unsigned age;               /* it may take LONGEST_START to be listed for the first time */
    unsigned silence;           /* for how long it has been stopped, or past its lease */
    unsigned pause, pause_left; /* before a start, after failures in a row */
};

static bool find_program(LocalWorkers *workers, Error *error)
{
    char *self = realpath("/proc/self/exe", NULL);
    workers->program = alloc_format("%s/axpsim", self ? dirname(self) : ".");
    free(self);
    return access(workers->program, X_OK) == 0 ||
           error_set(error, ERROR_SYSTEM, "cannot run %s for the local workers: %s",
                     workers->program, strerror(errno));
}

/* The URL may hold a password, which a command line would show to every user. */
static void pass_url(LocalWorkers *workers, const char *url)
{
    for (char **entry = environ; *entry; entry++)
        if (strncmp(*entry, URL_VARIABLE, strlen(URL_VARIABLE)) != 0)
            text_list_add(&workers->environment, *entry);
    text_list_printf(&workers->environment, URL_VARIABLE "%s", url);
}

static bool start_missing(LocalWorkers *workers, Error *error)
{
    const char *const arguments[] = {workers->program, "worker", "--sysroot", workers->sysroot,
                                     NULL};
    SubprocessSpec spec = {.path = workers->program,
                           .arguments = arguments,
                           .environment = text_list_items(&workers->environment),
                           .orphan_signal = SIGTERM};
    for (LocalWorker *worker = workers->items; worker < workers->items + workers->count; worker++) {
        if (worker->process || (worker->pause_left && --worker->pause_left))
            continue;
        pid_t process = subprocess_start(&spec, error);
        if (process < 0)
            return false;
        *worker = (LocalWorker){process, .pause = worker->pause};
    }
    return true;
}

bool local_workers_start(LocalWorkers *workers, size_t count, const Service *service, Error *error)
{
    if (!count)
        return true;
    if (!find_program(workers, error))
        return false;
    pass_url(workers, service->database_url);
    workers->sysroot = service->libraries.folder;
    workers->db = db_create(service->database_url);
    workers->pid_space = recovery_pid_space();
    workers->items = alloc_zeroed(count, sizeof(LocalWorker));
    workers->count = count;
    return start_missing(workers, error);
}

/* One that exits has said why, and would say it again every second. */
static void reap(LocalWorker *worker)
{
    int status = 0;
    if (!worker->process || waitpid(worker->process, &status, WNOHANG) == 0)
        return;
    worker->process = 0;
    if (WIFEXITED(status) && WEXITSTATUS(status))
        worker->pause_left = worker->pause = smaller(2 * worker->pause + 1, LONGEST_PAUSE);
}

static bool is_stopped(pid_t process)
{
    siginfo_t event = {0};
    return waitid(P_PID, (id_t)process, &event, WSTOPPED | WNOHANG | WNOWAIT) == 0 && event.si_pid;
}

static bool is_listed(const DbRows *rows, pid_t process)
{
    for (size_t row = 0; row < db_row_count(rows); row++)
        if (db_integer(rows, row, "pid") == process && db_boolean(rows, row, "listed"))
            return true;
    return false;
}

/* `rows` is NULL if the database did not answer, and so could not hear from the worker either. */
static void kill_if_frozen(LocalWorker *worker, const DbRows *rows)
{
    bool listed = rows && is_listed(rows, worker->process);
    if (listed)
        worker->pause = 0;
    worker->age = listed ? LONGEST_START : worker->age + 1;
    bool overdue = rows && !listed && worker->age > LONGEST_START;
    worker->silence = is_stopped(worker->process) || overdue ? worker->silence + 1 : 0;
    if (worker->silence != LONGEST_SILENCE)
        return;
    LOG(LEVEL_WARNING, "frozen worker replaced", LOG_NUMBER("worker_pid", worker->process));
    kill(worker->process, SIGKILL);
}

bool local_workers_revive(LocalWorkers *workers, Error *error)
{
    DbRows *rows = *workers->pid_space.hex
                       ? workers_in_pid_space(workers->db, &workers->pid_space, NULL)
                       : NULL;
    for (LocalWorker *worker = workers->items; worker < workers->items + workers->count; worker++) {
        reap(worker);
        if (worker->process)
            kill_if_frozen(worker, rows);
    }
    db_rows_free(rows);
    return start_missing(workers, error);
}

void local_workers_stop(LocalWorkers *workers)
{
    for (size_t i = 0; i < workers->count; i++)
        if (workers->items[i].process)
            subprocess_signal(workers->items[i].process, SIGTERM);
    for (size_t i = 0; i < workers->count; i++)
        if (workers->items[i].process)
            subprocess_wait(workers->items[i].process);
    db_destroy(workers->db);
    text_list_free(&workers->environment);
    free(workers->items);
    free(workers->program);
    *workers = (LocalWorkers){0};
}

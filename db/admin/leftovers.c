#include "db/admin/leftovers.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/monotonic.h"
#include "base/subprocess.h"

enum { POLL_MICROSECONDS = 20000 };

static bool is_link_to(int process, const char *link, const struct stat *folder)
{
    struct stat target;
    return fstatat(process, link, &target, 0) == 0 && target.st_dev == folder->st_dev &&
           target.st_ino == folder->st_ino;
}

static bool is_postgres(int process)
{
    char name[sizeof "postmaster\n"] = "";
    int file = openat(process, "comm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool named = read(file, name, sizeof name - 1) > 0;
    close(file);
    return named && (strcmp(name, "postgres\n") == 0 || strcmp(name, "postmaster\n") == 0 ||
                     strcmp(name, "initdb\n") == 0);
}

/* The server's processes live in their folder, and initdb holds it as its descriptor 3. Unlike
 * the id in postmaster.pid, neither can belong to a stranger. */
static bool works_in(DIR *processes, const char *name, const struct stat *folder)
{
    int process = openat(dirfd(processes), name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (process < 0)
        return false;
    bool works = is_postgres(process) &&
                 (is_link_to(process, "cwd", folder) || is_link_to(process, "fd/3", folder));
    close(process);
    return works;
}

/* Counts them, and sends `signal` unless it is 0. */
static size_t signal_all(int files, int signal)
{
    struct stat folder;
    DIR *processes = fstat(files, &folder) == 0 ? opendir("/proc") : NULL;
    if (!processes)
        return 0;
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        if (pid <= 0 || !works_in(processes, entry->d_name, &folder))
            continue;
        count++;
        if (signal)
            subprocess_signal(pid, signal);
    }
    closedir(processes);
    return count;
}

void leftovers_wake(int files)
{
    signal_all(files, SIGCONT);
}

bool leftovers_evict(int files)
{
    /* A server whose axpsimd was killed is already shutting down, so it is first given time. After
     * either signal, the next server recovers from the write-ahead log. */
    static const struct {
        int signal, milliseconds;
    } steps[] = {{0, 1000}, {SIGQUIT, 5000}, {SIGKILL, 30000}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        int64_t deadline = monotonic_milliseconds() + steps[i].milliseconds;
        for (; monotonic_until(deadline); usleep(POLL_MICROSECONDS))
            if (!signal_all(files, steps[i].signal) && flock(files, LOCK_EX | LOCK_NB) == 0)
                return true;
    }
    return false;
}

#include "db/postgres_tools.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/alloc.h"

enum { OLDEST_VERSION = 13, NEWEST_VERSION = 40, EXIT_NOT_RUN = 127 };

/* Takes `folder`, and gives it back if the server's programs are there. */
static char *if_it_has_initdb(char *folder)
{
    char *initdb = alloc_format("%s/initdb", folder);
    bool found = access(initdb, X_OK) == 0;
    free(initdb);
    if (found)
        return folder;
    free(folder);
    return NULL;
}

static char *find_packaged(int version)
{
    char *folder = if_it_has_initdb(alloc_format("/usr/lib/postgresql/%d/bin", version));
    return folder ? folder : if_it_has_initdb(alloc_format("/usr/pgsql-%d/bin", version));
}

static char *find_on_path(void)
{
    char *folder = NULL;
    for (const char *rest = getenv("PATH"); !folder && rest && *rest;) {
        int length = (int)strcspn(rest, ":");
        if (*rest == '/')
            folder = if_it_has_initdb(alloc_format("%.*s", length, rest));
        rest += length + (rest[length] == ':');
    }
    return folder;
}

char *postgres_tools_find(int version, Error *error)
{
    char *folder = version ? find_packaged(version) : NULL;
    for (int newest = NEWEST_VERSION; !folder && newest >= OLDEST_VERSION; newest--)
        folder = find_packaged(newest);
    if (!folder)
        folder = find_on_path();
    if (!folder)
        error_format(error, ERROR_SYSTEM, "",
                     "cannot find PostgreSQL's initdb: install the package postgresql, or name a "
                     "running server with --database");
    return folder;
}

static bool become_owner(const PostgresTools *tools)
{
    return geteuid() == tools->user ||
           (setgroups(0, NULL) == 0 && setgid(tools->group) == 0 && setuid(tools->user) == 0);
}

/* A session of its own keeps Ctrl-C from reaching the server before its clients have left. SIGINT
 * is its fast shutdown; changing the user would clear that request, so it comes afterwards. */
static bool prepare_child(const PostgresTools *tools, int folder, pid_t parent)
{
    sigset_t none;
    sigemptyset(&none);
    return dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
           dup2(tools->log, STDOUT_FILENO) >= 0 && dup2(tools->log, STDERR_FILENO) >= 0 &&
           fcntl(folder, F_SETFD, 0) == 0 && chdir("/") == 0 && setsid() >= 0 &&
           sigprocmask(SIG_SETMASK, &none, NULL) == 0 && signal(SIGINT, SIG_DFL) != SIG_ERR &&
           become_owner(tools) && prctl(PR_SET_PDEATHSIG, SIGINT) == 0 && getppid() == parent;
}

pid_t postgres_tools_spawn(const PostgresTools *tools, const char *const *arguments, int folder,
                           Error *error)
{
    static const char *const environment[] = {"LC_ALL=C", "PATH=/usr/bin:/bin", NULL};
    char *path = alloc_format("%s/%s", tools->programs, arguments[0]);
    size_t count = 0;
    while (arguments[count])
        count++;
    /* Each of them finds the others through its own argv[0]. */
    const char **argv = alloc_copy(arguments, (count + 1) * sizeof *arguments);
    argv[0] = path;

    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0) {
        if (prepare_child(tools, folder, parent))
            execve(path, (char *const *)argv, (char *const *)environment);
        perror(path);
        _exit(EXIT_NOT_RUN);
    }
    if (child < 0)
        error_format(error, ERROR_SYSTEM, "", "cannot start %s: %s", path, strerror(errno));
    free(argv);
    free(path);
    return child;
}

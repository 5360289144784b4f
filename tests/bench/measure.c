/* measure COMMAND [ARG]...: runs the command, then ends standard error with a line that holds its
 * CPU seconds and its peak memory in bytes. Node.js cannot learn either about a child. */
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CANNOT_RUN = 127, SIGNALLED = 128 };

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: measure COMMAND [ARG]...\n", stderr);
        return CANNOT_RUN;
    }
    pid_t child;
    int failure = posix_spawnp(&child, argv[1], NULL, NULL, argv + 1, environ);
    if (failure) {
        fprintf(stderr, "cannot run %s: %s\n", argv[1], strerror(failure));
        return CANNOT_RUN;
    }
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0) {
        perror("wait4");
        return CANNOT_RUN;
    }
    fprintf(stderr, "\n%.6f %ld\n", seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
            usage.ru_maxrss * 1024);
    return WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);
}

/* Starts a program that does not outlive the thread that started it. It gets a session of its own,
 * so that Ctrl-C reaches only its parent, which then decides the order in which things stop. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* Where a subprocess finds the one descriptor that it is given. */
#define SUBPROCESS_DESCRIPTOR 3

typedef struct {
    uid_t user;
    gid_t group;
} Account;

typedef struct {
    const char *path;
    const char *const *arguments;   /* NULL-terminated, from argv[0] */
    const char *const *environment; /* NULL-terminated */
    int descriptor;                 /* 0 for none */
    int output;                     /* for its standard output and error; 0 keeps ours */
    const Account *account;         /* NULL keeps ours */
    const char *folder;             /* NULL keeps ours */
    int orphan_signal;              /* what it gets when its parent dies */
} SubprocessSpec;

/* Gives -1 on failure. A program that cannot be executed exits with 127. */
pid_t subprocess_start(const SubprocessSpec *spec, Error *error);

/* It also wakes a process that is stopped, which could not act on the signal. */
bool subprocess_signal(pid_t process, int signal);

/* Gives the status of waitpid. */
int subprocess_wait(pid_t process);

/* Whether it has ended. If so, it has been waited for, and `*process` is 0. */
bool subprocess_has_ended(pid_t *process);

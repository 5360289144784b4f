/* `axpsim worker --child`: the process that a worker's children are forked from. It is a freshly
 * executed program with an empty environment, so neither it nor they ever hold the worker's
 * connection or credentials; and it never sees a job, so no child inherits anything of another.
 * Forking it is far quicker than loading the program again.
 *
 * It keeps one child at a time, and announces each to its worker, which sends it orders. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

/* An order is an unsigned: one of these, or the number of threads that the child may keep busy. */
enum { ORDER_REPLACE = 0, ORDER_CANCEL = INT_MAX };

typedef struct {
    int channel; /* to the new child */
    pid_t pid;
    int predecessor; /* how the child before it ended, as waitpid gives it */
} NewChild;

/* Serves the socket `control` until its other end is closed, and returns the exit status. */
int fork_server_main(int control, const char *sysroot_folder);

/* The worker's end. Both give false if the server has gone. */
bool fork_server_order(int control, unsigned order);
bool fork_server_await_child(int control, NewChild *started);

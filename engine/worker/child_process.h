/* A worker's handle on its fork server and on that server's child. The child is started before its
 * job is known, so that no job waits for it. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* Set the first two members and zero the rest, and call child_process_close at the end. */
typedef struct {
    const char *sysroot;
    unsigned patience_seconds; /* a message left half sent or half read so long breaks a channel */

    pid_t server;
    int control; /* to the server */
    int channel; /* to the child; 0 while its birth has not been heard of */
} ChildProcess;

/* Sees to it that a live child is waiting on `channel`. */
bool child_process_ensure(ChildProcess *child, Error *error);

/* How many threads it may keep busy from now on. It starts with one. */
void child_process_allow(const ChildProcess *child, unsigned threads);

/* Has it killed and replaced, unless that is under way, and does not wait. */
void child_process_dismiss(ChildProcess *child);

/* Dismisses it and gives the status with which it ended, as waitpid does. */
int child_process_post_mortem(ChildProcess *child);

void child_process_close(ChildProcess *child);

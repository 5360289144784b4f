/* A worker's handle on its fork server and on that server's child. The child is started before its
 * job is known, so that no job waits for it.
 *
 * A new process costs more than a tiny job does, so a child may run several in a row, but only
 * those of one owner and one binary: whatever subverts it gains no other's work. */
#pragma once

#include <sys/types.h>

#include "base/hash.h"

/* Set the first two members and zero the rest, and call child_process_close at the end. */
typedef struct {
    const char *sysroot;
    unsigned timeout_seconds; /* a message left half sent or half read so long breaks a channel */

    pid_t server;
    int control;          /* to the server */
    int channel;          /* to the child; 0 until the server has announced it */
    pid_t simulator;      /* the child */
    Digest isolation_key; /* of the jobs that it has run; empty before the first */
    int64_t busy_milliseconds;
} ChildProcess;

/* Sees to it that a live child is waiting on `channel`. */
bool child_process_ensure(ChildProcess *child, Error *error);

/* Replaces a child that has run a job with another key. If that fails, so does the channel. */
void child_process_assign(ChildProcess *child, const Digest *isolation_key);

/* After a job that ended well: keeps the child for another, unless it has done enough. */
void child_process_release(ChildProcess *child, int64_t milliseconds);

/* How many threads it may keep busy from now on. It starts with one. */
void child_process_allow(const ChildProcess *child, unsigned threads);

/* Asks it to end its job and send the guest's files. Replace it afterwards. */
void child_process_cancel(const ChildProcess *child);

/* Has it killed and replaced, unless that is under way, and does not wait. */
void child_process_replace(ChildProcess *child);

/* Replaces it if it has run a job. */
void child_process_refresh(ChildProcess *child);

/* Replaces one that has left its job unfinished, and says how it ended. */
void child_process_reap(ChildProcess *child, Error *ending);

/* Ends the server too, even if it is stopped. child_process_ensure starts another. */
void child_process_kill(ChildProcess *child);

void child_process_close(ChildProcess *child);

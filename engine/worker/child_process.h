/* A worker's handle on its child. The child is started before its job is known, so that no job
 * waits for a program to load. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* Zeroed, there is no child. */
typedef struct {
    pid_t pid;
    int channel;
} ChildProcess;

/* Starts a child unless a live one is waiting. A message that it leaves half sent or half read for
 * `patience_seconds` breaks the channel. */
bool child_process_ensure(ChildProcess *child, unsigned patience_seconds, Error *error);

/* Both wait for the child to end, and give the status of waitpid. Dismiss only a child that has no
 * job or has finished it. */
int child_process_dismiss(ChildProcess *child);
int child_process_kill(ChildProcess *child);

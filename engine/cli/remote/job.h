/* An experiment, a sweep or a gate on a server, from its uploads to its end. */
#pragma once

#include "cli/compose.h"
#include "cli/remote/client.h"

/* Set `noun`, and call remote_job_close at the end whatever happens. */
typedef struct {
    const char *noun; /* "experiment", "sweep" or "gate" */

    Client client;
    cJSON *state; /* the server's latest description of it */
    uint64_t id;  /* 0 until it is queued */
    bool ended;
} RemoteJob;

/* Uploads the files that the server lacks, queues the job, and waits for its end. */
bool remote_job_run(RemoteJob *job, const Composition *composition, Console *console, Error *error);

/* After Ctrl-C, it cancels a job that has not ended, and does not return. */
void remote_job_close(RemoteJob *job);

/* The way from a draft to a queued experiment. Everything is checked before anything is stored. */
#pragma once

#include "api/service.h"
#include "api/uploads.h"
#include "experiment/definition.h"

/* Set the first three members, and call submission_free at the end whatever happens. */
typedef struct {
    const Service *service;
    Db *db;
    const Uploads *uploads;

    Definition *definition;
    Buffer artifacts; /* their digests, with commas between */
    uint64_t input_size;
    bool dynamic;
} Submission;

/* Checks the definition, that its artifacts exist within the limits, and that its binary can run.
 */
bool submission_check(Submission *submission, const cJSON *draft, Error *error);

/* Within a transaction that has stored the uploads: queues it, and its reference if it wants one.
 */
bool submission_queue(const Submission *submission, int64_t *id, Error *error);

void submission_free(Submission *submission);

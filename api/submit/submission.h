/* The way from drafts to queued experiments. Everything is checked before anything is stored.
 *
 * Each draft becomes an experiment of its own. If an identical one has a whole result, it is `done`
 * at once; if an identical one is unfinished, it gets that one's result when it comes. */
#pragma once

#include "api/submit/service.h"
#include "api/submit/uploads.h"
#include "db/queries/submissions.h"
#include "experiment/definition.h"

/* Set the first four members, and call submission_free at the end whatever happens. */
typedef struct {
    const Service *service;
    Db *db;
    Uploads *uploads;
    const char *owner;

    Definition *definition; /* of the latest draft */
    NewExperiments experiments;
    uint64_t size; /* of their JSON */
    /* What earlier drafts have found out: each artifact's size, each binary's linking, each
     * example's digest, and the works that have been offered a reference. */
    TextMap sizes, linking, examples, referenced;
} Submission;

/* Checks the definition, that its artifacts exist within the limits, and that its binary can run.
 * Then it adds the experiment to the submission. */
bool submission_check(Submission *submission, const cJSON *draft, Error *error);

/* The same for a run of a sweep, with the values that make it differ from the others.
 * `file_names` is NULL, or stands in for the names of the uploads. */
bool submission_check_varied(Submission *submission, const cJSON *draft, const cJSON *varied,
                             const cJSON *file_names, Error *error);

/* Within a transaction that has stored the uploads: queues the experiments and the references that
 * they want. `id` is that of the first. */
bool submission_queue(Submission *submission, int64_t *id, Error *error);

void submission_free(Submission *submission);

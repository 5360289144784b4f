/* Runs one definition: artifacts in, a result or a failure out. It touches no host file. */
#pragma once

#include "base/threads.h"
#include "experiment/definition.h"
#include "guest/guest.h"
#include "store/store.h"

typedef struct {
    const char *phase; /* such as "measuring length" or "sampling" */
    unsigned pass;     /* from 1 */
    uint64_t position; /* instructions of the region that this pass has run */
    uint64_t length;   /* of the region; 0 while it is not known */
    double fraction;   /* of this pass; NAN while it is not known */
} Progress;

/* Only `artifact` is required. All are called on the thread that runs the experiment. */
typedef struct {
    /* Gives an artifact's bytes, which must stay valid until experiment_run returns. */
    bool (*artifact)(void *context, const Digest *digest, Bytes *contents, Error *error);
    /* Called every few milliseconds. Returning false cancels the run. */
    bool (*progress)(void *context, const Progress *progress);
    /* Gets each byte of stream 1 or 2 once and in order, however many passes there are. */
    void (*output)(void *context, int stream, Bytes bytes);
    /* Gets each file that the guest or the policy wrote, when the run has ended or failed. */
    void (*written_file)(void *context, const GuestFile *file);
    void *context;
} RunHost;

typedef struct {
    const Definition *definition;
    const Limits *limits;
    const Sysroot *sysroot; /* may be NULL for a static program */
    RunHost host;
    bool interpret;        /* use the reference interpreter instead of translated code */
    Store store;           /* of profiles; a zeroed one keeps none */
    const char *libraries; /* the sysroot's identity; a store needs it, and the result gives it */
    Threads threads;
    /* For commands that run on the user's own machine. No identity covers them, so a run that has
     * a name or folders must have no store. */
    const char *program_name;      /* may be NULL */
    const GuestFileSource *source; /* likewise */
} RunSpec;

typedef struct {
    Error error; /* its kind is ERROR_GUEST for a fault, ERROR_LIMIT, ERROR_CANCELLED, and so on */
    int signal;  /* in the Alpha's numbering; 0 if there was none */
    const char *signal_name;
    uint64_t pc; /* 0 if the guest was not at fault */
    char function[256];
} Failure;

typedef struct {
    /* NULL on failure. Its "complete" is false if budget.seconds cut the run short. */
    cJSON *result;
    cJSON *samples;   /* in order of their starts; NULL on failure */
    cJSON *functions; /* see function_table.h; NULL on failure */
    Failure failure;
} Outcome;

/* Fills in `outcome`, which the caller then frees, and returns whether there is a result. */
bool experiment_run(const RunSpec *spec, Outcome *outcome);
void outcome_free(Outcome *outcome);

/* {kind, message, field, signal, signal_name, pc, function}, with null for what does not apply.
 * `kind` is "input", "limit", "guest", "cancelled" or "system"; `pc` is hexadecimal text. */
cJSON *failure_to_json(const Failure *failure);

/* Runs definitions on this host, with the files of a command line. */
#pragma once

#include "cli/compose.h"
#include "cli/console.h"
#include "guest/loader/sysroot.h"
#include "store/folder.h"

/* Set the first two members, and call local_close at the end whatever happens. */
typedef struct {
    Composition *composition;
    Console *console; /* for progress; may be NULL */

    Sysroot *sysroot; /* once a dynamic binary has been checked */
    TextMap dynamic;  /* its keys are those binaries */
    Digest libraries; /* the sysroot's identity, once it has been asked for */
    StoreFolder store_folder;
    Store store;
} Local;

/* Checks that the binary can run, and loads the sysroot if it needs that. */
bool local_check_binary(Local *local, const Definition *definition, Error *error);

/* Also checks that it has the region's function or marks, and that each module can run. */
bool local_check_code(Local *local, Definition *definition, Error *error);

/* Parses a draft, and makes each check that a server makes before it queues a run. */
Definition *local_admit(Local *local, const cJSON *draft, Error *error);

/* Opens the first of --store, $AXPSIM_STORE and the user's cache folder. There is no store for
 * "none", or if the cache folder cannot be used; only a folder that the user named is an error. */
bool local_open_store(Local *local, Error *error);

unsigned local_threads(const Local *local);

/* The rest are for a definition whose binary has been checked. */
Identities local_identities(Local *local, const Definition *definition);

/* Its callbacks' context is `local`. It has none for the program's output or files. */
RunSpec local_spec(Local *local, const Definition *definition);

/* Runs that spec, as experiment_run does. */
bool local_run(Local *local, const Definition *definition, Outcome *outcome);

void local_close(Local *local);

/* What the instances of a module share. They may be on any threads. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "module/instance.h"

struct ModuleImage {
    ModuleSite site;
    bool interpret;
    TextList environment, counter_names, parameter_names;
    GuestSpec spec;
    ModuleInstance *started; /* as axp_init left it, and never called again */

    pthread_mutex_t lock; /* for what follows */
    atomic_bool failed;
    Error failure;
    Buffer log;
};

/* Keeps the first failure. `format` continues "FIELD: the module ". */
void image_fail(ModuleImage *image, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3);

/* As a GuestOutput. */
void image_log(void *context, int stream, uint64_t offset, Bytes bytes);

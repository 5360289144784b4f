/* The process that simulates. It is forked from the fork server, confines itself before it learns
 * of a job, and then runs those that its worker sends. */
#pragma once

#include <stdatomic.h>

#include "guest/loader/sysroot.h"

/* In memory that the fork server shares with the child. */
typedef struct {
    atomic_uint allowed_threads;
    atomic_bool cancelled;
} ChildOrders;

typedef struct {
    int channel;
    const Sysroot *sysroot;
    const Error *no_sysroot; /* why that is NULL, if it is */
    const ChildOrders *orders;
} ChildSpec;

void child_main(const ChildSpec *spec);

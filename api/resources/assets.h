/* The files of the dashboard. web/build.mjs writes the table. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

typedef struct {
    const char *name;
    const char *type;
    Bytes contents;
    bool immutable; /* its name holds a hash of its contents */
} Asset;

/* It ends with a row that has no name. */
extern const Asset assets[];

/* What the operator has set, and every request may read. */
#pragma once

#include "base/limits.h"
#include "worker/libraries.h"

typedef struct {
    const char *database_url;
    Limits limits;
    Libraries libraries;
} Service;

/* A definition that an earlier release wrote out lacks the options that were added since. They
 * stand for what that release did (see Option.released), which need not be today's default. */
#pragma once

#include "base/json.h"

/* The options that its policy lacks, and that today's defaults would give another value. The caller
 * owns the object. */
cJSON *stored_definition_implied_options(const cJSON *definition);

/* Adds those, so that it runs again as the method that it was. */
void stored_definition_complete(cJSON *definition);

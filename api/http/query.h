/* Typed values from a URL's query. Each leaves its result as it is if the query lacks the name. */
#pragma once

#include <stdint.h>

#include "api/http/fields.h"

/* Gives an index into the NULL-terminated `choices`. A slip in a name is an error, where it could
 * have been a list that is silently empty. */
bool query_choice(const Fields *query, const char *name, const char *const *choices, int *choice,
                  Error *error);

/* The name alone is true. */
bool query_flag(const Fields *query, const char *name, bool *flag, Error *error);

/* From 1 up. */
bool query_positive(const Fields *query, const char *name, int64_t *number, Error *error);

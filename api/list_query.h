/* The query parameters that choose experiments. */
#pragma once

#include "api/http/fields.h"
#include "db/experiments.h"

#define LIST_QUERY_NAMES "status", "policy", "binary", "name", "label", "before", "limit", "format"

typedef enum { FORMAT_JSON, FORMAT_CSV } ListFormat;

typedef struct {
    ExperimentFilter filter; /* its limit is 0 if none was asked for */
    ListFormat format;
    char *policy, *binary, *labels; /* the texts of the filter that it owns */
} ListQuery;

/* The result borrows `fields`. */
ListQuery *list_query_read(const Fields *fields, Error *error);
void list_query_free(ListQuery *query);

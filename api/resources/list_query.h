/* The query parameters that choose experiments, and their order. */
#pragma once

#include "api/http/fields.h"
#include "db/queries/experiments.h"

#define FILTER_NAMES \
    "status", "policy", "binary", "preset", "name", "search", "label", "sweep", "owner", "ids"
#define LIST_QUERY_NAMES FILTER_NAMES, "before", "sort", "cursor", "view", "limit", "format"

typedef struct {
    ExperimentFilter filter; /* with no limit yet */
    ExperimentOrder order;
    char *binary, *labels, *search; /* the texts of the filter that it owns */
} ListQuery;

/* The result borrows `fields`. */
ListQuery *list_query_read(const Fields *fields, Error *error);
void list_query_free(ListQuery *query);

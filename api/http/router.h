/* Finds a request's route in a table, and checks its query against that route. */
#pragma once

#include "api/http/request.h"

enum { MOST_QUERY_NAMES = 32 };

/* A table ends with a row that has no method. */
typedef struct {
    const char *method; /* GET also serves HEAD */
    /* {id} matches a positive number. Any other parameter comes last, and matches all the rest. */
    const char *path;
    Handler *handler;
    BodyKind body;
    /* Names that it takes. Only "label" may be repeated, and "wait" sets the waiter's deadline. */
    const char *query[MOST_QUERY_NAMES];
    Role role; /* the least that may use it */
} Route;

/* Never ROLE_BY_METHOD. */
Role route_role(const Route *route);

/* These set up the request for its handler, or answer it with a problem. It borrows `path`. */
const Route *router_find(const Route *table, const char *method, const char *path,
                         Request *request);
bool router_prepare(const Route *route, Request *request);

/* libpq, loaded with the first connection. It brings twenty other libraries, which would double the
 * time of a short `axpsim run`. */
#pragma once

#include <libpq-fe.h>

#include "base/error.h"

#define LIBPQ_FUNCTIONS(X)  \
    X(PQbackendPID)         \
    X(PQclear)              \
    X(PQconnectdbParams)    \
    X(PQconninfoFree)       \
    X(PQconninfoParse)      \
    X(PQconsumeInput)       \
    X(PQerrorMessage)       \
    X(PQfinish)             \
    X(PQflush)              \
    X(PQfname)              \
    X(PQfnumber)            \
    X(PQfreemem)            \
    X(PQftype)              \
    X(PQgetisnull)          \
    X(PQgetlength)          \
    X(PQgetResult)          \
    X(PQgetvalue)           \
    X(PQhost)               \
    X(PQisBusy)             \
    X(PQnfields)            \
    X(PQnotifies)           \
    X(PQntuples)            \
    X(PQpingParams)         \
    X(PQresultErrorField)   \
    X(PQresultStatus)       \
    X(PQsendPrepare)        \
    X(PQsendQuery)          \
    X(PQsendQueryParams)    \
    X(PQsendQueryPrepared)  \
    X(PQsetnonblocking)     \
    X(PQsetNoticeProcessor) \
    X(PQsocket)             \
    X(PQstatus)             \
    X(PQtransactionStatus)

typedef struct {
#define MEMBER(name) __typeof__(name) *(name);
    LIBPQ_FUNCTIONS(MEMBER)
#undef MEMBER
} Libpq;

/* Empty until libpq_load has succeeded. */
extern Libpq libpq;

bool libpq_load(Error *error);

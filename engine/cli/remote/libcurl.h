/* libcurl, loaded only for --server. It brings some thirty libraries, which would slow the start of
 * every run and enter the workers. */
#pragma once

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>

#include "base/error.h"

#define LIBCURL_FUNCTIONS(X) \
    X(easy_init)             \
    X(easy_cleanup)          \
    X(easy_reset)            \
    X(easy_setopt)           \
    X(easy_perform)          \
    X(easy_getinfo)          \
    X(easy_strerror)         \
    X(easy_escape)           \
    X(free)                  \
    X(slist_append)          \
    X(slist_free_all)

typedef struct {
#define MEMBER(name) __typeof__(curl_##name) *(curl_##name);
    LIBCURL_FUNCTIONS(MEMBER)
#undef MEMBER
} Libcurl;

/* Fails with ERROR_SYSTEM if the library is not installed. */
const Libcurl *libcurl_load(Error *error);

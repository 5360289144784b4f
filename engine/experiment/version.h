/* The versions of simulated numbers. A stored result stays readable for ever, but is reused only by
 * a program that would give it the same `engine_version`. After raising either, run `make renew`;
 * a test of pinned results fails if numbers change without it. */
#pragma once

#include <stdbool.h>
#include <string.h>

/* Raise it when `functional`, `cache` or `detailed` can give other numbers: "3", "4" and so on. It
 * ends the reuse of every stored result, and their use as references. */
#define TIMING_VERSION "3"

/* Raise it when only the policies that estimate can give other numbers: ".1", ".2" and so on. The
 * results of the three policies above are still reused, and are still references. */
#define ESTIMATOR_VERSION ".5"

/* Of the program, of its profiles, and of the results of policies that estimate. */
#define ENGINE_VERSION TIMING_VERSION ESTIMATOR_VERSION

/* Whether results of these engine versions are of one timing model, and so can be compared. */
static inline bool version_same_timing(const char *one, const char *other)
{
    size_t length = strcspn(one, ".");
    return length == strcspn(other, ".") && strncmp(one, other, length) == 0;
}

static inline bool version_is_newer(const char *version, const char *than)
{
    return strverscmp(version, than) > 0;
}

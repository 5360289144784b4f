/* cmocka, with the headers that it needs and a few more assertions. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/alloc.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

static inline void assert_contains(const char *text, const char *part)
{
    if (!text || !strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text ? text : "(null)", part);
}

/* Unlike assert_float_equal, it keeps all of a double's digits, and fails on NAN. */
#define assert_near(value, expected, tolerance)                                              \
    do {                                                                                     \
        if (!(fabs((value) - (expected)) <= (tolerance)))                                    \
            fail_msg("%s is %.17g, not %.17g", #value, (double)(value), (double)(expected)); \
    } while (0)

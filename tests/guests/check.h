/* For guest programs that check themselves: the first check that fails names itself and exits. */
#pragma once

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check_at(int holds, const char *condition, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: %s does not hold; errno is %d\n", file, line, condition, errno);
    exit(1);
}

#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)
#define CHECK_FAILS(call, code) CHECK((long)(call) == -1 && errno == (code))

/* The argument "axpsim" adds the checks that do not hold under QEMU. */
static inline int is_on_axpsim(int argc, char **argv)
{
    return argc > 1 && strcmp(argv[1], "axpsim") == 0;
}

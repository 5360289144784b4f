/* A benchmark whose iteration is marked. Its argument says what decides how many there are:
 * `fixed`, `calibrated` from the clock, the cycle `counter`, or an `alarm`. Built with -DSLOW, an
 * iteration has three times the work, at a lower CPI. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#include "../../../include/axpsim.h"

enum { NANOSECONDS = 100000 };

static volatile int expired;

__attribute__((noinline)) static void iterate(long count)
{
    while (count--) {
        AXPSIM_BEGIN();
        long product = 3;
        for (int i = 0; i < 20; i++)
            __asm__ volatile("mulq %0, %0, %0" : "+r"(product));
#ifdef SLOW
        for (int i = 0; i < 200; i++)
            __asm__ volatile("");
#endif
        AXPSIM_END();
    }
}

static long time_of(long count)
{
    struct timespec before, after;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &before);
    iterate(count);
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &after);
    return after.tv_nsec - before.tv_nsec;
}

static void expire(int signal)
{
    expired = signal;
}

static unsigned cycle_counter(void)
{
    unsigned long count;
    __asm__ volatile("rpcc %0" : "=r"(count));
    return count;
}

int main(int argc, char **argv)
{
    const char *mode = argv[argc - 1];
    if (strcmp(mode, "fixed") == 0) {
        printf("%ld ns\n", time_of(300));
    } else if (strcmp(mode, "calibrated") == 0) {
        iterate(NANOSECONDS / (time_of(10) / 10));
    } else if (strcmp(mode, "counter") == 0) {
        while (cycle_counter() < NANOSECONDS)
            iterate(1);
    } else {
        signal(SIGALRM, expire);
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = NANOSECONDS / 1000}, NULL);
        while (!expired)
            iterate(1);
    }
    return 0;
}

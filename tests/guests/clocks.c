/* Virtual time: sleeping takes none of the host's, and timers are exact. */
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

#include "tests/guests/check.h"

enum { SECOND = 1000000000, MILLISECOND = 1000000, OVERHEAD = 20000 /* instructions */ };

static volatile int alarms;
static volatile ssize_t written;
static int pipe_ends[2];

static long now(clockid_t clock)
{
    struct timespec time;
    CHECK(clock_gettime(clock, &time) == 0);
    return time.tv_sec * SECOND + time.tv_nsec;
}

static int has_taken(long start, long duration)
{
    long taken = now(CLOCK_MONOTONIC) - start;
    return taken >= duration && taken < duration + OVERHEAD;
}

static void count_alarm(int number)
{
    (void)number;
    if (++alarms == 3 && pipe_ends[1])
        written = write(pipe_ends[1], "x", 1);
}

static void check_sleeping(void)
{
    CHECK(time(NULL) == 946684800);
    long start = now(CLOCK_MONOTONIC);
    CHECK(sleep(3600) == 0 && poll(NULL, 0, 5) == 0);
    CHECK(has_taken(start, 3600L * SECOND + 5 * MILLISECOND) && time(NULL) == 946684800 + 3600);
    CHECK(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){4000, 0}, NULL) == 0);
    CHECK(has_taken(0, 4000L * SECOND));

    struct rusage usage;
    struct tms ticks;
    CHECK(now(CLOCK_PROCESS_CPUTIME_ID) < SECOND / 100 && clock() > 0);
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0 && usage.ru_utime.tv_usec > 0);
    CHECK(times(&ticks) / sysconf(_SC_CLK_TCK) == 4000);
}

static void check_alarms(void)
{
    signal(SIGALRM, count_alarm);
    long start = now(CLOCK_MONOTONIC);
    CHECK(alarm(9) == 0 && alarm(2) == 9);
    CHECK_FAILS(pause(), EINTR);
    CHECK(alarms == 1 && has_taken(start, 2L * SECOND));

    struct timespec left;
    alarm(1);
    CHECK_FAILS(nanosleep(&(struct timespec){5, SECOND / 2}, &left), EINTR);
    CHECK(alarms == 2 && left.tv_sec == 4);
}

static void check_restarting(void)
{
    char byte;
    alarms = 0;
    CHECK(pipe(pipe_ends) == 0);
    long start = now(CLOCK_MONOTONIC);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{1, 0}, {1, 0}}, NULL) == 0);
    CHECK(read(pipe_ends[0], &byte, 1) == written && alarms == 3 && has_taken(start, 3L * SECOND));

    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_alarm}, NULL) == 0);
    CHECK_FAILS(read(pipe_ends[0], &byte, 1), EINTR);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL) == 0);
}

static void check_processor_timer(void)
{
    alarms = 0;
    signal(SIGVTALRM, count_alarm);
    CHECK(setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {0, 1000}}, NULL) == 0);
    CHECK(sleep(1) == 0 && alarms == 0);
    long start = now(CLOCK_MONOTONIC);
    while (!alarms)
        getppid();
    CHECK(has_taken(start, MILLISECOND - OVERHEAD / 2));
}

int main(void)
{
    check_sleeping();
    check_alarms();
    check_restarting();
    check_processor_timer();
    puts("done");
    return 0;
}

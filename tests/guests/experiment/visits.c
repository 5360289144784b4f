/* Enters and leaves regions in every way that C can. The argument says which. */
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "../../../include/axpsim.h"

#if __has_attribute(noipa)
#define ROUTINE __attribute__((noipa))
#else
#define ROUTINE
#endif

static volatile long sink;
static jmp_buf escape;

/* 2 n + 1 instructions, for n from 1. */
void spin(long n);
__asm__(".globl spin\n.ent spin\n"
        "spin: subq $16, 1, $16\n"
        "      bne $16, spin\n"
        "      ret\n"
        ".end spin");

/* One instruction, and then spin's. */
void relay(long n);
__asm__(".globl relay\n.ent relay\n"
        "relay: br spin\n"
        ".end relay");

ROUTINE static void recurse(long depth)
{
    if (depth)
        recurse(depth - 1);
    spin(1000);
    sink = depth;
}

/* It has no frame, and the division is a call. */
ROUTINE static void divide(long a, long b)
{
    for (int i = 0; i < 10; i++)
        sink = (a + sink) / b;
    spin(1000);
}

ROUTINE static void leap(void)
{
    spin(1000);
    longjmp(escape, 1);
}

ROUTINE static void call_leap(void)
{
    leap();
    sink = 0;
}

ROUTINE static void leap_out(void (*from)(void))
{
    if (!setjmp(escape))
        from();
    spin(5000);
    sink = 0;
}

ROUTINE static void leap_within(void)
{
    leap_out(call_leap);
    sink = 0;
}

ROUTINE static void quit(void)
{
    spin(1000);
    exit(0);
}

static void handle(int signal)
{
    spin(1000);
    sink = signal;
}

/* The handler runs on a stack at a higher address than its caller's. */
ROUTINE static void interrupted(void)
{
    static char stack[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handle, .sa_flags = SA_ONSTACK}, NULL);
    raise(SIGUSR1);
    spin(1000);
    sink = 0;
}

static volatile unsigned char table[1 << 15];

ROUTINE static void read_table(void)
{
    for (size_t i = 0; i < sizeof table; i += 64)
        sink = table[i];
}

ROUTINE static void fill_table(void)
{
    for (size_t i = 0; i < sizeof table; i += 64)
        table[i] = 1;
}

static void mark(void)
{
    AXPSIM_END();
    AXPSIM_BEGIN();
    spin(1000);
    AXPSIM_BEGIN();
    spin(1000);
    AXPSIM_END();
    spin(1000);
    AXPSIM_END();
}

static int compare(const void *a, const void *b)
{
    return *(const char *)a - *(const char *)b;
}

static void act(const char *how, long round)
{
    char letters[] = "the quick brown fox";
    if (strcmp(how, "mark") == 0)
        mark();
    else if (strcmp(how, "relay") == 0)
        relay(100 + round % 7);
    else if (strcmp(how, "recurse") == 0)
        recurse(3);
    else if (strcmp(how, "divide") == 0)
        divide(round, 3);
    else if (strcmp(how, "leap") == 0)
        leap_out(round % 2 ? leap : call_leap);
    else if (strcmp(how, "leap_within") == 0)
        leap_within();
    else if (strcmp(how, "interrupt") == 0)
        interrupted();
    else if (strcmp(how, "sort") == 0)
        qsort(letters, sizeof letters, 1, compare);
    else if (strcmp(how, "read") == 0)
        fill_table(), read_table();
    else if (strcmp(how, "quit") == 0)
        quit();
}

int main(int argc, char **argv)
{
    for (long round = 0; argc > 2 && round < strtol(argv[2], NULL, 10); round++) {
        act(argv[1], round);
        spin(300);
    }
    return 0;
}

/* Leaves and enters subroutines in the way that its first argument names, as many times as the
 * second says. Nearly all of its time goes to `add_up` and `multiply_out`, a call of each a round.
 */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline, used))

enum { WORK = 2000, DEEPER_THAN_ANY_SHADOW = 6000 };

static volatile unsigned long sink;
static jmp_buf escape;

APART static void add_up(void)
{
    for (unsigned long i = 0; i < WORK; i++)
        sink += i;
}

APART static void multiply_out(void)
{
    unsigned long product = sink | 1;
    for (unsigned long i = 0; i < WORK; i++)
        sink = product *= product;
}

APART static void descend(int depth, void (*bottom)(void))
{
    if (depth)
        descend(depth - 1, bottom);
    else
        bottom();
    sink++;
}

APART static void add_and_escape(void)
{
    add_up();
    longjmp(escape, 1);
}

APART static void by_longjmp(void)
{
    if (!setjmp(escape))
        descend(5, add_and_escape);
    multiply_out();
    sink++;
}

static void handle(int number)
{
    add_up();
    sink += number;
}

APART static void by_signal(void)
{
    signal(SIGUSR1, handle);
    raise(SIGUSR1);
    multiply_out();
    sink++;
}

APART static void by_recursion(void)
{
    descend(5, add_up);
    descend(3, multiply_out);
}

APART static unsigned long fibonacci(unsigned long n)
{
    sink++;
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static void tree(void)
{
    sink = fibonacci(20);
}

int main(int argc, char **argv)
{
    char way[16] = "";
    if (argc == 3)
        snprintf(way, sizeof way, "%s", argv[1]);
    else if (scanf("%15s", way) != 1)
        abort();
    void (*round)(void) = strcmp(way, "longjmp") == 0  ? by_longjmp
                          : strcmp(way, "signal") == 0 ? by_signal
                          : strcmp(way, "tree") == 0   ? tree
                                                       : by_recursion;
    descend(DEEPER_THAN_ANY_SHADOW, add_up);
    for (long rounds = strtol(argv[argc - 1], NULL, 10); rounds > 0; rounds--)
        round();
    printf("%s done\n", way);
    return 0;
}

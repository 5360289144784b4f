/* Does what its first argument names, for the tests of experiments and of `axpsim run`. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static volatile unsigned long sink;

/* Works long enough to be sampled, so that it runs in more than one pass. */
static int sum_input(void)
{
    long total = 0;
    for (char word[32]; scanf("%31s", word) == 1;)
        total += strtol(word, NULL, 10);
    for (unsigned long i = 0; i < 1000000; i++)
        sink += i;
    printf("sum %ld\n", total);
    return 0;
}

static int copy_file(const char *from)
{
    char line[100] = "";
    FILE *in = fopen(from, "r");
    if (!in)
        return 1;
    if (!fgets(line, sizeof line, in))
        line[0] = '\0';
    fclose(in);
    mkdir("results", 0777);
    FILE *out = fopen("results/copy.txt", "w");
    if (!out)
        return 1;
    fputs(line, out);
    return fclose(out);
}

__attribute__((noinline)) static int crash(void)
{
    puts("before the fault");
    fflush(stdout);
    return *(volatile int *)sink;
}

static int echo(char **words)
{
    for (; *words; words++)
        printf("[%s]", *words);
    const char *greeting = getenv("GREETING");
    puts(greeting ? greeting : "");
    return 0;
}

int main(int argc, char **argv)
{
    const char *what = argc > 1 ? argv[1] : "";
    if (strcmp(what, "sum") == 0)
        return sum_input();
    if (strcmp(what, "copy") == 0)
        return copy_file(argv[2]);
    if (strcmp(what, "crash") == 0)
        return crash() + 1;
    if (strcmp(what, "echo") == 0)
        return echo(argv + 2);
    if (strcmp(what, "loop") == 0)
        for (;;)
            sink++;
    return 3;
}

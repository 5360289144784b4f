/* The guest of the service tests. Its first argument names what it does. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { UNKNOWN_SYSTEM_CALL = 9999, TABLE_SIZE = 1 << 16, BLOCK_SIZE = 1 << 20 };

static volatile uint64_t sink;
static int *volatile null_pointer;
static void *volatile last_block;

static int copy(FILE *from, FILE *to)
{
    if (!from || !to)
        return 1;
    char block[BUFSIZ];
    for (size_t size; (size = fread(block, 1, sizeof block, from));)
        fwrite(block, 1, size, to);
    return fflush(to);
}

static int print_arguments(char **arguments)
{
    for (; *arguments; arguments++)
        printf("[%s]", *arguments);
    return 0;
}

static int print_files(char **paths)
{
    int status = 0;
    for (; *paths; paths++)
        status |= copy(fopen(*paths, "rb"), stdout);
    return status;
}

/* Copies standard input to the first path, and leaves the others empty. */
static int write_files(char **paths)
{
    int status = 0;
    mkdir("out", 0777);
    for (; *paths; paths++)
        status |= copy(stdin, fopen(*paths, "wb"));
    return status;
}

static int echo(char **arguments)
{
    (void)arguments;
    return copy(stdin, stdout);
}

static int complain(char **arguments)
{
    fputs("complaint\n", stderr);
    return (int)strtol(arguments[0], NULL, 10);
}

/* Reads the number of steps from standard input unless it is an argument. */
static int work(char **arguments)
{
    static uint64_t table[TABLE_SIZE];
    char line[32] = "0";
    const char *steps = arguments[0] ? arguments[0] : fgets(line, sizeof line, stdin);
    uint64_t count = steps ? strtoull(steps, NULL, 10) : 0;
    uint64_t state = 1;
    for (uint64_t i = 0; i < count; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        table[state >> 48] += state >> 63 ? i : 1;
    }
    sink = table[0];
    printf("%llu steps\n", (unsigned long long)count);
    return 0;
}

/* It first writes files like write_files. */
static int spin(char **paths)
{
    if (*paths)
        write_files(paths);
    puts("spinning");
    fflush(stdout);
    for (;;)
        sink++;
    return 0;
}

static int flood(char **arguments)
{
    (void)arguments;
    for (;;)
        puts("the same line, again and again and again and again and again and again");
    return 0;
}

static int hoard(char **arguments)
{
    (void)arguments;
    for (;;) {
        last_block = malloc(BLOCK_SIZE);
        *(volatile char *)last_block = 1;
    }
    return 0;
}

static void last_words(void)
{
    puts("last words");
    fflush(stdout);
}

static int store_to_null(char **arguments)
{
    (void)arguments;
    last_words();
    *null_pointer = 1;
    return 0;
}

static int divide_by_zero(char **arguments)
{
    last_words();
    return (int)((uintptr_t)arguments / sink);
}

static int run_illegal_opcode(char **arguments)
{
    (void)arguments;
    last_words();
    __asm__ volatile(".long 0x04000000");
    return 0;
}

static int call_unknown(char **arguments)
{
    (void)arguments;
    if (syscall(UNKNOWN_SYSTEM_CALL) < 0)
        perror("call");
    return 0;
}

static void *do_nothing(void *argument)
{
    return argument;
}

static int start_thread(char **arguments)
{
    pthread_t thread;
    return pthread_create(&thread, NULL, do_nothing, arguments) || pthread_join(thread, NULL);
}

static int start_process(char **arguments)
{
    (void)arguments;
    return fork() < 0;
}

static const struct {
    const char *name;
    int (*run)(char **arguments);
} acts[] = {
    {"arguments", print_arguments},
    {"print", print_files},
    {"write", write_files},
    {"echo", echo},
    {"complain", complain},
    {"work", work},
    {"spin", spin},
    {"flood", flood},
    {"hoard", hoard},
    {"null", store_to_null},
    {"divide", divide_by_zero},
    {"illegal", run_illegal_opcode},
    {"unknown", call_unknown},
    {"thread", start_thread},
    {"fork", start_process},
};

int main(int argc, char **argv)
{
    for (size_t i = 0; argc > 1 && i < sizeof acts / sizeof acts[0]; i++)
        if (strcmp(argv[1], acts[i].name) == 0)
            return acts[i].run(argv + 2);
    puts("hello");
    return 0;
}

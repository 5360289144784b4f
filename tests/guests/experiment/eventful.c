/* Does in every few thousand instructions what a checkpoint cannot simply run again: it reads the
 * clock, maps memory, takes a fault, rewrites its code and writes output. Its one argument is the
 * number of rounds. It leaves a file, earns a warning and exits with 7. */
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define APART __attribute__((noinline))

enum { PAGE = 8192, TABLE = 1 << 16, STEPS = 300 };

static uint64_t table[TABLE], state = 1;
static char *volatile guarded;

static void lift_guard(int number)
{
    (void)number;
    // NOLINTNEXTLINE(bugprone-signal-handler): on Linux it is a bare system call.
    mprotect(guarded, PAGE, PROT_READ | PROT_WRITE);
}

APART static void scatter(void)
{
    for (int i = 0; i < STEPS; i++) {
        state = state * 6364136223846793005 + 1442695040888963407;
        uint64_t *entry = &table[state >> 48];
        if ((*entry ^ state) >> 40 & 1)
            ((volatile char *)entry)[state >> 45 & 7] = (char)i;
        else
            state += *entry;
    }
}

APART static void use_the_system(uint32_t *code, int round)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    guarded = mmap(NULL, PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *(volatile uint64_t *)(guarded + 8) = now.tv_nsec;
    state += *(volatile uint64_t *)(guarded + 8);
    munmap(guarded, PAGE);

    code[0] = 0x201f0000 | (round & 0x7fff); /* lda v0, round */
    code[1] = 0x6bfa8001;                    /* ret */
    __asm__ volatile("imb" ::: "memory");
    state += ((long (*)(void))code)();
    dprintf(round % 2 + 1, "%lx\n", state);
}

int main(int argc, char **argv)
{
    signal(SIGSEGV, lift_guard);
    uint32_t *code =
        mmap(NULL, PAGE, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    for (int round = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0; round > 0; round--) {
        scatter();
        use_the_system(code, round);
    }
    syscall(9999);
    mkdir("results", 0777);
    FILE *empty = fopen("empty", "w"), *file = fopen("results/state.txt", "w");
    if (!empty || !file)
        return 1;
    fprintf(file, "%lx\n", state);
    return 7;
}

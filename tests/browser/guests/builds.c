/* Two builds of one program, for a gate. With SLOWER, `checksum` makes three passes for one. */
#include <stdint.h>
#include <stdio.h>

#ifdef SLOWER
enum { PASSES = 3 };
#else
enum { PASSES = 1 };
#endif

enum { SIZE = 4096, ROUNDS = 10 };

static volatile uint64_t table[SIZE];

__attribute__((noinline)) static void fill(uint64_t state)
{
    for (int i = 0; i < SIZE; i++)
        table[i] = state = state * 6364136223846793005U + 1;
}

__attribute__((noinline)) static uint64_t checksum(void)
{
    uint64_t sum = 0;
    for (int i = 0; i < PASSES * SIZE; i++)
        sum ^= table[i % SIZE];
    return sum;
}

int main(void)
{
    uint64_t sum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        fill(sum);
        sum += checksum();
    }
    printf("%llx\n", (unsigned long long)sum);
    return 0;
}

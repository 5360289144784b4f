/* 100 rounds that each call `add_up`, throw through five frames, and then call `multiply_out`. */
#include <cstdio>

#define APART __attribute__((noinline, used))

enum { ROUNDS = 100, WORK = 20000 };

static volatile unsigned long sink;

extern "C" APART void add_up()
{
    for (unsigned long i = 0; i < WORK; i++)
        sink += i;
}

extern "C" APART void multiply_out()
{
    unsigned long product = sink | 1;
    for (unsigned long i = 0; i < WORK; i++)
        sink = product *= product;
}

struct Guard {
    ~Guard()
    {
        sink++;
    }
};

APART static void descend(int depth)
{
    Guard guard;
    if (depth) {
        descend(depth - 1);
    } else if (sink != ROUNDS) {
        add_up();
        throw depth;
    }
}

extern "C" APART void catch_and_go_on()
{
    try {
        descend(5);
    } catch (int) {
        multiply_out();
    }
}

int main()
{
    for (int round = 0; round < ROUNDS; round++)
        catch_and_go_on();
    std::puts("done");
}

/* C++ functions of every kind of name. Each runs `work` once. */
#include "../../../include/axpsim.h"

#if __has_attribute(noipa)
#define ROUTINE __attribute__((noipa))
#else
#define ROUTINE
#endif

static volatile int sink;

ROUTINE static void work()
{
    for (int i = 0; i < 1000; i++)
        sink = i;
}

namespace shapes
{
ROUTINE void draw(int)
{
    work();
}

ROUTINE void draw(const char *)
{
    work();
}

template <typename T> struct Stack {
    ROUTINE void push(T) const
    {
        work();
    }
};

template <typename T> ROUTINE T twice(T value)
{
    work();
    return value + value;
}
} // namespace shapes

namespace
{
ROUTINE void fail()
{
    work();
    throw 1;
}
} // namespace

int main()
{
    shapes::draw(1);
    shapes::draw("");
    shapes::Stack<int>().push(shapes::twice(1));
    shapes::Stack<long>().push(2);
    for (int i = 0; i < 3; i++) {
        try {
            fail();
        } catch (int) {
            AXPSIM_BEGIN();
            work();
            AXPSIM_END();
        }
    }
}

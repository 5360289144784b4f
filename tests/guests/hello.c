/* The smallest program that needs all of glibc's start-up, thread-local storage included. */
#include <stdio.h>

static _Thread_local volatile int answer = 42;

int main(void)
{
    printf("hello, %d\n", answer);
    return 0;
}

/* Spends a few million instructions in the C library, writing a file. */
#include <stdio.h>

int main(void)
{
    FILE *file = fopen("numbers.txt", "w");
    for (int i = 0; file && i < 5000; i++)
        fprintf(file, "%d %x\n", i * i, i);
    return !file;
}

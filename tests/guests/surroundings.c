/* Prints what a program is given, and changes its files. On the way it loops on the clock and on
 * random bytes, so that any of the host's would show in its length. */
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "tests/guests/check.h"

static void dawdle(void)
{
    unsigned char byte;
    do
        CHECK(getrandom(&byte, 1, 0) == 1);
    while (byte != 0);
    for (clock_t end = clock() + 100; clock() < end;)
        ;
}

static void change_files(void)
{
    FILE *book = fopen("data/book.txt", "r+");
    if (!book)
        return;
    struct stat status;
    CHECK(fstat(fileno(book), &status) == 0 && fputc('T', book) == 'T' && fclose(book) == 0);
    fprintf(stderr, "inode %lu\n", (unsigned long)status.st_ino);
    const char *paths[] = {"zebra", "apple", "/tmp/scratch", "removed"};
    for (int i = 0; i < 4; i++) {
        FILE *file = fopen(paths[i], "w");
        CHECK(file && fprintf(file, "%d", i) == 1 && fclose(file) == 0);
    }
    CHECK(remove("removed") == 0);
}

int main(int argc, char **argv)
{
    for (int i = 0; i < argc; i++)
        printf("argument %s\n", argv[i]);
    for (char **variable = environ; *variable; variable++)
        printf("variable %s\n", *variable);
    long sum = 0;
    for (long number; scanf("%ld", &number) == 1;)
        sum += number;
    printf("sum %ld, end of file %d\n", sum, feof(stdin));
    dawdle();
    change_files();
    return 0;
}

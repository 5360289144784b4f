/* The heap, the stack, and mappings of memory and of files. */
#include <dlfcn.h>
#include <fcntl.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/guests/check.h"

enum { PAGE = 8192, MEGABYTE = 1 << 20, READ_WRITE = PROT_READ | PROT_WRITE };

static char *map(size_t size, int protection, int flags, int file)
{
    char *start = mmap(NULL, size, protection, flags, file, 0);
    CHECK(start != MAP_FAILED && (uintptr_t)start % getpagesize() == 0);
    return start;
}

static char *map_zeros(size_t size)
{
    return map(size, READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
}

static void check_heap(void)
{
    char *start = sbrk(4 * PAGE);
    start[3 * PAGE] = 1;
    CHECK(brk(start) == 0 && sbrk(4 * PAGE) == start && start[3 * PAGE] == 0);

    size_t size = 1000;
    char *block = malloc(size);
    CHECK(block);
    for (block[0] = 7; size < 16 * MEGABYTE; size *= 3) {
        block[size - 1] = 9;
        char *obstacle = map_zeros(PAGE);
        block = realloc(block, 3 * size);
        CHECK(block && block[0] == 7 && block[size - 1] == 9 && munmap(obstacle, PAGE) == 0);
    }
    free(block);
}

static void check_anonymous(void)
{
    char *pages = map_zeros(4 * PAGE);
    memset(pages, 1, 4 * PAGE);
    CHECK(mmap(pages, PAGE, READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == pages);
    CHECK(pages[0] == 0 && pages[PAGE] == 1);
    CHECK(mprotect(pages + PAGE, PAGE, PROT_NONE) == 0);
    CHECK_FAILS(getcwd(pages + PAGE, 100) ? 0 : -1, EFAULT);
    CHECK(mprotect(pages + PAGE, PAGE, READ_WRITE) == 0 && pages[PAGE] == 1);
    CHECK(munmap(pages + 2 * PAGE, PAGE) == 0);
    CHECK_FAILS(mprotect(pages, 4 * PAGE, PROT_READ), ENOMEM);
    CHECK_FAILS(munmap(pages + 1, PAGE), EINVAL);
    CHECK_FAILS(mmap(NULL, 0, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), EINVAL);
}

static void check_files(void)
{
    char byte;
    int file = open("mapped", O_RDWR | O_CREAT, 0666);
    CHECK(write(file, "abc", 3) == 3 && ftruncate(file, 3 * PAGE) == 0);
    char *copy = map(PAGE, READ_WRITE, MAP_PRIVATE, file);
    copy[0] = 'X';
    CHECK(copy[1] == 'b' && pread(file, &byte, 1, 0) == 1 && byte == 'a');

    char *shared = map(3 * PAGE, READ_WRITE, MAP_SHARED, file);
    const char *viewer = map(PAGE, PROT_READ, MAP_SHARED, file);
    shared[1] = 'Y';
    CHECK(pread(file, &byte, 1, 1) == 1 && byte == 'Y');
    CHECK(pwrite(file, "Z", 1, 2) == 1 && shared[2] == 'Z' && viewer[2] == 'Z');
    CHECK(munmap(shared + PAGE, PAGE) == 0);
    shared[2 * PAGE] = 'W';
    CHECK(munmap(shared, 3 * PAGE) == 0 && pread(file, &byte, 1, 2 * PAGE) == 1 && byte == 'W');

    shared = mremap(map(PAGE, READ_WRITE, MAP_SHARED, file), PAGE, 3 * PAGE, MREMAP_MAYMOVE);
    CHECK(shared != MAP_FAILED && shared[1] == 'Y' && shared[2 * PAGE] == 'W');
    CHECK_FAILS(mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, open("mapped", O_RDONLY), 0), EACCES);
}

static void check_generated_code(void)
{
    enum { LOAD_V0 = 0x201f0000, RETURN = 0x6bfa8001 };
    uint32_t *code = (uint32_t *)map_zeros(PAGE);
    for (int value = 1; value <= 2; value++) {
        CHECK(mprotect(code, PAGE, READ_WRITE) == 0);
        code[0] = LOAD_V0 | value;
        code[1] = RETURN;
        CHECK(mprotect(code, PAGE, PROT_READ | PROT_EXEC) == 0);
        CHECK(((int (*)(void))code)() == value);
    }
}

static void check_loading(void)
{
    void *library = dlopen("libm.so.6.1", RTLD_NOW);
    CHECK(library);
    double (*cube_root)(double) = (double (*)(double))dlsym(library, "cbrt");
    CHECK(cube_root && cube_root(8) == 2 && dlclose(library) == 0);
}

static void check_large_frame(void)
{
    char frame[40 * MEGABYTE];
    CHECK(read(open("/dev/zero", O_RDONLY), frame, PAGE) == PAGE && frame[0] == 0);
}

static void check_reservations(void)
{
    void *volatile impossible = malloc((size_t)1 << 40);
    CHECK(!impossible);
    char *reserved = map((size_t)8 << 30, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
    CHECK(mprotect(reserved, PAGE, READ_WRITE) == 0);
    reserved[0] = 1;
    CHECK(madvise(reserved, PAGE, MADV_DONTNEED) == 0 && reserved[0] == 0);
    CHECK_FAILS(
        mmap(reserved, PAGE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0),
        EEXIST);
}

int main(int argc, char **argv)
{
    check_heap();
    check_anonymous();
    check_files();
    check_generated_code();
    check_loading();
    if (is_on_axpsim(argc, argv)) {
        CHECK(getpagesize() == PAGE); /* QEMU 10 gives the host's */
        check_large_frame();
        check_reservations();
    }
    puts("done");
    return 0;
}

/* The address space and the contents of files, against plain arrays. */
#include <errno.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/random.h"
#include "guest/files/contents.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

#define PAGE MEMORY_PAGE_SIZE
#define START (1000 * PAGE)

enum { PAGES = 40, LIMIT_PAGES = 24 };

/* The host as the functions below, which replace the C library's, make it appear. */
typedef struct {
    uint64_t page_size;
    rlim_t addresses;
} Host;

static Host host = {4096, RLIM_INFINITY};
static const Host other_hosts[] = {
    {4096, 2000000 << 10}, {16384, RLIM_INFINITY}, {65536, RLIM_INFINITY}, {65536, 2000000 << 10}};

long sysconf(int name)
{
    return name == _SC_PAGESIZE ? (long)host.page_size : __sysconf(name);
}

int getrlimit(__rlimit_resource_t resource, struct rlimit *rlimits)
{
    int status = prlimit(0, resource, NULL, rlimits);
    if (resource == RLIMIT_AS)
        rlimits->rlim_cur = host.addresses;
    return status;
}

static int on_whole_pages(long call, void *start, size_t size, int argument)
{
    errno = EINVAL;
    return (uintptr_t)start % host.page_size
               ? -1
               : (int)syscall(call, start, (size + host.page_size - 1) & -host.page_size, argument);
}

int mprotect(void *addr, size_t len, int prot)
{
    return on_whole_pages(SYS_mprotect, addr, len, prot);
}

int madvise(void *addr, size_t len, int advice)
{
    return on_whole_pages(SYS_madvise, addr, len, advice);
}

typedef struct {
    uint8_t rights[PAGES], first_byte[PAGES];
    bool charged[PAGES];
} Model;

static uint64_t charged_pages(const Model *model)
{
    uint64_t count = 0;
    for (size_t page = 0; page < PAGES; page++)
        count += model->charged[page];
    return count;
}

typedef enum { MAP, PROTECT, UNMAP, CHANGE_COUNT } Change;

static bool change_model(Model *model, Change change, size_t first, size_t count, unsigned rights)
{
    Model next = *model;
    for (size_t page = first; page < first + count; page++) {
        if (change == PROTECT && !next.rights[page])
            return false;
        if (change != PROTECT)
            next.first_byte[page] = next.charged[page] = false;
        next.rights[page] =
            change == UNMAP ? 0 : MEMORY_MAPPED | rights | (rights ? MEMORY_READ : 0);
        next.charged[page] |= change != UNMAP && rights;
    }
    if (charged_pages(&next) > LIMIT_PAGES)
        return false;
    *model = next;
    return true;
}

static void change_both(Memory *memory, Model *model, Random *random)
{
    size_t first = random_below(random, PAGES), count = 1 + random_below(random, PAGES - first) / 2;
    unsigned rights = random_below(random, 8);
    Change change = random_below(random, CHANGE_COUNT);
    uint64_t address = START + first * PAGE, size = count * PAGE;
    bool done = change == MAP       ? memory_map(memory, address, size, rights, NULL)
                : change == PROTECT ? memory_protect(memory, address, size, rights, NULL)
                                    : memory_unmap(memory, address, size, NULL);
    assert_int_equal(done, change_model(model, change, first, count, rights));

    uint8_t byte = random_next(random);
    if (memory_write(memory, address, &byte, 1))
        model->first_byte[first] = byte;
}

/* The host's kernel tries the accesses for us, so a refusal is an error and not a signal. */
static void assert_host_mirrors(const int pipe_ends[2], uint8_t *byte, unsigned rights)
{
    bool readable = write(pipe_ends[1], byte, 1) == 1;
    assert_int_equal(readable, (rights & MEMORY_READ) != 0);
    if (!readable)
        return;
    bool writable = read(pipe_ends[0], byte, 1) == 1;
    assert_int_equal(writable, (rights & MEMORY_WRITE) != 0);
    assert_true(writable || read(pipe_ends[0], &(char){0}, 1) == 1);
}

/* START begins a host page. */
static unsigned host_rights(const Model *model, size_t page)
{
    size_t together = host.page_size / PAGE;
    if (together <= 1)
        return model->rights[page];
    return memchr(model->charged + page / together * together, true, together) ? MEMORY_ANY_ACCESS
                                                                               : 0;
}

static void assert_matches(const Memory *memory, const Model *model, const int pipe_ends[2])
{
    assert_int_equal(memory->charged, charged_pages(model) * PAGE);
    for (size_t page = 0; page < PAGES; page++) {
        uint64_t address = START + page * PAGE;
        uint8_t byte;
        assert_int_equal(memory->rights[address / PAGE], model->rights[page]);
        assert_int_equal(memory_is_free(memory, address, PAGE), !model->rights[page]);
        assert_host_mirrors(pipe_ends, memory->base + address, host_rights(model, page));
        if (memory_read(memory, address, &byte, 1))
            assert_int_equal(byte, model->first_byte[page]);
    }
}

static void follow_a_model(int rounds)
{
    Memory memory;
    Model model = {0};
    Random random = {1};
    int pipe_ends[2];
    assert_int_equal(pipe(pipe_ends), 0);
    assert_true(memory_create(&memory, LIMIT_PAGES * PAGE, NULL));
    for (int round = 0; round < rounds; round++) {
        change_both(&memory, &model, &random);
        assert_matches(&memory, &model, pipe_ends);
    }
    memory_destroy(&memory);
}

TEST(rights_charges_and_data_follow_a_model)
{
    follow_a_model(2000);
}

static char *run_a_program(void)
{
    return trial_everything(trial_run((TrialSpec){
        "eventful", .settings = "args=20 policy=smarts policy.unit=100 region.length=200K"}));
}

TEST(larger_host_pages_and_a_limit_on_addresses_change_nothing)
{
    Host usual = host;
    char *expected = run_a_program();
    for (size_t i = 0; i < COUNT_OF(other_hosts); i++) {
        host = other_hosts[i];
        follow_a_model(500);
        char *found = run_a_program();
        assert_string_equal(found, expected);
        free(found);
    }
    host = usual;
    free(expected);
}

TEST(the_first_and_last_pages_and_all_beyond_are_out_of_reach)
{
    Memory memory;
    assert_true(memory_create(&memory, UINT64_MAX, NULL));
    assert_false(memory_map(&memory, 0, PAGE, MEMORY_READ, NULL));
    assert_false(memory_map(&memory, MEMORY_SIZE - PAGE, PAGE, MEMORY_READ, NULL));
    assert_false(memory_map(&memory, PAGE, -PAGE, MEMORY_READ, NULL));
    assert_true(memory_map(&memory, MEMORY_SIZE - 2 * PAGE, PAGE, MEMORY_READ, NULL));
    assert_null(memory_span(&memory, MEMORY_SIZE - 2 * PAGE, PAGE + 1, MEMORY_READ));
    assert_null(memory_span(&memory, MEMORY_SIZE - 2 * PAGE, UINT64_MAX, MEMORY_READ));
    assert_int_equal(memory_find_free(&memory, MEMORY_SIZE - 3 * PAGE, PAGE),
                     MEMORY_SIZE - 3 * PAGE);
    assert_int_equal(memory_find_free(&memory, MEMORY_SIZE - 3 * PAGE, 2 * PAGE), 0);
    memory_destroy(&memory);
}

TEST(a_guest_cannot_use_up_the_hosts_mappings)
{
    Memory memory;
    Error error;
    assert_true(memory_create(&memory, UINT64_MAX, NULL));
    uint64_t count = 0;
    while (memory_map(&memory, START + 2 * count * PAGE, PAGE, MEMORY_READ, &error))
        count++;
    assert_int_equal(count, MEMORY_MAX_RANGES);
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_true(memory_unmap(&memory, START, PAGE, NULL));
    memory_destroy(&memory);
}

enum { FILE_SIZE = 5 * PAGE };

typedef struct {
    uint8_t bytes[FILE_SIZE];
    size_t size;
} PlainFile;

static void assert_holds(const Contents *contents, const PlainFile *file)
{
    uint8_t bytes[FILE_SIZE];
    assert_int_equal(contents_read(contents, 0, bytes, FILE_SIZE), file->size);
    assert_int_equal(memcmp(bytes, file->bytes, file->size), 0);
}

TEST(a_file_changes_without_touching_its_source)
{
    static PlainFile source = {.size = 3 * PAGE + 5}, file;
    Random random = {1};
    for (size_t i = 0; i < source.size; i++)
        source.bytes[i] = random_next(&random);
    Contents contents = {0};
    for (int round = 0; round < 1000; round++) {
        if (round % 10 == 0) {
            contents_free(&contents);
            contents = contents_borrow((Bytes){source.bytes, source.size});
            file = source;
        }
        size_t offset = random_below(&random, FILE_SIZE);
        size_t size = 1 + random_below(&random, FILE_SIZE - offset);
        if (random_below(&random, 3) == 0) {
            contents_resize(&contents, file.size = offset);
            memset(file.bytes + offset, 0, FILE_SIZE - offset);
        } else {
            contents_write(&contents, offset, source.bytes, size);
            memcpy(file.bytes + offset, source.bytes, size);
            file.size = offset + size > file.size ? offset + size : file.size;
        }
        assert_holds(&contents, &file);
    }
    contents_free(&contents);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rights_charges_and_data_follow_a_model),
        cmocka_unit_test(larger_host_pages_and_a_limit_on_addresses_change_nothing),
        cmocka_unit_test(the_first_and_last_pages_and_all_beyond_are_out_of_reach),
        cmocka_unit_test(a_guest_cannot_use_up_the_hosts_mappings),
        cmocka_unit_test(a_file_changes_without_touching_its_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

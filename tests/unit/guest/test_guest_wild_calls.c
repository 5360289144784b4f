/* Random system calls and traps. The host must survive them, the limits must hold, and the
 * same calls must give the same answers. AXPSIM_WILD_SEEDS asks for a longer run. */
#include "base/random.h"
#include "base/text.h"
#include "guest/path.h"
#include "tests/support/expect.h"
#include "tests/support/guest_run.h"

#define PAGE MEMORY_PAGE_SIZE
#define ARENA UINT64_C(0x400000000) /* where the first mappings go */

enum { CALLS = 4000, SLOT = 64, ARENA_PAGES = 16, HIGHEST_CALL = 565 };
enum { MEMORY_LIMIT = 24 << 20, OUTPUT_LIMIT = 1 << 20 };

static const char *const paths[] = {
    "",
    ".",
    "..",
    "/",
    "a",
    "b",
    "a/b",
    "a/b/",
    "a/../b",
    "b/a",
    "input",
    "../guest/a",
    "/tmp",
    "/tmp/a",
    "/dev/zero",
    "/dev/urandom",
    "/dev/stdout",
    "/proc/self/exe",
    "/lib",
    "\xff",
};

/* Calls that build up state for the others to trip over. */
static const uint64_t favourites[] = {3,   4,   6,   10,  12,  17,  19,  41,  42,
                                      45,  45,  45,  57,  71,  71,  71,  73,  74,
                                      128, 130, 136, 137, 156, 341, 349, 350, 377};

static uint64_t pick(Random *random, const uint64_t *values, size_t count)
{
    return values[random_below(random, count)];
}

static uint64_t wild_value(Random *random)
{
    static const uint64_t edges[] = {
        -1,    -100,        INT64_MAX,          INT64_MIN,   INT32_MAX,  UINT32_MAX,
        -PAGE, MEMORY_SIZE, MEMORY_SIZE - PAGE, 0x120000000, 0x11fffe000};
    static const uint64_t flags[] = {0x12, 0x112, 0x101, 0x102, 01002, 03002, 01011, 100, 0777};
    switch (random_below(random, 12)) {
    case 0:
        return random_next(random) >> random_below(random, 64);
    case 1:
        return pick(random, edges, COUNT_OF(edges));
    case 2:
        return pick(random, flags, COUNT_OF(flags));
    case 3:
    case 4:
        return ARENA + SLOT * random_below(random, COUNT_OF(paths));
    case 5:
        return ARENA + PAGE + 8 * random_below(random, 64);
    case 6:
        return ARENA + PAGE * random_below(random, 2 * ARENA_PAGES);
    case 7:
        return PAGE * random_below(random, 6);
    case 8:
        return 0;
    default:
        return random_below(random, 9);
    }
}

/* The first page holds paths, and the second wild values for calls that take structures. */
static void refill_arena(Guest *guest, Random *random)
{
    if (!memory_span(&guest->memory, ARENA, 2 * PAGE, MEMORY_WRITE))
        memory_map(&guest->memory, ARENA, ARENA_PAGES * PAGE, MEMORY_WRITE, NULL);
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        memory_write(&guest->memory, ARENA + i * SLOT, paths[i], strlen(paths[i]) + 1);
    for (size_t i = 0; i < 64; i++)
        memory_write(&guest->memory, ARENA + PAGE + 8 * i, &(uint64_t){wild_value(random)}, 8);
}

static void make_wild_call(Guest *guest, Random *random)
{
    refill_arena(guest, random);
    guest->cpu.retired += random_below(random, 10000);
    guest->cpu.reg[REG_V0] = random_below(random, 2)
                                 ? random_below(random, HIGHEST_CALL)
                                 : pick(random, favourites, COUNT_OF(favourites));
    for (int i = 0; i < 6; i++)
        guest->cpu.reg[REG_A0 + i] = wild_value(random);
    Trap trap = {TRAP_SYSTEM_CALL, guest->cpu.pc - 4, wild_value(random)};
    if (random_below(random, 100) == 0)
        trap.kind = random_below(random, TRAP_UNALIGNED + 1);
    guest_take_trap(guest, &trap);
}

static void add_file_size(void *context, const GuestFile *file)
{
    assert_true(path_check_input(file->path, NULL));
    *(uint64_t *)context += file->contents.size;
}

static void assert_sound(const Guest *guest)
{
    uint64_t written = 0;
    guest_each_written_file(guest, add_file_size, &written);
    assert_in_range(written, 0, OUTPUT_LIMIT);
    assert_in_range(guest->memory.charged, 0, MEMORY_LIMIT);
    assert_int_equal(guest->cpu.reg[REG_ZERO], 0);
    assert_int_equal(guest->cpu.pc % 4, 0);
    assert_int_not_equal(guest->ending.error.kind, ERROR_SYSTEM);
    assert_true(text_is_valid(bytes_of_text(guest->ending.error.message)));
}

/* Gives a digest of the answers. A guest that has ended goes back to a snapshot. */
static uint64_t run_wild(uint64_t seed, unsigned *successes)
{
    GuestRun *run = guest_run_prepare(seed % 4 ? "hello-static" : "tru64", NULL);
    run->spec.files = &(GuestFile){"input", buffer_bytes(&run->binary)};
    run->spec.file_count = 1;
    run->spec.limits = (GuestLimits){MEMORY_LIMIT, OUTPUT_LIMIT};
    guest_run_start(run);
    Guest *guest = run->guest;
    GuestSnapshot *snapshot = guest_snapshot(guest);
    Random random = {seed};
    uint64_t digest = 0;
    for (int call = 0; call < CALLS; call++) {
        make_wild_call(guest, &random);
        digest = digest * 1000003 + guest->cpu.reg[REG_V0];
        *successes += guest->cpu.reg[REG_A3] == 0;
        if (guest->ending.state != GUEST_RUNNING) {
            assert_sound(guest);
            assert_true(guest_restore(guest, snapshot, NULL));
        } else if (call % 50 == 0) {
            guest_snapshot_free(snapshot);
            snapshot = guest_snapshot(guest);
        }
    }
    assert_sound(guest);
    guest_snapshot_free(snapshot);
    guest_run_free(run);
    return digest;
}

TEST(wild_calls_harm_nothing_and_repeat_exactly)
{
    const char *asked = getenv("AXPSIM_WILD_SEEDS");
    uint64_t seeds = asked ? strtoull(asked, NULL, 10) : 8;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        unsigned successes = 0;
        assert_int_equal(run_wild(seed, &successes), run_wild(seed, &successes));
        assert_true(successes > CALLS / 10);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wild_calls_harm_nothing_and_repeat_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

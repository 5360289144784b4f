/* When translated code is dropped, and how its memory is protected. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "base/alloc.h"
#include "base/buffer.h"
#include "jit/jit.h"
#include "tests/support/alpha_words.h"
#include "tests/support/bare_machine.h"

typedef struct {
    BareMachine machine;
    Jit *jit;
} Fixture;

static Trap run(Fixture *fixture, uint64_t count)
{
    return jit_run(fixture->jit, &fixture->machine.cpu, &fixture->machine.memory, count);
}

/* Leaves a hot loop that adds 1 to r1, having gone round 1000 times. */
static int set_up(void **state)
{
    Fixture *fixture = *state = alloc_zeroed(1, sizeof(Fixture));
    const uint32_t loop[] = {alpha_memory(ALPHA_LDA, 1, 1, 1), alpha_branch(ALPHA_BR, 31, -2)};
    bare_create(&fixture->machine);
    bare_load(&fixture->machine, loop, COUNT_OF(loop));
    fixture->jit = jit_create(&(JitSpec){.code = fixture->machine.code, .threshold = 2});
    run(fixture, 2000);
    return jit_translated_instructions(fixture->jit) > 1000 ? 0 : -1;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    jit_destroy(fixture->jit);
    bare_destroy(&fixture->machine);
    free(fixture);
    return 0;
}

static void changed_code_takes_effect_at_the_barrier(void **state)
{
    Fixture *fixture = *state;
    BareMachine *machine = &fixture->machine;
    uint32_t add_ten = alpha_memory(ALPHA_LDA, 1, 1, 10);
    assert_true(memory_write(&machine->memory, BARE_CODE, &add_ten, sizeof add_ten));
    run(fixture, 2000);
    assert_int_equal(machine->cpu.reg[1], 2000);

    code_refresh(machine->code, &machine->memory, true);
    run(fixture, 2000);
    assert_int_equal(machine->cpu.reg[1], 12000);
}

static void code_that_is_no_longer_executable_faults(void **state)
{
    Fixture *fixture = *state;
    BareMachine *machine = &fixture->machine;
    assert_true(memory_protect(&machine->memory, BARE_CODE, MEMORY_PAGE_SIZE, MEMORY_READ, NULL));
    code_refresh(machine->code, &machine->memory, false);
    assert_int_equal(run(fixture, 2000).kind, TRAP_EXECUTE);
    assert_int_equal(machine->cpu.reg[1], 1000);
}

static void endless_calls_do_not_exhaust_the_hosts_stack(void **state)
{
    Fixture *fixture = *state;
    const uint32_t call_self[] = {alpha_branch(ALPHA_BSR, REG_RA, -1)};
    bare_load(&fixture->machine, call_self, 1);
    while (fixture->machine.cpu.retired < 10000000)
        assert_int_equal(run(fixture, UINT64_MAX).kind, TRAP_NONE);
}

static void no_host_page_is_both_writable_and_executable(void **state)
{
    (void)state;
    Buffer maps = {0};
    assert_true(buffer_read_file(&maps, "/proc/self/maps", 1 << 24, NULL));
    assert_non_null(strstr(buffer_text(&maps), " r-xp 00000000 00:00 "));
    assert_null(strstr(buffer_text(&maps), " rwx"));
    buffer_free(&maps);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(changed_code_takes_effect_at_the_barrier),
        TEST(code_that_is_no_longer_executable_faults),
        TEST(endless_calls_do_not_exhaust_the_hosts_stack),
        TEST(no_host_page_is_both_writable_and_executable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

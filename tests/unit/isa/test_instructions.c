/* What QEMU cannot vouch for: the VAX formats, traps, and where the handbook says otherwise.
 * Expected values are worked out by hand from the formats' definitions. */
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "base/alloc.h"
#include "tests/support/alpha_words.h"
#include "tests/support/bare_machine.h"

enum {
    CHOPPED = 0x00,
    MINUS = 0x40,
    NORMAL = 0x80,
    DYNAMIC = 0xc0,
    U = 0x100,
    SU = 0x500,
    SUI = 0x700
};
enum { ITFP = 0x14, VAX = 0x15, IEEE = 0x16 };

/* VAX G and F in a register: 0.1fraction * 2^(exponent - 1024). */
#define G_ONE 0x4010000000000000
#define G_TWO 0x4020000000000000
#define G_THREE 0x4028000000000000
#define G_LARGEST 0x7fffffffffffffff
#define G_SMALLEST 0x0010000000000000
#define G_RESERVED 0x8000000000000000

#define T_ONE 0x3ff0000000000000
#define T_THREE 0x4008000000000000
#define T_INFINITY 0x7ff0000000000000
#define T_NAN 0x7ff8000000000000
#define T_TRUE 0x4000000000000000

typedef struct {
    unsigned opcode, function;
    uint64_t a, b, result, flags;
} Case;

static int set_up(void **state)
{
    *state = alloc_zeroed(1, sizeof(BareMachine));
    bare_create(*state);
    return 0;
}

static int tear_down(void **state)
{
    bare_destroy(*state);
    free(*state);
    return 0;
}

/* Computes f3 from f1 and f2. */
static TrapKind run_float(BareMachine *machine, const Case *test)
{
    machine->cpu.fpcr &= ~FPCR_STATUS_MASK;
    machine->cpu.reg[REG_F0 + 1] = test->a;
    machine->cpu.reg[REG_F0 + 2] = test->b;
    return bare_execute(machine, alpha_operate(test->opcode, test->function, 1, 2, 3));
}

static void check_results(BareMachine *machine, const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(run_float(machine, &cases[i]), TRAP_NONE);
        assert_int_equal(machine->cpu.reg[REG_F0 + 3], cases[i].result);
        assert_int_equal(machine->cpu.fpcr & FPCR_STATUS_MASK, cases[i].flags);
    }
}

static void check_traps(BareMachine *machine, const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_int_equal(run_float(machine, &cases[i]), TRAP_ARITHMETIC);
}

static void vax_arithmetic_gives_exact_and_rounded_results(void **state)
{
    static const Case cases[] = {
        {VAX, 0x20 | NORMAL, G_ONE, G_TWO, G_THREE, 0},
        {VAX, 0x21 | NORMAL, G_ONE, G_ONE, 0, 0},
        {VAX, 0x22 | NORMAL, G_THREE, G_THREE, 0x4042000000000000, 0},
        {VAX, 0x23 | NORMAL, G_ONE, G_THREE, 0x3ff5555555555555, 0},
        {VAX, 0x03 | NORMAL, G_ONE, G_THREE, 0x3ff5555560000000, 0},
        {VAX, 0x03 | CHOPPED, G_ONE, G_THREE, 0x3ff5555540000000, 0},
        {ITFP, 0x2a | NORMAL, 0, 0x4042000000000000, G_THREE, 0},
        {ITFP, 0x0a | NORMAL, 0, G_TWO, 0x4016a09e60000000, 0},
        /* 1 + 2^-53 is a tie, which goes away from zero where IEEE would go to even. */
        {VAX, 0x20 | NORMAL, G_ONE, 0x3cc0000000000000, G_ONE + 1, 0},
        /* The largest exponent is a number like any other, and underflow gives a true zero. */
        {VAX, 0x23 | NORMAL, G_LARGEST, G_TWO, 0x7fefffffffffffff, 0},
        {VAX, 0x23 | NORMAL, G_SMALLEST | G_RESERVED, G_TWO, 0, 0},
        {VAX, 0x26 | NORMAL, G_ONE, G_TWO, T_TRUE, 0},
        {VAX, 0x25 | NORMAL, G_ONE, G_TWO, 0, 0},
        {VAX, 0x27 | NORMAL, G_TWO, G_TWO, T_TRUE, 0},
    };
    check_results(*state, cases, COUNT_OF(cases));
}

static void vax_conversions_move_between_formats(void **state)
{
    static const Case cases[] = {
        {VAX, 0x3e | NORMAL, 0, (uint64_t)-3, G_THREE | G_RESERVED, 0},
        {VAX, 0x3c | NORMAL, 0, (1 << 24) + 1, 0x4190000020000000, 0},
        {VAX, 0x2f | NORMAL, 0, 0x4024000000000000, 3, 0}, /* 2.5 */
        {VAX, 0x2f | CHOPPED, 0, 0x4024000000000000, 2, 0},
        {VAX, 0x2c | NORMAL, 0, 0x3ff5555555555555, 0x3ff5555560000000, 0},
        /* D has an 8-bit exponent with a bias of 128, and 55 bits of fraction. */
        {VAX, 0x2d | NORMAL, 0, G_THREE, 0x4140000000000000, 0},
        {VAX, 0x1e | NORMAL, 0, 0x4140000000000004, G_THREE + 1, 0},
    };
    check_results(*state, cases, COUNT_OF(cases));
}

static void vax_numbers_lie_in_memory_high_word_first(void **state)
{
    BareMachine *machine = *state;
    machine->cpu.reg[1] = BARE_DATA;
    machine->cpu.reg[REG_F0] = 0x3ff5555560000000; /* a third */
    bare_execute(machine, alpha_memory(0x24, 0, 1, 0));
    bare_execute(machine, alpha_memory(0x25, 0, 1, 8));
    assert_int_equal(bare_data(machine)[0], 0xaaab3faa);
    assert_int_equal(bare_data(machine)[1], 0x0000600055553ff5);
    bare_execute(machine, alpha_memory(0x20, 2, 1, 0));
    assert_int_equal(machine->cpu.reg[REG_F0 + 2], 0x3ff5555560000000);
}

static void vax_exceptions_trap(void **state)
{
    static const Case cases[] = {
        {VAX, 0x20 | NORMAL, G_RESERVED, G_ONE, 0, 0},
        {VAX, 0x20 | NORMAL, G_ONE, 1, 0, 0}, /* a dirty zero */
        {VAX, 0x23 | NORMAL, G_ONE, 0, 0, 0},
        {VAX, 0x22 | NORMAL, G_LARGEST, G_TWO, 0, 0},
        {VAX, 0x23 | NORMAL | U, G_SMALLEST, G_TWO, 0, 0},
        {VAX, 0x2c | NORMAL, 0, G_LARGEST, 0, 0},
        {ITFP, 0x2a | NORMAL, 0, G_ONE | G_RESERVED, 0, 0},
    };
    check_traps(*state, cases, COUNT_OF(cases));
}

static void ieee_corner_cases_follow_the_handbook(void **state)
{
    static const Case cases[] = {
        {IEEE, 0x20 | NORMAL | SU, T_NAN + 2, T_NAN + 1, T_NAN + 1, 0},
        {IEEE, 0x20 | NORMAL | SU, T_NAN, T_INFINITY + 1, T_NAN + 1, FPCR_INV},
        {IEEE, 0x23 | NORMAL | SU, T_ONE, 0, T_INFINITY, FPCR_DZE},
        {IEEE, 0x21 | NORMAL | SU, T_INFINITY, T_INFINITY, T_NAN, FPCR_INV},
        {IEEE, 0x23 | NORMAL | SUI, 7, T_THREE, 2, FPCR_UNF | FPCR_INE},
        {IEEE, 0x2f | CHOPPED | SU, 0, 0x43e0000000000000, 1UL << 63, FPCR_IOV},
        {IEEE, 0x2f | CHOPPED | SU, 0, 0xc3e0000000000000, 1UL << 63, 0},
    };
    check_results(*state, cases, COUNT_OF(cases));
}

static void dynamic_rounding_follows_the_fpcr(void **state)
{
    BareMachine *machine = *state;
    /* -1/3 lies between ...555 and ...556, nearer the first. */
    static const uint64_t last_digits[] = {5, 6, 5, 5};
    for (uint64_t mode = 0; mode < 4; mode++) {
        machine->cpu.fpcr = (BARE_FPCR & ~FPCR_DYN_MASK) | mode << FPCR_DYN_SHIFT;
        Case third = {IEEE,
                      0x23 | DYNAMIC | SU,
                      T_ONE | 1UL << 63,
                      T_THREE,
                      0xbfd5555555555550 + last_digits[mode],
                      0};
        check_results(machine, &third, 1);
    }
}

static void without_software_completion_exceptions_trap(void **state)
{
    static const Case cases[] = {
        {IEEE, 0x23 | NORMAL, T_ONE, 0, 0, 0},
        {IEEE, 0x20 | NORMAL, T_ONE, T_INFINITY, 0, 0},
        {IEEE, 0x20 | NORMAL, T_ONE, 1, 0, 0},
        {IEEE, 0x26 | NORMAL, T_ONE, T_NAN, 0, 0},
        {IEEE, 0x22 | NORMAL, T_INFINITY - 1, T_THREE, 0, 0},
    };
    check_traps(*state, cases, COUNT_OF(cases));
}

static void with_software_completion_only_enabled_exceptions_trap(void **state)
{
    BareMachine *machine = *state;
    machine->cpu.swcr = SWCR_TRAP_DZE;
    machine->cpu.fpcr &= ~FPCR_DZED;
    check_traps(machine, &(Case){IEEE, 0x23 | NORMAL | SU, T_ONE, 0, 0, 0}, 1);
    check_results(machine, &(Case){IEEE, 0x23 | NORMAL | SU, 0, 0, T_NAN, FPCR_INV}, 1);
}

static void checked_arithmetic_writes_its_result_and_then_traps(void **state)
{
    BareMachine *machine = *state;
    machine->cpu.reg[1] = INT64_MAX;
    assert_int_equal(bare_execute(machine, alpha_literal(0x10, 0x60, 1, 1, 2)), TRAP_ARITHMETIC);
    assert_int_equal(machine->cpu.reg[2], 1UL << 63);
    assert_int_equal(bare_execute(machine, alpha_literal(0x10, 0x40, 1, 1, 2)), TRAP_NONE);
    assert_int_equal(machine->cpu.reg[2], 0);
}

static void unaligned_accesses_are_fixed_up_and_counted_unless_locked(void **state)
{
    BareMachine *machine = *state;
    memcpy(bare_data(machine), "0123456789abcdef", 17);
    machine->cpu.reg[1] = BARE_DATA;
    assert_int_equal(bare_execute(machine, alpha_memory(ALPHA_LDQ, 2, 1, 3)), TRAP_NONE);
    assert_memory_equal(&machine->cpu.reg[2], "3456789a", 8);
    assert_int_equal(bare_execute(machine, alpha_memory(0x2b, 2, 1, 3)), TRAP_UNALIGNED);
    assert_int_equal(machine->cpu.unaligned, 1);

    machine->cpu.reg[1] = BARE_DATA + BARE_DATA_SIZE;
    assert_int_equal(bare_execute(machine, alpha_memory(ALPHA_STQ, 2, 1, -4)), TRAP_WRITE);
    assert_int_equal(bare_data(machine)[BARE_DATA_SIZE / 8 - 1], 0);
}

static void a_fault_leaves_the_pc_on_its_instruction(void **state)
{
    BareMachine *machine = *state;
    const uint32_t program[] = {alpha_memory(ALPHA_LDQ, 31, 1, 0),
                                alpha_memory(ALPHA_LDQ, 2, 1, 0)};
    machine->cpu.reg[1] = BARE_DATA + MEMORY_SIZE;
    bare_load(machine, program, COUNT_OF(program));

    Trap trap = bare_interpret(machine, NULL, 10);
    assert_int_equal(trap.kind, TRAP_READ);
    assert_int_equal(trap.detail, BARE_DATA + MEMORY_SIZE);
    assert_int_equal(machine->cpu.pc, BARE_CODE + 4);
    assert_int_equal(machine->cpu.retired, 1);
}

static void reserved_and_privileged_words_are_illegal(void **state)
{
    static const uint32_t words[] = {0,          0x00000035, 0x04000000, 0x64000000,
                                     0x6c000000, 0x40000020, 0x60000001, 0x58000600};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_int_equal(bare_execute(*state, words[i]), TRAP_ILLEGAL);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(vax_arithmetic_gives_exact_and_rounded_results),
        TEST(vax_conversions_move_between_formats),
        TEST(vax_numbers_lie_in_memory_high_word_first),
        TEST(vax_exceptions_trap),
        TEST(ieee_corner_cases_follow_the_handbook),
        TEST(dynamic_rounding_follows_the_fpcr),
        TEST(without_software_completion_exceptions_trap),
        TEST(with_software_completion_only_enabled_exceptions_trap),
        TEST(checked_arithmetic_writes_its_result_and_then_traps),
        TEST(unaligned_accesses_are_fixed_up_and_counted_unless_locked),
        TEST(a_fault_leaves_the_pc_on_its_instruction),
        TEST(reserved_and_privileged_words_are_illegal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

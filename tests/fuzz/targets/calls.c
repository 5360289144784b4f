/* Any system calls, made from translated code and from interpreted code, with the same answers. The
 * input is a list of steps. Each loads a call's registers from a table, makes the call, and then
 * executes one word of the input's own. */
#include "jit/jit.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/alpha_words.h"
#include "tests/support/expect.h"
#include "tests/support/guest_run.h"
#include "tests/support/random_code.h"
#include "tests/support/translator_pair.h"
#include "tests/support/wild_calls.h"

enum { CODE = 0x10000000, TABLE = CODE + 0x4000, AREA = 0x8000, REG_TABLE = 9 };
enum { MOST_STEPS = 200, OPERANDS = 7, STEP_WORDS = OPERANDS + 3 };
enum { STEP_INSTRUCTIONS = 100, STEP_TRAPS = 4, BREAKPOINT = 0x80 };

/* Two bytes seed each operand, so that a mutation changes one operand alone. */
static size_t write_steps(Guest *guest, Bytes input)
{
    assert_true(memory_map(&guest->memory, CODE, AREA, MEMORY_WRITE | MEMORY_EXECUTE, NULL));
    uint32_t *word = (uint32_t *)(guest->memory.base + CODE);
    uint64_t *table = (uint64_t *)(guest->memory.base + TABLE);
    size_t steps = 0;
    for (; input.size && steps < MOST_STEPS; steps++) {
        for (unsigned i = 0; i < OPERANDS; i++) {
            Random random = {fuzz_take(&input, 2)};
            size_t slot = steps * OPERANDS + i;
            table[slot] = i ? wild_value(&random) : wild_call_number(&random);
            *word++ =
                alpha_memory(ALPHA_LDQ, i ? REG_A0 + i - 1 : REG_V0, REG_TABLE, 8 * (int)slot);
        }
        *word++ = ALPHA_CALLSYS;
        *word++ = (uint32_t)fuzz_take(&input, 4);
        *word++ = BREAKPOINT;
    }
    return steps;
}

typedef struct {
    Guest *guest;
    Code *code;
    Jit *jit;
} Side;

/* A fault in the step's own word only ends the step, so that the later ones get their turn. */
static void take_step(const Side *side, size_t step)
{
    Guest *guest = side->guest;
    uint64_t start = CODE + 4 * STEP_WORDS * step;
    guest->cpu.pc = start;
    guest->cpu.reg[REG_TABLE] = TABLE;
    wild_refill_arena(guest, &(Random){step});
    for (unsigned traps = 0; traps < STEP_TRAPS && guest->ending.state == GUEST_RUNNING; traps++) {
        Trap trap = jit_run(side->jit, &guest->cpu, &guest->memory, STEP_INSTRUCTIONS);
        if (trap.kind != TRAP_SYSTEM_CALL)
            return;
        uint64_t epoch = guest->memory.code_epoch;
        guest_take_trap(guest, &trap);
        if (epoch != guest->memory.code_epoch)
            code_refresh(side->code, &guest->memory, false);
    }
}

static void ignore_output(void *context, int stream, uint64_t offset, Bytes bytes)
{
    (void)context, (void)stream, (void)offset, (void)bytes;
}

static Side start_side(Bytes binary, unsigned threshold)
{
    static GuestFile file = {"input", {(const uint8_t *)"some text", 9}};
    GuestSpec spec = {.binary = binary, .files = &file, .file_count = 1, .limits = WILD_LIMITS};
    Side side = {guest_create(&spec, (GuestOutput){ignore_output, NULL}, NULL), code_create(),
                 NULL};
    assert_non_null(side.guest);
    side.jit = jit_create(&(JitSpec){.code = side.code, .threshold = threshold});
    return side;
}

static int make_calls(const uint8_t *data, size_t size)
{
    static Buffer binaries[2];
    if (!binaries[0].size) {
        binaries[0] = guest_program("experiment/tiny");
        binaries[1] = guest_program("tru64");
    }
    Bytes input = {data, size};
    Bytes binary = buffer_bytes(&binaries[fuzz_take(&input, 1) % 2]);
    Side sides[] = {start_side(binary, 1), start_side(binary, JIT_NEVER)};
    size_t steps = write_steps(sides[0].guest, input), step = 0;
    write_steps(sides[1].guest, input);
    for (; step < steps && sides[0].guest->ending.state == GUEST_RUNNING; step++) {
        take_step(&sides[0], step);
        take_step(&sides[1], step);
        assert_same_cpu(sides[0].guest->cpu, sides[1].guest->cpu, step);
    }
    assert_string_equal(sides[0].guest->ending.error.message, sides[1].guest->ending.error.message);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        assert_guest_sound(sides[i].guest);
        jit_destroy(sides[i].jit);
        code_destroy(sides[i].code);
        guest_destroy(sides[i].guest);
    }
    return step > 0;
}

static void seed(Corpus *corpus)
{
    enum { SEEDS = 24, STEPS = 60 };
    Random random = {0};
    for (unsigned number = 0; number < SEEDS; number++) {
        Buffer input = {0};
        buffer_append(&input, &(uint8_t){number % 4 == 0}, 1);
        for (unsigned step = 0; step < STEPS; step++) {
            for (unsigned i = 0; i < OPERANDS; i++)
                buffer_append(&input, &(uint16_t){(uint16_t)random_next(&random)}, 2);
            buffer_append(&input, &(uint32_t){random_access(&random, REG_V0, 0)}, 4);
        }
        corpus_add(corpus, input);
    }
}

const FuzzTarget calls_target = {"calls", make_calls, seed, 60};

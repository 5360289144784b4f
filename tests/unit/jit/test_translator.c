/* The translator against the interpreter, on random programs with loops, calls and every trap. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "base/alloc.h"
#include "jit/jit.h"
#include "tests/support/alpha_words.h"
#include "tests/support/bare_machine.h"
#include "tests/support/random_code.h"

enum { MOST_WORDS = 2400, DATA_BYTES = 1 << 15, RUNS = 60 };

typedef struct {
    Random random;
    uint32_t words[MOST_WORDS + 8];
    size_t count;
} Program;

static void put(Program *program, uint32_t word)
{
    program->words[program->count++] = word;
}

static void put_address(Program *program, unsigned target, uint32_t address)
{
    put(program, alpha_memory(ALPHA_LDAH, target, 31, (int)((address + 0x8000) >> 16)));
    put(program, alpha_memory(ALPHA_LDA, target, target, (int)address));
}

/* Mostly good addresses; some unaligned, some just outside the data, and some wild. */
static void put_accesses(Program *program)
{
    Random *random = &program->random;
    unsigned base = random_below(random, 3) ? random_register(random) : REG_SP;
    uint32_t offset = random_below(random, DATA_BYTES / 2) & (random_below(random, 8) ? ~7U : ~0U);
    if (base != REG_SP && random_below(random, 16))
        put_address(program, base, BARE_DATA + (random_below(random, 16) ? offset : 0));
    int displacement = 0;
    for (uint64_t i = random_below(random, 3); i < 3; i++) {
        if (random_below(random, 2))
            displacement =
                ((int)random_below(random, 200) - 16) & (random_below(random, 8) ? ~7 : ~0);
        put(program, random_access(random, base, displacement));
        if (base != REG_SP && random_below(random, 4) == 0)
            put(program, alpha_memory(ALPHA_LDA, base, base, 1 << random_below(random, 5)));
    }
}

static void put_jump(Program *program, size_t length)
{
    Random *random = &program->random;
    size_t target = random_below(random, length);
    unsigned link = random_below(random, 2) ? REG_RA : random_register(random);
    unsigned through = random_register(random);
    switch (random_below(random, 4)) {
    case 0:
        put(program, alpha_branch(random_below(random, 3) ? ALPHA_BSR : ALPHA_BR, link,
                                  (int)target - (int)program->count - 1));
        break;
    case 1:
        put_address(program, through, BARE_CODE + 4 * target + (random_below(random, 8) == 0));
        put(program, alpha_memory(ALPHA_JUMP, link, through, (int)random_below(random, 4) << 14));
        break;
    default:
        put(program, alpha_memory(ALPHA_JUMP, 31, REG_RA, 2 << 14));
    }
}

static void write_program(Program *program)
{
    Random *random = &program->random;
    size_t length = random_below(random, 50) ? 4 + random_below(random, 120) : MOST_WORDS - 8;
    uint64_t jumpiness = random_below(random, 3);
    while (program->count < length) {
        uint64_t choice = random_below(random, 40);
        uint32_t word = random_computation(random);
        Instruction decoded = instruction_decode(word);
        if (choice < jumpiness) {
            put_jump(program, length);
        } else if (choice < 3 * jumpiness) {
            put(program, random_conditional_branch(random, (int)random_below(random, 12) - 4));
        } else if (choice < 12) {
            put_accesses(program);
        } else if (decoded.class != CLASS_SYSTEM || choice == 12) {
            put(program, word);
            if (choice < 16 && decoded.rc != REG_SINK) /* test what was just computed */
                put(program, (random_conditional_branch(random, 1) & ~(31U << 21)) |
                                 (decoded.rc & 31U) << 21);
        }
    }
    put(program, alpha_branch(ALPHA_BR, 31, -(int)program->count - 1));
}

static Cpu random_cpu(Random *random, uint64_t retired)
{
    Cpu cpu = {.pc = BARE_CODE, .fpcr = random_fpcr(random), .retired = retired};
    cpu.swcr = random_below(random, 4) ? 0 : random_below(random, 128);
    for (unsigned i = 0; i < 31; i++) {
        cpu.reg[i] = random_integer(random);
        cpu.reg[REG_F0 + i] = random_float(random);
    }
    cpu.reg[REG_SP] = BARE_DATA + DATA_BYTES / 2;
    cpu.reg[REG_RA] = BARE_CODE;
    return cpu;
}

static FilterShape random_filter(Random *random)
{
    static const FilterMode modes[] = {FILTER_DROP_ALL, FILTER_PASS_ALL, FILTER_REPEATS,
                                       FILTER_REPEATS};
    return (FilterShape){modes[random_below(random, 4)], 2 + random_below(random, 12),
                         random_below(random, 14)};
}

typedef struct {
    BareMachine translated, interpreted;
    Tracer tracer;
    uint64_t instructions, translated_instructions;
} Pair;

static void assert_same_events(EventList translated, EventList interpreted)
{
    assert_int_equal(translated.end - translated.start, interpreted.end - interpreted.start);
    assert_memory_equal(translated.start, interpreted.start,
                        (size_t)(translated.end - translated.start) * sizeof(Event));
}

static void assert_same_batch(const Trace *translated, const Trace *interpreted)
{
    assert_same_events(translated->branches, interpreted->branches);
    assert_same_events(translated->lines, interpreted->lines);
    assert_same_events(translated->pages, interpreted->pages);
    assert_memory_equal(translated->classes, interpreted->classes, sizeof translated->classes);
}

static void assert_same_cpu(Cpu translated, Cpu interpreted, uint64_t seed)
{
    translated.reg[REG_SINK] = interpreted.reg[REG_SINK] = 0;
    uint64_t ours[sizeof(Cpu) / 8], reference[sizeof(Cpu) / 8];
    memcpy(ours, &translated, sizeof ours);
    memcpy(reference, &interpreted, sizeof reference);
    for (size_t i = 0; i < COUNT_OF(ours); i++)
        if (ours[i] != reference[i])
            fail_msg("seed %lu, pc %lx: word %zu of the Cpu is %lx, not %lx", seed, interpreted.pc,
                     i, ours[i], reference[i]);
}

/* Runs both for a while, then steps over whatever trapped. */
static void run_both(Pair *pair, Jit *jit, uint64_t limit, uint64_t seed)
{
    Cpu *cpu = &pair->translated.cpu;
    Tracer *tracer = jit_tracer(jit) ? &pair->tracer : NULL;
    uint64_t start = cpu->retired;
    if (tracer)
        tracer_begin(tracer, cpu->pc, start, limit);
    Trap expected = bare_interpret(&pair->interpreted, tracer, limit);
    Trap trap = jit_run(jit, cpu, &pair->translated.memory, limit);

    assert_same_cpu(*cpu, pair->interpreted.cpu, seed);
    assert_int_equal(trap.kind, expected.kind);
    if (trap.kind == TRAP_NONE)
        assert_int_equal(cpu->retired - start, limit);
    else
        assert_true(trap.pc == expected.pc && trap.detail == expected.detail);
    if (tracer)
        assert_same_batch(&jit_tracer(jit)->batch, &tracer->batch);

    pair->instructions += cpu->retired - start;
    if (trap.kind != TRAP_NONE)
        cpu->pc = trap.kind == TRAP_EXECUTE || trap.kind == TRAP_ILLEGAL ? BARE_CODE : trap.pc + 4;
    pair->interpreted.cpu.pc = cpu->pc;
}

static void compare_on_program(Pair *pair, uint64_t seed, bool traced)
{
    Program program = {.random = {seed}};
    Random *random = &program.random;
    write_program(&program);
    bare_load(&pair->translated, program.words, COUNT_OF(program.words));
    bare_load(&pair->interpreted, program.words, COUNT_OF(program.words));
    for (size_t i = 0; i < DATA_BYTES / 8; i++)
        bare_data(&pair->translated)[i] = bare_data(&pair->interpreted)[i] = random_float(random);

    TraceShape shape = {random_filter(random), random_filter(random), random_filter(random),
                        random_filter(random)};
    tracer_init(&pair->tracer, &shape);
    unsigned threshold = random_below(random, 2) ? 1 : 1 + random_below(random, 30);
    Jit *jit = jit_create(&(JitSpec){
        .code = pair->translated.code, .shape = traced ? &shape : NULL, .threshold = threshold});

    for (unsigned run = 0; run < RUNS; run++) {
        pair->translated.cpu = pair->interpreted.cpu = random_cpu(random, run);
        for (unsigned stop = 0; stop < 6; stop++)
            run_both(pair, jit, 1 + random_below(random, 2 * program.count + 200), seed);
    }
    assert_memory_equal(bare_data(&pair->translated), bare_data(&pair->interpreted), DATA_BYTES);
    pair->translated_instructions += jit_translated_instructions(jit);
    jit_destroy(jit);
}

static void compare_on_programs(bool traced)
{
    Pair *pair = alloc_zeroed(1, sizeof *pair);
    bare_create(&pair->translated);
    bare_create(&pair->interpreted);
    for (uint64_t round = 0; round < random_rounds(250); round++)
        compare_on_program(pair, 2 * round + traced, traced);

    /* Random code bails out often, but the comparison means nothing unless much of it did not. */
    assert_true(pair->translated_instructions > pair->instructions / 4);
    bare_destroy(&pair->translated);
    bare_destroy(&pair->interpreted);
    free(pair);
}

static void translated_code_leaves_the_interpreters_state(void **state)
{
    (void)state;
    compare_on_programs(false);
}

static void translated_code_writes_the_interpreters_trace(void **state)
{
    (void)state;
    compare_on_programs(true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translated_code_leaves_the_interpreters_state),
        cmocka_unit_test(translated_code_writes_the_interpreters_trace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

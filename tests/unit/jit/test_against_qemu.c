/* Random instruction sequences under the interpreter, the translator and qemu-alpha.
 *
 * One program holds many cases. Each loads every register from its record, runs a sequence, and
 * stores every register back; at the end the program prints the records. The interpreter runs each
 * instruction as it is drawn, so that any that would trap can be drawn again. */
#include <elf.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#include "base/alloc.h"
#include "isa/float.h"
#include "jit/jit.h"
#include "tests/support/alpha_words.h"
#include "tests/support/bare_machine.h"
#include "tests/support/random_code.h"

enum { CASES = 2000, SEQUENCE = 24, SCRATCH_WORDS = 8, MT_FPCR = 0x24, MF_FPCR = 0x25 };

typedef struct {
    uint64_t reg[REG_COUNT];
    uint64_t fpcr;
    uint64_t scratch[SCRATCH_WORDS];
} Record;

typedef struct {
    Random random;
    BareMachine machine;
    uint32_t words[CASES * (140 + 4 * SEQUENCE)];
    size_t count;
    size_t sequence_start[CASES], sequence_end[CASES];
    Record before[CASES], under_qemu[CASES];
} Batch;

static void put(Batch *batch, uint32_t word)
{
    batch->machine.cpu.pc = BARE_CODE + 4 * batch->count;
    batch->words[batch->count++] = word;
    assert_int_equal(bare_execute(&batch->machine, word), TRAP_NONE);
}

static void put_constant(Batch *batch, unsigned target, uint32_t value)
{
    put(batch, alpha_memory(ALPHA_LDAH, target, 31, (int)((value + 0x8000) >> 16)));
    put(batch, alpha_memory(ALPHA_LDA, target, target, (int)value));
}

static bool is_nan(uint64_t bits)
{
    return (bits & ~FLOAT_SIGN) > UINT64_C(0x7ff) << 52;
}

static bool is_single(uint64_t bits)
{
    return single_from_memory(single_to_memory(bits)) == bits;
}

/* Whether QEMU departs from the handbook here, or the handbook leaves the result open. */
static bool is_disputed(const Cpu *cpu, const Instruction *instruction)
{
    Operation operation = instruction->operation;
    uint64_t a = cpu->reg[instruction->ra], b = cpu->reg[instruction->rb];
    /* These depend on the system, or are set up by the case itself. */
    if (operation == OP_RPCC || operation == OP_CLRFEN || operation == OP_MT_FPCR ||
        instruction->class == CLASS_SYSTEM || (instruction->flags & INSTRUCTION_LOCKED))
        return true;
    /* QEMU 7.2 garbles the F format's bits. */
    if (operation == OP_LDF || operation == OP_STF || operation == OP_ITOFF)
        return true;
    if (!float_has_work(operation))
        return false;

    /* QEMU's VAX arithmetic is its IEEE arithmetic, and of two NaNs it keeps the larger. */
    FloatWork work = float_work(operation);
    if (instruction->word >> 26 == 0x15 || operation == OP_SQRTF || operation == OP_SQRTG)
        return true;
    return (is_nan(a) && is_nan(b)) || (work.source == FORMAT_S && !(is_single(a) && is_single(b)));
}

static bool put_if_agreed(Batch *batch, uint32_t word)
{
    Instruction instruction = instruction_decode(word);
    Cpu before = batch->machine.cpu;
    if (is_disputed(&before, &instruction))
        return false;
    bool trapped = instruction.class != CLASS_STORE && bare_execute(&batch->machine, word);
    batch->machine.cpu = before;
    if (!trapped)
        put(batch, word);
    return !trapped;
}

static void put_locked_pair(Batch *batch, int displacement)
{
    unsigned quadword = random_below(&batch->random, 2);
    put(batch,
        alpha_memory(0x2a + quadword, random_register(&batch->random) % 31, REG_SP, displacement));
    for (int i = 0; i < 2; i++) /* the second has no lock */
        put(batch,
            alpha_memory(0x2e + quadword, random_register(&batch->random), REG_SP, displacement));
}

/* The skipped instruction is one that shows whether the branch was taken. */
static void put_branch(Batch *batch)
{
    uint32_t marker = alpha_memory(ALPHA_LDA, 1, 1, 1);
    put(batch, random_conditional_branch(&batch->random, 1));
    if (batch->machine.cpu.pc == BARE_CODE + 4 * batch->count)
        put(batch, marker);
    else
        batch->words[batch->count++] = marker;
}

static void put_random(Batch *batch)
{
    Random *random = &batch->random;
    int offset = (int)(offsetof(Record, scratch) + random_below(random, 8 * (SCRATCH_WORDS - 1)));
    uint64_t choice = random_below(random, 40);
    if (choice == 0)
        put_locked_pair(batch, offset & ~7);
    else if (choice < 4)
        put_branch(batch);
    else if (choice < 10)
        put_if_agreed(batch, random_access(random, REG_SP, choice == 4 ? offset : offset & ~7));
    else
        while (!put_if_agreed(batch, random_computation(random)))
            continue;
}

static void put_transfers(Batch *batch, unsigned integer_opcode, unsigned float_opcode)
{
    for (unsigned i = 0; i < 31; i++) {
        if (i != REG_SP)
            put(batch, alpha_memory(integer_opcode, i, REG_SP, 8 * (int)i));
        put(batch, alpha_memory(float_opcode, i, REG_SP, 8 * (int)(REG_F0 + i)));
    }
}

static void put_case(Batch *batch, size_t index)
{
    Random *random = &batch->random;
    Record *record = &batch->before[index];
    for (unsigned i = 0; i < 31; i++) {
        record->reg[i] = random_integer(random);
        record->reg[REG_F0 + i] = random_float(random);
    }
    for (unsigned i = 0; i < SCRATCH_WORDS; i++)
        record->scratch[i] = random_float(random);
    record->fpcr = random_fpcr(random);
    memcpy((Record *)bare_data(&batch->machine) + index, record, sizeof *record);

    put_constant(batch, REG_SP, BARE_DATA + index * sizeof(Record));
    put(batch, alpha_memory(ALPHA_LDT, 0, REG_SP, offsetof(Record, fpcr)));
    put(batch, alpha_operate(0x17, MT_FPCR, 0, 0, 0));
    put_transfers(batch, ALPHA_LDQ, ALPHA_LDT);
    batch->sequence_start[index] = batch->count;
    for (size_t i = 1 + random_below(random, SEQUENCE); i > 0; i--)
        put_random(batch);
    batch->sequence_end[index] = batch->count;
    put_transfers(batch, ALPHA_STQ, ALPHA_STT);
    put(batch, alpha_operate(0x17, MF_FPCR, 0, 0, 0));
    put(batch, alpha_memory(ALPHA_STT, 0, REG_SP, offsetof(Record, fpcr)));

    /* Within one of its blocks, QEMU does not notice a change to the FPCR's underflow mode. */
    put(batch, alpha_branch(ALPHA_BR, 31, 1));
    batch->words[batch->count++] = 0;
}

static void put_system_call(Batch *batch, uint32_t number, uint32_t a0, uint32_t a1, uint32_t a2)
{
    put_constant(batch, REG_V0, number);
    put_constant(batch, REG_A0, a0);
    put_constant(batch, REG_A0 + 1, a1);
    put_constant(batch, REG_A0 + 2, a2);
    batch->words[batch->count++] = ALPHA_CALLSYS;
}

static void write_executable(const Batch *batch, int file)
{
    enum { DATA_AT = 0x10000, CODE_AT = 0x1000000 };
    size_t code_size = 4 * batch->count;
    struct {
        Elf64_Ehdr header;
        Elf64_Phdr segments[2];
    } start = {
        {.e_ident = {ELFMAG0, 'E', 'L', 'F', ELFCLASS64, ELFDATA2LSB, EV_CURRENT},
         .e_type = ET_EXEC,
         .e_machine = EM_ALPHA,
         .e_version = EV_CURRENT,
         .e_entry = BARE_CODE,
         .e_phoff = sizeof(Elf64_Ehdr),
         .e_ehsize = sizeof(Elf64_Ehdr),
         .e_phentsize = sizeof(Elf64_Phdr),
         .e_phnum = 2},
        {{PT_LOAD, PF_R | PF_X, CODE_AT, BARE_CODE, BARE_CODE, code_size, code_size, DATA_AT},
         {PT_LOAD, PF_R | PF_W, DATA_AT, BARE_DATA, BARE_DATA, sizeof batch->before,
          sizeof batch->before, DATA_AT}},
    };
    assert_int_equal(pwrite(file, &start, sizeof start, 0), sizeof start);
    assert_int_equal(pwrite(file, batch->before, sizeof batch->before, DATA_AT),
                     sizeof batch->before);
    assert_int_equal(pwrite(file, batch->words, code_size, CODE_AT), code_size);
    assert_int_equal(fchmod(file, 0700), 0);
}

static void run_under_qemu(Batch *batch)
{
    char path[] = "/tmp/axpsim-random-XXXXXX";
    int file = mkstemp(path);
    write_executable(batch, file);
    close(file);

    char *command = alloc_format("qemu-alpha -cpu ev67 %s", path);
    FILE *output = popen(command, "r");
    size_t records = fread(batch->under_qemu, sizeof(Record), CASES, output);
    int status = pclose(output);
    unlink(path);
    free(command);
    assert_int_equal(status, 0);
    assert_int_equal(records, CASES);
}

static void assert_same_records(const Batch *batch, const Record *ours, const char *engine)
{
    for (size_t i = 0; i < CASES; i++) {
        const uint64_t *got = ours[i].reg, *wanted = batch->under_qemu[i].reg;
        if (memcmp(&ours[i], &batch->under_qemu[i], sizeof(Record)) == 0)
            continue;
        for (size_t j = batch->sequence_start[i]; j < batch->sequence_end[i]; j++) {
            Instruction instruction = instruction_decode(batch->words[j]);
            print_message("%08x, at first with a = %016lx, b = %016lx\n", instruction.word,
                          batch->before[i].reg[instruction.ra],
                          batch->before[i].reg[instruction.rb]);
        }
        for (size_t j = 0; j < SCRATCH_WORDS; j++)
            if (ours[i].scratch[j] != batch->under_qemu[i].scratch[j])
                print_message("memory is %016lx, not %016lx\n", ours[i].scratch[j],
                              batch->under_qemu[i].scratch[j]);
        for (size_t j = 0; j < REG_COUNT; j++)
            if (got[j] != wanted[j])
                print_message("register %zu is %016lx, not %016lx\n", j, got[j], wanted[j]);
        fail_msg(
            "case %zu differs in the %s; the FPCR went from %016lx to %016lx, under QEMU to %016lx",
            i, engine, batch->before[i].fpcr, ours[i].fpcr, batch->under_qemu[i].fpcr);
    }
}

/* Runs the program from the start to its first system call, and returns the records. */
static const Record *run_with(Batch *batch, Jit *jit)
{
    BareMachine *machine = &batch->machine;
    machine->cpu = (Cpu){.pc = BARE_CODE, .fpcr = BARE_FPCR};
    memcpy(bare_data(machine), batch->before, sizeof batch->before);
    Trap trap = {0};
    while (trap.kind == TRAP_NONE)
        trap = jit_run(jit, &machine->cpu, &machine->memory, UINT64_MAX);
    assert_int_equal(trap.kind, TRAP_SYSTEM_CALL);
    return (const Record *)bare_data(machine);
}

static void compare_batch(uint64_t seed)
{
    enum { EXIT = 1, WRITE = 4 };
    Batch *batch = alloc_zeroed(1, sizeof *batch);
    batch->random.state = seed;
    bare_create(&batch->machine);
    for (size_t i = 0; i < CASES; i++)
        put_case(batch, i);
    put_system_call(batch, WRITE, STDOUT_FILENO, BARE_DATA, sizeof batch->before);
    put_system_call(batch, EXIT, 0, 0, 0);
    run_under_qemu(batch);

    /* Every block is interpreted the first time, and translated the second. */
    bare_load(&batch->machine, batch->words, batch->count);
    Jit *jit = jit_create(&(JitSpec){.code = batch->machine.code, .threshold = 1});
    assert_same_records(batch, run_with(batch, jit), "interpreter");
    assert_int_equal(jit_translated_instructions(jit), 0);
    assert_same_records(batch, run_with(batch, jit), "translator");
    assert_true(jit_translated_instructions(jit) > batch->count / 2);

    jit_destroy(jit);
    bare_destroy(&batch->machine);
    free(batch);
}

static void random_sequences_end_as_under_qemu(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < random_rounds(3); seed++)
        compare_batch(seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_sequences_end_as_under_qemu)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

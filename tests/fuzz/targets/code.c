/* Any words as code, on the translator and on the interpreter. The input is a seed for registers
 * and data, and then the words. */
#include "tests/fuzz/fuzz.h"
#include "tests/support/expect.h"
#include "tests/support/translator_pair.h"

enum { RUNS = 4, SEEDS = 8 };

static int compare(const uint8_t *data, size_t size)
{
    static Pair *pair;
    if (!pair)
        pair = pair_create();
    Bytes input = {data, size};
    Program program = {.random = {fuzz_take(&input, sizeof(uint32_t))}};
    while (input.size && program.count < MOST_WORDS)
        program.words[program.count++] = (uint32_t)fuzz_take(&input, sizeof(uint32_t));
    /* Whatever an earlier input stored must not decide this one. */
    memory_discard(&pair->translated.memory, BARE_CODE, BARE_CODE_SIZE);
    memory_discard(&pair->translated.memory, BARE_DATA, BARE_DATA_SIZE);
    memory_discard(&pair->interpreted.memory, BARE_CODE, BARE_CODE_SIZE);
    memory_discard(&pair->interpreted.memory, BARE_DATA, BARE_DATA_SIZE);
    uint64_t before = pair->instructions;
    pair_compare(pair, &program, RUNS, program.random.state % 2);
    return pair->instructions > before;
}

static void seed(Corpus *corpus)
{
    for (uint32_t number = 0; number < SEEDS; number++) {
        Program program = {.random = {number}};
        random_program_write(&program);
        Buffer input = {0};
        buffer_append(&input, &number, sizeof number);
        buffer_append(&input, program.words, program.count * sizeof *program.words);
        corpus_add(corpus, input);
    }
}

const FuzzTarget code_target = {"code", compare, seed, 300};

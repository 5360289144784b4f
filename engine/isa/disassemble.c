#include "isa/disassemble.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

#define NAME(name, ...) [OP_##name] = #name,
#define NAME_PAIR(move, opcode, function, branch, ...) NAME(move, ) NAME(branch, )
// clang-format off
static const char *const names[OP_COUNT] = {
    [OP_ILLEGAL] = "illegal", [OP_UNOP] = "unop", [OP_PREFETCH] = "prefetch",
    ISA_OPERATES(NAME) ISA_CHECKED_OPERATES(NAME) ISA_CONDITIONS(NAME_PAIR) ISA_LOADS(NAME)
    ISA_STORES(NAME) ISA_FLOATS(NAME) ISA_JUMPS(NAME) ISA_ACTIONS(NAME)
};
// clang-format on

typedef struct {
    char text[8];
} RegisterName;

static RegisterName name_of(unsigned number)
{
    RegisterName name;
    bool is_float = number >= REG_F0 && number != REG_SINK;
    snprintf(name.text, sizeof name.text, "$%s%u", is_float ? "f" : "", number % REG_F0);
    return name;
}

void disassemble(const Instruction *instruction, uint64_t pc, Buffer *out)
{
    for (const char *letter = names[instruction->operation]; *letter; letter++)
        buffer_printf(out, "%c", tolower(*letter));
    RegisterName a = name_of(instruction->ra), b = name_of(instruction->rb),
                 c = name_of(instruction->rc);
    InstructionClass class = instruction->class;
    bool is_address = instruction->operation == OP_LDA || instruction->operation == OP_LDAH;
    if (class == CLASS_NOP || class == CLASS_SYSTEM)
        return;
    if (class == CLASS_BRANCH && instruction->branch >= BRANCH_INDIRECT_JUMP)
        buffer_printf(out, " %s, (%s)", c.text, b.text);
    else if (class == CLASS_BRANCH)
        buffer_printf(out, " %s, 0x%" PRIx64,
                      instruction->branch == BRANCH_CONDITIONAL ? a.text : c.text,
                      pc + (uint64_t)(int64_t)instruction->immediate);
    else if (is_address || class == CLASS_LOAD || class == CLASS_STORE || class == CLASS_PREFETCH)
        buffer_printf(out, " %s, %d(%s)", class == CLASS_STORE ? a.text : c.text,
                      (int16_t)instruction->word, b.text);
    else if (instruction->immediate)
        buffer_printf(out, " %s, %d, %s", a.text, instruction->immediate, c.text);
    else
        buffer_printf(out, " %s, %s, %s", a.text, b.text, c.text);
}

/* Turns an instruction word into an Instruction, by the rows of the table. */
#include "isa/instruction.h"

/* Where a word keeps its operands. */
typedef enum {
    OPERANDS_NONE,
    OPERANDS_OPERATE,
    OPERANDS_UNARY,
    OPERANDS_ADDRESS,
    OPERANDS_ADDRESS_HIGH,
    OPERANDS_RESULT,
    OPERANDS_FLOAT,
    OPERANDS_FLOAT_UNARY,
    OPERANDS_FLOAT_SOURCE,
    OPERANDS_FLOAT_RESULT,
    OPERANDS_FROM_FLOAT,
    OPERANDS_TO_FLOAT,
    OPERANDS_PAL_SOURCE,
    OPERANDS_PAL_RESULT,
    OPERANDS_LOAD_INTEGER,
    OPERANDS_LOAD_FLOAT,
    OPERANDS_STORE_INTEGER,
    OPERANDS_STORE_FLOAT,
    OPERANDS_TEST_OPERATE,
    OPERANDS_TEST_FLOAT,
    OPERANDS_RELATIVE,
    OPERANDS_INDIRECT,
} Operands;

typedef struct {
    Operation operation;
    Operands operands;
    InstructionClass class;
    unsigned flags, size;
    BranchKind branch;
    bool pure; /* it does nothing but write its result */
} Row;

#define KEY(opcode, function) ((uint32_t)(opcode) << 26 | (function))

/* The opcode and the function code, without floating-point qualifiers. */
static uint32_t key_of(uint32_t word)
{
    enum { CVTST = 0x2ac, CVTQL = 0x30, SOFTWARE_COMPLETION = 0x400 };
    unsigned opcode = word >> 26;
    unsigned qualified = word >> 5 & 0x7ff;
    switch (opcode) {
    case 0x00:
        return word;
    case 0x10 ... 0x13:
    case 0x1c:
        return KEY(opcode, qualified & 0x7f);
    case 0x14 ... 0x16:
        /* cvtst is cvtts with a combination of qualifiers that has no other meaning. */
        if (opcode == 0x16 && (qualified & ~SOFTWARE_COMPLETION) == CVTST)
            return KEY(opcode, CVTST);
        return KEY(opcode, qualified & 0x3f);
    case 0x17:
        return KEY(opcode, (qualified & 0xff) == CVTQL ? CVTQL : qualified);
    case 0x18:
        return KEY(opcode, word & 0xffff);
    case 0x1a:
        return KEY(opcode, word >> 14 & 3);
    default:
        return KEY(opcode, 0);
    }
}

#define ROW(name, opcode, function, shape, kind, ...) \
    case KEY(opcode, function):                       \
        return (Row){.operation = OP_##name,          \
                     .operands = OPERANDS_##shape,    \
                     .class = CLASS_##kind,           \
                     __VA_ARGS__};
#define OPERATE_ROW(name, opcode, function, shape, kind, ...) \
    ROW(name, opcode, function, shape, kind, .pure = true)
#define CHECKED_ROW(name, opcode, function, kind, ...) ROW(name, opcode, function, OPERATE, kind)
#define CONDITION_ROWS(move, opcode, function, jump, jump_opcode, shape, kind, ...)           \
    ROW(move, opcode, function, shape, kind, .flags = INSTRUCTION_READS_RESULT, .pure = true) \
    ROW(jump, jump_opcode, 0, TEST_##shape, BRANCH, .branch = BRANCH_CONDITIONAL)
#define LOAD_ROW(name, opcode, file, bytes, traits, ...) \
    ROW(name, opcode, 0, LOAD_##file, LOAD, .size = (bytes), .flags = (traits))
#define STORE_ROW(name, opcode, file, bytes, traits, ...) \
    ROW(name, opcode, 0, STORE_##file, STORE, .size = (bytes), .flags = (traits))
#define JUMP_ROW(name, opcode, function, shape, kind, ...) \
    ROW(name, opcode, function, shape, BRANCH, .branch = BRANCH_##kind)
#define PLAIN_ROW(name, opcode, function, shape, kind, ...) ROW(name, opcode, function, shape, kind)

static Row row_of(uint32_t word)
{
    switch (key_of(word)) {
        ISA_OPERATES(OPERATE_ROW)
        ISA_CHECKED_OPERATES(CHECKED_ROW)
        ISA_CONDITIONS(CONDITION_ROWS)
        ISA_LOADS(LOAD_ROW)
        ISA_STORES(STORE_ROW)
        ISA_FLOATS(PLAIN_ROW)
        ISA_JUMPS(JUMP_ROW)
        ISA_ACTIONS(PLAIN_ROW)
    default:
        return (Row){.operation = OP_ILLEGAL, .class = CLASS_SYSTEM};
    }
}

typedef struct {
    unsigned ra, rb, rc;
    int32_t immediate;
} Fields;

static unsigned float_source(unsigned number)
{
    return number == 31 ? REG_ZERO : REG_F0 + number;
}

static unsigned integer_result(unsigned number)
{
    return number == 31 ? REG_SINK : number;
}

static unsigned float_result(unsigned number)
{
    _Static_assert(REG_F0 + 31 == REG_SINK, "f31 is the sink");
    return REG_F0 + number;
}

static Fields fields_of(uint32_t word, const Row *row)
{
    unsigned a = word >> 21 & 31;
    unsigned b = word >> 16 & 31;
    unsigned c = word & 31;
    bool has_literal = word >> 12 & 1;
    unsigned operand = has_literal ? REG_ZERO : b;
    int32_t literal = has_literal ? (int32_t)(word >> 13 & 0xff) : 0;
    int32_t displacement = (int16_t)word;
    int32_t distance = ((int32_t)(word << 11) >> 9) + 4;

    switch (row->operands) {
    case OPERANDS_OPERATE:
        return (Fields){a, operand, integer_result(c), literal};
    case OPERANDS_UNARY:
        return (Fields){REG_ZERO, operand, integer_result(c), literal};
    case OPERANDS_ADDRESS:
    case OPERANDS_LOAD_INTEGER:
        return (Fields){REG_ZERO, b, integer_result(a), displacement};
    case OPERANDS_ADDRESS_HIGH:
        return (Fields){REG_ZERO, b, integer_result(a), displacement * 65536};
    case OPERANDS_RESULT:
        return (Fields){REG_ZERO, REG_ZERO, integer_result(a), 0};
    case OPERANDS_FLOAT:
        return (Fields){float_source(a), float_source(b), float_result(c), 0};
    case OPERANDS_FLOAT_UNARY:
        return (Fields){REG_ZERO, float_source(b), float_result(c), 0};
    case OPERANDS_FLOAT_SOURCE:
        return (Fields){float_source(a), REG_ZERO, REG_SINK, 0};
    case OPERANDS_FLOAT_RESULT:
        return (Fields){REG_ZERO, REG_ZERO, float_result(a), 0};
    case OPERANDS_FROM_FLOAT:
        return (Fields){float_source(a), REG_ZERO, integer_result(c), 0};
    case OPERANDS_TO_FLOAT:
        return (Fields){a, REG_ZERO, float_result(c), 0};
    case OPERANDS_PAL_SOURCE:
        return (Fields){REG_A0, REG_ZERO, REG_SINK, 0};
    case OPERANDS_PAL_RESULT:
        return (Fields){REG_ZERO, REG_ZERO, REG_V0, 0};
    case OPERANDS_LOAD_FLOAT:
        return (Fields){REG_ZERO, b, float_result(a), displacement};
    case OPERANDS_STORE_INTEGER:
        return (Fields){a, b, row->flags & INSTRUCTION_LOCKED ? integer_result(a) : REG_SINK,
                        displacement};
    case OPERANDS_STORE_FLOAT:
        return (Fields){float_source(a), b, REG_SINK, displacement};
    case OPERANDS_TEST_OPERATE:
        return (Fields){a, REG_ZERO, REG_SINK, distance};
    case OPERANDS_TEST_FLOAT:
        return (Fields){float_source(a), REG_ZERO, REG_SINK, distance};
    case OPERANDS_RELATIVE:
        return (Fields){REG_ZERO, REG_ZERO, integer_result(a), distance};
    case OPERANDS_INDIRECT:
        return (Fields){REG_ZERO, b, integer_result(a), 0};
    case OPERANDS_NONE:
        break;
    }
    return (Fields){REG_ZERO, REG_ZERO, REG_SINK, 0};
}

/* What an instruction becomes when its result is thrown away. */
static Row without_result(Row row)
{
    if (row.operation == OP_LDQ_U)
        return (Row){.operation = OP_UNOP, .class = CLASS_NOP};
    if (row.class == CLASS_LOAD)
        return (Row){.operation = OP_PREFETCH, .class = CLASS_PREFETCH, .size = 1};
    if (row.pure)
        return (Row){.operation = row.operation, .class = CLASS_NOP};
    return row;
}

Instruction instruction_decode(uint32_t word)
{
    Row row = row_of(word);
    Fields fields = fields_of(word, &row);
    if (fields.rc == REG_SINK)
        row = without_result(row);
    return (Instruction){
        .operation = row.operation,
        .class = row.class,
        .ra = fields.ra,
        .rb = fields.rb,
        .rc = fields.rc,
        .flags = row.flags,
        .size = row.size,
        .branch = row.branch,
        .immediate = fields.immediate,
        .word = word,
    };
}

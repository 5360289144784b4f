/* Integer arithmetic, logic, shifts and comparisons. */
#include "isa/bits.h"
#include "jit/emit/emitters.h"

/* So many steps of this size, a page's worth, stay within MEMORY_GUARD. */
enum { SMALL_STEP = MEMORY_GUARD / CODE_PAGE_INSTRUCTIONS / 2 };

static bool is_zero(Operand operand)
{
    return operand.kind == IMMEDIATE && operand.value == 0;
}

/* Writes the result from a register, sign-extending it first unless `width` is WIDE. */
static void finish(Emitter *emitter, unsigned width, Gpr value)
{
    if (width != WIDE) {
        Gpr extended = emit_result_register(emitter);
        x86(emitter->hot, X86_MOVSXD, extended, reg(value));
        value = extended;
    }
    emit_result(emitter, reg(value));
}

/* An instruction of the form "result = operation(source)". */
static void unary(Emitter *emitter, unsigned opcode, Operand source)
{
    Gpr result = emit_result_register(emitter);
    x86(emitter->hot, opcode, result, emit_not_immediate(emitter, source, RAX));
    emit_result(emitter, reg(result));
}

/* An address near a checked one needs no check of its own. */
static void inherit_alignment(Emitter *emitter, unsigned guest, int64_t step)
{
    uint64_t bits = emitter->facts.alignment[guest] | (uint64_t)step;
    if (emitter->facts.alignment[guest] && step >= -SMALL_STEP && step <= SMALL_STEP)
        emitter->result.alignment = (uint8_t)(bits & -bits);
}

static void add_constant(Emitter *emitter, unsigned width, unsigned guest, int32_t constant)
{
    Operand source = emit_home(emitter, guest);
    if (width == WIDE)
        inherit_alignment(emitter, guest, constant);

    if (guest == REG_ZERO) {
        emit_result(emitter, immediate(constant));
    } else if (constant == 0 && width != WIDE) {
        unary(emitter, X86_MOVSXD, source);
    } else if (constant == 0) {
        emit_result(emitter, source);
    } else if (guest == emitter->instruction->rc && source.kind != IN_REGISTER && width == WIDE) {
        x86_alu(emitter->hot, ALU_ADD, WIDE, source, immediate(constant));
    } else {
        Gpr result = emit_result_register(emitter);
        x86(emitter->hot, X86_LEA | width, result,
            at(emit_in_register(emitter, source, RAX), constant));
        finish(emitter, width, result);
    }
}

/* Loads `a` into a register that can be changed without changing `b`. */
static Gpr accumulator(Emitter *emitter, Operand a, Operand b)
{
    Gpr result = emit_result_register(emitter);
    if (is_register(b, result) && !is_register(a, result))
        result = RAX;
    x86_move(emitter->hot, reg(result), a);
    return result;
}

/* For an operation that commutes, the order that needs the fewest moves. */
static void order_operands(const Emitter *emitter, Operand *a, Operand *b)
{
    if (a->kind == IMMEDIATE || is_register(*b, emit_result_register(emitter))) {
        Operand first = *b;
        *b = *a;
        *a = first;
    }
}

static void binary(Emitter *emitter, Alu operation, unsigned width)
{
    Operand a = emit_a(emitter), b = emit_b(emitter);
    if (operation != ALU_SUB)
        order_operands(emitter, &a, &b);
    Gpr result = accumulator(emitter, a, b);
    x86_alu(emitter->hot, operation, width, reg(result), b);
    finish(emitter, width, result);
}

/* a * scale + b */
static void add(Emitter *emitter, unsigned width, int scale)
{
    const Instruction *instruction = emitter->instruction;
    Operand a = emit_a(emitter), b = emit_b(emitter);
    if (scale == 1 && b.kind == IMMEDIATE) {
        add_constant(emitter, width, instruction->ra, instruction->immediate);
    } else if (is_zero(a)) {
        add_constant(emitter, width, instruction->rb, instruction->immediate);
    } else if (scale == 1 && (a.kind != IN_REGISTER || b.kind != IN_REGISTER)) {
        binary(emitter, ALU_ADD, width);
    } else {
        Gpr index = emit_in_register(emitter, a, RAX);
        Operand sum = b.kind == IMMEDIATE
                          ? indexed(NO_REGISTER, index, scale, instruction->immediate)
                          : indexed(emit_in_register(emitter, b, RCX), index, scale, 0);
        x86(emitter->hot, X86_LEA | width, emit_result_register(emitter), sum);
        finish(emitter, width, emit_result_register(emitter));
    }
}

/* a * scale - b */
static void subtract(Emitter *emitter, unsigned width, int scale)
{
    Operand b = emit_b(emitter);
    if (scale == 1 && b.kind == IMMEDIATE) {
        add_constant(emitter, width, emitter->instruction->ra, (int32_t)-b.value);
    } else if (scale == 1) {
        binary(emitter, ALU_SUB, width);
    } else {
        Gpr index = emit_in_register(emitter, emit_a(emitter), RAX);
        x86(emitter->hot, X86_LEA | width, RAX, indexed(NO_REGISTER, index, scale, 0));
        x86_alu(emitter->hot, ALU_SUB, width, reg(RAX), b);
        finish(emitter, width, RAX);
    }
}

static void inclusive_or(Emitter *emitter)
{
    const Instruction *instruction = emitter->instruction;
    if (instruction->ra == REG_ZERO || instruction->ra == instruction->rb)
        add_constant(emitter, WIDE, instruction->rb, instruction->immediate);
    else if (is_zero(emit_b(emitter)))
        add_constant(emitter, WIDE, instruction->ra, 0);
    else
        binary(emitter, ALU_OR, WIDE);
}

/* operation(a, ~b) */
static void with_complement(Emitter *emitter, Alu operation)
{
    Operand a = emit_a(emitter), b = emit_b(emitter);
    Gpr result;
    if (b.kind == IMMEDIATE) {
        result = accumulator(emitter, a, b);
        x86_alu(emitter->hot, operation, WIDE, reg(result), immediate(~b.value));
    } else if (operation == ALU_AND) {
        result = emit_result_register(emitter);
        Gpr mask = emit_in_register(emitter, b, RCX);
        x86_vex(emitter->hot, VEX_ANDN, result, mask, emit_not_immediate(emitter, a, RAX));
    } else {
        result =
            is_register(a, emit_result_register(emitter)) ? RAX : emit_result_register(emitter);
        x86_move(emitter->hot, reg(result), b);
        x86_unary(emitter->hot, UNARY_NOT, WIDE, reg(result));
        if (!is_zero(a))
            x86_alu(emitter->hot, operation, WIDE, reg(result), a);
    }
    emit_result(emitter, reg(result));
}

static void multiply_into(Emitter *emitter, unsigned width, Gpr product, Operand factor)
{
    if (factor.kind == IMMEDIATE)
        x86_multiply_by(emitter->hot, width, product, reg(product), (int32_t)factor.value);
    else
        x86(emitter->hot, X86_IMUL | width, product, factor);
}

static void multiply(Emitter *emitter, unsigned width)
{
    Operand a = emit_a(emitter), b = emit_b(emitter);
    order_operands(emitter, &a, &b);
    Gpr result = accumulator(emitter, a, b);
    multiply_into(emitter, width, result, b);
    finish(emitter, width, result);
}

/* mulx takes one factor in RDX, which holds a guest register. */
static void multiply_high(Emitter *emitter)
{
    x86_move(emitter->hot, reg(RAX), emit_b(emitter));
    x86_move(emitter->hot, reg(RCX), reg(RDX));
    x86_move(emitter->hot, reg(RDX), emit_a(emitter));
    x86_vex(emitter->hot, VEX_MULX, RAX, RAX, reg(RAX));
    x86_move(emitter->hot, reg(RDX), reg(RCX));
    emit_result(emitter, reg(RAX));
}

static void checked(Emitter *emitter, Alu operation, unsigned width)
{
    x86_move(emitter->hot, reg(RAX), emit_a(emitter));
    if (emitter->instruction->class == CLASS_MULTIPLY)
        multiply_into(emitter, width, RAX, emit_b(emitter));
    else
        x86_alu(emitter->hot, operation, width, reg(RAX), emit_b(emitter));
    emit_bail_if(emitter, IF_OVERFLOW);
    finish(emitter, width, RAX);
}

static void shift(Emitter *emitter, Shift by_constant, VexOpcode by_register)
{
    Operand a = emit_a(emitter), b = emit_b(emitter);
    Gpr result = emit_result_register(emitter);
    if (b.kind == IMMEDIATE) {
        x86_move(emitter->hot, reg(result), a);
        x86_shift(emitter->hot, by_constant, WIDE, reg(result), b.value & 63);
    } else {
        Gpr count = emit_in_register(emitter, b, RCX);
        x86_vex(emitter->hot, by_register, result, count, emit_not_immediate(emitter, a, RAX));
    }
    emit_result(emitter, reg(result));
}

static void compare(Emitter *emitter, Condition condition)
{
    Operand a = emit_a(emitter), b = emit_b(emitter);
    if (a.kind == IMMEDIATE || b.kind == IN_MEMORY)
        a = reg(emit_in_register(emitter, a, RCX));

    /* Clearing the register beforehand saves widening its byte afterwards. */
    Gpr result = emit_result_register(emitter);
    if (is_register(a, result) || is_register(b, result))
        result = RAX;
    x86_alu(emitter->hot, ALU_XOR, 0, reg(result), reg(result));
    x86_alu(emitter->hot, ALU_CMP, WIDE, a, b);
    x86_set_byte(emitter->hot, condition, reg(result));
    emit_result(emitter, reg(result));
    emitter->result = (ResultFacts){.compared = true, .condition = condition};
}

static void mask_features(Emitter *emitter)
{
    x86_move(emitter->hot, reg(RAX), emit_b(emitter));
    x86_alu(emitter->hot, ALU_AND, WIDE, reg(RAX), immediate((int64_t)~EV67_FEATURES));
    emit_result(emitter, reg(RAX));
}

static void write_unique(Emitter *emitter)
{
    x86_move(emitter->hot, IN_FRAME(cpu.unique),
             reg(emit_in_register(emitter, emit_a(emitter), RAX)));
}

/* The whole block was taken from the budget on entry. */
static void read_cycle_counter(Emitter *emitter)
{
    x86_move(emitter->hot, reg(RAX), IN_FRAME(end));
    x86_alu(emitter->hot, ALU_SUB, WIDE, reg(RAX), reg(BUDGET_REGISTER));
    x86_alu(emitter->hot, ALU_SUB, WIDE, reg(RAX), immediate(emitter->left));
    x86_shift(emitter->hot, SHIFT_RIGHT, WIDE, reg(RAX), emitter->instruction->immediate);
    x86(emitter->hot, X86_LOAD, RAX, reg(RAX));
    emit_result(emitter, reg(RAX));
}

static void exchange_interrupt_flag(Emitter *emitter, bool value)
{
    emit_result(emitter, IN_FRAME(cpu.interrupt_flag));
    x86_move(emitter->hot, IN_FRAME(cpu.interrupt_flag), immediate(value));
}

bool emit_integer(Emitter *emitter)
{
    const Instruction *instruction = emitter->instruction;
    // clang-format off
    switch ((Operation)instruction->operation) {
    case OP_LDA:
    case OP_LDAH:    add_constant(emitter, WIDE, instruction->rb, instruction->immediate); break;
    case OP_ADDL:    add(emitter, 0, 1); break;
    case OP_S4ADDL:  add(emitter, 0, 4); break;
    case OP_S8ADDL:  add(emitter, 0, 8); break;
    case OP_ADDQ:    add(emitter, WIDE, 1); break;
    case OP_S4ADDQ:  add(emitter, WIDE, 4); break;
    case OP_S8ADDQ:  add(emitter, WIDE, 8); break;
    case OP_SUBL:    subtract(emitter, 0, 1); break;
    case OP_S4SUBL:  subtract(emitter, 0, 4); break;
    case OP_S8SUBL:  subtract(emitter, 0, 8); break;
    case OP_SUBQ:    subtract(emitter, WIDE, 1); break;
    case OP_S4SUBQ:  subtract(emitter, WIDE, 4); break;
    case OP_S8SUBQ:  subtract(emitter, WIDE, 8); break;
    case OP_MULL:    multiply(emitter, 0); break;
    case OP_MULQ:    multiply(emitter, WIDE); break;
    case OP_UMULH:   multiply_high(emitter); break;
    case OP_ADDLV:
    case OP_MULLV:   checked(emitter, ALU_ADD, 0); break;
    case OP_ADDQV:
    case OP_MULQV:   checked(emitter, ALU_ADD, WIDE); break;
    case OP_SUBLV:   checked(emitter, ALU_SUB, 0); break;
    case OP_SUBQV:   checked(emitter, ALU_SUB, WIDE); break;
    case OP_CMPEQ:   compare(emitter, IF_EQUAL); break;
    case OP_CMPLT:   compare(emitter, IF_LESS); break;
    case OP_CMPLE:   compare(emitter, IF_LESS_OR_EQUAL); break;
    case OP_CMPULT:  compare(emitter, IF_BELOW); break;
    case OP_CMPULE:  compare(emitter, IF_BELOW_OR_EQUAL); break;
    case OP_AND:     binary(emitter, ALU_AND, WIDE); break;
    case OP_XOR:     binary(emitter, ALU_XOR, WIDE); break;
    case OP_BIS:     inclusive_or(emitter); break;
    case OP_BIC:     with_complement(emitter, ALU_AND); break;
    case OP_ORNOT:   with_complement(emitter, ALU_OR); break;
    case OP_EQV:     with_complement(emitter, ALU_XOR); break;
    case OP_SLL:     shift(emitter, SHIFT_LEFT, VEX_SHLX); break;
    case OP_SRL:     shift(emitter, SHIFT_RIGHT, VEX_SHRX); break;
    case OP_SRA:     shift(emitter, SHIFT_ARITHMETIC, VEX_SARX); break;
    case OP_SEXTB:   unary(emitter, X86_MOVSX_BYTE, emit_b(emitter)); break;
    case OP_SEXTW:   unary(emitter, X86_MOVSX_WORD, emit_b(emitter)); break;
    case OP_CTPOP:   unary(emitter, X86_POPCNT, emit_b(emitter)); break;
    case OP_CTLZ:    unary(emitter, X86_LZCNT, emit_b(emitter)); break;
    case OP_CTTZ:    unary(emitter, X86_TZCNT, emit_b(emitter)); break;
    case OP_AMASK:   mask_features(emitter); break;
    case OP_IMPLVER: emit_result(emitter, immediate(EV6_FAMILY)); break;
    case OP_RDUNIQ:  emit_result(emitter, IN_FRAME(cpu.unique)); break;
    case OP_WRUNIQ:  write_unique(emitter); break;
    case OP_RPCC:    read_cycle_counter(emitter); break;
    case OP_RC:      exchange_interrupt_flag(emitter, false); break;
    case OP_RS:      exchange_interrupt_flag(emitter, true); break;
    default:         return false;
    }
    // clang-format on
    return true;
}

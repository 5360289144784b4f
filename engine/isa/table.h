/* The user-mode Alpha instruction set through EV67. The operation names, the decoder and the
 * interpreter are all generated from these rows, which are grouped by the shape of their work.
 *
 * A row starts with the name, the opcode and the function code. In its expressions `a` and `b` are
 * the operands, and `b` includes any literal or displacement. */
#pragma once

// clang-format off

/* X(name, opcode, function, operands, class, result) */
#define ISA_OPERATES(X) \
    X(LDA,     0x08, 0x00, ADDRESS,      INTEGER,  b) \
    X(LDAH,    0x09, 0x00, ADDRESS_HIGH, INTEGER,  b) \
    X(ADDL,    0x10, 0x00, OPERATE,      INTEGER,  longword(a + b)) \
    X(S4ADDL,  0x10, 0x02, OPERATE,      INTEGER,  longword(a * 4 + b)) \
    X(SUBL,    0x10, 0x09, OPERATE,      INTEGER,  longword(a - b)) \
    X(S4SUBL,  0x10, 0x0b, OPERATE,      INTEGER,  longword(a * 4 - b)) \
    X(CMPBGE,  0x10, 0x0f, OPERATE,      INTEGER,  compare_bytes(a, b)) \
    X(S8ADDL,  0x10, 0x12, OPERATE,      INTEGER,  longword(a * 8 + b)) \
    X(S8SUBL,  0x10, 0x1b, OPERATE,      INTEGER,  longword(a * 8 - b)) \
    X(CMPULT,  0x10, 0x1d, OPERATE,      INTEGER,  a < b) \
    X(ADDQ,    0x10, 0x20, OPERATE,      INTEGER,  a + b) \
    X(S4ADDQ,  0x10, 0x22, OPERATE,      INTEGER,  a * 4 + b) \
    X(SUBQ,    0x10, 0x29, OPERATE,      INTEGER,  a - b) \
    X(S4SUBQ,  0x10, 0x2b, OPERATE,      INTEGER,  a * 4 - b) \
    X(CMPEQ,   0x10, 0x2d, OPERATE,      INTEGER,  a == b) \
    X(S8ADDQ,  0x10, 0x32, OPERATE,      INTEGER,  a * 8 + b) \
    X(S8SUBQ,  0x10, 0x3b, OPERATE,      INTEGER,  a * 8 - b) \
    X(CMPULE,  0x10, 0x3d, OPERATE,      INTEGER,  a <= b) \
    X(CMPLT,   0x10, 0x4d, OPERATE,      INTEGER,  (int64_t)a < (int64_t)b) \
    X(CMPLE,   0x10, 0x6d, OPERATE,      INTEGER,  (int64_t)a <= (int64_t)b) \
    X(AND,     0x11, 0x00, OPERATE,      INTEGER,  a & b) \
    X(BIC,     0x11, 0x08, OPERATE,      INTEGER,  a & ~b) \
    X(BIS,     0x11, 0x20, OPERATE,      INTEGER,  a | b) \
    X(ORNOT,   0x11, 0x28, OPERATE,      INTEGER,  a | ~b) \
    X(XOR,     0x11, 0x40, OPERATE,      INTEGER,  a ^ b) \
    X(EQV,     0x11, 0x48, OPERATE,      INTEGER,  a ^ ~b) \
    X(AMASK,   0x11, 0x61, UNARY,        INTEGER,  b & ~EV67_FEATURES) \
    X(IMPLVER, 0x11, 0x6c, UNARY,        INTEGER,  EV6_FAMILY) \
    X(MSKBL,   0x12, 0x02, OPERATE,      INTEGER,  a & ~shift_low(BYTE_MASK, b)) \
    X(EXTBL,   0x12, 0x06, OPERATE,      INTEGER,  extract_low(a, b) & BYTE_MASK) \
    X(INSBL,   0x12, 0x0b, OPERATE,      INTEGER,  shift_low(a & BYTE_MASK, b)) \
    X(MSKWL,   0x12, 0x12, OPERATE,      INTEGER,  a & ~shift_low(WORD_MASK, b)) \
    X(EXTWL,   0x12, 0x16, OPERATE,      INTEGER,  extract_low(a, b) & WORD_MASK) \
    X(INSWL,   0x12, 0x1b, OPERATE,      INTEGER,  shift_low(a & WORD_MASK, b)) \
    X(MSKLL,   0x12, 0x22, OPERATE,      INTEGER,  a & ~shift_low(LONG_MASK, b)) \
    X(EXTLL,   0x12, 0x26, OPERATE,      INTEGER,  extract_low(a, b) & LONG_MASK) \
    X(INSLL,   0x12, 0x2b, OPERATE,      INTEGER,  shift_low(a & LONG_MASK, b)) \
    X(ZAP,     0x12, 0x30, OPERATE,      INTEGER,  a & ~byte_mask(b)) \
    X(ZAPNOT,  0x12, 0x31, OPERATE,      INTEGER,  a & byte_mask(b)) \
    X(MSKQL,   0x12, 0x32, OPERATE,      INTEGER,  a & ~shift_low(QUAD_MASK, b)) \
    X(SRL,     0x12, 0x34, OPERATE,      INTEGER,  a >> (b & 63)) \
    X(EXTQL,   0x12, 0x36, OPERATE,      INTEGER,  extract_low(a, b)) \
    X(SLL,     0x12, 0x39, OPERATE,      INTEGER,  a << (b & 63)) \
    X(INSQL,   0x12, 0x3b, OPERATE,      INTEGER,  shift_low(a, b)) \
    X(SRA,     0x12, 0x3c, OPERATE,      INTEGER,  (int64_t)a >> (b & 63)) \
    X(MSKWH,   0x12, 0x52, OPERATE,      INTEGER,  a & ~shift_high(WORD_MASK, b)) \
    X(INSWH,   0x12, 0x57, OPERATE,      INTEGER,  shift_high(a & WORD_MASK, b)) \
    X(EXTWH,   0x12, 0x5a, OPERATE,      INTEGER,  extract_high(a, b) & WORD_MASK) \
    X(MSKLH,   0x12, 0x62, OPERATE,      INTEGER,  a & ~shift_high(LONG_MASK, b)) \
    X(INSLH,   0x12, 0x67, OPERATE,      INTEGER,  shift_high(a & LONG_MASK, b)) \
    X(EXTLH,   0x12, 0x6a, OPERATE,      INTEGER,  extract_high(a, b) & LONG_MASK) \
    X(MSKQH,   0x12, 0x72, OPERATE,      INTEGER,  a & ~shift_high(QUAD_MASK, b)) \
    X(INSQH,   0x12, 0x77, OPERATE,      INTEGER,  shift_high(a, b)) \
    X(EXTQH,   0x12, 0x7a, OPERATE,      INTEGER,  extract_high(a, b)) \
    X(MULL,    0x13, 0x00, OPERATE,      MULTIPLY, longword(a * b)) \
    X(MULQ,    0x13, 0x20, OPERATE,      MULTIPLY, a * b) \
    X(UMULH,   0x13, 0x30, OPERATE,      MULTIPLY, (unsigned __int128)a * b >> 64) \
    X(SEXTB,   0x1c, 0x00, UNARY,        INTEGER,  (int64_t)(b << 56) >> 56) \
    X(SEXTW,   0x1c, 0x01, UNARY,        INTEGER,  (int16_t)b) \
    X(CTPOP,   0x1c, 0x30, UNARY,        INTEGER,  __builtin_popcountll(b)) \
    X(PERR,    0x1c, 0x31, OPERATE,      INTEGER,  pixel_error(a, b)) \
    X(CTLZ,    0x1c, 0x32, UNARY,        INTEGER,  b ? __builtin_clzll(b) : 64) \
    X(CTTZ,    0x1c, 0x33, UNARY,        INTEGER,  b ? __builtin_ctzll(b) : 64) \
    X(UNPKBW,  0x1c, 0x34, UNARY,        INTEGER,  move_bytes(b, 4, 8, 16)) \
    X(UNPKBL,  0x1c, 0x35, UNARY,        INTEGER,  move_bytes(b, 2, 8, 32)) \
    X(PKWB,    0x1c, 0x36, UNARY,        INTEGER,  move_bytes(b, 4, 16, 8)) \
    X(PKLB,    0x1c, 0x37, UNARY,        INTEGER,  move_bytes(b, 2, 32, 8)) \
    X(MINSB8,  0x1c, 0x38, OPERATE,      INTEGER,  pick_lanes(a, b, 8, LANES_SIGNED)) \
    X(MINSW4,  0x1c, 0x39, OPERATE,      INTEGER,  pick_lanes(a, b, 16, LANES_SIGNED)) \
    X(MINUB8,  0x1c, 0x3a, OPERATE,      INTEGER,  pick_lanes(a, b, 8, 0)) \
    X(MINUW4,  0x1c, 0x3b, OPERATE,      INTEGER,  pick_lanes(a, b, 16, 0)) \
    X(MAXUB8,  0x1c, 0x3c, OPERATE,      INTEGER,  pick_lanes(a, b, 8, LANES_LARGER)) \
    X(MAXUW4,  0x1c, 0x3d, OPERATE,      INTEGER,  pick_lanes(a, b, 16, LANES_LARGER)) \
    X(MAXSB8,  0x1c, 0x3e, OPERATE,      INTEGER,  pick_lanes(a, b, 8, LANES_SIGNED | LANES_LARGER)) \
    X(MAXSW4,  0x1c, 0x3f, OPERATE,      INTEGER,  pick_lanes(a, b, 16, LANES_SIGNED | LANES_LARGER)) \
    X(FTOIT,   0x1c, 0x70, FROM_FLOAT,   FLOAT_CONVERT, a) \
    X(FTOIS,   0x1c, 0x78, FROM_FLOAT,   FLOAT_CONVERT, longword(single_to_memory(a))) \
    X(ITOFS,   0x14, 0x04, TO_FLOAT,     FLOAT_CONVERT, single_from_memory(a)) \
    X(ITOFF,   0x14, 0x14, TO_FLOAT,     FLOAT_CONVERT, vax_f_from_bits(a)) \
    X(ITOFT,   0x14, 0x24, TO_FLOAT,     FLOAT_CONVERT, a) \
    X(CVTLQ,   0x17, 0x10, FLOAT_UNARY,  FLOAT_CONVERT, longword(single_to_memory(b))) \
    X(CPYS,    0x17, 0x20, FLOAT,        FLOAT_CONVERT, (a & FLOAT_SIGN) | (b & ~FLOAT_SIGN)) \
    X(CPYSN,   0x17, 0x21, FLOAT,        FLOAT_CONVERT, (~a & FLOAT_SIGN) | (b & ~FLOAT_SIGN)) \
    X(CPYSE,   0x17, 0x22, FLOAT,        FLOAT_CONVERT, (a & ~FLOAT_FRACTION) | (b & FLOAT_FRACTION)) \
    X(MF_FPCR, 0x17, 0x25, FLOAT_RESULT, FLOAT_CONVERT, cpu->fpcr) \
    X(RPCC,    0x18, 0xc000, RESULT,     INTEGER,  (uint32_t)(cpu->retired >> b)) \
    X(RDUNIQ,  0x00, 0x9e, PAL_RESULT,   INTEGER,  cpu->unique)

/* The /V operates, which trap after writing a result that overflowed.
 * X(name, opcode, function, class, type, operation) */
#define ISA_CHECKED_OPERATES(X) \
    X(ADDLV, 0x10, 0x40, INTEGER,  int32_t, add) \
    X(SUBLV, 0x10, 0x49, INTEGER,  int32_t, sub) \
    X(ADDQV, 0x10, 0x60, INTEGER,  int64_t, add) \
    X(SUBQV, 0x10, 0x69, INTEGER,  int64_t, sub) \
    X(MULLV, 0x13, 0x40, MULTIPLY, int32_t, mul) \
    X(MULQV, 0x13, 0x60, MULTIPLY, int64_t, mul)

/* Each test of `a` has a conditional move and a conditional branch.
 * X(move, opcode, function, branch, opcode, operands, class of the move, test) */
#define ISA_CONDITIONS(X) \
    X(CMOVLBS, 0x11, 0x14, BLBS, 0x3c, OPERATE, INTEGER,       a & 1) \
    X(CMOVLBC, 0x11, 0x16, BLBC, 0x38, OPERATE, INTEGER,       !(a & 1)) \
    X(CMOVEQ,  0x11, 0x24, BEQ,  0x39, OPERATE, INTEGER,       a == 0) \
    X(CMOVNE,  0x11, 0x26, BNE,  0x3d, OPERATE, INTEGER,       a != 0) \
    X(CMOVLT,  0x11, 0x44, BLT,  0x3a, OPERATE, INTEGER,       (int64_t)a < 0) \
    X(CMOVGE,  0x11, 0x46, BGE,  0x3e, OPERATE, INTEGER,       (int64_t)a >= 0) \
    X(CMOVLE,  0x11, 0x64, BLE,  0x3b, OPERATE, INTEGER,       (int64_t)a <= 0) \
    X(CMOVGT,  0x11, 0x66, BGT,  0x3f, OPERATE, INTEGER,       (int64_t)a > 0) \
    X(FCMOVEQ, 0x17, 0x2a, FBEQ, 0x31, FLOAT,   FLOAT_CONVERT, a << 1 == 0) \
    X(FCMOVNE, 0x17, 0x2b, FBNE, 0x35, FLOAT,   FLOAT_CONVERT, a << 1 != 0) \
    X(FCMOVLT, 0x17, 0x2c, FBLT, 0x32, FLOAT,   FLOAT_CONVERT, a > FLOAT_SIGN) \
    X(FCMOVGE, 0x17, 0x2d, FBGE, 0x36, FLOAT,   FLOAT_CONVERT, a <= FLOAT_SIGN) \
    X(FCMOVLE, 0x17, 0x2e, FBLE, 0x33, FLOAT,   FLOAT_CONVERT, (int64_t)a <= 0) \
    X(FCMOVGT, 0x17, 0x2f, FBGT, 0x37, FLOAT,   FLOAT_CONVERT, (int64_t)a > 0)

/* X(name, opcode, register file, bytes, flags, result from the `loaded` bytes) */
#define ISA_LOADS(X) \
    X(LDBU,  0x0a, INTEGER, 1, 0,                     loaded) \
    X(LDQ_U, 0x0b, INTEGER, 8, INSTRUCTION_TRUNCATES, loaded) \
    X(LDWU,  0x0c, INTEGER, 2, 0,                     loaded) \
    X(LDF,   0x20, FLOAT,   4, 0,                     vax_f_from_bits(reverse_words(loaded) >> 32)) \
    X(LDG,   0x21, FLOAT,   8, 0,                     reverse_words(loaded)) \
    X(LDS,   0x22, FLOAT,   4, 0,                     single_from_memory(loaded)) \
    X(LDT,   0x23, FLOAT,   8, 0,                     loaded) \
    X(LDL,   0x28, INTEGER, 4, 0,                     longword(loaded)) \
    X(LDQ,   0x29, INTEGER, 8, 0,                     loaded) \
    X(LDL_L, 0x2a, INTEGER, 4, INSTRUCTION_LOCKED,    longword(loaded)) \
    X(LDQ_L, 0x2b, INTEGER, 8, INSTRUCTION_LOCKED,    loaded)

/* X(name, opcode, register file, bytes, flags, value to store) */
#define ISA_STORES(X) \
    X(STW,   0x0d, INTEGER, 2, 0,                     a) \
    X(STB,   0x0e, INTEGER, 1, 0,                     a) \
    X(STQ_U, 0x0f, INTEGER, 8, INSTRUCTION_TRUNCATES, a) \
    X(STF,   0x24, FLOAT,   4, 0,                     reverse_words(single_to_memory(a)) >> 32) \
    X(STG,   0x25, FLOAT,   8, 0,                     reverse_words(a)) \
    X(STS,   0x26, FLOAT,   4, 0,                     single_to_memory(a)) \
    X(STT,   0x27, FLOAT,   8, 0,                     a) \
    X(STL,   0x2c, INTEGER, 4, 0,                     a) \
    X(STQ,   0x2d, INTEGER, 8, 0,                     a) \
    X(STL_C, 0x2e, INTEGER, 4, INSTRUCTION_LOCKED,    a) \
    X(STQ_C, 0x2f, INTEGER, 8, INSTRUCTION_LOCKED,    a)

/* Operations that round or raise exceptions. The function code is given without its qualifiers.
 * X(name, opcode, function, operands, class, operation, source format, result format) */
#define ISA_FLOATS(X) \
    X(SQRTF,  0x14, 0x0a, FLOAT_UNARY, FLOAT_ROOT,     ROOT,      F, F) \
    X(SQRTS,  0x14, 0x0b, FLOAT_UNARY, FLOAT_ROOT,     ROOT,      S, S) \
    X(SQRTG,  0x14, 0x2a, FLOAT_UNARY, FLOAT_ROOT,     ROOT,      G, G) \
    X(SQRTT,  0x14, 0x2b, FLOAT_UNARY, FLOAT_ROOT,     ROOT,      T, T) \
    X(ADDF,   0x15, 0x00, FLOAT,       FLOAT_ADD,      ADD,       F, F) \
    X(SUBF,   0x15, 0x01, FLOAT,       FLOAT_ADD,      SUBTRACT,  F, F) \
    X(MULF,   0x15, 0x02, FLOAT,       FLOAT_MULTIPLY, MULTIPLY,  F, F) \
    X(DIVF,   0x15, 0x03, FLOAT,       FLOAT_DIVIDE,   DIVIDE,    F, F) \
    X(CVTDG,  0x15, 0x1e, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   D, G) \
    X(ADDG,   0x15, 0x20, FLOAT,       FLOAT_ADD,      ADD,       G, G) \
    X(SUBG,   0x15, 0x21, FLOAT,       FLOAT_ADD,      SUBTRACT,  G, G) \
    X(MULG,   0x15, 0x22, FLOAT,       FLOAT_MULTIPLY, MULTIPLY,  G, G) \
    X(DIVG,   0x15, 0x23, FLOAT,       FLOAT_DIVIDE,   DIVIDE,    G, G) \
    X(CMPGEQ, 0x15, 0x25, FLOAT,       FLOAT_COMPARE,  EQUAL,     G, G) \
    X(CMPGLT, 0x15, 0x26, FLOAT,       FLOAT_COMPARE,  LESS,      G, G) \
    X(CMPGLE, 0x15, 0x27, FLOAT,       FLOAT_COMPARE,  AT_MOST,   G, G) \
    X(CVTGF,  0x15, 0x2c, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   G, F) \
    X(CVTGD,  0x15, 0x2d, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   G, D) \
    X(CVTGQ,  0x15, 0x2f, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   G, Q) \
    X(CVTQF,  0x15, 0x3c, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   Q, F) \
    X(CVTQG,  0x15, 0x3e, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   Q, G) \
    X(ADDS,   0x16, 0x00, FLOAT,       FLOAT_ADD,      ADD,       S, S) \
    X(SUBS,   0x16, 0x01, FLOAT,       FLOAT_ADD,      SUBTRACT,  S, S) \
    X(MULS,   0x16, 0x02, FLOAT,       FLOAT_MULTIPLY, MULTIPLY,  S, S) \
    X(DIVS,   0x16, 0x03, FLOAT,       FLOAT_DIVIDE,   DIVIDE,    S, S) \
    X(ADDT,   0x16, 0x20, FLOAT,       FLOAT_ADD,      ADD,       T, T) \
    X(SUBT,   0x16, 0x21, FLOAT,       FLOAT_ADD,      SUBTRACT,  T, T) \
    X(MULT,   0x16, 0x22, FLOAT,       FLOAT_MULTIPLY, MULTIPLY,  T, T) \
    X(DIVT,   0x16, 0x23, FLOAT,       FLOAT_DIVIDE,   DIVIDE,    T, T) \
    X(CMPTUN, 0x16, 0x24, FLOAT,       FLOAT_COMPARE,  UNORDERED, T, T) \
    X(CMPTEQ, 0x16, 0x25, FLOAT,       FLOAT_COMPARE,  EQUAL,     T, T) \
    X(CMPTLT, 0x16, 0x26, FLOAT,       FLOAT_COMPARE,  LESS,      T, T) \
    X(CMPTLE, 0x16, 0x27, FLOAT,       FLOAT_COMPARE,  AT_MOST,   T, T) \
    X(CVTTS,  0x16, 0x2c, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   T, S) \
    X(CVTST,  0x16, 0x2ac, FLOAT_UNARY, FLOAT_CONVERT, CONVERT,   S, T) \
    X(CVTTQ,  0x16, 0x2f, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   T, Q) \
    X(CVTQS,  0x16, 0x3c, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   Q, S) \
    X(CVTQT,  0x16, 0x3e, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   Q, T) \
    X(CVTQL,  0x17, 0x30, FLOAT_UNARY, FLOAT_CONVERT,  CONVERT,   Q, L)

/* Unconditional transfers, which leave the return address in a register.
 * X(name, opcode, function, operands, branch kind, target) */
#define ISA_JUMPS(X) \
    X(BR,            0x30, 0, RELATIVE, JUMP,          pc + b) \
    X(BSR,           0x34, 0, RELATIVE, CALL,          pc + b) \
    X(JMP,           0x1a, 0, INDIRECT, INDIRECT_JUMP, b & ~UINT64_C(3)) \
    X(JSR,           0x1a, 1, INDIRECT, INDIRECT_CALL, b & ~UINT64_C(3)) \
    X(RET,           0x1a, 2, INDIRECT, RETURN,        b & ~UINT64_C(3)) \
    X(JSR_COROUTINE, 0x1a, 3, INDIRECT, COROUTINE,     b & ~UINT64_C(3))

/* The rest. Barriers and hints mean nothing to one processor whose traps are precise.
 * X(name, opcode, function, operands, class, action) */
#define ISA_ACTIONS(X) \
    X(TRAPB,   0x18, 0x0000, NONE,         NOP,     (void)0) \
    X(EXCB,    0x18, 0x0400, NONE,         NOP,     (void)0) \
    X(MB,      0x18, 0x4000, NONE,         NOP,     (void)0) \
    X(WMB,     0x18, 0x4400, NONE,         NOP,     (void)0) \
    X(FETCH,   0x18, 0x8000, NONE,         NOP,     (void)0) \
    X(FETCH_M, 0x18, 0xa000, NONE,         NOP,     (void)0) \
    X(ECB,     0x18, 0xe800, NONE,         NOP,     (void)0) \
    X(WH64,    0x18, 0xf800, NONE,         NOP,     (void)0) \
    X(WH64EN,  0x18, 0xfc00, NONE,         NOP,     (void)0) \
    X(CLRFEN,  0x00, 0xae,   NONE,         NOP,     (void)0) \
    X(RC,      0x18, 0xe000, RESULT,       INTEGER, (*c = cpu->interrupt_flag, cpu->interrupt_flag = 0)) \
    X(RS,      0x18, 0xf000, RESULT,       INTEGER, (*c = cpu->interrupt_flag, cpu->interrupt_flag = 1)) \
    X(MT_FPCR, 0x17, 0x24,   FLOAT_SOURCE, FLOAT_CONVERT, cpu->fpcr = a & FPCR_WRITABLE) \
    X(WRUNIQ,  0x00, 0x9f,   PAL_SOURCE,   INTEGER, cpu->unique = a) \
    X(BPT,     0x00, 0x80,   NONE,         SYSTEM,  trap = TRAP_BREAKPOINT) \
    X(BUGCHK,  0x00, 0x81,   NONE,         SYSTEM,  trap = TRAP_BUGCHECK) \
    X(CALLSYS, 0x00, 0x83,   NONE,         SYSTEM,  trap = TRAP_SYSTEM_CALL) \
    X(IMB,     0x00, 0x86,   NONE,         SYSTEM,  trap = TRAP_CODE_BARRIER) \
    X(GENTRAP, 0x00, 0xaa,   NONE,         SYSTEM,  trap = TRAP_SOFTWARE)

// clang-format on

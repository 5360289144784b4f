/* 512 rounds of exactly 2^14 instructions, and 4 more. On a machine that issues one instruction a
 * cycle and multiplies in 5, each round has 2,048 independent multiplications, which take a cycle,
 * and 2,048 dependent ones: no count of events tells them apart. The CPI is 1 + 4 / 8. */
    .globl _start
_start:
    lda $1, 512($31)
round:
    .rept 2048
    mulq $3, $3, $3
    .endr
    .rept 6144
    addq $3, 1, $3
    .endr
    .rept 2048
    mulq $2, $2, $4
    .endr
    .rept 6142
    addq $3, 1, $3
    .endr
    subq $1, 1, $1
    bne $1, round
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

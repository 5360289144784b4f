/* 100 rounds of exactly 100,000 instructions, and 4 more. On a machine that issues one instruction
 * a cycle and multiplies in 5, nine tenths of each round run at CPI 1 and one tenth at CPI 5. */
    .globl _start
_start:
    lda $1, 100($31)
round:
    lda $2, 90($31)
1:  .rept 998
    addq $3, 1, $3
    .endr
    subq $2, 1, $2
    bne $2, 1b

    lda $2, 4($31)
2:  .rept 2497
    mulq $3, $3, $3
    .endr
    subq $2, 1, $2
    bne $2, 2b

    subq $1, 1, $1
    bne $1, round
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

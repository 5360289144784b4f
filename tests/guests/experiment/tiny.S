/* Exactly 500 instructions: 1 + 248 * 2 + 3. */
    .globl _start
_start:
    lda $1, 248($31)
1:  subq $1, 1, $1
    bne $1, 1b
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

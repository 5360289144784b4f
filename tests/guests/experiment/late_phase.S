/* 20M additions, and then 100K dependent divisions, which take a large share of the cycles. */
    .globl _start
_start:
    lda $1, 20000($31)
1:  .rept 998
    addq $3, 1, $3
    .endr
    subq $1, 1, $1
    bne $1, 1b

    lda $1, 1($31)
    stq $1, -8($30)
    ldt $f1, -8($30)
    cvtqt $f1, $f1
    lda $1, 100($31)
2:  .rept 998
    divt $f1, $f1, $f1
    .endr
    subq $1, 1, $1
    bne $1, 2b
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

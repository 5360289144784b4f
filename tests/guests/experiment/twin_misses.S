/* Two loads from different lines, and then a use of both: 65,536 times over 8 MB, so that every one
 * misses. The second miss lies in the shadow of the first. */
    .globl _start
_start:
    br $29, 1f
1:  ldgp $29, 0($29)
    lda $3, array
    ldah $2, 1($31)
2:  ldq $4, 0($3)
    ldq $5, 64($3)
    addq $4, $5, $6
    lda $3, 128($3)
    subq $2, 1, $2
    bne $2, 2b
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

    .comm array, 8388608, 64

/* Reads one word from each of 4,096 lines of 64 bytes, 200 times over. A line takes 4 instructions,
 * so each is used again after 16,388. */
    .globl _start
_start:
    lda $1, 200($31)
round:
    ldah $3, -4($30)
    lda $2, 4096($31)
1:  ldq $4, 0($3)
    lda $3, 64($3)
    subq $2, 1, $2
    bne $2, 1b
    subq $1, 1, $1
    bne $1, round
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

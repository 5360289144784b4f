/* A few million instructions that touch every part of the machine: scattered and sequential memory,
 * branches that are hard to predict, calls, indirect jumps and floating point. It is assembly so
 * that its bytes, and with them the pinned results, do not depend on a compiler. */
    .arch ev67
    .globl _start
_start:
    br $29, 1f
1:  ldgp $29, 0($29)
    lda $9, table
    ldah $10, 2($31)        /* rounds */
    lda $11, 12345($31)     /* the state of a linear congruential generator */
    ldah $12, 0x41c6($31)
    lda $12, 0x4e6d($12)
    br $13, round           /* leaves the address of the four cases */

    addq $2, $10, $2
    stq $2, 0($1)
    br next
    unop

    divt $f1, $f2, $f3
    stt $f3, 0($1)
    br next
    unop

    sqrtt $f2, $f3
    cmptlt $f3, $f1, $f4
    br next
    unop

    stl $11, 0($1)
    ldq $2, 0($1)
    br next
    unop

round:
    mulq $11, $12, $11
    addq $11, 99, $11
    srl $11, 45, $1
    s8addq $1, $9, $1
    ldq $2, 0($1)
    s8addq $10, $9, $3
    ldq $4, 0($3)
    bsr $26, convert
    blt $11, next
    srl $11, 30, $3
    and $3, 0x30, $3
    addq $3, $13, $3
    jmp ($3)
next:
    subq $10, 1, $10
    bne $10, round
    lda $0, 1($31)          /* exit(0) */
    clr $16
    callsys

convert:
    itoft $10, $f2
    cvtqt $f2, $f2
    mult $f2, $f2, $f3
    addt $f1, $f3, $f1
    addq $2, $4, $2
    xor $2, $11, $5
    cmovlt $5, $4, $2
    ret ($26)

    .comm table, 1 << 22, 64

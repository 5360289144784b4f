/* Start-up and system calls for a program without a C library. */

    .text
    .globl _start
    .ent _start
_start:
    .prologue 0
    br $29, 1f
1:  ldgp $29, 0($29)
    mov $30, $16
    jsr $26, start
    .end _start

/* Gives the result, or the negated error. */
    .globl system_call
    .ent system_call
system_call:
    .prologue 0
    mov $16, $0
    mov $17, $16
    mov $18, $17
    mov $19, $18
    mov $20, $19
    callsys
    negq $0, $1
    cmovne $19, $1, $0
    ret
    .end system_call

    .section .note.GNU-stack, "", @progbits

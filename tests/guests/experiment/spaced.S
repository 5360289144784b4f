/* Calls six functions in turn, 1,000 times. After each comes one that is never called. With -DAPART
 * those are so long that all six fall in one set of a cache whose ways have 4 KB. */
#ifdef APART
#define DEAD_WORDS 1016
#else
#define DEAD_WORDS 8
#endif
    .globl _start
    .type _start, @function
_start:
    lda $9, 1000($31)
1:  .irp n, 1, 2, 3, 4, 5, 6
    bsr $26, hot\n
    .endr
    subq $9, 1, $9
    bne $9, 1b
    lda $0, 1($31)      /* exit(0) */
    clr $16
    callsys

    .align 5
    .irp n, 1, 2, 3, 4, 5, 6
    .type hot\n, @function
hot\n:
    .rept 7
    addq $1, 1, $1
    .endr
    ret
    .type dead\n, @function
dead\n:
    .rept DEAD_WORDS
    nop
    .endr
    .endr

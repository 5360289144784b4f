/* Each function has its trapping instruction first. */

.macro function name, instruction:vararg
    .globl \name
    .ent \name
\name:
    .prologue 0
    \instruction
    trapb
    ret
    .end \name
.endm

    .text
    function load_quadword, ldq $0, 0($16)
    function load_locked, ldq_l $0, 0($16)
    function store_quadword, stq $31, 0($16)
    function add_trapping, addq/v $16, $17, $0
    function run_illegal_opcode, .long 0x04000000
    function run_breakpoint, call_pal 0x80
    function run_software_trap, call_pal 0xaa

    .section .note.GNU-stack, "", @progbits

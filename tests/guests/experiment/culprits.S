# Each function has one kind of cost. `first` falls through into `second`, within one line.
	.set noreorder
	.text
	.globl _start, first, second, multiply, miss, guess
	.ent _start
_start:	br $29, 1f
1:	ldgp $29, 0($29)
	lda $9, 2000
	lda $10, table
	lda $11, 1
2:	bsr $26, first
	bsr $26, multiply
	bsr $26, miss
	bsr $26, guess
	subq $9, 1, $9
	bne $9, 2b
	clr $16
	lda $0, 1
	call_pal 0x83
	.end _start

	.align 6
	.ent first
first:	addq $1, 1, $1
	addq $1, 1, $1
	.end first
	.ent second
second:	addq $2, 1, $2
	addq $2, 1, $2
	ret
	.end second

	.ent multiply
multiply:
	.rept 40
	mulq $3, $3, $3
	.endr
	ret
	.end multiply

# A new line each time.
	.ent miss
miss:	ldq $4, 0($10)
	lda $10, 64($10)
	addq $10, $4, $10
	ret
	.end miss

# Branches on a bit of a xorshift generator.
	.ent guess
guess:	sll $11, 13, $5
	xor $11, $5, $11
	srl $11, 7, $5
	xor $11, $5, $11
	sll $11, 17, $5
	xor $11, $5, $11
	blt $11, 1f
	ret
1:	ret
	.end guess

	.bss
	.align 6
table:	.skip 2001 * 64

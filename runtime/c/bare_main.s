# What a C library would give an executable on a bare board. The board's _start calls ml_start: see docs/boards.md.

	.text
	.globl	ml_start, ml_fault
ml_start:
	mflr	31
	lis	3,ml_data_image@ha	# copies the data from where the image has it
	la	4,ml_data_image@l(3)
	lis	3,ml_data_start@ha
	la	3,ml_data_start@l(3)
	lis	30,ml_data_end@ha
	la	30,ml_data_end@l(30)
	subf	5,3,30
	bl	copy
	mr	3,30			# clears what follows it
	li	4,0
	lis	5,ml_free_start@ha
	la	5,ml_free_start@l(5)
	subf	5,3,5
	bl	fill
	lis	1,(ml_free_start-16)@ha	# C's own stack ends there
	la	1,(ml_free_start-16)@l(1)
	lis	3,board_caller@ha
	stw	31,board_caller@l(3)
	lis	13,_SDA_BASE_@ha
	la	13,_SDA_BASE_@l(13)
	li	3,1
	lis	4,arguments@ha
	la	4,arguments@l(4)
	bl	main
	b	exit

ml_fault:
	lis	1,(ml_free_start-16)@ha
	la	1,(ml_free_start-16)@l(1)
	li	3,139

# Marks the end on the serial port.
	.weak	exit, board_exit
exit:
	stwu	1,-16(1)
	mr	31,3
	li	3,255
	bl	board_put
	li	3,0
	bl	board_put
	clrlwi	3,31,24
	bl	board_put
	mr	3,31
board_exit:
	lis	4,board_caller@ha
	lwz	0,board_caller@l(4)
	mtlr	0
	blr

# A C compiler may call these four for code that names none, and the headers call strlen.
	.weak	memcpy, memmove, memset, memcmp, strlen
memmove:
	cmplw	3,4
	ble	copy
	b	2f
1:	lbzx	0,4,5
	stbx	0,3,5
2:	addic.	5,5,-1
	bge	1b
	blr

memcpy:
copy:
	li	6,0
	b	2f
1:	lbzx	0,4,6
	stbx	0,3,6
	addi	6,6,1
2:	cmplw	6,5
	blt	1b
	blr

1:	stbx	4,3,5
memset:
fill:
	addic.	5,5,-1
	bge	1b
	blr

memcmp:
	addi	6,3,-1
	addi	4,4,-1
	li	3,0
1:	addic.	5,5,-1
	bltlr
	lbzu	3,1(6)
	lbzu	0,1(4)
	subf.	3,0,3
	beq	1b
	blr

strlen:
	addi	4,3,-1
1:	lbzu	0,1(4)
	cmpwi	0,0
	bne	1b
	subf	3,3,4
	blr

	.lcomm	board_caller,4

	.section .rodata
	.balign	4
arguments:
	.long	1f,0
1:	.asciz	"program"


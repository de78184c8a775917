# What stands for bare/start.s in a program with C, which has its own start-up.

	.cfi_sections .debug_frame
	.section .ml_near.stack_floor,"aw"
	.balign	4
	.globl	ml_stack_floor
ml_stack_floor:
	.long	0

	.text

# Each of these overflows the stack if it is too low, and otherwise changes only r0, r21 and CR7.
	.globl	ml_check_stack, ml_check_frame
ml_check_stack:				# for a small frame
	lwz	0,ml_stack_floor@l(20)
	cmplw	7,1,0
	bgelr	7
probe_stack:				# for all that a routine of the runtime may push
	li	21,4096
ml_check_frame:				# for a frame of r21 bytes
	lwz	0,ml_stack_floor@l(20)
	add	0,0,21
	cmplw	7,1,0
	bgelr	7
	li	0,0
	stw	0,ml_stack_floor@l(20)
	bl	runtime_overflow

# ML's frames are as C wants them.
serial_put:
	b	board_put

leave_program:
	bl	board_exit
	trap

	.section .note.GNU-stack,"",@progbits

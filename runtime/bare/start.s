# What Cminor cannot say, for 32-bit PowerPC with no kernel. docs/boards.md says what a board adds.

	.cfi_sections .debug_frame
	.text

# ml_start runs the program. It needs no stack, and returns the exit code in r3 with all other registers lost.
	.globl ml_start
ml_start:
	.cfi_startproc
	.cfi_undefined 65		# a backtrace ends here
	lis	3,(ml_data_image-4)@ha	# copies the data from where the image has it
	la	3,(ml_data_image-4)@l(3)
	lis	4,(ml_data_start-4)@ha
	la	4,(ml_data_start-4)@l(4)
	lis	5,(ml_data_end-4)@ha
	la	5,(ml_data_end-4)@l(5)
1:	lwzu	0,4(3)
	stwu	0,4(4)
	cmplw	4,5
	blt	1b
	lis	5,(ml_free_start-4)@ha	# clears what follows it
	la	5,(ml_free_start-4)@l(5)
	li	0,0
1:	stwu	0,4(4)
	cmplw	4,5
	blt	1b
	mflr	0
	lis	3,ml_caller@ha
	stw	0,ml_caller@l(3)
	bl	ml_set_registers
	lis	3,board_process@ha
	la	3,board_process@l(3)
	bl	runtime_start

# ml_fault is for the board's exception vectors. It reports the fault, and ends the program.
	.globl ml_fault
ml_fault:
	bl	ml_set_registers
	bl	runtime_fault

ml_set_registers:
	lis	13,ml_base@h
	lis	1,ml_stack_top@ha
	la	1,ml_stack_top@l(1)
	li	22,1			# constants that compiled code stores
	li	23,1024
	li	24,1025
	li	25,2048
	.irp	r,26,27,28,29,30,31
	li	\r,0
	.endr
	stwu	26,-16(1)
	stw	26,ml_stack_floor@l(13)
	blr

leave_program:
	lis	4,ml_caller@ha
	lwz	0,ml_caller@l(4)
	mtlr	0
	blr

# run_on_stack(top, function) calls a function that never returns.
run_on_stack:
	li	26,0
	stwu	26,-16(3)
	mr	1,3
	mtctr	4
	bctrl

# Each of these overflows the stack if it is too low, and otherwise changes only r0, r2 and CR7.
	.globl ml_check_stack, ml_check_frame
ml_check_stack:				# for a small frame
	lwz	0,ml_stack_floor@l(13)
	cmplw	7,1,0
	bgelr	7
probe_stack:				# for all that a routine of the runtime may push
	li	2,4096
ml_check_frame:				# for a frame of r2 bytes
	lwz	0,ml_stack_floor@l(13)
	add	0,0,2
	cmplw	7,1,0
	bgelr	7
	li	0,0
	stw	0,ml_stack_floor@l(13)
	bl	runtime_overflow

# serial_put(byte) calls board_put as C would.
serial_put:
	mr	4,1
	clrrwi	1,1,4
	stwu	4,-16(1)
	mflr	0
	stw	0,8(1)
	bl	board_put
	lwz	0,8(1)
	mtlr	0
	lwz	1,0(1)
	blr
	.cfi_endproc

	.lcomm	ml_caller,4

# One argument, and an empty environment.
	.section .rodata.board_process,"a"
	.balign	4
	.weak	board_process
board_process:
	.long	1,1f,0,0
1:	.asciz	"program"


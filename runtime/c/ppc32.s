# The ways between ML and C, for the System V ABI of 32-bit PowerPC. In a program with C
# r21 and r20 do the work of r2 and r13, which are C's, and every frame is aligned on 16: see docs/c.md.

# c_state: the frame and the return address of the last call of C, r27 to r31, and where each stack goes on.
	.set	REGISTERS,8
	.set	LIMIT,20
	.set	ML_STACK,28
	.set	C_STACK,32

	.section .ml_near.c_state,"aw"
	.balign	4
	.globl	c_state
c_state:
	.long	0,0,c_last_handler,0,0,-1,0,0,0
	.globl	ml_convert		# as in link.ld
ml_convert:
	.long	0x43300000,0x80000000,0x43300000,0,0,0,0x3fe00000,0,0,0

	.section .ml_entries,"ax",@progbits
	.balign	4

	.macro	entry name, function, way
	.globl	\name
	.type	\name,@function
\name:
	.cfi_startproc
	lis	11,\function@ha
	la	11,\function@l(11)
	b	\way
	.cfi_endproc
	.size	\name,.-\name
	.endm

	.macro	push_frame bytes
	mflr	0
	stwu	1,-\bytes(1)
	.cfi_def_cfa_offset \bytes
	stw	0,\bytes+4(1)
	.cfi_offset 65,4
	.endm

	.macro	pop_frame bytes
	lwz	0,\bytes+4(1)
	mtlr	0
	addi	1,1,\bytes
	.cfi_def_cfa_offset 0
	.cfi_restore 65
	.endm

	.macro	set_constants
	lis	20,ml_base@ha
	li	22,1
	li	23,1024
	li	24,1025
	li	25,2048
	.endm

	.macro	float_registers operation
	.if	!SOFT_FLOAT
	.irp	r,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
	\operation \r,16+8*(\r-14)(1)
	.endr
	.endif
	.endm

# Each calls the function of the runtime in r11, with C's arguments.
	.type	c_enter_ml,@function
c_enter_ml:
	.cfi_startproc
	push_frame 160
	float_registers stfd
	bl	c_enter
	float_registers lfd
	pop_frame 160
	blr
	.cfi_endproc

	.type	c_enter,@function
c_enter:
	.cfi_startproc
	.if	!BARE
	lwz	0,-8192(1)		# an overflow comes now, and not in the runtime
	.endif
	push_frame 80
	stmw	14,8(1)
	.irp	r,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
	.cfi_offset \r,4*(\r-32)
	.endr
	mtctr	11
	set_constants
	lmw	27,c_state+REGISTERS@l(20)
	lwz	12,c_state+ML_STACK@l(20)
	cmpwi	12,0
	bne	2f
	bctrl
1:	stmw	27,c_state+REGISTERS@l(20)
	lmw	14,8(1)
	.cfi_remember_state
	pop_frame 80
	blr
	.cfi_restore_state
2:	bl	__morestack
	b	1b
	.cfi_endproc

on_ml_stack:
	.cfi_startproc
	mtctr	3
	lwz	12,c_state+ML_STACK@l(20)
	.cfi_endproc

# Calls CTR on the stack r12. By this name gdb knows that the frames need not ascend here.
	.type	__morestack,@function
__morestack:
	.cfi_startproc
	push_frame 32
	.if	BARE
	lwz	0,ml_stack_floor@l(20)
	stw	0,16(1)
	lis	11,c_stack_floor@ha
	lwz	0,c_stack_floor@l(11)
	stw	0,ml_stack_floor@l(20)
	.endif
	lwz	11,c_state+C_STACK@l(20)
	stw	11,8(1)
	stw	12,12(1)
	cmpwi	11,0
	bne	1f
	stw	1,c_state+C_STACK@l(20)
1:	li	0,0
	stw	0,c_state+ML_STACK@l(20)
	stwu	1,-16(12)
	mr	1,12
	.cfi_escape 0x0f,5,0x71,0,0x06,0x23,32	# the frame's address is 32 above the word at r1
	bctrl
	lwz	1,0(1)
	.cfi_def_cfa 1,32
	lwz	11,8(1)
	lwz	12,12(1)
	stw	11,c_state+C_STACK@l(20)
	stw	12,c_state+ML_STACK@l(20)
	.if	BARE
	lwz	0,16(1)
	stw	0,ml_stack_floor@l(20)
	.endif
	pop_frame 32
	lwz	26,0(1)
	blr
	.cfi_endproc
	.size	__morestack,.-__morestack

# call_c(a, b, c, function) calls a function of C that does not collect, on C's own stack.
	.type	call_c,@function
call_c:
	.cfi_startproc
	mflr	26
	.cfi_register 65,26
	mtctr	6
	mr	18,1
	.cfi_def_cfa_register 18
	stmw	27,c_state+REGISTERS@l(20)
	lwz	19,c_state+ML_STACK@l(20)
	cmpwi	19,0
	bne	1f
	stw	1,c_state+ML_STACK@l(20)
	lwz	1,c_state+C_STACK@l(20)
1:	stwu	1,-16(1)
	bctrl
	stw	19,c_state+ML_STACK@l(20)
	lwz	31,c_state+LIMIT+4@l(20)
	mr	1,18
	.cfi_def_cfa_register 1
	mtlr	26
	.cfi_restore 65
	lwz	26,0(1)
	blr
	.cfi_endproc

c_nobody_handles:
	bl	c_uncaught

	.if	!BARE
# Sets CR0's "less than" if the code that a signal interrupted was ML's. Its context is in r5.
	.macro	test_for_ml
	lwz	6,48(5)
	lwz	6,128(6)		# the program counter
	lis	7,ml_text_start@ha
	la	7,ml_text_start@l(7)
	lis	8,ml_text_end@ha
	la	8,ml_text_end@l(8)
	subf	6,7,6
	subf	8,7,8
	cmplw	6,8
	.endm

c_fault_entry:
	lwz	9,12(4)			# si_addr
	lis	10,c_guard@ha
	lwzu	11,c_guard@l(10)
	lwz	10,4(10)
	subf	11,11,9
	cmplw	11,10
	bge	1f
	test_for_ml
	bge	2f
	b	fault_entry
1:	lis	10,c_former_action@ha
	lwz	0,c_former_action@l(10)
	mtctr	0
	cmplwi	0,1			# neither SIG_DFL nor SIG_IGN
	bgtctr
2:	mr	3,9
	set_constants
	bl	c_fault

# While C runs, r30 is C's. So signal_entry gets a context in which that register is the copy in c_state.
c_signal_entry:
	test_for_ml
	blt	1f
	lis	5,(2f-48)@ha
	la	5,(2f-48)@l(5)
1:	b	signal_entry
2:	.long	c_state+LIMIT-120
	.endif

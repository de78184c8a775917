# The ways between ML and C, for the System V ABI of x86-64: see docs/c.md.

# c_state: the frame and the return address of the last call of C, r15, and where each stack goes on.
	.set	HEAP_POINTER,48
	.set	ML_STACK,56
	.set	C_STACK,64

	.data
	.balign	8
	.globl	c_state, ml_shared, ml_handler, ml_spare
c_state:
	.zero	72
ml_shared:				# these three as in link.ld
	.quad	-1,0,0
ml_handler:
	.quad	c_last_handler
ml_spare:
	.quad	0,0

	.section .ml_entries,"ax",@progbits

	.macro	entry name, function, way
	.globl	\name
	.type	\name,@function
\name:
	.cfi_startproc
	mov	$\function,%eax
	jmp	\way
	.cfi_endproc
	.size	\name,.-\name
	.endm

# Calls the function of the runtime in rax, with C's arguments. C keeps no float in a register across a call.
	.type	c_enter,@function
c_enter_ml:
c_enter:
	.cfi_startproc
	test	%al,-12288(%rsp)	# an overflow comes now, and not in the runtime
	.irp	r,rbx,rbp,r12,r13,r14,r15
	push	%\r
	.cfi_adjust_cfa_offset 8
	.cfi_rel_offset %\r,0
	.endr
	mov	%rdx,%rbx
	mov	%rcx,%rbp
	mov	c_state+HEAP_POINTER,%r15
	mov	c_state+ML_STACK,%rdx
	test	%rdx,%rdx
	jnz	2f
	call	*%rax
1:	mov	%r15,c_state+HEAP_POINTER
	mov	%rdi,%rax
	.cfi_remember_state
	.irp	r,r15,r14,r13,r12,rbp,rbx
	pop	%\r
	.cfi_adjust_cfa_offset -8
	.endr
	ret
	.cfi_restore_state
2:	call	__morestack
	jmp	1b
	.cfi_endproc

on_ml_stack:
	.cfi_startproc
	mov	%rdi,%rax
	mov	c_state+ML_STACK,%rdx
	.cfi_endproc

# Calls rax on the stack rdx. By this name gdb knows that the frames need not ascend here.
	.type	__morestack,@function
__morestack:
	.cfi_startproc
	mov	c_state+C_STACK,%rcx
	push	%rcx
	push	%rdx
	.cfi_adjust_cfa_offset 16
	test	%rcx,%rcx
	jnz	1f
	mov	%rsp,c_state+C_STACK
1:	movq	$0,c_state+ML_STACK
	mov	%rsp,-8(%rdx)
	lea	-8(%rdx),%rsp
	.cfi_escape 0x0f,5,0x77,0,0x06,0x23,24	# the frame's address is 24 above the word at rsp
	call	*%rax
	mov	(%rsp),%rsp
	.cfi_def_cfa %rsp,24
	popq	c_state+ML_STACK
	popq	c_state+C_STACK
	.cfi_adjust_cfa_offset -16
	ret
	.cfi_endproc
	.size	__morestack,.-__morestack

# call_c(a, b, c, function) calls a function of C that does not collect, on C's own stack.
	.type	call_c,@function
call_c:
	.cfi_startproc
	mov	%rbx,%rdx
	mov	%rsp,%rbx
	.cfi_def_cfa_register %rbx
	mov	%r15,c_state+HEAP_POINTER
	mov	c_state+ML_STACK,%r12
	test	%r12,%r12
	jnz	1f
	mov	%rsp,c_state+ML_STACK
	mov	c_state+C_STACK,%rsp
1:	and	$-16,%rsp
	call	*%rbp
	mov	%r12,c_state+ML_STACK
	mov	c_state+HEAP_POINTER,%r15
	mov	%rbx,%rsp
	.cfi_def_cfa_register %rsp
	mov	%rax,%rdi
	ret
	.cfi_endproc

c_nobody_handles:
	call	c_uncaught

c_fault_entry:
	mov	16(%rsi),%rcx		# si_addr
	mov	%rcx,%rax
	sub	c_guard,%rax
	cmp	c_guard+8,%rax
	jae	1f
	mov	168(%rdx),%rax		# the program counter
	cmp	$ml_text_start,%rax
	jb	2f
	cmp	$ml_text_end,%rax
	jb	fault_entry
	jmp	2f
1:	cmpq	$1,c_former_action	# neither SIG_DFL nor SIG_IGN
	jbe	2f
	jmp	*c_former_action
2:	mov	%rcx,%rdi
	call	c_fault

# The limit is in memory, so it does not matter what was running.
c_signal_entry:
	jmp	signal_entry

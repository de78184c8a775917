# What Cminor cannot say, for x86-64 Linux. docs/backend.md gives the registers.

	.cfi_sections .debug_frame
	.text

# The kernel leaves the argument count at (%rsp), then the arguments and the environment.
	.globl _start
_start:
	.cfi_startproc
	.cfi_undefined 16		# a backtrace ends here
	mov	%rsp,%rdi
	xor	%r15d,%r15d
	call	runtime_start
	.cfi_endproc

# run_on_stack(top, function) calls a function that never returns.
	.globl run_on_stack
run_on_stack:
	.cfi_startproc
	.cfi_undefined 16		# a backtrace ends here
	lea	-16(%rdi),%rsp
	call	*%rsi
	ud2
	.cfi_endproc

# system_call(a, b, c, d, e, f, number) returns the result, or -errno.
	.globl system_call
system_call:
	.cfi_startproc
	mov	%r10,%rax
	mov	%rbx,%rdx
	mov	%rbp,%r10
	syscall
	mov	%rax,%rdi
	ret
	.cfi_endproc

# probe_stack() overflows the stack now, if a routine of the runtime could do so later.
	.globl probe_stack
probe_stack:
	.cfi_startproc
	test	%al,-8192(%rsp)
	ret
	.cfi_endproc

# fault_entry(signal, info) is the handler of SIGSEGV, which never returns.
	.globl fault_entry
fault_entry:
	.cfi_startproc
	.cfi_undefined 16		# a backtrace ends here
	mov	16(%rsi),%rdi		# si_addr
	call	runtime_fault
	.cfi_endproc

# signal_entry(signal) handles any other signal: it does what ask_attention does, and notes the signal.
	.globl signal_entry
signal_entry:
	movb	$1,signals_waiting(%rdi)
	movb	$1,signals_waiting
	movq	$1,attention
	movq	$-1,ml_shared		# %limit
	ret

	.globl signal_return
signal_return:
	mov	$15,%eax		# rt_sigreturn
	syscall

	.section .note.GNU-stack,"",@progbits

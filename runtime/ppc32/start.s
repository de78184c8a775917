# What Cminor cannot say, for 32-bit PowerPC Linux. docs/backend.md gives the registers.

	.cfi_sections .debug_frame
	.text

# The kernel leaves the argument count at 0(r1), then the arguments and the environment.
	.globl _start
_start:
	.cfi_startproc
	.cfi_undefined 65		# a backtrace ends here
	mr	3,1
	lis	13,ml_base@h
	li	22,1			# constants that compiled code stores
	li	23,1024
	li	24,1025
	li	25,2048
	li	27,0
	li	28,0
	li	29,0
	li	30,0
	li	31,0
	bl	runtime_start
	.cfi_endproc

# run_on_stack(top, function) calls a function that never returns.
	.globl run_on_stack
run_on_stack:
	.cfi_startproc
	.cfi_undefined 65		# a backtrace ends here
	li	26,0
	stwu	26,-16(3)
	mr	1,3
	mtctr	4
	bctrl
	.cfi_endproc

# system_call(a, b, c, d, e, f, number) returns the result, or -errno.
	.globl system_call
system_call:
	.cfi_startproc
	mr	0,9
	sc
	bnslr
	neg	3,3
	blr
	.cfi_endproc

# probe_stack() overflows the stack now, if a routine of the runtime could do so later.
	.globl probe_stack
probe_stack:
	.cfi_startproc
	lwz	0,-4096(1)
	blr
	.cfi_endproc

# fault_entry(signal, info) is the handler of SIGSEGV, which never returns.
	.globl fault_entry
fault_entry:
	.cfi_startproc
	.cfi_undefined 65		# a backtrace ends here
	lwz	3,12(4)			# si_addr
	bl	runtime_fault
	.cfi_endproc

# signal_entry(signal, info, context) handles any other signal: it does what ask_attention does, and notes the signal.
	.globl signal_entry
signal_entry:
	li	0,1
	lis	4,signals_waiting@ha
	addi	4,4,signals_waiting@l
	stbx	0,4,3
	stb	0,0(4)
	lis	4,attention@ha
	stw	0,attention@l(4)
	li	0,-1
	lwz	5,48(5)			# the interrupted code's registers
	stw	0,120(5)		# r30, %limit
# The kernel supplies the way back, so this is only a name.
	.globl signal_return
signal_return:
	blr

	.section .note.GNU-stack,"",@progbits

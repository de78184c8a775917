# The default board: qemu's ppce500. Its symbols are weak, so that another board's take their place.

	.section .text.ppce500,"ax",@progbits
	.machine e500

	.set	DEVICES,0xe0000000	# where the registers of the chip's devices are mapped
	.set	UART,0x4500
	.set	RESET,0xe00b0

# Maps 4^size KB at address to the physical address high:address, through one entry of TLB 1.
	.macro	map_entry entry,size,high,address,caching
	lis	3,0x1000+\entry
	mtspr	624,3			# MAS0
	lis	3,0xc000		# valid and protected
	ori	3,3,\size<<8
	mtspr	625,3			# MAS1
	lis	4,\address@h
	ori	3,4,\caching
	mtspr	626,3			# MAS2
	ori	3,4,0x15		# the supervisor reads, writes and executes
	mtspr	627,3			# MAS3
	li	3,\high
	mtspr	944,3			# MAS7
	tlbwe
	isync
	.endm

	.weak	_start
_start:
	map_entry 0,9,0,0,0		# 256 MB of memory
	map_entry 1,5,0xf,DEVICES,0xa	# guarded and not cached
	lis	3,2f@h
	mtspr	63,3			# IVPR
	li	3,2f@l
	.irp	vector,400,401,402,403,404,405,406,407,408,413,414
	mtspr	\vector,3		# an IVOR
	.endr
	mfmsr	3
	ori	3,3,0x2000		# switches on the floating-point unit, if there is one
	mtmsr	3
	isync
	bl	ml_start
	lis	4,(DEVICES+RESET)@ha	# resets the board, at which qemu -no-reboot ends
	li	3,2
	stw	3,(DEVICES+RESET)@l(4)
1:	b	1b
	.balign	16
2:	b	ml_fault

	.weak	board_put
board_put:
	lis	4,DEVICES@h
1:	lbz	5,UART+5(4)		# waits for room in the 16550
	andi.	5,5,0x20
	beq	1b
	stb	3,UART(4)
	blr

	.section .note.GNU-stack,"",@progbits

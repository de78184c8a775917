# Gives the program an environment, and leaves the rest of the board as it is.
	.section .rodata
	.balign	4
	.globl	board_process
board_process:
	.long	1,1f,0,2f,0
1:	.asciz	"program"
2:	.asciz	"ML_GC_STRESS=50"

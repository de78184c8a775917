# The correctly rounded square root of f0. It uses neither fsqrt nor frsqrte, which
# are optional, and destroys the register .Lscratch, CR0 and f27 to f31.
#
# Halving and negating the top 16 bits of x gives 1/sqrt(x) within 7%. Three Newton
# steps bring g near sqrt(x) and h near 1/(2 sqrt(x)), and two more correct g by the
# exact residual x - g*g. That is within 2^-100 before it is rounded, and
# tests/processors tries every x whose root is nearer than that to a tie.
.Lsqrt:
	stfd 0,ml_convert+16@l(.Lnear)
	lhz .Lscratch,ml_convert+16@l(.Lnear)
	addi .Lscratch,.Lscratch,-0x1fff
	cmplwi .Lscratch,0x4000
	bge .Lsqrt_extreme      # not between about 2^-511 and 2^513
	mulli .Lscratch,.Lscratch,-0x8000
	addis .Lscratch,.Lscratch,0x4fe7
	stw .Lscratch,ml_convert+16@l(.Lnear)
	lfd 28,ml_convert+16@l(.Lnear)
	lfd 31,ml_convert+24@l(.Lnear)
	fmul 27,0,28            # g
	fmul 28,28,31           # h
	.rept 3
	fnmsub 29,27,28,31
	fmadd 27,27,29,27
	fmadd 28,28,29,28
	.endr
	fnmsub 29,27,27,0
	fmadd 27,29,28,27
	fnmsub 29,27,28,31
	fadd 31,28,28
	fmadd 28,31,29,28       # h is now 1/(2g), rounded
	fnmsub 29,27,27,0
	fmadd 0,29,28,27
	blr
.Lsqrt_extreme:
	lis .Lscratch,.Lsqrt_scales@ha
	la .Lscratch,.Lsqrt_scales@l(.Lscratch)
	lfd 31,ml_convert+24@l(.Lnear)
	fsub 30,31,31
	fcmpu 0,0,30
	bgt 2f
	bge 1f
	fdiv 0,30,30            # a negative number gives a nan
	blr
1:	fadd 0,0,0              # a zero, a nan or infinity gives itself
	blr
2:	fsub 30,0,0
	fcmpu 0,30,30
	bso 1b
	fcmpu 0,0,31
	blt 3f
	addi .Lscratch,.Lscratch,16
3:	lfd 31,0(.Lscratch)
	lfd 30,8(.Lscratch)
	fmul 0,0,31
	mflr .Lscratch
	stw .Lscratch,ml_convert+32@l(.Lnear)
	bl .Lsqrt
	fmul 0,0,30
	lwz .Lscratch,ml_convert+32@l(.Lnear)
	mtlr .Lscratch
	blr
.Lsqrt_scales:                  # for x and for its root: 2^600 and 2^-300, then 2^-600 and 2^300
	.quad 0x6570000000000000,0x2d30000000000000,0x1a70000000000000,0x52b0000000000000
